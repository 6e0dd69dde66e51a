package homotopy

import (
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// sides returns ws: where the rows I are at δ = 1.
func (h *Houdini) sides() []float64 {
	h.rowSide = linalg.Resize(h.rowSide, len(h.rows))
	for q, i := range h.rows {
		h.rowSide[q] = h.rowSign[q] * h.width(i)
	}
	return h.rowSide
}

// sizeOnRows returns the size of y or dy, with each active row in its own scale.
func (h *Houdini) sizeOnRows(v []float64) float64 { return largest(v, h.rowScale, h.rows) }

// findDirection finds the primal one: M·dx = −ws keeps the rows I on their bounds.
func (h *Houdini) findDirection() {
	sides := h.sides()
	if h.precise {
		h.findDirectionPrecisely(h.preciseBasis(), h.rows, sides)
		return
	}
	h.dx = linalg.Resize(h.dx, len(h.x))
	h.residual = linalg.Resize(h.residual, len(h.x))
	compute := func() {
		h.inverse.Solve(h.dx, sides)
		kernel.Mix(h.dx, -1, h.dx, 0, h.dx)
	}
	measure := func() (worst float64) {
		h.columnLines.Combine(h.dr, h.dx)
		h.dxSize = largest(h.dx, h.columnScale, h.columns)
		for q, i := range h.rows {
			h.residual[q] = h.dr[i] + sides[q]
			worst = maxRatio(worst, h.residual[q], h.width(i)+h.rowScale[i]*h.dxSize)
		}
		return worst
	}
	h.solveRefined(h.dx, compute, measure, h.inverse.Solve)
}

// solveRefined finds a direction v by iterative refinement. compute sets v from the inverse.
// measure sets h.residual to that of v, and returns its relative size. correct solves for the
// error of v. M is inverted afresh when that has become cheaper than refining, or refining stalls.
func (h *Houdini) solveRefined(v []float64, compute func(), measure func() float64, correct func(dst, residual []float64)) {
	compute()
	before := math.Inf(1)
	for {
		worst := measure()
		stalled := !(worst < before/leastRefinementGain)
		inversionPays := h.refinements > len(v)/inversionDivisor
		switch {
		case worst <= refineTol:
			return
		case h.updates > 0 && (stalled || inversionPays):
			if !h.reinvert() {
				h.err = ErrPrecision
				return
			}
			compute()
			before = math.Inf(1)
		case stalled:
			if !(worst <= zeroTol) {
				h.err = ErrPrecision
			}
			return
		default:
			h.u = linalg.Resize(h.u, len(v))
			correct(h.u, h.residual)
			kernel.Axpy(v, -1, h.u)
			h.refinements++
			before = worst
		}
	}
}

// basisColumn sets dst to the first rows of I in the column of J at position p.
func (h *Houdini) basisColumn(dst []float64, p int) {
	column := h.columnLines.Line(p)
	for q := range dst {
		dst[q] = column[h.rows[q]]
	}
}

// reinvert computes M⁻¹ afresh, and reports whether it could.
func (h *Houdini) reinvert() bool {
	h.updates, h.refinements = 0, 0
	scale := func(p int) float64 { return h.columnScale[h.columns[p]] }
	return h.inverse.Reset(h.ctx, h.basisColumn, scale)
}

// The functions below change the lists I and J. Their callers update the inverse.

func (h *Houdini) addRow(i int, sign float64) {
	h.rows = append(h.rows, i)
	h.rowSign = append(h.rowSign, sign)
	h.y = append(h.y, 0)
	h.rowLines.Add(i)
	h.binding[i] = true
}

func (h *Houdini) removeRow(q int) {
	h.clearMultiplier(q)
	h.binding[h.rows[q]] = false
	h.rows = linalg.SwapOut(h.rows, q)
	h.rowSign = linalg.SwapOut(h.rowSign, q)
	h.y = linalg.SwapOut(h.y, q)
	h.rowLines.SwapOut(q)
}

func (h *Houdini) addColumn(j int, direction float64) {
	h.activate(j, direction)
	delete(h.shifted, j)
	h.columnLines.Add(j)
}

func (h *Houdini) removeColumn(p int) {
	if h.x[p] != 0 {
		kernel.Axpy(h.r, -h.x[p], h.columnLines.Line(p))
	}
	h.columnLines.SwapOut(p)
	h.columns = linalg.SwapOut(h.columns, p)
	h.pieces = linalg.SwapOut(h.pieces, p)
	h.slope = linalg.SwapOut(h.slope, p)
	h.x = linalg.SwapOut(h.x, p)
}
