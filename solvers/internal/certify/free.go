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

// orthogonal is the share of its length by which y may miss a vector whose (Aᵀy)ⱼ is exactly zero
// on the free columns.
const orthogonal = 1e-14

// freeColumns gives a lower bound where F is flat in some entries of x, and so F* is finite only
// if (Aᵀy)ⱼ = 0 there. It projects y onto those equations, and then shrinks it into the domains.
type freeColumns struct {
	ctx     context.Context
	problem model.Problem
	terms   form.Terms
	dual    *constraint
	rank    *linalg.Rank
	// columns were last asked for, and basis, which may be nil, is theirs.
	columns []int
	basis   *linalg.Basis
	// slopes is nil unless G is a pinball loss.
	slopes *model.Box
}

// newFreeColumns returns nil unless A is a matrix, and F has a flat term that lacks a bound.
func newFreeColumns(ctx context.Context, p model.Problem, dual *constraint) *freeColumns {
	if dual.accurate == nil || linalg.Entries(p.A) == 0 {
		return nil
	}
	_, n := p.A.Dims()
	terms := form.Separate(p.F, n)
	if !slices.ContainsFunc(terms, isOpen) {
		return nil
	}
	if dual.domain != nil {
		origin := make([]float64, len(dual.v))
		dual.domain.Project(origin, origin)
		if kernel.MaxAbs(origin) > 0 {
			return nil
		}
	}
	f := &freeColumns{ctx: ctx, problem: p, terms: terms, dual: dual, rank: linalg.NewRank(p.A)}
	if loss, ok := p.G.(model.Pinball); ok {
		f.slopes = &loss.Slopes
	}
	return f
}

func isOpen(t form.Term) bool { return t.IsFlat() && math.IsInf(t.Upper-t.Lower, 1) }

// lowerBound takes the entries without any bound as free. If x is a finished point, it adds those that
// are off their one bound. So it does for a pinball loss, which has no finishing step.
func (f *freeColumns) lowerBound(x, y []float64, finished bool) bound {
	none := bound{value: math.Inf(-1), point: y}
	var columns []int
	for j, t := range f.terms {
		isOffBound := isOpen(t) && t.Lower < x[j] && x[j] < t.Upper
		if t.IsFree() || isOffBound && (finished || f.slopes != nil) {
			columns = append(columns, j)
		}
	}
	if columns == nil {
		return none
	} else if !slices.Equal(columns, f.columns) {
		f.columns, f.basis = columns, linalg.NewBasis(f.ctx, f.problem.A, columns)
	}
	if f.basis == nil {
		return none
	}
	y, xi := slices.Clone(y), make([]float64, len(f.terms))
	project := f.project
	if f.slopes != nil {
		project = f.projectWithinSlopes
	}
	if !project(y, xi) {
		clear(y)
		clear(xi)
	}
	vanishes := f.rank.Vanishing(y)
	for j, t := range f.terms {
		if isOpen(t) && vanishes(j, xi[j]) {
			xi[j] = 0
		}
	}
	for _, j := range f.basis.Columns {
		xi[j] = 0
	}
	share := f.dual.image.Reach(make([]float64, len(xi)), xi)
	if f.dual.domain != nil {
		share = min(share, f.dual.domain.Reach(make([]float64, len(y)), y))
	}
	kernel.Mix(y, share, y, 0, y)
	kernel.Mix(xi, share, xi, 0, xi)
	f.dual.image.Project(xi, xi)
	return boundFrom(f.problem.F, f.problem.G, y, xi)
}

// project removes from y its part in the span of the free columns, and sets xi to −Aᵀy. It reports
// whether that part is down to rounding, and the rest is not.
func (f *freeColumns) project(y, xi []float64) bool {
	part, along := make([]float64, len(f.basis.Q)), make([]float64, len(y))
	kernel.Dots(part, f.basis.Q, y)
	for sign, length := -1.0, linalg.Norm(y); ; sign = 1 {
		before := linalg.Norm(part)
		kernel.Combine(along, f.basis.Q, part)
		kernel.Axpy(y, sign, along)
		f.dual.accurate(xi, y)
		part = f.basis.Coordinates(xi)
		if rest := linalg.Norm(part); rest <= orthogonal*linalg.Norm(y) {
			return true
		} else if sign > 0 && !(rest < before/2) || linalg.Norm(y) <= orthogonal*length {
			return false
		}
	}
}
