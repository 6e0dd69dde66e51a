package solvers

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/dd"
	"gapscope/solvers/internal/linalg"
)

func (h *homotopy) bePrecise() {
	if h.accurate == nil {
		gram := model.NewGram(h.a)
		h.accurate, h.rank = linalg.NewAccurate(gram), linalg.NewRank(gram)
		h.rhs = h.accurate.FactorAdjoint(dd.Widen(1, h.b))
	}
	if !h.precise {
		h.precise = true
		h.prove()
	}
}

// prove keeps the bounds that the current x gives at the target λ. The dual point
// is y = (Ax − b)/‖r‖∞, for which −⟨b,y⟩ is ⟨Ax − b, y⟩ − ⟨x, Aᵀy⟩.
func (h *homotopy) prove() {
	if h.target == 0 {
		return
	}
	x, _ := h.point()
	square, scale := kernel.Dot(h.misfit, h.misfit), 1/max(h.param, kernel.MaxAbs(h.r))
	h.proof = &bounds{
		primal: bound{value: kernel.SumAbs(x) + square/(2*h.target), point: slices.Clone(x)},
		dual:   bound{value: scale*(square-kernel.Dot(x, h.r)) - h.target*scale*scale*square/2, point: make([]float64, len(h.b))},
	}
	kernel.Axpy(h.proof.dual.point, scale, h.misfit)
}

// currentBasis returns A_JᵀA_J.
func (h *homotopy) currentBasis() *linalg.Square {
	if h.square == nil {
		h.square = h.basis(h.columns, func(dst, v []float64) {
			copy(dst, v)
			h.factor.Solve(dst)
		})
	}
	return h.square
}

// walls returns the signs of r on the active columns.
func (h *homotopy) walls() []float64 {
	signs := make([]float64, len(h.z))
	kernel.Axpy(signs, -1, h.z)
	return signs
}

func (h *homotopy) setMisfit(x []dd.Float) {
	for i, ax := range h.accurate.FactorApply(h.columns, x) {
		h.misfit[i] = ax.Add(dd.Of(-h.b[i])).Hi
	}
}

// distanceSquared returns the squared distance of column j from the span of the
// active ones, or zero if the rounding of A could explain it.
func (h *homotopy) distanceSquared(j int) float64 {
	h.bePrecise()
	weights := append(h.solvePrecisely(h.currentBasis(), h.accurate.Entries(h.columns, j)), dd.Of(-1))
	columns := append(slices.Clip(h.columns), j)
	rest := h.accurate.FactorApply(columns, weights)
	clear(h.moved)
	for p, column := range columns {
		h.moved[column] = weights[p].Hi
	}
	if square := dd.Dot(rest, rest).Hi; !h.rank.Vanishing(h.moved)(j, square) {
		return square
	}
	return 0
}
