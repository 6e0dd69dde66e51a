package linalg

import (
	"context"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

const (
	cgSteps = 500
	// A solve ends when its residual has fallen by this factor. ADMM starts each
	// from the last, so the errors die with the steps of the method itself.
	cgReduction = 1e-3
)

// conjugateGradients is the Ridge for an operator too large to factor. It
// needs memory for five vectors only.
func conjugateGradients(ctx context.Context, a model.Operator, shift float64) Ridge {
	m, n := a.Dims()
	residual, ap := make([]float64, m), make([]float64, m)
	s, p := make([]float64, n), make([]float64, n)
	// descend sets s to the negative gradient at x and returns ‖s‖².
	descend := func(x []float64) float64 {
		a.Adjoint(s, residual)
		kernel.Axpy(s, -shift, x)
		return kernel.Dot(s, s)
	}
	return func(x, r []float64) {
		a.Apply(residual, x)
		kernel.Mix(residual, 1, r, -1, residual)
		gamma := descend(x)
		goal := cgReduction * cgReduction * gamma
		copy(p, s)
		for step := 0; step < cgSteps && gamma > goal && ctx.Err() == nil; step++ {
			a.Apply(ap, p)
			curvature := kernel.Dot(ap, ap) + shift*kernel.Dot(p, p)
			if !(curvature > 0) {
				return
			}
			kernel.Axpy(x, gamma/curvature, p)
			kernel.Axpy(residual, -gamma/curvature, ap)
			next := descend(x)
			kernel.Mix(p, 1, s, next/gamma, p)
			gamma = next
		}
	}
}
