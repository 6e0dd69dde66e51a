package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// certify measures the current pair against the conditions of optimality, and
// reports whether it meets them.
func (h *Houdini) certify() bool {
	objective := h.cost()
	h.gap = math.Abs(objective - h.dualObjective(h.param))
	if h.gap > 0 {
		h.gap /= math.Abs(objective) + h.param*h.price() + termShare*h.gapTerms()
	}
	h.violation = max(h.primalViolation(h.r, h.param), h.dualViolation())
	return h.gap <= certifyTol && h.violation <= certifyTol
}

// price returns Σ wᵢ|yᵢ|, the shadow price of δ: the objective rises by it as δ falls by one.
func (h *Houdini) price() (sum float64) {
	for q, i := range h.rows {
		sum += h.width(i) * math.Abs(h.y[q])
	}
	return sum
}

// gapTerms returns the size of the terms of ⟨y, r⟩, or zero for ‖x‖₁, which cannot vanish beside them.
func (h *Houdini) gapTerms() (sum float64) {
	if h.isPlain() {
		return 0
	}
	for q, i := range h.rows {
		sum += math.Abs(h.y[q]) * h.dataSize(i)
	}
	return sum
}

// dualObjective returns −f*(−g) − ⟨b,y⟩ − δΣwᵢ|yᵢ|. The conjugate is attained at the nonbasic
// values, and ⟨b,y⟩ is ⟨g,x⟩ − ⟨y,r⟩: in that form no large terms cancel.
func (h *Houdini) dualObjective(delta float64) float64 {
	value := h.nonbasicCost
	for p, j := range h.columns {
		value -= h.g[j] * h.x[p]
	}
	for q, i := range h.rows {
		value += math.Abs(h.y[q]) * (math.Copysign(1, h.y[q])*h.r[i] - delta*h.width(i))
	}
	return value
}

// dualViolation returns how far −g leaves ∂f(x), each column in its own unit.
func (h *Houdini) dualViolation() (worst float64) {
	g := h.g
	if h.isPlain() {
		return kernel.MaxAbs(g) - 1
	}
	up, down := h.slopes.up[:len(g)], h.slopes.down[:len(g)]
	for j, v := range g {
		if !(v <= up[j] && -v <= down[j]) {
			worst = max(worst, max(v-up[j], -v-down[j])/h.slopeUnit[j])
		}
	}
	return worst
}

func (h *Houdini) unitOfSlope(j int) float64 {
	if h.isPlain() {
		return 1
	}
	return h.slopeUnit[j]
}

// recordProof keeps the bounds that the current pair gives at the target.
func (h *Houdini) recordProof() {
	x, y := h.Point()
	scale := 1.0
	if h.isPlain() {
		scale /= max(1, kernel.MaxAbs(h.g))
	}
	h.proof = &Proof{
		Primal: math.Inf(1),
		Dual:   scale * h.dualObjective(h.target),
		X:      slices.Clone(x),
		Y:      linalg.Scaled(nil, scale, y),
		Noise:  refineTol * h.gapTerms(),
	}
	if h.Done() && h.primalViolation(h.r, h.target) <= certifyTol {
		h.proof.Primal = h.cost()
	}
}

// Proof implements [Path]. Any objective but ‖x‖₁ needs one: a free column must have (Aᵀy)ⱼ = 0,
// which no rounded y shows.
func (h *Houdini) Proof() *Proof {
	if h.proof == nil && !h.isPlain() && h.err == nil {
		h.recordProof()
	}
	return h.proof
}
