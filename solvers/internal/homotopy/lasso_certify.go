package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
	"gapscope/solvers/internal/linalg"
)

// certify measures x against the conditions of optimality, and reports whether it meets them.
func (l *Lasso) certify() bool {
	l.violation = l.primalViolation(l.r, l.param)
	objective := l.cost()
	// With y = (Ax − b)/λ, λ times the gap is ⟨x, λz + r⟩.
	gap := l.param * (objective - l.nonbasicCost)
	xSize := min(l.xSize, l.dataXSize)
	for p, j := range l.columns {
		l.violation = maxRatio(l.violation, l.r[j]+l.param*l.slope[p], l.termSize(j, xSize))
		gap += l.x[p] * l.r[j]
	}
	l.gap = 0
	if l.param > 0 && gap != 0 {
		l.gap = math.Abs(gap) / (l.param*objective + l.misfitSquared/2 + termShare*l.gapTerms())
	}
	return l.gap <= certifyTol && l.violation <= certifyTol
}

// gapTerms returns the size of the terms of ⟨x, r⟩ on the free columns.
func (l *Lasso) gapTerms() (sum float64) {
	for p, j := range l.columns {
		if l.slope[p] == 0 {
			sum += math.Abs(l.x[p]) * l.dataSize(j)
		}
	}
	return sum
}

// recordProof keeps the bounds that the current x gives at the target λ. The dual point is a
// multiple y of Ax − b, for which −⟨b,y⟩ is ⟨Ax − b, y⟩ − ⟨x, Aᵀy⟩.
func (l *Lasso) recordProof() {
	if l.target == 0 {
		return
	}
	x, _ := l.Point()
	scale := 1 / l.param
	if l.isPlain() {
		scale = 1 / max(l.param, kernel.MaxAbs(l.r))
	}
	linear := scale * (l.misfitSquared - kernel.Dot(l.x, samples.Pick(l.r, l.columns)))
	quadratic := l.target * scale * scale * l.misfitSquared / 2
	l.proof = &Proof{
		Primal: l.cost() + l.misfitSquared/(2*l.target),
		Dual:   l.nonbasicCost + linear - quadratic,
		X:      slices.Clone(x),
		Y:      linalg.Scaled(nil, scale, l.misfit),
		Noise:  refineTol * l.gapTerms() / l.target,
	}
}

// Proof implements [Path]. Any objective but ‖x‖₁ needs one: a free column must have (Aᵀy)ⱼ = 0,
// which no rounded y shows.
func (l *Lasso) Proof() *Proof {
	if l.proof == nil && !l.isPlain() && l.err == nil {
		l.recordProof()
	}
	return l.proof
}
