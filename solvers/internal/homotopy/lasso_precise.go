package homotopy

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/dd"
	"gapscope/solvers/internal/linalg"
)

func (l *Lasso) bePrecise() {
	if l.accurate == nil {
		gram := model.NewGram(l.a)
		l.accurate, l.rank = linalg.NewAccurate(gram), linalg.NewRank(gram)
		l.rhs = l.accurate.FactorAdjoint(dd.Widen(1, l.b))
	}
	if !l.precise {
		l.precise = true
		l.prove()
	}
}

// prove keeps the bounds that the current x gives at the target λ. The dual point
// is y = (Ax − b)/‖r‖∞, for which −⟨b,y⟩ is ⟨Ax − b, y⟩ − ⟨x, Aᵀy⟩.
func (l *Lasso) prove() {
	if l.target == 0 {
		return
	}
	x, _ := l.Point()
	square, scale := kernel.Dot(l.misfit, l.misfit), 1/max(l.param, kernel.MaxAbs(l.r))
	l.proof = &Proof{
		Primal: kernel.SumAbs(x) + square/(2*l.target), X: slices.Clone(x),
		Dual: scale*(square-kernel.Dot(x, l.r)) - l.target*scale*scale*square/2, Y: linalg.Scaled(nil, scale, l.misfit),
	}
}

// currentBasis returns A_JᵀA_J.
func (l *Lasso) currentBasis() *linalg.Square {
	if l.square == nil {
		l.square = l.basis(l.columns, func(dst, v []float64) {
			copy(dst, v)
			l.factor.Solve(dst)
		})
	}
	return l.square
}

// walls returns the signs of r on the active columns.
func (l *Lasso) walls() []float64 { return linalg.Scaled(nil, -1, l.columnSign) }

func (l *Lasso) setMisfit(x []dd.Float) {
	for i, ax := range l.accurate.FactorApply(l.columns, x) {
		l.misfit[i] = ax.Add(dd.Of(-l.b[i])).Hi
	}
}

// distanceSquared returns the squared distance of column j from the span of the
// active ones, or zero if the rounding of A could explain it.
func (l *Lasso) distanceSquared(j int) float64 {
	l.bePrecise()
	weights := append(l.solvePrecisely(l.currentBasis(), l.accurate.Entries(l.columns, j)), dd.Of(-1))
	columns := append(slices.Clip(l.columns), j)
	rest := l.accurate.FactorApply(columns, weights)
	clear(l.moved)
	for p, column := range columns {
		l.moved[column] = weights[p].Hi
	}
	if square := dd.Dot(rest, rest).Hi; !l.rank.Vanishing(l.moved)(j, square) {
		return square
	}
	return 0
}
