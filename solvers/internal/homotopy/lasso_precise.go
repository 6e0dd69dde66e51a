package homotopy

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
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

// prove keeps the bounds that the current x gives at the target λ. The dual point is a
// multiple y of Ax − b, for which −⟨b,y⟩ is ⟨Ax − b, y⟩ − ⟨x, Aᵀy⟩.
func (l *Lasso) prove() {
	if l.target == 0 {
		return
	}
	x, _ := l.Point()
	square, scale := l.squares, 1/l.param
	if l.plain() {
		scale = 1 / max(l.param, kernel.MaxAbs(l.r))
	}
	l.proof = &Proof{
		Primal: l.cost() + square/(2*l.target), X: slices.Clone(x), Noise: drift * l.terms() / l.target,
		Dual: l.restCost + scale*(square-kernel.Dot(l.x, samples.Pick(l.r, l.columns))) - l.target*scale*scale*square/2, Y: linalg.Scaled(nil, scale, l.misfit),
	}
}

// Proof implements [Path]. A free column needs (Aᵀy)ⱼ = 0, which no rounded y shows.
func (l *Lasso) Proof() *Proof {
	if l.proof == nil && !l.plain() && l.err == nil {
		l.prove()
	}
	return l.proof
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

// walls returns r/λ on the active columns.
func (l *Lasso) walls() []float64 { return linalg.Scaled(nil, -1, l.slope) }

func (l *Lasso) setMisfit(x []dd.Float) {
	resting := l.accurate.FactorApply(difference(l.rest, make([]float64, len(l.rest))))
	for i, ax := range l.accurate.FactorApply(l.columns, x) {
		l.misfit[i] = ax.Add(resting[i]).Add(dd.Of(-l.b[i])).Hi
	}
	l.squares = kernel.Dot(l.misfit, l.misfit)
}

// distanceSquared returns the squared distance of column j from the span of the
// active ones, or zero if the rounding of A could explain it.
func (l *Lasso) distanceSquared(j int) float64 {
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
