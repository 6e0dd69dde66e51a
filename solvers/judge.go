package solvers

import (
	"context"
	"math"

	"gapscope/internal/kernel"
	"gapscope/model"
)

// roundoff is the share of the terms' sizes below which a gap is rounding.
const roundoff = 1e-13

// bound is one side of a certificate.
type bound struct {
	// value is the objective of point, or the lower bound that it gives.
	value   float64
	point   []float64
	binding bool
}

// bounds is a certificate.
type bounds struct {
	primal, dual bound
}

func (b bounds) report(s *Sample) {
	// Rounding can put a lower bound an ulp above the objective.
	s.Primal, s.Dual = b.primal.value, min(b.dual.value, b.primal.value)
	s.Binding = b.primal.binding || b.dual.binding
}

// evaluation is what one iterate proves.
type evaluation struct {
	bounds
	terms model.Gap
	// radius is that of a derived ball; see [Sample.Radius].
	radius float64
	// floor is the size of the gap that rounding alone can cause.
	floor float64
	// broken is set for an iterate that is not finite.
	broken bool
}

// certifier turns iterates into bounds.
type certifier interface {
	// evaluate gets the best objective so far. Its points last until the next call.
	evaluate(x, y []float64, best float64) evaluation
	// search spends up to n iterations on finding a feasible point, if none is
	// known, and returns an ending if there is none.
	search(n int) *ending
}

// judge keeps the best certificate of a run.
type judge struct {
	certifier
	best  bounds
	x, y  []float64
	floor float64
}

func newJudge(ctx context.Context, t *task, exact bool) *judge {
	m, n := t.A.Dims()
	j := &judge{x: kernel.NewVector(n), y: kernel.NewVector(m)}
	j.best.primal.value, j.best.dual.value = math.Inf(1), math.Inf(-1)
	if image, ok := asImage(t.Problem); ok && (t.NoRepair || image.finite()) {
		j.certifier = image.certifier(t.team)
	} else {
		j.certifier = newRepairer(ctx, t, exact)
	}
	return j
}

// merge returns the better of each bound, and which of them e supplied. A dual
// iterate outside its domain also discards the old bound: without a repair that
// one is a stray from the first iterations, and would pass for a finite gap.
func (j *judge) merge(e evaluation) (best bounds, newX, newY bool) {
	best = j.best
	if e.broken {
		return best, false, false
	}
	if newX = e.primal.value <= best.primal.value; newX {
		best.primal = e.primal
	}
	stray := math.IsInf(e.dual.value, -1) && e.terms.BoxedConjugate.Outside > 0
	if newY = stray || e.dual.value >= best.dual.value; newY {
		best.dual = e.dual
	}
	return best, newX, newY
}

// preview fills s in as record would, but changes nothing.
func (j *judge) preview(x, y []float64, s *Sample) {
	e := j.evaluate(x, y, j.best.primal.value)
	best, _, _ := j.merge(e)
	best.report(s)
	s.Terms, s.Radius = e.terms, e.radius
}

// record keeps what (x, y) improves. steps is how many iterations led to it.
func (j *judge) record(x, y []float64, steps int, s *Sample) *ending {
	end := j.search(steps)
	e := j.evaluate(x, y, j.best.primal.value)
	best, newX, newY := j.merge(e)
	if newX {
		copy(j.x, best.primal.point)
		j.floor = e.floor
	}
	if newY {
		copy(j.y, best.dual.point)
	}
	j.best = best
	best.report(s)
	s.Terms, s.Radius = e.terms, e.radius
	if end == nil && e.broken {
		return &ending{status: Diverged, message: "the iterates are no longer finite; shorten the steps"}
	}
	return end
}
