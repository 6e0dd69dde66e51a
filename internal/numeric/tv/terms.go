package tv

import (
	"math"

	"gapscope/internal/numeric/kernel"
)

// Terms are the parts of the duality gap at (x, y), with ξ = −Aᵀy. NaN in x
// shows in F, and NaN in y shows in Conjugate and Boxed.
type Terms struct {
	F         float64 // Σ f(x − data), where f includes the weight w
	G         float64 // λ·TV(x)
	Conjugate float64 // F*(ξ) without the box; +Inf if Over > 0
	Boxed     float64 // Σ max over Lower ≤ v ≤ Upper of ξv − f(v − data)
	Over      int     // for f = |·|, how many |ξ| exceed w·(1 + 1e-12)
	Excess    float64 // max|ξ| − w if Over > 0, else 0
}

// block is the workspace of one partial sum.
type block struct {
	sums     sums
	terms    termsRow
	distance distanceRow
	_        [128]byte // keeps blocks on separate cache lines
}

// Terms evaluates the terms of the gap in one pass.
func (e *Engine) Terms(x, y []float64) Terms {
	p, w := &e.problem, e.problem.Weight
	// The kernels take the weight to be one, and (w·f)*(ξ) is w·f*(ξ/w).
	if w != 1 {
		if e.unweighted == nil {
			e.unweighted = kernel.NewVector(2 * e.pixels)
		}
		kernel.Mix(e.unweighted, 1/w, y, 0, y)
		y = e.unweighted
	}
	e.z = e.point(x, y)
	s := e.reduce(e.termsPart)
	t := Terms{F: w * s.f, G: p.Lambda * s.tv, Conjugate: w * s.conjugate, Boxed: w * s.boxed, Over: int(s.over)}
	switch {
	case math.IsNaN(s.conjugate):
		t.Boxed = s.conjugate
	case t.Over > 0:
		t.Conjugate = math.Inf(1)
		t.Excess = w * (s.largest - 1)
	}
	if math.IsInf(p.Lower, -1) && math.IsInf(p.Upper, 1) {
		t.Boxed = t.Conjugate
	}
	return t
}

func (e *Engine) termsBlock(part int) {
	b, from, to := e.block(part)
	add := e.kernels.absoluteTerms
	if e.problem.Quadratic {
		add = e.kernels.quadraticTerms
	}
	r := &b.terms
	for i := from; i < to; i++ {
		e.loadPixels(&r.pixels, i)
		r.below = e.rowBelow(e.z.x, i)
		add(&e.coefficients, r, &b.sums)
		// The entries of y that Aᵀ ignores must not hide a NaN.
		inLastColumn := math.IsNaN(r.pixels.across[e.problem.Width-1])
		inLastRow := e.startsPlane(i+1) && math.IsNaN(kernel.SumAbs(e.row(e.z.down, i)))
		if inLastColumn || inLastRow {
			b.sums.conjugate = math.NaN()
		}
	}
}

// Distance returns ‖Δx‖², ‖Δy‖² and ⟨AΔx, Δy⟩ for Δx = x1 − x2 and Δy = y1 − y2,
// in one pass.
func (e *Engine) Distance(x1, y1, x2, y2 []float64) (xx, yy, cross float64) {
	e.z, e.other = e.point(x1, y1), e.point(x2, y2)
	s := e.reduce(e.distancePart)
	return s.xx, s.yy, s.cross
}

func (e *Engine) distanceBlock(part int) {
	b, from, to := e.block(part)
	r := &b.distance
	z1, z2 := &e.z, &e.other
	for i := from; i < to; i++ {
		r.x1, r.x2 = e.row(z1.x, i), e.row(z2.x, i)
		r.below1, r.below2 = e.rowBelow(z1.x, i), e.rowBelow(z2.x, i)
		r.p1, r.p2 = e.row(z1.down, i), e.row(z2.down, i)
		r.q1, r.q2 = e.row(z1.across, i), e.row(z2.across, i)
		e.kernels.distance(&e.coefficients, r, &b.sums)
	}
}

// block clears a partial sum and returns it with its rows [from, to).
func (e *Engine) block(part int) (b *block, from, to int) {
	b = &e.blocks[part]
	b.sums = sums{}
	return b, part * e.rows / len(e.blocks), (part + 1) * e.rows / len(e.blocks)
}

// reduce runs work on every block and adds up the blocks in order.
func (e *Engine) reduce(work func(part int)) sums {
	e.team.Run(len(e.blocks), work)
	var total sums
	for i := range e.blocks {
		total.add(&e.blocks[i].sums)
	}
	return total
}

func (s *sums) add(t *sums) {
	s.f += t.f
	s.tv += t.tv
	s.conjugate += t.conjugate
	s.boxed += t.boxed
	s.over += t.over
	s.largest = max(s.largest, t.largest)
	s.xx += t.xx
	s.yy += t.yy
	s.cross += t.cross
	s.up.add(t.up)
	s.down.add(t.down)
	s.touching += t.touching
	s.pulls += t.pulls
}
