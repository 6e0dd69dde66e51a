package certify

import (
	"context"
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// repairer certifies any problem. The proximal steps keep F(x) and G*(y)
// finite; where G(Ax) or F*(−Aᵀy) is not, it moves the iterate until it is.
type repairer struct {
	problem model.Problem
	// unboxed is F without its box, or F itself if box is nil.
	unboxed model.Function
	box     *model.Box
	// unboxedDual is the dual constraint of unboxed, or nil without a box. Its bounds hold whatever the box.
	primal, dual, unboxedDual *constraint
	// free is nil unless F needs it.
	free *freeColumns
	// ballWeight is the weight of F = ‖x‖₁ if a ball is to be derived, else zero. leastG is inf G.
	ballWeight, leastG float64
	// noise is the objective that rounding leaves where the optimum is zero.
	noise float64
	// roundoff is the share of the terms' sizes below which a gap is rounding.
	roundoff float64
	exact    bool
}

func newRepairer(ctx context.Context, p form.Problem, o Options) *repairer {
	r := &repairer{problem: p.Problem, roundoff: roundoff, exact: o.Exact}
	slack := iterativeSlack
	if o.Exact {
		slack = exactSlack
		r.roundoff = exactRoundoff
	}
	r.stateConstraints(slack)
	if matrix := p.Matrix(); matrix != nil && !o.Homotopy && ctx.Err() == nil {
		r.useAccurateProducts(matrix)
	}
	if !o.NoRepair && ctx.Err() == nil {
		r.findInteriorPoints(ctx, p, o.Team)
	}
	if o.Project && !o.NoRepair {
		r.free = newFreeColumns(ctx, p, r.dual)
	}
	m, n := p.A.Dims()
	if l1, ok := p.F.(model.L1); ok && o.DeriveBall {
		r.ballWeight = l1.Weight
		r.leastG = -p.G.Conjugate(make([]float64, m))
	}
	r.noise = noiseOf(p.F, n) + noiseOf(p.G, m)
	return r
}

func (r *repairer) stateConstraints(slack float64) {
	domainF, conjugateF := model.Domains(r.problem.F)
	domainG, conjugateG := model.Domains(r.problem.G)
	adjoint := linalg.NegatedAdjoint{Operator: r.problem.A}
	r.primal = newConstraint(r.problem.A, domainF, domainG, slack)
	r.dual = newConstraint(adjoint, conjugateG, conjugateF, 0)
	r.unboxed, r.box = form.Unboxed(r.problem.F)
	if r.box != nil {
		_, conjugate := model.Domains(r.unboxed)
		r.unboxedDual = newConstraint(adjoint, conjugateG, conjugate, 0)
	}
}

func (r *repairer) useAccurateProducts(matrix model.Operator) {
	r.primal.accurate = linalg.AccurateApply(matrix)
	r.dual.accurate = linalg.AccurateApply(linalg.NegatedAdjoint{Operator: matrix})
	if r.unboxedDual != nil {
		r.unboxedDual.accurate = r.dual.accurate
	}
}

func (r *repairer) findInteriorPoints(ctx context.Context, p form.Problem, team *kernel.Team) {
	if !r.exact {
		r.primal.findInterior(ctx, p, team)
	}
	if ctx.Err() == nil {
		r.dual.findDualInterior(ctx)
	}
	if r.unboxedDual != nil {
		r.unboxedDual.tryOrigin()
	}
}

// noiseOf is how far f rises when its minimiser is rounded.
func noiseOf(f model.Function, n int) float64 {
	p := form.Minimiser(f, n)
	least := f.Value(p)
	kernel.Mix(p, 1+roundoff, p, 0, p)
	if rise := f.Value(p) - least; rise > 0 && rise <= math.MaxFloat64 {
		return rise
	}
	return 0
}

func (r *repairer) search(n int) *Infeasible { return r.primal.searchFor(n) }

func (r *repairer) evaluate(x, y []float64, best float64) evaluation {
	x, ax := r.primal.load(x)
	y, xi := r.dual.load(y)
	e := evaluation{terms: r.problem.GapWith(x, ax, y, xi)}
	e.broken = !linalg.Finite(x) || !linalg.Finite(y) || !linalg.Finite(ax) || !linalg.Finite(xi)
	if e.broken {
		return e
	}
	e.primal = r.objective(x, ax)
	e.dual = r.bestLowerBound(x, y, xi)

	// The lower bound may be the small difference of large terms, and must then allow for their rounding.
	dualTerms := linalg.AbsDot(e.dual.point, ax)
	if noise := sumRounding * dualTerms; !r.exact && noise > iterativeSlack*math.Abs(e.dual.value) {
		e.dual.value -= noise
	}
	e.dual.size += dualTerms + r.primal.scale*kernel.SumAbs(e.dual.point)

	// An objective that has been reached bounds ‖x*‖₁.
	radius := (min(best, e.primal.value) - r.leastG) / r.ballWeight
	if radius > 0 && radius <= math.MaxFloat64 {
		e.radius = radius
		e.terms.BoxedConjugate = model.Term{Value: radius * max(0, kernel.MaxAbs(xi)-r.ballWeight)}
	}
	if !math.IsInf(e.primal.value, 1) {
		// Each term moves by its slope times the rounding of its argument.
		size := math.Abs(e.primal.value) + dualTerms + linalg.AbsDot(e.primal.point, xi)
		e.floor = r.noise + r.roundoff*min(size, floorCap*math.Abs(e.primal.value))
	}
	return e
}

// objective returns that of the repaired x, or +Inf if x cannot be repaired.
func (r *repairer) objective(x, ax []float64) bound {
	touching := r.touches(x)
	repaired, image, ok := r.primal.repair(x, ax)
	if !ok {
		return bound{value: math.Inf(1), point: x, binding: touching}
	}
	f, g := r.problem.F.Value(repaired), r.problem.G.Value(image)
	return bound{value: f + g, point: repaired, binding: touching, size: math.Abs(f) + math.Abs(g)}
}

// bestLowerBound tries each way from y to a lower bound. xi is −Aᵀy.
func (r *repairer) bestLowerBound(x, y, xi []float64) bound {
	best := lowerBound(r.dual, r.problem.F, r.problem.G, y, xi)
	best.binding = r.touches(x)
	if r.unboxedDual != nil {
		// The boxed dual bounds only the boxed problem. Away from the box, prefer a bound for the problem without it.
		unboxed := lowerBound(r.unboxedDual, r.unboxed, r.problem.G, y, xi)
		isPreferred := !best.binding && r.unboxedDual.canRepairAll()
		if isPreferred || unboxed.value > best.value {
			best = unboxed
		}
	}
	if r.free != nil {
		best = r.betterOf(best, r.free.lowerBound(x, y, false), x)
	}
	return best
}

func lowerBound(c *constraint, f, g model.Function, y, xi []float64) bound {
	if y, xi, ok := c.repair(y, xi); ok {
		return boundFrom(f, g, y, xi)
	}
	return noLowerBound(y)
}

// boundFrom returns −f*(xi) − g*(y). Subtracting from 0 avoids a negative zero.
func boundFrom(f, g model.Function, y, xi []float64) bound {
	first, second := f.Conjugate(xi), g.Conjugate(y)
	return bound{value: 0 - first - second, point: y, size: math.Abs(first) + math.Abs(second)}
}

// betterOf returns the bound from a projected y, if it is the higher.
func (r *repairer) betterOf(other, projected bound, x []float64) bound {
	projected.binding = r.touches(x)
	if projected.value > other.value {
		return projected
	}
	return other
}

// touches reports whether an entry of x is on the box.
func (r *repairer) touches(x []float64) bool {
	if r.box == nil {
		return false
	}
	for i, v := range x {
		if lower, upper := r.box.At(i); v <= lower || v >= upper {
			return true
		}
	}
	return false
}
