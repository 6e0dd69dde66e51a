package linalg

import (
	"context"

	"gapscope/internal/numeric/dct"
	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

const (
	// A Gram matrix is factored up to this order when the operator is dense,
	// and so takes more memory itself, and up to factoredOther when it is not.
	factoredDense = 4096
	factoredOther = 512
	// jitter, relative to the diagonal, lets a singular Gram matrix be factored.
	// Callers that need the unregularised answer refine.
	jitter = 1e-12
)

// Ridge sets dst to the minimiser of ‖A·dst − r‖² + shift·‖dst‖². What dst
// holds on entry may serve as a first guess.
type Ridge func(dst, r []float64)

// Factorable reports whether a Ridge for a is exact rather than iterative.
func Factorable(a model.Operator) bool {
	m, n := a.Dims()
	switch a := a.(type) {
	case NegatedAdjoint:
		return Factorable(a.Operator)
	case *model.Gram:
		return Factorable(a.Factor())
	}
	if storedRows(a) != nil {
		return min(m, n) <= factoredDense
	}
	return min(m, n) <= factoredOther
}

// NewRidge prepares the solves for one shift ≥ 0. With shift 0 it approximates
// the pseudo-inverse. It fails only if ctx ends.
func NewRidge(ctx context.Context, a model.Operator, shift float64) (Ridge, error) {
	if model.IsOrthogonal(a) {
		return func(dst, r []float64) {
			a.Adjoint(dst, r)
			kernel.Mix(dst, 1/(1+shift), dst, 0, dst)
		}, nil
	}
	switch a := a.(type) {
	case model.Gradient:
		if shift > 0 {
			return gradientRidge(a, shift), nil
		}
	case *model.Gram:
		if m, n := a.Factor().Dims(); Factorable(a) && (m < n || shift == 0) {
			return gramRidge(ctx, a.Factor(), shift)
		}
	}
	if !Factorable(a) {
		return conjugateGradients(ctx, a, shift), nil
	}
	m, n := a.Dims()
	if m > n {
		factor, err := factorise(ctx, n, Column(model.NewGram(a)), shift, false)
		return func(dst, r []float64) {
			a.Adjoint(dst, r)
			factor.Solve(dst)
		}, err
	}
	factor, err := factorise(ctx, m, outerColumn(a), shift, true)
	inner := make([]float64, m)
	return func(dst, r []float64) {
		copy(inner, r)
		factor.Solve(inner)
		a.Adjoint(dst, inner)
	}, err
}

func gradientRidge(g model.Gradient, shift float64) Ridge {
	poisson := dct.NewPoisson(g.Height, g.Width, shift)
	size := g.Height * g.Width
	return func(dst, r []float64) {
		g.Adjoint(dst, r)
		for plane := range g.Planes {
			poisson.Solve(dst[plane*size : (plane+1)*size])
		}
	}
}

// gramRidge is the Ridge of K = XᵀX through the smaller side of X. For a wide
// X, with W = XXᵀ, (K² + shift)⁻¹K = Xᵀ(W² + shift)⁻¹X. With no shift it
// solves twice with W, which keeps the condition number from being squared.
func gramRidge(ctx context.Context, x model.Operator, shift float64) (Ridge, error) {
	m, n := x.Dims()
	if m >= n {
		factor, err := factorise(ctx, n, Column(model.NewGram(x)), 0, false)
		return func(dst, r []float64) {
			copy(dst, r)
			factor.Solve(dst)
		}, err
	}
	inner := make([]float64, m)
	columnOfW := outerColumn(x)
	column := columnOfW
	solves := 2
	if shift > 0 {
		solves = 1
		wide := make([]float64, n)
		// This writes a column of W².
		column = func(dst []float64, i int) {
			columnOfW(inner, i)
			x.Adjoint(wide, inner)
			x.Apply(dst, wide)
		}
	}
	factor, err := factorise(ctx, m, column, shift, true)
	return func(dst, r []float64) {
		x.Apply(inner, r)
		for range solves {
			factor.Solve(inner)
		}
		x.Adjoint(dst, inner)
	}, err
}

// outerColumn returns a function that writes a column of AAᵀ to dst.
func outerColumn(a model.Operator) func(dst []float64, i int) {
	if stored := storedRows(a); stored != nil {
		return func(dst []float64, i int) { a.Apply(dst, stored[i]) }
	}
	return Column(model.NewGram(NegatedAdjoint{a}))
}

// factorise returns the factor of G + shift·I for a semidefinite G of order k.
// The jitter is a share of each diagonal entry, which suits columns of any scale. If uniform is set,
// it is a share of the largest one, which leaves a least-squares residual unweighted.
func factorise(ctx context.Context, k int, column func(dst []float64, j int), shift float64, uniform bool) (*Cholesky, error) {
	lower, g := make([][]float64, k), make([]float64, k)
	var largest float64
	for j := range lower {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		column(g, j)
		lower[j] = Scaled(nil, 1, g[:j+1])
		largest = max(largest, g[j])
	}
	factor := new(Cholesky)
	for j, row := range lower {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		floor := shift + jitter*row[j]
		if uniform {
			floor = shift + jitter*largest
		}
		if floor == 0 {
			floor = 1
		}
		factor.Forward(row[:j])
		factor.Append(row[:j], floor+max(0, row[j]-kernel.Dot(row[:j], row[:j])))
		lower[j] = nil
	}
	return factor, nil
}
