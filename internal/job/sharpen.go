package job

import (
	"context"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// sharpenSteps bounds the iterations of sharpen, and sharpenReduction ends them.
const sharpenSteps, sharpenReduction = 100, 1e-3

// sharpen returns (KᵀK + ε‖K‖²)⁻¹Kᵀv, by conjugate gradients. That undoes a blur K at the
// frequencies of which it leaves a share above √ε.
func sharpen(ctx context.Context, k model.Operator, epsilon float64, v []float64) []float64 {
	n, shift := len(v), epsilon*k.Norm()*k.Norm()
	x := make([]float64, n)
	residual := make([]float64, n)
	blurred := make([]float64, n)
	image := make([]float64, n)
	k.Adjoint(residual, v)
	direction, squares := slices.Clone(residual), kernel.Dot(residual, residual)
	goal := sharpenReduction * sharpenReduction * squares
	for step := 0; step < sharpenSteps && squares > goal && ctx.Err() == nil; step++ {
		k.Apply(blurred, direction)
		k.Adjoint(image, blurred)
		kernel.Axpy(image, shift, direction)
		length := squares / kernel.Dot(direction, image)
		kernel.Axpy(x, length, direction)
		kernel.Axpy(residual, -length, image)
		next := kernel.Dot(residual, residual)
		kernel.Mix(direction, 1, residual, next/squares, direction)
		squares = next
	}
	return x
}
