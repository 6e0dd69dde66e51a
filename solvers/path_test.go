package solvers_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
	"gapscope/solvers"
)

const certificateTol = 1e-8

func maxAbs(v []float64) float64 { return floats.Norm(v, math.Inf(1)) }

func absolute(v []float64) []float64 {
	return matrix(1, len(v), func(_, j int) float64 { return math.Abs(v[j]) }).RawRowView(0)
}

// optimalPair checks (x, y) against the conditions of optimality at delta.
func optimalPair(a, absA *mat.Dense, b []float64, delta float64, x, y []float64) error {
	excess := floats.Distance(times(a, x), b, math.Inf(1)) - delta
	if excess > certificateTol*(maxAbs(b)+maxAbs(times(absA, absolute(x)))) {
		return fmt.Errorf("x is infeasible by %g at δ = %g", excess, delta)
	}
	sizes := times(absA.T(), absolute(y))
	for j, g := range times(a.T(), y) {
		if math.Abs(g)-1 > certificateTol*(1+sizes[j]) {
			return fmt.Errorf("|Aᵀy| is %g at δ = %g", g, delta)
		}
	}
	norms := floats.Norm(x, 1) + delta*floats.Norm(y, 1)
	if gap := norms + floats.Dot(b, y); math.Abs(gap) > certificateTol*(norms+floats.Dot(absolute(b), absolute(y))) {
		return fmt.Errorf("the gap is %g at δ = %g", gap, delta)
	}
	return nil
}

// certifyLinf checks every segment of the whole path of op, whose entries are
// a, and Farkas' certificate where it ends above zero.
func certifyLinf(op model.Operator, a *mat.Dense, b []float64) error {
	m, n := a.Dims()
	absA := matrix(m, n, func(i, j int) float64 { return math.Abs(a.At(i, j)) })
	before := solvers.Breakpoint{Param: math.Inf(1)}
	for p, err := range solvers.LinfPath(context.Background(), op, b, solvers.PathSettings{}) {
		if errors.Is(err, solvers.ErrInfeasible) {
			result, _ := solvers.Solve(context.Background(), solvers.Linf(op, b, 0), solvers.Houdini{}, solvers.Settings{})
			y := result.Y
			inKernel := maxAbs(times(a.T(), y)) <= certificateTol*maxAbs(times(absA.T(), absolute(y)))+1e-300
			provedBelow := -floats.Dot(b, y) / floats.Norm(y, 1)
			if result.Status != solvers.Infeasible || !inKernel || math.Abs(provedBelow-before.Param) > 1e-6*maxAbs(b) {
				return fmt.Errorf("the path ends at %g without a proof", before.Param)
			}
			return nil
		}
		switch {
		case err != nil:
			return fmt.Errorf("after %g: %w", before.Param, err)
		case p.Param >= before.Param:
			return fmt.Errorf("δ does not fall at %g", p.Param)
		case !subset(p.PrimalSupport, p.ActiveColumns) || !subset(p.DualSupport, p.ActiveRows):
			return fmt.Errorf("a support leaves its active set at %g", p.Param)
		}
		// One y is optimal at both ends of the segment.
		y := p.Y.Dense(m)
		atEnd := optimalPair(a, absA, b, p.Param, p.X.Dense(n), y)
		atStart := optimalPair(a, absA, b, min(before.Param, maxAbs(b)), before.X.Dense(n), y)
		if err := errors.Join(atEnd, atStart); err != nil {
			return err
		}
		before = p
	}
	if before.Param != 0 {
		return fmt.Errorf("the path stops at %g", before.Param)
	}
	return nil
}

func subset(a, b solvers.IndexSet) bool {
	return !slices.ContainsFunc(a.Members, func(i int) bool { return !slices.Contains(b.Members, i) })
}

// certifyLasso checks the conditions at every breakpoint and between them.
func certifyLasso(a *mat.Dense, b []float64) error {
	_, n := a.Dims()
	top := maxAbs(times(a.T(), b))
	before := solvers.Breakpoint{Param: top}
	for p, err := range solvers.LassoPath(context.Background(), model.NewDense(a), b, solvers.PathSettings{}) {
		if err != nil {
			return fmt.Errorf("after %g: %w", before.Param, err)
		}
		for _, t := range []float64{0.5, 1} {
			lambda, x := t*p.Param+(1-t)*before.Param, before.X.Dense(n)
			floats.Scale(1-t, x)
			floats.AddScaled(x, t, p.X.Dense(n))
			for j, c := range times(a.T(), floats.SubTo(make([]float64, len(b)), b, times(a, x))) {
				miss := math.Abs(c) - lambda
				if x[j] != 0 {
					miss = math.Abs(c - math.Copysign(lambda, x[j]))
				}
				if miss > certificateTol*top+1e-14*maxAbs(b)*mat.Norm(a, 1) {
					return fmt.Errorf("column %d misses its condition by %g at λ = %g", j, miss, lambda)
				}
			}
		}
		before = p
	}
	if before.Param != 0 {
		return fmt.Errorf("the path stops at %g", before.Param)
	}
	return nil
}

func certifyDantzig(x *mat.Dense, y []float64) error {
	var gram mat.Dense
	gram.Mul(x.T(), x)
	return certifyLinf(model.NewGram(model.NewDense(x)), &gram, times(x.T(), y))
}

func TestEveryBreakpointIsCertified(t *testing.T) {
	for seed := range 10 {
		for name, s := range families(seeded(seed)) {
			if err := certifyLinf(model.NewDense(s.a), s.a, s.b); err != nil {
				t.Errorf("linf, %s, seed %d: %v", name, seed, err)
			}
			if err := certifyLasso(s.a, s.b); err != nil {
				t.Errorf("lasso, %s, seed %d: %v", name, seed, err)
			}
			if err := certifyDantzig(s.a, s.b); err != nil {
				t.Errorf("dantzig, %s, seed %d: %v", name, seed, err)
			}
		}
	}
}

func TestSmallIntegerMatrices(t *testing.T) {
	for seed := range 3000 {
		random := seeded(seed)
		m, n := 1+random.IntN(8), 1+random.IntN(8)
		span := 2 + random.IntN(4)
		entry := func(int, int) float64 { return float64(random.IntN(span) - (span-1)/2) }
		a, b := matrix(m, n, entry), matrix(1, m, entry).RawRowView(0)
		if err := errors.Join(certifyLinf(model.NewDense(a), a, b), certifyLasso(a, b), certifyDantzig(a, b)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestPathsStopWithTheirContext(t *testing.T) {
	a, b, _ := planted(seeded(1), 20, 40, 3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	count := 0
	for _, last = range solvers.LinfPath(ctx, model.NewDense(a), b, solvers.PathSettings{}) {
		count++
		if count == 3 {
			cancel()
		}
	}
	if count != 4 || !errors.Is(last, context.Canceled) {
		t.Errorf("%d pairs, the last with %v", count, last)
	}
}
