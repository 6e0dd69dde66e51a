package certify

import "math"

// Adopt makes a finished point the answer if its objective is within the tolerance of a lower bound,
// its own or an earlier one. Otherwise it changes nothing, and reports false.
func (c *Certificate) Adopt(x, y []float64, tol float64) (Bounds, bool) {
	r, ok := c.evaluator.(*repairer)
	if !ok {
		return Bounds{}, false
	}
	e := r.evaluate(x, y, c.best.primal.value)
	if e.broken || math.IsInf(e.primal.value, 1) {
		return Bounds{}, false
	}
	if r.free != nil {
		e.dual = r.betterOf(e.dual, r.free.lowerBound(x, y, true), x)
	}
	trial := Certificate{best: pair{primal: e.primal, dual: c.best.dual}, floor: e.floor}
	newY := e.dual.value >= c.best.dual.value
	if newY {
		trial.best.dual = e.dual
	}
	if !trial.Closed(tol) || trial.DualityViolation() > 0 {
		return Bounds{}, false
	}
	copy(c.x, e.primal.point)
	if newY {
		copy(c.y, e.dual.point)
	}
	c.best = trial.best
	c.floor = trial.floor
	return c.Best(), true
}
