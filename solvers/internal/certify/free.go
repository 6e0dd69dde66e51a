package certify

import (
	"context"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// freeColumns gives a lower bound where F is flat in some entries of x, and so F* is finite only
// if (Aᵀy)ⱼ = 0 there. It projects y onto those equations, and then shrinks it into the domains.
type freeColumns struct {
	ctx     context.Context
	problem form.Problem
	// scalars are those of F.
	scalars form.Piecewise
	dual    *constraint
	rank    *linalg.Rank
	// columns were last asked for, and basis, which may be nil, is theirs.
	columns []int
	basis   *linalg.Basis
	// domain is that of G* if it [needsNewton], else nil.
	domain *form.DualDomain
}

// newFreeColumns returns nil unless the entries of A are known, F is flat along a half-line, and y = 0 gives a bound.
func newFreeColumns(ctx context.Context, p form.Problem, dual *constraint) *freeColumns {
	if dual.accurate == nil || dual.image == nil {
		return nil
	}
	m, n := p.A.Dims()
	scalars := form.Separate(p.F, n)
	if !slices.ContainsFunc(scalars, isFlatAndUnbounded) || !holdsOrigin(dual.domain, m) || !holdsOrigin(dual.image, n) {
		return nil
	}
	f := &freeColumns{ctx: ctx, problem: p, scalars: scalars, dual: dual, rank: linalg.NewRank(p.Matrix())}
	if domain, ok := p.DualDomain(); ok && needsNewton(domain) {
		f.domain = &domain
	}
	return f
}

func isFlatAndUnbounded(s form.Scalar) bool { return s.IsFlat() && math.IsInf(s.Upper-s.Lower, 1) }

// holdsOrigin takes a set in n dimensions, or nil for the whole space.
func holdsOrigin(set model.Set, n int) bool {
	if set == nil {
		return true
	}
	origin := make([]float64, n)
	set.Project(origin, origin)
	return kernel.MaxAbs(origin) == 0
}

// choose returns the columns without any bound. If x is a finished point, it adds those whose entry is
// off its one bound. So it does for a loss with an intercept, which has no finishing step.
func (f *freeColumns) choose(x []float64, finished bool) (columns []int) {
	hasIntercept := f.domain != nil && f.domain.Balanced != nil
	for j, s := range f.scalars {
		isOffBound := isFlatAndUnbounded(s) && s.Lower < x[j] && x[j] < s.Upper
		if s.IsFree() || isOffBound && (finished || hasIntercept) {
			columns = append(columns, j)
		}
	}
	return columns
}

// lowerBound returns the bound from the projection of y. It changes neither x nor y.
func (f *freeColumns) lowerBound(x, y []float64, finished bool) bound {
	columns := f.choose(x, finished)
	if columns == nil {
		return noLowerBound(y)
	}
	if !slices.Equal(columns, f.columns) {
		f.columns = columns
		f.basis = linalg.NewBasis(f.ctx, f.problem.Matrix(), columns)
	}
	if f.basis == nil {
		return noLowerBound(y)
	}
	y = slices.Clone(y)
	xi := make([]float64, len(x))
	project := f.project
	if f.domain != nil {
		project = f.projectByNewton
	}
	if !project(y, xi) {
		clear(y)
		clear(xi)
	}
	f.dropRounding(y, xi)
	f.shrink(y, xi)
	return boundFrom(f.problem.F, f.problem.G, y, xi)
}

// project removes from y its part in the span of the free columns, and sets xi to −Aᵀy. It reports
// whether that part is down to rounding, and the rest is not.
func (f *freeColumns) project(y, xi []float64) bool {
	length := linalg.Norm(y)
	along := make([]float64, len(y))
	// change is −Qᵀy. The first comes from Q, and the later ones from A itself, in double-double.
	change := make([]float64, len(f.basis.Q))
	kernel.Dots(change, f.basis.Q, y)
	kernel.Mix(change, -1, change, 0, change)
	for round := 0; ; round++ {
		before := linalg.Norm(change)
		kernel.Combine(along, f.basis.Q, change)
		kernel.Axpy(y, 1, along)
		f.dual.accurate(xi, y)
		change = f.basis.Coordinates(xi)
		rest := linalg.Norm(change)
		if rest <= orthogonal*linalg.Norm(y) {
			return true
		}
		hasStalled := round > 0 && !(rest < before/2)
		nothingIsLeft := linalg.Norm(y) <= orthogonal*length
		if hasStalled || nothingIsLeft {
			return false
		}
	}
}

// dropRounding clears the entries of xi = −Aᵀy that were projected away, and those of columns that depend on theirs.
func (f *freeColumns) dropRounding(y, xi []float64) {
	vanishes := f.rank.Vanishing(y)
	for j, s := range f.scalars {
		if isFlatAndUnbounded(s) && vanishes(j, xi[j]) {
			xi[j] = 0
		}
	}
	for _, j := range f.basis.Columns {
		xi[j] = 0
	}
}

// shrink moves y and xi = −Aᵀy towards zero until both are in their domains.
func (f *freeColumns) shrink(y, xi []float64) {
	share := f.dual.image.Reach(make([]float64, len(xi)), xi)
	if f.dual.domain != nil {
		share = min(share, f.dual.domain.Reach(make([]float64, len(y)), y))
	}
	kernel.Mix(y, share, y, 0, y)
	kernel.Mix(xi, share, xi, 0, xi)
	f.dual.image.Project(xi, xi)
}
