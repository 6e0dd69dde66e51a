// Package certify turns a method's iterates into a feasible point and a lower
// bound, and keeps the best of each.
package certify

import (
	"context"
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/homotopy"
)

// Options say how iterates are to be taken.
type Options struct {
	// NoRepair and DeriveBall are those of the public settings.
	NoRepair, DeriveBall bool
	// Exact is set for a method that meets the constraints by itself, and Homotopy if
	// it also watches its own rounding.
	Exact, Homotopy bool
	// Project allows a lower bound by projection where F is flat.
	Project bool
	Team    *kernel.Team
}

// Bounds enclose the optimum.
type Bounds struct {
	Primal, Dual float64
	// Binding is set if a box may have changed them.
	Binding bool
}

// Sample is what is known at an iterate.
type Sample struct {
	// Bounds are the best of all samples so far.
	Bounds
	Terms model.Gap
	// Radius is that of a derived ball.
	Radius float64
	// Broken is set for an iterate that is not finite.
	Broken bool
}

// bound is one side of a certificate.
type bound struct {
	// value is the objective of point, or the lower bound that it gives.
	value float64
	point []float64
	// binding is set if a box may have changed the value.
	binding bool
	// size is that of the terms behind value, whose rounding it has.
	size float64
}

func noLowerBound(y []float64) bound { return bound{value: math.Inf(-1), point: y} }

// pair is both sides.
type pair struct {
	primal, dual bound
}

func (p pair) bounds() Bounds {
	// Rounding can put a lower bound a little above the objective; see [Certificate.DualityViolation].
	return Bounds{Primal: p.primal.value, Dual: min(p.dual.value, p.primal.value), Binding: p.primal.binding || p.dual.binding}
}

// merge returns the better of each bound, and which of them e supplied. A dual
// iterate outside its domain also discards the old bound: without a repair that
// one dates from the first iterations, and would pass for a finite gap.
func (p pair) merge(e evaluation) (best pair, newX, newY bool) {
	best = p
	if e.broken {
		return best, false, false
	}
	newX = e.primal.value <= best.primal.value
	if newX {
		best.primal = e.primal
	}
	outside := math.IsInf(e.dual.value, -1) && e.terms.BoxedConjugate.Outside > 0
	newY = outside || e.dual.value >= best.dual.value
	if newY {
		best.dual = e.dual
	}
	return best, newX, newY
}

// evaluation is what one iterate proves.
type evaluation struct {
	pair
	terms  model.Gap
	radius float64
	// floor is the size of the gap that rounding alone can cause.
	floor  float64
	broken bool
}

// evaluator turns iterates into bounds.
type evaluator interface {
	// evaluate gets the best objective so far. Its points last until the next call.
	evaluate(x, y []float64, best float64) evaluation
	// search spends up to n iterations on finding a feasible point, if none is
	// known, and returns a certificate if there is none.
	search(n int) *Infeasible
}

// Certificate is the best that a run has proved.
type Certificate struct {
	evaluator evaluator
	// best has the bounds from the checks, which alone decide how a run ends. seen
	// has those from all samples.
	best, seen pair
	// x and y are the points of best, and floor is the gap that rounding alone can cause there.
	x, y  []float64
	floor float64
}

// New prepares the certificate of a problem. That may take a search for an interior point, which ends with ctx.
func New(ctx context.Context, p form.Problem, o Options) *Certificate {
	m, n := p.A.Dims()
	none := pair{primal: bound{value: math.Inf(1)}, dual: noLowerBound(nil)}
	return &Certificate{evaluator: newEvaluator(ctx, p, o), best: none, seen: none, x: kernel.NewVector(n), y: kernel.NewVector(m)}
}

// newEvaluator takes the fused kernels for a picture whose iterates get no repair.
func newEvaluator(ctx context.Context, p form.Problem, o Options) evaluator {
	switch {
	case p.Denoising != nil && (o.NoRepair || p.Denoising.Quadratic || isBounded(*p.Denoising)):
		return newDenoised(*p.Denoising, o.Team)
	case p.Seen != nil && (o.NoRepair || isBounded(p.Seen.Problem)):
		return newSeen(p.Seen, o.Team)
	}
	return newRepairer(ctx, p, o)
}

// Search gives the search for a feasible point, if one is under way, about n more
// iterations. It returns a certificate if that has shown that there is none, else nil.
func (c *Certificate) Search(n int) *Infeasible { return c.evaluator.search(n) }

// Peek evaluates an iterate without changing the course of the run. A proof, if it
// is not nil, stands in for the iterate's own bounds.
func (c *Certificate) Peek(x, y []float64, proof *homotopy.Proof) Sample {
	_, s := c.evaluate(x, y, proof)
	return s
}

func (c *Certificate) evaluate(x, y []float64, proof *homotopy.Proof) (evaluation, Sample) {
	e := c.evaluator.evaluate(x, y, c.best.primal.value)
	if proof != nil {
		e.primal = bound{value: proof.Primal, point: proof.X, binding: e.primal.binding}
		e.dual = bound{value: proof.Dual, point: proof.Y}
		e.broken = false
		e.floor = 0
		if !math.IsInf(proof.Primal, 1) {
			e.floor = exactSlack*proof.Primal + proof.Noise
		}
	}
	c.seen, _, _ = c.seen.merge(e)
	return e, Sample{Bounds: c.seen.bounds(), Terms: e.terms, Radius: e.radius, Broken: e.broken}
}

// Check is Peek, and keeps the bounds and points that the iterate improves.
func (c *Certificate) Check(x, y []float64, proof *homotopy.Proof) Sample {
	e, s := c.evaluate(x, y, proof)
	best, newX, newY := c.best.merge(e)
	if newX {
		copy(c.x, best.primal.point)
		c.floor = e.floor
	}
	if newY {
		copy(c.y, best.dual.point)
	}
	c.best = best
	return s
}

// Best returns the best bounds of the checks.
func (c *Certificate) Best() Bounds { return c.best.bounds() }

// Points returns the points behind them, in the certificate's own storage.
func (c *Certificate) Points() (x, y []float64) { return c.x, c.y }

// Closed reports whether their gap is within a relative tolerance, or down to rounding.
func (c *Certificate) Closed(tol float64) bool {
	b := c.Best()
	return !math.IsInf(b.Primal, 0) && b.Primal-b.Dual <= max(tol*math.Abs(b.Primal), c.floor)
}

// DualityViolation returns how far the lower bound lies above the objective, which weak duality
// forbids. It is zero if rounding explains that.
func (c *Certificate) DualityViolation() float64 {
	primal, dual := c.best.primal, c.best.dual
	rounding := c.floor + dualitySlack*math.Abs(primal.value) + roundoff*(primal.size+dual.size)
	if excess := dual.value - primal.value; excess > rounding {
		return excess
	}
	return 0
}

// Withdraw drops a lower bound that has proved false.
func (c *Certificate) Withdraw() { c.best.dual.value = math.Inf(-1) }
