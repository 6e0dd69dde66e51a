package homotopy

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/dd"
	"gapscope/solvers/internal/linalg"
)

func (l *Lasso) enterPreciseMode() {
	if l.accurate == nil {
		gram := model.NewGram(l.a)
		l.accurate = linalg.NewAccurate(gram)
		l.rank = linalg.NewRank(gram)
		l.rhs = l.accurate.FactorAdjoint(dd.Widen(1, l.b))
	}
	if !l.precise {
		l.precise = true
		l.recordProof()
	}
}

// preciseBasis returns A_JᵀA_J.
func (l *Lasso) preciseBasis() *linalg.Square {
	if l.cachedBasis == nil {
		l.cachedBasis = l.newPreciseBasis(l.columns, func(dst, v []float64) {
			copy(dst, v)
			l.factor.Solve(dst)
		})
	}
	return l.cachedBasis
}

// sides returns −z: where r_J is at λ = 1.
func (l *Lasso) sides() []float64 { return linalg.Scaled(nil, -1, l.slope) }

// recomputeMisfit sets Ax − b, given the offsets of the active entries in double-double.
func (l *Lasso) recomputeMisfit(x []dd.Float) {
	zeros := make([]float64, len(l.nonbasic))
	ofNonbasic := l.accurate.FactorApply(difference(l.nonbasic, zeros))
	for i, ofActive := range l.accurate.FactorApply(l.columns, x) {
		l.misfit[i] = ofActive.Add(ofNonbasic[i]).Add(dd.Of(-l.b[i])).Hi
	}
	l.misfitSquared = kernel.Dot(l.misfit, l.misfit)
}

// distanceSquared returns the squared distance of column j from the span of the
// active ones, or zero if the rounding of A could explain it.
func (l *Lasso) distanceSquared(j int) float64 {
	weights := l.solvePrecisely(l.preciseBasis(), l.accurate.Entries(l.columns, j))
	weights = append(weights, dd.Of(-1))
	columns := append(slices.Clip(l.columns), j)
	remainder := l.accurate.FactorApply(columns, weights)
	squared := dd.Dot(remainder, remainder).Hi

	clear(l.rowScratch)
	for p, column := range columns {
		l.rowScratch[column] = weights[p].Hi
	}
	if vanishes := l.rank.Vanishing(l.rowScratch); vanishes(j, squared) {
		return 0
	}
	return squared
}
