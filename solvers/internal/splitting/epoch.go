package splitting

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

// endsAt takes ‖z − Tz‖, and reports whether to restart.
func (e *epoch) endsAt(residual float64) bool {
	rising := residual > e.last
	e.last = residual
	if e.k == 1 {
		e.first = residual
		return false
	}
	hasFallen := residual <= sufficientDecay*e.first
	hasTurned := rising && residual <= necessaryDecay*e.first
	isLong := float64(e.k) >= longEpoch*float64(e.steps)
	if !hasFallen && !hasTurned && !isLong {
		return false
	}
	e.k = 0
	e.restarts++
	return true
}
