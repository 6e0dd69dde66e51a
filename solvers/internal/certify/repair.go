package certify

import (
	"context"
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

const (
	// A point counts as feasible when Ax misses its set by no more than this
	// share of its size. An exact method has no repair to fall back on, and its
	// rounding grows with the condition of the data, so it gets more.
	iterativeSlack = 1e-12
	exactSlack     = 1e-9
)

// repairer certifies any problem. The proximal steps keep F(x) and G*(y)
// finite; where G(Ax) or F*(−Aᵀy) is not, it moves the iterate until it is.
type repairer struct {
	problem model.Problem
	// unboxed is F without its box, or F itself if box is nil.
	unboxed model.Function
	box     *model.Box
	// unboxedDual is the dual constraint of unboxed. Its bounds hold whatever the box.
	primal, dual, unboxedDual *constraint
	// free is nil unless F needs it.
	free *freeColumns
	// ballWeight is F's weight if a ball is to be derived, and least is inf G.
	ballWeight, least float64
	// noise is the objective that rounding leaves where the optimum is zero.
	noise, roundoff float64
	exact           bool
}

func newRepairer(ctx context.Context, p model.Problem, o Options) *repairer {
	r := &repairer{problem: p, roundoff: roundoff, exact: o.Exact}
	slack := iterativeSlack
	if o.Exact {
		slack, r.roundoff = exactSlack, exactSlack/100
	}
	domainF, conjugateF := model.Domains(p.F)
	domainG, conjugateG := model.Domains(p.G)
	adjoint := linalg.NegatedAdjoint{Operator: p.A}
	r.primal = newConstraint(p.A, domainF, domainG, slack)
	r.dual = newConstraint(adjoint, conjugateG, conjugateF, 0)
	r.unboxed, r.box = form.Unboxed(p.F)
	if r.box != nil {
		_, conjugate := model.Domains(r.unboxed)
		r.unboxedDual = newConstraint(adjoint, conjugateG, conjugate, 0)
	}
	for _, c := range []*constraint{r.primal, r.dual, r.unboxedDual} {
		if c != nil && !o.Homotopy && ctx.Err() == nil {
			c.accurate = linalg.AccurateApply(c.a)
		}
	}
	if !o.NoRepair && ctx.Err() == nil {
		if !o.Exact {
			r.primal.findInterior(ctx, p.G, o.Team)
		}
		if ctx.Err() == nil {
			r.dual.findDualInterior(ctx)
		}
		if r.unboxedDual != nil {
			r.unboxedDual.tryOrigin()
		}
	}
	if o.Project && !o.NoRepair {
		r.free = newFreeColumns(ctx, p, r.dual)
	}
	m, n := p.A.Dims()
	if l1, ok := p.F.(model.L1); ok && o.DeriveBall {
		r.ballWeight, r.least = l1.Weight, -p.G.Conjugate(make([]float64, m))
	}
	r.noise = noiseOf(p.F, n) + noiseOf(p.G, m)
	return r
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
	touching := r.touches(x)
	e.primal = bound{value: math.Inf(1), point: x, binding: touching}
	if x, ax, ok := r.primal.repair(x, ax); ok {
		f, g := r.problem.F.Value(x), r.problem.G.Value(ax)
		e.primal.value = f + g
		e.primal.point = x
		e.primal.size = math.Abs(f) + math.Abs(g)
	}

	// The boxed dual bounds only the boxed problem. Away from the box, prefer a
	// bound that certifies the problem without it.
	e.dual = lowerBound(r.dual, r.problem.F, r.problem.G, y, xi)
	e.dual.binding = touching
	if r.unboxedDual != nil {
		plain := lowerBound(r.unboxedDual, r.unboxed, r.problem.G, y, xi)
		if plain.value > e.dual.value || !touching && r.unboxedDual.certain() {
			e.dual = plain
		}
	}

	if r.free != nil {
		e.dual = r.betterOf(e.dual, r.free.lowerBound(x, y, false), x)
	}
	terms := linalg.AbsDot(e.dual.point, ax)
	if noise := 0x1p-51 * terms; !r.exact && noise > iterativeSlack*math.Abs(e.dual.value) {
		// The bound is the small difference of large terms, and must allow for their rounding.
		e.dual.value -= noise
	}
	e.dual.size += terms + r.primal.scale*kernel.SumAbs(e.dual.point)

	if radius := (min(best, e.primal.value) - r.least) / r.ballWeight; radius > 0 && radius <= math.MaxFloat64 {
		e.radius = radius
		e.terms.BoxedConjugate = model.Term{Value: radius * max(0, kernel.MaxAbs(xi)-r.ballWeight)}
	}
	if !math.IsInf(e.primal.value, 1) {
		// Each term moves by its slope times the rounding of its argument.
		size := math.Abs(e.primal.value) + linalg.AbsDot(e.dual.point, ax) + linalg.AbsDot(e.primal.point, xi)
		e.floor = r.noise + r.roundoff*min(size, floorCap*math.Abs(e.primal.value))
	}
	return e
}

// floorCap keeps wild iterates from passing a large gap off as rounding: what
// counts as rounding is at most a millionth of the objective.
const floorCap = 1e5

func lowerBound(c *constraint, f, g model.Function, y, xi []float64) bound {
	if y, xi, ok := c.repair(y, xi); ok {
		return boundFrom(f, g, y, xi)
	}
	return bound{value: math.Inf(-1), point: y}
}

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
