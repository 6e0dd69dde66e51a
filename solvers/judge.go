package solvers

import (
	"context"
	"math"

	"gapscope/internal/numeric/kernel"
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
	// size is that of the terms behind value, whose rounding it has.
	size float64
}

// bounds is a certificate.
type bounds struct {
	primal, dual bound
}

func (b bounds) report(s *Sample) {
	// Rounding can put a lower bound a little above the objective; see judge.crossing.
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
	// best has the bounds from the checks, which alone decide how a run ends. seen
	// has those from all samples.
	best, seen bounds
	x, y       []float64
	floor      float64
}

func newJudge(ctx context.Context, t *task, exact, traced bool) *judge {
	m, n := t.A.Dims()
	j := &judge{x: kernel.NewVector(n), y: kernel.NewVector(m)}
	j.best.primal.value, j.best.dual.value = math.Inf(1), math.Inf(-1)
	j.seen = j.best
	if image, ok := asImage(t.Problem); ok && (t.NoRepair || image.finite()) {
		j.certifier = image.certifier(t.team)
	} else {
		j.certifier = newRepairer(ctx, t, exact, traced)
	}
	return j
}

// merge returns the better of each bound, and which of them e supplied. A dual
// iterate outside its domain also discards the old bound: without a repair that
// one is a stray from the first iterations, and would pass for a finite gap.
func (b bounds) merge(e evaluation) (best bounds, newX, newY bool) {
	best = b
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

// prover is a state that may know its bounds better than its rounded point tells.
type prover interface {
	// proven returns nil if it does not.
	proven() *bounds
}

// sample evaluates the iterate and fills s in. The course of the run stays the same.
func (j *judge) sample(at state, s *Sample) evaluation {
	x, y := at.point()
	e := j.evaluate(x, y, j.best.primal.value)
	if p, ok := at.(prover); ok && p.proven() != nil {
		e.bounds, e.broken, e.floor = *p.proven(), false, 0
		if !math.IsInf(e.primal.value, 1) {
			e.floor = exactSlack * e.primal.value
		}
	}
	j.seen, _, _ = j.seen.merge(e)
	j.seen.report(s)
	s.Terms, s.Radius = e.terms, e.radius
	return e
}

// record is sample, and keeps what the iterate improves. steps is how many
// iterations led to it.
func (j *judge) record(at state, steps int, s *Sample) *ending {
	end := j.search(steps)
	e := j.sample(at, s)
	best, newX, newY := j.best.merge(e)
	if newX {
		copy(j.x, best.primal.point)
		j.floor = e.floor
	}
	if newY {
		copy(j.y, best.dual.point)
	}
	j.best = best
	if end == nil && e.broken {
		return &ending{status: Diverged, message: "the iterates are no longer finite; shorten the steps"}
	}
	return end
}

// crossing returns how far the lower bound lies above the objective, or zero if
// rounding explains that. Weak duality forbids it.
func (j *judge) crossing() float64 {
	primal, dual := j.best.primal, j.best.dual
	if over := dual.value - primal.value; over > j.floor+10*exactSlack*math.Abs(primal.value)+roundoff*(primal.size+dual.size) {
		return over
	}
	return 0
}
