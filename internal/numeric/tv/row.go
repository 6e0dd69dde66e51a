package tv

import "math"

// kernels are the loops over one row, in assembly or in plain Go.
type kernels struct {
	step, reflect [rules]sweeps
	// These two step q, and take a whole number of vectors.
	prices, reflectPrices func(k *coefficients, r *priceRow)
	// The others add their row to s.
	absoluteTerms, quadraticTerms, pulledTerms func(k *coefficients, r *termsRow, s *sums)
	distance                                   func(k *coefficients, r *distanceRow, s *sums)
}

// rule is what a step does with a pixel's data, given v = x − τAᵀy.
type rule int

const (
	// fitted takes prox_τf(v).
	fitted rule = iota
	// fittedWithGaps does the same, but keeps v where the data is NaN.
	fittedWithGaps
	// pulled takes v − τ·data, where the data are Kᵀq, and also leaves x̄ in out.
	pulled
	// masked takes the same, with the q of a mask for its data, and steps that too. It has no reflection.
	masked
	// rules is their number.
	rules
)

// sweeps are the pieces of a step, with x̄ = x⁺ + θ(x⁺ − x).
type sweeps struct {
	// primal updates a row of x and leaves its x̄ in bar.
	primal func(k *coefficients, r *stepRow)
	// dual updates a row of y from the x̄ in bar and barBelow.
	dual func(k *coefficients, r *stepRow)
	// both is primal on a row and dual on the row above it, whose x̄ is in bar.
	// It gives the same bits as the two apart.
	both func(k *coefficients, r *stepRow)
}

// pixelRow is a row of x and of the data, with the rows of y that give
// (Aᵀy)ⱼ = (aboveⱼ − downⱼ) + (acrossⱼ₋₁ − acrossⱼ).
type pixelRow struct{ x, data, above, down, across []float64 }

type stepRow struct {
	pixels        pixelRow
	p, q          []float64 // the row of y to update: down and across
	bar, barBelow []float64
	spare         []float64 // scratch for the plain both
	x0, p0, q0    []float64 // the anchor of a reflection
	out           []float64 // where the rule pulled leaves x̄
	prices        priceRow  // under a mask
}

// priceRow is a stretch of the dual point q of a fit, with its anchor, Kx̄ and the data.
type priceRow struct{ fit, fit0, kx, measured []float64 }

type termsRow struct {
	pixels pixelRow
	below  []float64
}

type distanceRow struct{ x1, below1, p1, q1, x2, below2, p2, q2 []float64 }

// sums are the partial results of a block of rows.
type sums struct {
	f, tv, conjugate, boxed float64
	over, largest           float64 // the count of |ξ| > 1 + conjugateTol, and max |ξ|
	xx, yy, cross           float64
	// Of a pulled row: the ξ above zero and those below, the number of pixels on the box, and Σ|Kᵀq|.
	up, down        side
	touching, pulls float64
}

// side has the count, the sum and the largest of some |ξ|.
type side struct{ count, sum, largest float64 }

func (s *side) add(t side) {
	*s = side{s.count + t.count, s.sum + t.sum, max(s.largest, t.largest)}
}

const (
	// conjugateTol is how far rounding may carry |ξ| past 1 before F*(ξ) is infinite.
	conjugateTol = 1e-12
	// tiny is added to |p|² before a projection. It spares λ = 0 a 0/0, and keeps
	// the projection feasible where |p|² underflows.
	tiny = 1e-300
	// lanes is the number of float64 in a vector register.
	lanes = 4
)

// coefficients are the scalars of a pass.
type coefficients struct {
	lambda, lower, upper float64
	tau, sigma, theta    float64
	// With r = v − data, prox_τf(v) = data + shrink·(r − clip(r, ±threshold)).
	threshold, shrink    float64
	weight, anchorWeight float64 // w and 1 − w of a reflection
	// q⁺ = clip(fitShrink·(q + fitSigma·(Kx̄ − data)), ±fitLimit), or 0 where the data is NaN.
	fitSigma, fitShrink, fitLimit float64
	// Beyond fall ≤ ξ ≤ rise, the maximum in the boxed conjugate of |·| is at a
	// bound. Only an infinite bound is given a tolerance.
	fall, rise float64

	// For the assembly: constants, and the masks of the last 1 to 4 columns of a
	// row, all of them and all but the last.
	half, one, limit, tiny float64
	tail, inner            [lanes]int64
}

func (k *coefficients) setFit(p *Problem, tau float64) {
	k.threshold, k.shrink = tau*p.Weight, 1
	if p.Quadratic {
		k.threshold, k.shrink = 0, 1/(1+tau*p.Weight)
	}
}

func newCoefficients(p Problem) coefficients {
	k := coefficients{
		lambda: p.Lambda,
		lower:  p.Lower,
		upper:  p.Upper,
		fall:   -1,
		rise:   1,
		half:   0.5,
		one:    1,
		limit:  1 + conjugateTol,
		tiny:   tiny,
	}
	if math.IsInf(p.Lower, 0) {
		k.fall = -k.limit
	}
	if math.IsInf(p.Upper, 0) {
		k.rise = k.limit
	}
	last := (p.Width - 1) % lanes
	for j := range last {
		k.tail[j], k.inner[j] = -1, -1
	}
	k.tail[last] = -1
	return k
}
