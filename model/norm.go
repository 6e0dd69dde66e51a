package model

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"gapscope/internal/numeric/kernel"
)

const (
	// After k Lanczos steps from a random start, ‖A‖² is missed by a share ε
	// with probability at most about √n·exp(−(2k−1)√ε) (Kuczyński and
	// Woźniakowski, "Estimating the largest eigenvalue by the power and Lanczos
	// algorithms with a random start"). These two make that about 2e-9·√n.
	lanczosSteps  = 100
	lanczosMargin = 0.01
	// breakdown is the relative size below which a Lanczos vector is rounding
	// alone: the Krylov space is exhausted and the norm is known exactly.
	breakdown = 1e-13
)

// NormBound returns a bound on ‖A‖ that is at most about half a percent too
// large, by Golub–Kahan bidiagonalisation. It does not call a.Norm. It returns
// NaN if A gives values that are not finite.
func NormBound(a Operator) float64 { return normBound(context.Background(), a) }

// normBound means nothing if ctx has ended.
func normBound(ctx context.Context, a Operator) float64 {
	m, n := a.Dims()
	u, v := make([]float64, m), make([]float64, n)
	av, atu := make([]float64, m), make([]float64, n)
	random := rand.New(rand.NewPCG(1, 1))
	for j := range v {
		v[j] = random.NormFloat64()
	}
	floats.Scale(1/floats.Norm(v, 2), v)

	var diagonal, above []float64
	var beta, largest float64
	// extend makes w the next unit vector and reports whether there is one.
	extend := func(w, product []float64, previous float64) (float64, bool) {
		kernel.Mix(w, 1, product, -previous, w)
		norm := floats.Norm(w, 2)
		largest = max(largest, norm)
		if !(norm > breakdown*largest) {
			return 0, false
		}
		// The reciprocal of a tiny norm would overflow.
		for i := range w {
			w[i] /= norm
		}
		return norm, true
	}
	more := true
	for more && len(diagonal) < lanczosSteps && ctx.Err() == nil {
		var alpha float64
		a.Apply(av, v)
		alpha, more = extend(u, av, beta)
		beta = 0
		if more {
			a.Adjoint(atu, u)
			beta, more = extend(v, atu, alpha)
		}
		diagonal, above = append(diagonal, alpha), append(above, beta)
	}
	if math.IsNaN(largest) || largest == infinity {
		return math.NaN()
	}
	diagonal, above = append(diagonal, 0), append(above, 0)
	gonum.Implementation{}.Dlasq1(len(diagonal), diagonal, above, make([]float64, 4*len(diagonal)))
	if more {
		return diagonal[0] / math.Sqrt(1-lanczosMargin)
	}
	return diagonal[0] * (1 + rounding)
}

// NormContext is a.Norm() for a caller with a deadline. The first call for a
// large matrix takes two hundred products; this gives up between them if ctx ends.
func NormContext(ctx context.Context, a Operator) (norm float64, err error) {
	switch a := a.(type) {
	case *Dense:
		norm = a.norm.get(ctx, a)
	case *Sparse:
		norm = a.norm.get(ctx, a)
	case *Gram:
		norm, err = NormContext(ctx, a.x)
		return norm * norm, err
	case *Stack:
		for _, part := range a.parts {
			if _, err := NormContext(ctx, part); err != nil {
				return math.NaN(), err
			}
		}
		return a.Norm(), nil
	default:
		return a.Norm(), nil
	}
	if math.IsNaN(norm) {
		return norm, ctx.Err()
	}
	return norm, nil
}

// normCache holds a norm bound, which is negative until it has been computed.
// Whoever has taken the value out has the lock.
type normCache chan float64

func newNormCache() normCache {
	c := make(normCache, 1)
	c <- -1
	return c
}

// get returns the bound on a, or NaN if ctx ends first.
func (c normCache) get(ctx context.Context, a Operator) float64 {
	select {
	case <-ctx.Done():
		return math.NaN()
	case known := <-c:
		defer func() { c <- known }()
		if known < 0 {
			bound := normBound(ctx, a)
			if ctx.Err() != nil {
				return math.NaN()
			}
			known = bound
		}
		return known
	}
}
