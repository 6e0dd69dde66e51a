package tv

// band is the rows [from, to) that one thread steps.
type band struct {
	from, to int
	halo     []float64 // x̄ of the first row, which the band above needs too
	bar      []float64 // x̄ of the latest row
	row      stepRow
	_        [128]byte // keeps bands on separate cache lines
}

func newBands(count, rows, width int) []band {
	bands := make([]band, count)
	for i := range bands {
		bands[i] = band{
			from: i * rows / count,
			to:   (i + 1) * rows / count,
			halo: make([]float64, width),
			bar:  make([]float64, width),
			row:  stepRow{spare: make([]float64, width)},
		}
	}
	return bands
}

// Step takes one PDHG step in place:
//
//	x⁺ = clip(prox_τf(x − τAᵀy))
//	y⁺ = the projection onto |p| ≤ λ of y + σA(x⁺ + θ(x⁺ − x))
func (e *Engine) Step(x, y []float64, tau, sigma, theta float64) {
	e.z, e.other = e.point(x, y), point{}
	e.sweep(tau, sigma, theta)
}

// Reflect takes one reflected Halpern step in place: z ← w(2Tz − z) + (1 − w)z⁰,
// where z = (x, y), z⁰ = (x0, y0) and T is [Engine.Step] with θ = 1.
func (e *Engine) Reflect(x, y, x0, y0 []float64, tau, sigma, w float64) {
	e.z, e.other = e.point(x, y), e.point(x0, y0)
	e.coefficients.weight, e.coefficients.anchorWeight = w, 1-w
	e.sweep(tau, sigma, 1)
}

func (e *Engine) sweep(tau, sigma, theta float64) {
	k := &e.coefficients
	k.tau = tau
	k.sigma = sigma
	k.theta = theta
	k.setFit(&e.problem, tau)
	// The first row of a band reads the old y of the band above, whose new y reads
	// that row's x̄. With those rows done first, the bands are independent.
	for i := range e.bands {
		b := &e.bands[i]
		b.row.bar = b.halo
		e.loadPrimal(i, b.from)
		e.sweeps().primal(k, &b.row)
	}
	e.team.Run(len(e.bands), e.stepPart)
}

// stepBand sweeps down a band whose first row of x is done. y lags one row behind x, whose x̄ it needs.
func (e *Engine) stepBand(part int) {
	b := &e.bands[part]
	k := &e.coefficients
	run := e.sweeps()
	r := &b.row
	copy(b.bar, b.halo)
	r.bar, r.barBelow = b.bar, b.bar // a zero difference below the last row of a plane
	for i := b.from + 1; i < b.to; i++ {
		e.loadDual(r, i-1)
		e.loadPrimal(part, i)
		if e.startsPlane(i) {
			run.dual(k, r)
			run.primal(k, r)
		} else {
			run.both(k, r)
		}
	}
	if !e.startsPlane(b.to) {
		r.barBelow = e.bands[part+1].halo
	}
	e.loadDual(r, b.to-1)
	run.dual(k, r)
}

func (e *Engine) reflecting() bool { return e.other.x != nil }

func (e *Engine) sweeps() *sweeps {
	if e.reflecting() {
		return &e.kernels.reflect[e.rule]
	}
	return &e.kernels.step[e.rule]
}

// loadPrimal points a band's row at what the step of x needs in row i.
func (e *Engine) loadPrimal(part, i int) {
	r := &e.bands[part].row
	e.loadPixels(&r.pixels, i)
	if e.reflecting() {
		r.x0 = e.row(e.other.x, i)
	}
	if e.indirect != nil {
		e.indirect.loadPrimal(part, i)
	}
}

// loadDual points r at row i of y and of its anchor.
func (e *Engine) loadDual(r *stepRow, i int) {
	r.p, r.q = e.row(e.z.down, i), e.row(e.z.across, i)
	if e.reflecting() {
		r.p0, r.q0 = e.row(e.other.down, i), e.row(e.other.across, i)
	}
}
