package homotopy

import (
	"math"
	"slices"

	"gapscope/solvers/internal/dd"
	"gapscope/solvers/internal/linalg"
)

func (h *Houdini) enterPreciseMode() {
	if h.accurate == nil {
		h.accurate = linalg.NewAccurate(h.a)
		h.rank = linalg.NewRank(h.a)
		h.rhs = dd.Widen(1, h.b)
	}
	h.precise = true
	h.shifted = nil
	h.recordProof()
}

// dualCancels reports whether Aᵀy is the small difference of large terms.
func (h *Houdini) dualCancels() bool {
	return !(h.sizeOnRows(h.y)*h.largestColumn <= maxCancellation)
}

// preciseBasis returns M. A row that is about to enter is not yet part of it.
func (h *Houdini) preciseBasis() *linalg.Square {
	if h.cachedBasis == nil {
		// Updates may have spoilt the inverse. If a fresh one is too poor as well, the solves factor M.
		if h.inverseWasPoor && h.updates > 0 {
			h.reinvert()
		}
		h.cachedBasis = h.newPreciseBasis(h.rows[:len(h.columns)], h.inverse.Solve)
	}
	return h.cachedBasis
}

// transposedBasis returns Mᵀ.
func (h *Houdini) transposedBasis() *linalg.Square {
	m := h.preciseBasis()
	t := &linalg.Square{
		Rows:        make([][]dd.Float, len(m.Rows)),
		RowScale:    m.ColumnScale,
		ColumnScale: m.RowScale,
		Approximate: h.inverse.SolveTransposed,
	}
	for _, row := range m.Rows {
		for p, entry := range row {
			t.Rows[p] = append(t.Rows[p], entry)
		}
	}
	return t
}

// recomputeDual sets y and g from the basis.
//
// The dual ratio test lets a column enter although −g has passed its slope by rounding. Solving
// for the true slopes takes that step backwards, and over a small pivot far enough to make y
// infeasible. The slopes are then shifted to those that the previous y met, as the simplex method
// shifts a bound. The certificate judges the result by the true slopes.
func (h *Houdini) recomputeDual(transposed *linalg.Square) {
	previous := slices.Clone(h.y[:len(h.columns)])
	h.solveDual(transposed)
	infeasibility := max(h.signViolation(), h.dualViolation())
	if infeasibility > zeroTol && h.shiftSlopes(previous, min(infeasibility, maxSlopeShift)) {
		h.solveDual(transposed)
	}
}

// solveDual solves Mᵀy = −z, with the slopes z as they are shifted.
func (h *Houdini) solveDual(transposed *linalg.Square) {
	rhs := dd.Widen(-1, h.slope)
	for p, j := range h.columns {
		if value, ok := h.shifted[j]; ok {
			rhs[p] = value
		}
	}
	y := h.solvePrecisely(transposed, rhs)
	dd.Round(h.y[:len(y)], y)
	dd.Round(h.g, h.accurate.Adjoint(h.rows[:len(y)], y))
}

// signViolation returns the largest entry of y with sᵢyᵢ < 0, as a share of the largest of all.
func (h *Houdini) signViolation() (worst float64) {
	ySize := h.sizeOnRows(h.y)
	for q, i := range h.rows {
		if h.rowSign[q]*h.y[q] < 0 && h.width(i) > 0 {
			worst = maxRatio(worst, h.y[q]*h.rowScale[i], ySize)
		}
	}
	return worst
}

// shiftSlopes changes the slopes so that y solves the basis, and reports true, unless that shifts
// one by more than allowed.
func (h *Houdini) shiftSlopes(y []float64, allowed float64) bool {
	g := h.accurate.Adjoint(h.rows[:len(y)], dd.Widen(1, y))
	shifted := map[int]dd.Float{}
	for p, j := range h.columns {
		if !(math.Abs(g[j].Hi+h.slope[p]) < allowed*h.unitOfSlope(j)) {
			return false
		}
		shifted[j] = g[j]
	}
	h.shifted = shifted
	return true
}

// findDualDirectionPrecisely is [Houdini.recomputeDual] and [Houdini.findDualDirection] in
// double-double. A rate that the rounding of A could explain becomes zero.
func (h *Houdini) findDualDirectionPrecisely(k, p int, sign float64) {
	transposed := h.transposedBasis()
	h.recomputeDual(transposed)
	rhs := make([]dd.Float, k)
	for c, j := range h.columns {
		if p < 0 {
			inEnteringRow := h.accurate.Entries(h.rows[k:], j)[0]
			rhs[c] = dd.Float{}.AddProduct(dd.Of(-sign), inEnteringRow)
		} else if c == p {
			rhs[c] = dd.Of(sign)
		}
	}
	dy := h.solvePrecisely(transposed, rhs)
	if p < 0 {
		dy = append(dy, dd.Of(sign))
	}
	h.dy = linalg.Resize(h.dy, len(dy))
	dd.Round(h.dy, dy)
	dd.Round(h.dg, h.accurate.Adjoint(h.rows, dy))
	vanishes := h.rank.Vanishing(linalg.Scatter(h.rowScratch, h.dy, h.rows))
	for j, rate := range h.dg {
		if vanishes(j, rate) {
			h.dg[j] = 0
		}
	}
}
