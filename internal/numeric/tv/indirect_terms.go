package tv

import (
	"math"

	"gapscope/internal/numeric/kernel"
)

// IndirectTerms are the parts of the duality gap at a pair in the domains of F and G*, with ξ = −Aᵀy.
type IndirectTerms struct {
	G, GConjugate float64
	// Boxed is Σ max(Lower·ξ, Upper·ξ), but for the Open entries at which that is infinite. Over counts
	// the entries of ξ that are not zero. Each excess is the largest |ξ| among those counted.
	Boxed              float64
	Open, Over         int
	OpenExcess, Excess float64
	// Size is that of the terms of the lower bound before they cancel.
	Size float64
	// Touching is set if a pixel lies on the box.
	Touching bool
}

// stretchSums are the partial results of a stretch of q.
type stretchSums struct{ fit, conjugate, size, qq, cross float64 }

// Terms evaluates the terms of the gap.
func (e *IndirectEngine) Terms(x, y []float64) (t IndirectTerms) {
	problem, pixels := &e.problem, e.pixels
	p, q := e.problem.Split(y)
	e.q = q
	e.fitted = e.applyK(x)
	pixels.z = pixels.point(x, p)
	e.loadPull()
	e.eachStretch(e.fitPart)
	for i := range e.stretches {
		s := &e.stretches[i].sums
		t.G += s.fit
		t.GConjugate += s.conjugate
		t.Size += s.size
	}
	s := pixels.reduce(e.pulledTermsPart)
	t.G += problem.Lambda * s.tv
	t.Touching = s.touching > 0
	add := func(bound float64, s side) {
		t.Over += int(s.count)
		t.Excess = max(t.Excess, s.largest)
		if !math.IsInf(bound, 0) || math.IsNaN(s.sum) {
			t.Boxed += bound * s.sum
		} else {
			t.Open += int(s.count)
			t.OpenExcess = max(t.OpenExcess, s.largest)
		}
	}
	add(problem.Upper, s.up)
	add(-problem.Lower, s.down)
	// ξ is what is left of Kᵀq and ∇ᵀp, and has their rounding.
	if largestBound := max(-problem.Lower, problem.Upper); largestBound <= math.MaxFloat64 {
		t.Size += largestBound * s.pulls
	}
	return t
}

// fitStretch sums the fit and its conjugate over a stretch of q.
func (e *IndirectEngine) fitStretch(part int) {
	q := stretchOf(e.q, part)
	kx := stretchOf(e.fitted, part)
	data := stretchOf(e.problem.Data, part)
	var squares, sizes, products, size float64
	for j, d := range data {
		// Without a branch, which scattered gaps would mispredict.
		known := knownBits(d)
		r := math.Float64frombits(math.Float64bits(kx[j]-d) & known)
		product := q[j] * math.Float64frombits(math.Float64bits(d)&known)
		squares += r * r
		sizes += math.Abs(r)
		products += product
		size += math.Abs(product)
	}
	w, s := e.problem.Weight, &e.stretches[part].sums
	s.fit = w * sizes
	s.conjugate = products
	s.size = size
	if e.problem.Quadratic {
		s.fit = w * squares / 2
		s.conjugate = products + kernel.Dot(q, q)/(2*w)
	}
}

// knownBits has all bits set, unless v is NaN.
func knownBits(v float64) uint64 {
	const infinity = 0x7ff << 52
	// Without its sign, only a NaN has greater bits than +Inf. The shift spreads the sign of the difference.
	magnitude := int64(math.Float64bits(v) &^ (1 << 63))
	return uint64((magnitude - infinity - 1) >> 63)
}

func (e *IndirectEngine) pulledTermsBlock(part int) {
	pixels := e.pixels
	b, from, to := pixels.block(part)
	for i := from; i < to; i++ {
		pixels.loadPixels(&b.terms.pixels, i)
		b.terms.below = pixels.rowBelow(pixels.z.x, i)
		pixels.kernels.pulledTerms(&pixels.coefficients, &b.terms, &b.sums)
	}
}

// Moves returns ‖Δx‖², ‖Δp‖², ‖Δq‖² and ⟨AΔx, Δy⟩, for Δx = x1 − x2 and Δy = y1 − y2.
func (e *IndirectEngine) Moves(x1, y1, x2, y2 []float64) (xx, pp, qq, cross float64) {
	var p1, p2 []float64
	p1, e.q = e.problem.Split(y1)
	p2, e.q0 = e.problem.Split(y2)
	xx, pp, cross = e.pixels.Distance(x1, p1, x2, p2)
	if e.problem.K != nil {
		kernel.Mix(e.bar, 1, x1, -1, x2)
		e.applyK(e.bar)
	}
	e.eachStretch(e.distancePart)
	for i := range e.stretches {
		qq += e.stretches[i].sums.qq
		cross += e.stretches[i].sums.cross
	}
	return xx, pp, qq, cross
}

// Distance is as [Engine.Distance], with ‖Δq‖² divided by FitRatio.
func (e *IndirectEngine) Distance(x1, y1, x2, y2 []float64) (xx, yy, cross float64) {
	xx, pp, qq, cross := e.Moves(x1, y1, x2, y2)
	return xx, pp + qq/e.FitRatio, cross
}

func (e *IndirectEngine) distanceStretch(part int) {
	q1, q2 := stretchOf(e.q, part), stretchOf(e.q0, part)
	var qq, cross float64
	if e.problem.K == nil {
		x1, x2 := stretchOf(e.pixels.z.x, part), stretchOf(e.pixels.other.x, part)
		for j := range q1 {
			dq := q1[j] - q2[j]
			qq += dq * dq
			cross += dq * (x1[j] - x2[j])
		}
	} else {
		for j, moved := range stretchOf(e.kx, part) {
			dq := q1[j] - q2[j]
			qq += dq * dq
			cross += dq * moved
		}
	}
	e.stretches[part].sums.qq, e.stretches[part].sums.cross = qq, cross
}

// Settle sets the q in y to the one that gives the best lower bound with its p. K is a mask.
func (e *IndirectEngine) Settle(x, y []float64) {
	var p []float64
	p, e.q = e.problem.Split(y)
	e.pixels.z = e.pixels.point(x, p)
	e.loadPull()
	e.pixels.team.Run(len(e.pixels.blocks), e.bestFitDualPart)
}

// bestFitDualBlock takes the slope of f at the v in the box that maximises ξv − f(v), for ξ = −∇ᵀp.
func (e *IndirectEngine) bestFitDualBlock(part int) {
	b, from, to := e.pixels.block(part)
	r := &b.terms.pixels
	p, w := &e.problem, e.problem.Weight
	for i := from; i < to; i++ {
		e.pixels.loadPixels(r, i)
		for j, d := range e.pixels.row(p.Data, i) {
			least, most := -w, w
			if p.Quadratic {
				least, most = w*(p.Lower-d), w*(p.Upper-d)
			} else if d > p.Upper {
				most = least
			} else if d < p.Lower {
				least = most
			}
			// The data of the pixels are q, which is zero in a gap.
			slope := clip(-r.adjoint(j), least, most)
			r.data[j] = math.Float64frombits(math.Float64bits(slope) & knownBits(d))
		}
	}
}
