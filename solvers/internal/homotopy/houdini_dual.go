package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// dualStep is the outcome of the dual ratio test. After a step of some length, either y reaches
// zero in the row at position leavingRow of I, or −Aᵀy reaches a slope in enteringColumn.
// The other of the two is negative, and both are if nothing blocks the step.
type dualStep struct {
	leavingRow, enteringColumn int
	length                     float64
}

var unboundedDualStep = dualStep{leavingRow: -1, enteringColumn: -1}

func (d dualStep) isBlocked() bool { return d.leavingRow >= 0 || d.enteringColumn >= 0 }

// pivot is one step of the dual simplex method. The constraint that blocked x frees one direction
// for y: a new row may get a multiplier, or −Aᵀy may leave the slope of a leaving column.
// y follows it until a row leaves or a column enters, and M is square again.
// If nothing blocks y, no smaller δ is feasible.
func (h *Houdini) pivot(blocking constraint) (released constraint) {
	k := len(h.rows)
	sign := float64(blocking.sign)
	p := -1 // the position of the leaving column, if there is one
	if blocking.column {
		p = h.makeNonbasic(blocking)
		h.active[blocking.index] = false
	} else {
		h.addRow(blocking.index, sign)
	}
	step := h.findDualStep(k, p, sign)
	if h.err == nil && !step.isBlocked() {
		h.err = ErrInfeasible
	}
	if h.err != nil {
		return constraint{}
	}
	h.moveDual(step.length)
	h.updates++
	h.inverseWasPoor = h.cachedBasis.Factored()
	h.cachedBasis = nil

	// w = M⁻ᵀ·(the new row) is the direction that was just refined.
	h.w = linalg.Resize(h.w, k)
	kernel.Mix(h.w, -sign, h.dy[:k], 0, h.dy[:k])
	if q := step.leavingRow; q >= 0 {
		released = rowBound(h.rows[q], int(h.rowSign[q]))
		if blocking.column {
			h.inverse.Shrink(p, q)
			h.removeColumn(p)
		} else {
			h.inverse.ReplaceRow(q, h.w)
		}
		h.removeRow(q)
		return released
	}

	j := step.enteringColumn
	direction := -math.Copysign(1, h.dg[j])
	h.addColumn(j, direction)
	h.residual, h.u = linalg.Resize(h.residual, k), linalg.Resize(h.u, k)
	h.basisColumn(h.residual, k)
	h.inverse.Solve(h.u, h.residual)
	if blocking.column {
		h.inverse.ReplaceColumn(p, h.u)
		h.removeColumn(p)
	} else {
		h.inverse.Grow(h.u, h.w, sign*h.dg[j])
	}
	h.active[j] = true
	return columnBound(j, int(direction))
}

// findDualStep finds the direction of y and runs its ratio test, in double precision if that will do.
// Its arguments are those of [Houdini.findDualDirection].
func (h *Houdini) findDualStep(k, p int, sign float64) dualStep {
	if !h.precise {
		h.findDualDirection(k, p, sign)
		if h.err == nil {
			step := h.dualRatioTest(k)
			ySize := h.sizeOnRows(h.y) + step.length*h.sizeOnRows(h.dy)
			keepsDigits := ySize*h.largestColumn <= maxCancellation
			if step.isBlocked() && keepsDigits && !h.dualOvershoots(step.length) {
				return step
			}
		}
		if h.restricted {
			h.err = errRestricted
			return unboundedDualStep
		}
		h.err = nil
		h.enterPreciseMode()
	}
	h.findDualDirectionPrecisely(k, p, sign)
	return h.dualRatioTest(k)
}

// findDualDirection finds dy and dg = Aᵀdy, with dg = 0 on the k columns J. If the column at position
// p leaves, dg is sign there instead. With p < 0 the last row enters, and its dy is sign.
func (h *Houdini) findDualDirection(k, p int, sign float64) {
	h.dy = linalg.Resize(h.dy, len(h.rows))
	h.residual = linalg.Resize(h.residual, k)
	dy := h.dy[:k]
	compute := func() {
		if p >= 0 {
			kernel.Mix(dy, sign, h.inverse.Row(p), 0, h.inverse.Row(p))
			return
		}
		entering := h.rowLines.Line(k)
		for c, j := range h.columns {
			h.residual[c] = -sign * entering[j]
		}
		h.inverse.SolveTransposed(dy, h.residual)
		h.dy[k] = sign
	}
	measure := func() (worst float64) {
		h.rowLines.Combine(h.dg, h.dy)
		for c, j := range h.columns {
			h.residual[c] = h.dg[j]
			if c == p {
				h.residual[c] -= sign
			}
			worst = maxRatio(worst, h.residual[c], h.columnScale[j])
		}
		if worst == 0 {
			return 0
		}
		return worst / h.sizeOnRows(h.dy)
	}
	h.solveRefined(dy, compute, measure, h.inverse.SolveTransposed)
}

// dualRatioTest finds what blocks y, among the first k rows and the nonbasic columns.
// Of the constraints that are first to within rounding it takes the one with the
// largest pivot (Harris, "Pivot selection methods of the Devex LP code", 1973).
func (h *Houdini) dualRatioTest(k int) dualStep {
	dySize := h.sizeOnRows(h.dy) * h.roundingFactor()
	ySize := h.sizeOnRows(h.y) * h.roundingFactor()
	type choice struct {
		dualStep
		pivot float64
	}
	var storage [16]choice // This is mostly enough, and stays on the stack.
	choices := storage[:0]

	// The first pass finds limit, the longest step that violates no constraint beyond the tolerance.
	// Slacks and rates come in the units of ySize and dySize.
	limit := math.Inf(1)
	consider := func(q, j int, slack, rate, noise float64) {
		if rate > zeroTol*dySize && slack <= limit*rate {
			limit = min(limit, (max(slack, 0)+harrisTol*noise)/rate)
			choices = append(choices, choice{dualStep{q, j, max(slack, 0) / rate}, rate})
		}
	}
	for q, i := range h.rows[:k] {
		sign := h.rowSign[q]
		keepsSign := sign*(h.y[q]+limit*h.dy[q]) > 0
		if !keepsSign && h.width(i) > 0 {
			consider(q, -1, sign*h.y[q]*h.rowScale[i], -sign*h.dy[q]*h.rowScale[i], ySize)
		}
	}
	h.candidates = h.candidates[:0]
	for j := h.nextCandidateColumn(0, limit); j < len(h.g); j = h.nextCandidateColumn(j+1, limit) {
		h.candidates = append(h.candidates, j)
		sign := math.Copysign(1, h.dg[j])
		side := h.slopes.side(j, int(sign))
		if h.active[j] || h.dg[j] == 0 || math.IsInf(side, 1) {
			continue
		}
		unit := 1 / h.columnScale[j]
		slopeSize := unit * h.unitOfSlope(j)
		// However large y is, the infeasibility stays within a quarter of what the certificate allows.
		noise := min(ySize+slopeSize, slopeSize*certifyTol/harrisTol/4)
		consider(-1, j, (side-sign*h.g[j])*unit, math.Abs(h.dg[j])*unit, noise)
	}

	// The second takes the largest pivot within that limit.
	best := choice{dualStep: unboundedDualStep}
	for _, c := range choices {
		if c.length <= limit && c.pivot > best.pivot {
			best = c
		}
	}
	return best.dualStep
}

// nextCandidateColumn returns the first column from j on whose −g reaches a slope within a step
// of the given length, or else the number of columns. It may pass over active ones.
func (h *Houdini) nextCandidateColumn(j int, length float64) int {
	// Slices of one length spare the loops their bounds checks.
	g := h.g[j:]
	dg := h.dg[j:][:len(g)]
	if h.isPlain() {
		return j + kernel.FirstBeyond(g, dg, h.active[j:], length, math.Inf(1), 1-tieTol/2)
	}
	up, down := h.slopes.up[j:][:len(g)], h.slopes.down[j:][:len(g)]
	for k, v := range g {
		if moved := v + length*dg[k]; !(moved < up[k] && -moved < down[k]) {
			return j + k
		}
	}
	return len(h.g)
}

// dualOvershoots reports whether a dual step would carry a column past its bound, because the
// ratio test took its rate for rounding.
func (h *Houdini) dualOvershoots(length float64) bool {
	passesSlope := func(j int) bool {
		return !(h.slopes.slack(j, h.g[j]+length*h.dg[j], 1) >= -certifyTol*h.unitOfSlope(j))
	}
	if slices.ContainsFunc(h.candidates, passesSlope) {
		return true
	}
	// For ‖x‖₁ the active columns are not among the candidates.
	return h.isPlain() && slices.ContainsFunc(h.columns, func(j int) bool {
		return !(math.Abs(h.g[j]+length*h.dg[j]) <= 1+certifyTol)
	})
}

// moveDual follows dy. It clears the entries of y that end within rounding of zero, or beyond it.
func (h *Houdini) moveDual(length float64) {
	sizeBefore := h.sizeOnRows(h.y)
	kernel.Axpy(h.y, length, h.dy)
	kernel.Axpy(h.g, length, h.dg)
	for q, i := range h.rows {
		scaled := h.y[q] * h.rowScale[i]
		isRounding := math.Abs(scaled) <= harrisTol*sizeBefore
		if isRounding || h.rowSign[q]*scaled < 0 && h.width(i) > 0 {
			h.clearMultiplier(q)
		}
	}
}

// clearMultiplier sets y[q] to zero, and keeps g = Aᵀy.
func (h *Houdini) clearMultiplier(q int) {
	if h.y[q] != 0 {
		kernel.Axpy(h.g, -h.y[q], h.rowLines.Line(q))
		h.y[q] = 0
	}
}
