package tv

import (
	"math"

	"gapscope/internal/numeric/kernel"
)

// Operator is a linear map whose products the caller spreads over the team.
type Operator interface {
	Apply(dst, x []float64)
	Adjoint(dst, y []float64)
}

// Indirect is min Weight·Σ f(Ku − Data) + Lambda·TV(u) over the box, as F = 0 and A = [∇; K].
// Its dual point y has a part p for the differences and a part q for the fit. A nil K is a mask: it
// keeps the pixels whose Data is not NaN, and q is 0 at the others.
type Indirect struct {
	Problem
	K Operator
	// FitFirst is set for A = [K; ∇].
	FitFirst bool
}

// RowOperator is an Operator from pictures to pictures that gives any few rows of a product, which a
// step then uses while they are in the cache. Each thread of the team has a worker's number of its own.
type RowOperator interface {
	// RowLength is that of the rows of Kx, which are no longer than those of x.
	RowLength() int
	ApplyRows(worker int, dst, x []float64, from int)
	AdjointRows(worker int, dst, y []float64, from int)
}

const (
	// stretch is how many entries of q are taken at a time. It does not depend on the threads.
	stretch = 4096
	// minStretches is the least number of them that repays a thread.
	minStretches = 4
	// group is how many rows are asked of a RowOperator at a time.
	group = 4
)

// An IndirectEngine is the [Engine] of such a problem.
type IndirectEngine struct {
	// FitRatio is the fit's σ over that of the differences. It starts at 1.
	FitRatio float64

	problem Indirect
	// pixels has Kᵀq for its data.
	pixels *Engine
	// pull is Kᵀq, bar is x̄ and kx is Kx̄. A mask needs none of them.
	pull, bar, kx []float64
	// byRows is K, if it can be. Each band of the pixels then has a window on its products.
	byRows    RowOperator
	windows   []window
	stretches []priceStretch

	// The pass under way. q0 is the anchor of a reflection, or the second point of a distance.
	// fitted is the Kx of the terms.
	q, q0, fitted []float64

	// These are bound once, so that a pass does not allocate.
	pricesPart, rowsPart, fitPart, distancePart, pulledTermsPart, bestFitDualPart func(part int)
}

// window holds the rows [from, to) of a product.
type window struct {
	rows     []float64
	from, to int
	_        [128]byte // keeps windows on separate cache lines
}

type priceStretch struct {
	row  priceRow
	sums stretchSums
}

// NewIndirect is [New] for an Indirect problem.
func NewIndirect(p Indirect, team *kernel.Team) *IndirectEngine {
	e := &IndirectEngine{FitRatio: 1, problem: p}
	inner := p.Problem
	how := masked
	if p.K != nil {
		n := p.Planes * p.Height * p.Width
		e.pull, e.bar = kernel.NewVector(n), kernel.NewVector(n)
		e.kx = kernel.NewVector(len(p.Data))
		inner.Data = e.pull
		how = pulled
	}
	e.pixels = New(inner, team)
	e.pixels.rule = how
	e.pixels.indirect = e
	e.problem.Weight = e.pixels.problem.Weight
	e.byRows, _ = p.K.(RowOperator)
	if e.byRows != nil {
		for range e.pixels.bands {
			e.windows = append(e.windows, window{rows: make([]float64, min(group, e.pixels.rows)*p.Width)})
		}
	}
	e.stretches = make([]priceStretch, (len(p.Data)+stretch-1)/stretch)
	e.pricesPart = func(part int) { e.stepPrices(&e.stretches[part].row, part*stretch, stretchOf(e.kx, part)) }
	e.rowsPart = e.stepRows
	e.fitPart = e.fitStretch
	e.distancePart = e.distanceStretch
	e.pulledTermsPart = e.pulledTermsBlock
	e.bestFitDualPart = e.bestFitDualBlock
	return e
}

// Split returns the two parts of y.
func (problem Indirect) Split(y []float64) (p, q []float64) {
	m := len(problem.Data)
	if len(y) != 2*problem.Planes*problem.Height*problem.Width+m {
		panic("tv: y does not fit the problem")
	}
	if problem.FitFirst {
		return y[m:], y[:m]
	}
	return y[:len(y)-m], y[len(y)-m:]
}

// stretchOf returns a stretch of a vector as long as q.
func stretchOf(v []float64, part int) []float64 {
	return v[part*stretch : min(len(v), (part+1)*stretch)]
}

// eachStretch runs work on all of them, on as many threads as pay.
func (e *IndirectEngine) eachStretch(work func(part int)) {
	team := e.pixels.team
	if len(e.problem.Data) < minStretches*stretch {
		team = nil
	}
	team.Run(len(e.stretches), work)
}

// loadPull makes Kᵀq the data of the pixels.
func (e *IndirectEngine) loadPull() {
	if e.problem.K == nil {
		e.pixels.problem.Data = e.q
	} else {
		e.problem.K.Adjoint(e.pull, e.q)
	}
}

// applyK returns Kx. Under a mask that is x, whose missing pixels the caller skips.
func (e *IndirectEngine) applyK(x []float64) []float64 {
	if e.problem.K == nil {
		return x
	}
	e.problem.K.Apply(e.kx, x)
	return e.kx
}

// Step takes one PDHG step in place:
//
//	x⁺ = clip(x − τ(∇ᵀp + Kᵀq)),  x̄ = x⁺ + θ(x⁺ − x)
//	p⁺ = the projection onto |p| ≤ λ of p + σ∇x̄
//	q⁺ = prox_sf*(q + s(Kx̄ − Data)),  s = FitRatio·σ
func (e *IndirectEngine) Step(x, y []float64, tau, sigma, theta float64) {
	p, q := e.problem.Split(y)
	e.begin(q, q, sigma)
	e.pixels.Step(x, p, tau, sigma, theta)
	e.finish()
}

// Reflect is as [Engine.Reflect]. K is not a mask: that reflects quicker as a [Problem] with Gaps.
func (e *IndirectEngine) Reflect(x, y, x0, y0 []float64, tau, sigma, w float64) {
	p, q := e.problem.Split(y)
	p0, q0 := e.problem.Split(y0)
	e.begin(q, q0, sigma)
	e.pixels.Reflect(x, p, x0, p0, tau, sigma, w)
	e.finish()
}

// begin prepares a step of q, with its anchor q0.
func (e *IndirectEngine) begin(q, q0 []float64, sigma float64) {
	k := &e.pixels.coefficients
	k.fitSigma = e.FitRatio * sigma
	k.fitShrink = 1
	k.fitLimit = e.problem.Weight
	if e.problem.Quadratic {
		k.fitShrink = 1 / (1 + k.fitSigma/e.problem.Weight)
		k.fitLimit = math.Inf(1)
	}
	e.q, e.q0 = q, q0
	if e.byRows == nil {
		e.loadPull()
	}
}

// loadPrimal adds to what a band has loaded for row i.
func (e *IndirectEngine) loadPrimal(part, i int) {
	pixels, b := e.pixels, &e.pixels.bands[part]
	if e.problem.K == nil {
		b.row.prices = priceRow{fit: b.row.pixels.data, measured: pixels.row(e.problem.Data, i)}
		return
	}
	b.row.out = pixels.row(e.bar, i)
	if e.byRows == nil {
		return
	}
	w := &e.windows[part]
	if i == b.from || i == w.to {
		// One thread takes the first rows of all bands, so those come alone.
		w.from, w.to = i, min(i+group, b.to)
		if i == b.from {
			w.to = i + 1
		}
		e.byRows.AdjointRows(part, w.rows[:(w.to-i)*e.problem.Width], e.q, i)
	}
	b.row.pixels.data = pixels.row(w.rows, i-w.from)
}

// finish steps q, unless a mask has let that happen with the pixels.
func (e *IndirectEngine) finish() {
	if e.byRows != nil {
		e.pixels.team.Run(len(e.windows), e.rowsPart)
	} else if e.problem.K != nil {
		e.applyK(e.bar)
		e.eachStretch(e.pricesPart)
	}
}

// stepRows steps a thread's share of the rows of q, while their Kx̄ is in the cache.
func (e *IndirectEngine) stepRows(part int) {
	b := &e.pixels.bands[part]
	width := e.byRows.RowLength()
	all, parts := len(e.q)/width, len(e.windows)
	end := (part + 1) * all / parts
	for from := part * all / parts; from < end; from += group {
		rows := e.windows[part].rows[:min(group, end-from)*width]
		e.byRows.ApplyRows(part, rows, e.bar, from)
		// Row by row, so that the bands do not decide which entries fill a vector.
		for at := 0; at < len(rows); at += width {
			e.stepPrices(&b.row.prices, from*width+at, rows[at:][:width])
		}
	}
}

// stepPrices steps the entries of q that start at from, given Kx̄ there.
func (e *IndirectEngine) stepPrices(r *priceRow, from int, kx []float64) {
	k := &e.pixels.coefficients
	reflect := e.pixels.reflecting()
	whole := len(kx) / lanes * lanes
	*r = priceRow{fit: e.q[from:][:whole], fit0: e.q0[from:], kx: kx, measured: e.problem.Data[from:]}
	if reflect {
		e.pixels.kernels.reflectPrices(k, r)
	} else {
		e.pixels.kernels.prices(k, r)
	}
	// The entries after the last whole vector.
	r.fit = r.fit[:len(kx)]
	pricesPlain(k, r, whole, reflect)
}
