// Package cg solves regularised least squares by conjugate gradients, with
// nothing but products with a matrix and with its transpose.
package cg

import (
	"context"

	"gapscope/internal/numeric/kernel"
)

// Operator is a linear map A from n to m dimensions.
type Operator interface {
	Dims() (m, n int)
	// Apply sets dst to Ax.
	Apply(dst, x []float64)
	// Adjoint sets dst to Aᵀy.
	Adjoint(dst, y []float64)
}

// Limits say when a solve ends.
type Limits struct {
	// Steps is the most steps that are taken.
	Steps int
	// Reduction is the factor by which the length of the gradient has to fall.
	Reduction float64
}

// LeastSquares minimises ‖Ax − b‖² + shift·‖x‖² for one b after another. It is the method known as
// CGLS, which never forms AᵀA. It is for one goroutine at a time.
type LeastSquares struct {
	a     Operator
	shift float64
	// residual is b − Ax, and descent the negative gradient Aᵀ(b − Ax) − shift·x.
	residual, descent []float64
	// image is A times direction.
	direction, image []float64
}

// New allocates the four vectors that a solve needs. The shift is not negative.
func New(a Operator, shift float64) *LeastSquares {
	m, n := a.Dims()
	return &LeastSquares{
		a:         a,
		shift:     shift,
		residual:  make([]float64, m),
		descent:   make([]float64, n),
		direction: make([]float64, n),
		image:     make([]float64, m),
	}
}

// Solve improves x, from where it is, until a limit is met or ctx ends.
func (s *LeastSquares) Solve(ctx context.Context, x, b []float64, limits Limits) {
	s.a.Apply(s.residual, x)
	kernel.Mix(s.residual, 1, b, -1, s.residual)
	squares := s.findDescent(x)
	goal := limits.Reduction * limits.Reduction * squares
	copy(s.direction, s.descent)
	for step := 0; step < limits.Steps && squares > goal && ctx.Err() == nil; step++ {
		s.a.Apply(s.image, s.direction)
		curvature := kernel.Dot(s.image, s.image) + s.shift*kernel.Dot(s.direction, s.direction)
		if !(curvature > 0) {
			return
		}
		length := squares / curvature
		kernel.Axpy(x, length, s.direction)
		kernel.Axpy(s.residual, -length, s.image)
		next := s.findDescent(x)
		kernel.Mix(s.direction, 1, s.descent, next/squares, s.direction)
		squares = next
	}
}

// findDescent sets the negative gradient at x, and returns its squared length.
func (s *LeastSquares) findDescent(x []float64) float64 {
	s.a.Adjoint(s.descent, s.residual)
	kernel.Axpy(s.descent, -s.shift, x)
	return kernel.Dot(s.descent, s.descent)
}
