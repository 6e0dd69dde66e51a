package splitting

import "math"

const (
	// RestartEvery is how often the conditions for a restart are tested.
	RestartEvery = 20
	// Restart when ‖z − Tz‖ is below sufficientDecay of its value at z⁰; or below
	// necessaryDecay and rising; or when the epoch is longEpoch of the whole run.
	sufficientDecay = 0.2
	necessaryDecay  = 0.8
	longEpoch       = 0.36
	// stillness is the relative move below which a point counts as not moving.
	stillness = 1e-13
)

// epoch decides when reflected Halpern iteration on a map T,
//
//	z⁺ = w·(2Tz − z) + (1−w)·z⁰,  w = (k+1)/(k+2),
//
// starts again with z⁰ = Tz.
type epoch struct {
	// k counts the steps since the last restart, and steps all of them.
	k, steps, restarts int
	// first and last are ‖z − Tz‖ at z⁰ and at the last test.
	first, last float64
}

// next begins a step. It returns w, and whether the step needs a test.
func (e *epoch) next() (w float64, test bool) {
	e.k++
	e.steps++
	return float64(e.k) / float64(e.k+1), e.k == 1 || e.steps%RestartEvery == 0
}

// over takes ‖z − Tz‖ and reports whether to restart.
func (e *epoch) over(residual float64) bool {
	rising := residual > e.last
	e.last = residual
	if e.k == 1 {
		e.first = residual
		return false
	}
	if residual <= sufficientDecay*e.first || rising && residual <= necessaryDecay*e.first || float64(e.k) >= longEpoch*float64(e.steps) {
		e.k = 0
		e.restarts++
	}
	return e.k == 0
}

// rebalance moves a weight halfway, in log scale, to ‖Δy‖/‖Δx‖, unless a move
// is rounding. It takes the squares of the moves and of the points' lengths.
func rebalance(weight, xx, yy, sizeX, sizeY float64) float64 {
	if !(xx > stillness*stillness*sizeX && yy > stillness*stillness*sizeY) {
		return weight
	}
	return math.Sqrt(weight) * math.Sqrt(math.Sqrt(yy)/math.Sqrt(xx))
}
