package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// harris is the infeasibility that the dual ratio test trades for a larger pivot.
const harris = 1e-13

// pivot is one step of the dual update. The wall that stopped x frees one
// direction for y: a new row may take weight, or −Aᵀy may leave a column's slope.
// y follows it until a row's weight is zero or −Aᵀy reaches another slope,
// and M is square again. If nothing stops y, no smaller δ is feasible.
func (h *Houdini) pivot(blocked wall) (freed wall) {
	k, sign := len(h.rows), float64(blocked.sign)
	p := -1
	if blocked.column {
		p = h.bringToRest(blocked)
		h.active[blocked.index] = false
	} else {
		h.addRow(blocked.index, sign)
	}
	q, j, length := h.lookAheadDual(k, p, sign)
	if h.err == nil && q < 0 && j < 0 {
		h.err = ErrInfeasible
	}
	if h.err != nil {
		return wall{}
	}
	h.moveDual(length)
	h.updates++
	h.square, h.unrefinable = nil, h.square.Factored()

	// w = M⁻ᵀ·(the new row) is the direction that was just refined.
	h.w = linalg.Resize(h.w, k)
	kernel.Mix(h.w, -sign, h.dy[:k], 0, h.dy[:k])
	if q >= 0 {
		freed = wall{false, h.rows[q], int(h.rowSign[q])}
		if blocked.column {
			h.inverse.Shrink(p, q)
			h.removeColumn(p)
		} else {
			h.inverse.ReplaceRow(q, h.w)
		}
		h.removeRow(q)
		return freed
	}

	z := -math.Copysign(1, h.dg[j])
	h.addColumn(j, z)
	h.residual, h.u = linalg.Resize(h.residual, k), linalg.Resize(h.u, k)
	h.basisColumn(h.residual, k)
	h.inverse.Solve(h.u, h.residual)
	if blocked.column {
		h.inverse.ReplaceColumn(p, h.u)
		h.removeColumn(p)
	} else {
		h.inverse.Grow(h.u, h.w, sign*h.dg[j])
	}
	h.active[j] = true
	return wall{true, j, int(z)}
}

// lookAheadDual aims y and runs its ratio test: in double precision if something
// stops y before Aᵀy cancels, and no column is carried past its bound.
func (h *Houdini) lookAheadDual(k, p int, sign float64) (q, j int, length float64) {
	if !h.precise {
		h.aimDual(k, p, sign)
		if h.err == nil {
			q, j, length = h.dualRatioTest(k)
			size := largest(h.y, h.rowScale, h.rows) + length*largest(h.dy, h.rowScale, h.rows)
			if (q >= 0 || j >= 0) && size*h.largestColumn <= cancellation && !h.passesSlope(length) {
				return q, j, length
			}
		}
		h.err = nil
		if h.refuses() {
			return -1, -1, 0
		}
		h.bePrecise()
	}
	h.aimDualPrecisely(k, p, sign)
	return h.dualRatioTest(k)
}

// aimDual finds dy, and dg = Aᵀdy, that keep Aᵀy fixed on the k columns J: but
// for column p, which moves inwards, or with p < 0 while the newest row gains
// weight.
func (h *Houdini) aimDual(k, p int, sign float64) {
	h.dy, h.residual = linalg.Resize(h.dy, len(h.rows)), linalg.Resize(h.residual, k)
	dy := h.dy[:k]
	h.solve(dy, func() {
		if p >= 0 {
			kernel.Mix(dy, sign, h.inverse.Row(p), 0, h.inverse.Row(p))
			return
		}
		row := h.rowLines.Line(k)
		for c, j := range h.columns {
			h.residual[c] = -sign * row[j]
		}
		h.inverse.SolveTransposed(dy, h.residual)
		h.dy[k] = sign
	}, h.inverse.SolveTransposed, func() (worst float64) {
		h.rowLines.Combine(h.dg, h.dy)
		for c, j := range h.columns {
			h.residual[c] = h.dg[j]
			if c == p {
				h.residual[c] -= sign
			}
			worst = worse(worst, h.residual[c], h.columnScale[j])
		}
		if worst == 0 {
			return 0
		}
		return worst / largest(h.dy, h.rowScale, h.rows)
	})
}

// dualRatioTest returns the position q of the row, among the first k, or else
// the column j that stops y, and the length of the step; or two negatives.
// Of the walls that are first to within rounding it takes the one with the
// largest pivot (Harris, "Pivot selection methods of the Devex LP code", 1973).
func (h *Houdini) dualRatioTest(k int) (q, j int, length float64) {
	speed := largest(h.dy, h.rowScale, h.rows) * h.arithmetic()
	size := largest(h.y, h.rowScale, h.rows) * h.arithmetic()
	type candidate struct {
		q, j         int
		ratio, pivot float64
	}
	var storage [16]candidate
	candidates, limit := storage[:0], math.Inf(1)
	// Slacks and rates come in units in which y has the given size.
	consider := func(q, j int, slack, rate, noise float64) {
		if rate > negligible*speed && slack <= limit*rate {
			limit = min(limit, (max(slack, 0)+harris*noise)/rate)
			candidates = append(candidates, candidate{q, j, max(slack, 0) / rate, rate})
		}
	}
	for q, i := range h.rows[:k] {
		// Most weights are far from zero after the shortest step so far.
		if sign := h.rowSign[q]; !(sign*(h.y[q]+limit*h.dy[q]) > 0) && h.width(i) > 0 {
			consider(q, -1, sign*h.y[q]*h.rowScale[i], -sign*h.dy[q]*h.rowScale[i], size)
		}
	}
	h.near = h.near[:0]
	for j := h.nextNearSlope(0, limit); j < len(h.g); j = h.nextNearSlope(j+1, limit) {
		h.near = append(h.near, j)
		sign := math.Copysign(1, h.dg[j])
		if side := h.slopes.side(j, int(sign)); !h.active[j] && h.dg[j] != 0 && !math.IsInf(side, 1) {
			unit := 1 / h.columnScale[j]
			slopeSize := unit * h.unitOfSlope(j)
			consider(-1, j, (side-sign*h.g[j])*unit, math.Abs(h.dg[j])*unit, min(size+slopeSize, slopeSize*certified/harris/4))
		}
	}
	best := candidate{q: -1, j: -1}
	for _, c := range candidates {
		if c.ratio <= limit && c.pivot > best.pivot {
			best = c
		}
	}
	return best.q, best.j, best.ratio
}

// nextNearSlope returns the first column from j on whose −g reaches a slope within a step
// of the given length, or else the number of columns. It may pass over active ones.
func (h *Houdini) nextNearSlope(j int, length float64) int {
	// Slices of one length spare the loops their bounds checks.
	g := h.g[j:]
	dg := h.dg[j:][:len(g)]
	if h.plain() {
		return j + kernel.FirstBeyond(g, dg, h.active[j:], length, math.Inf(1), 1-tie/2)
	}
	up, down := h.slopes.up[j:][:len(g)], h.slopes.down[j:][:len(g)]
	for k, v := range g {
		if moved := v + length*dg[k]; !(moved < up[k] && -moved < down[k]) {
			return j + k
		}
	}
	return len(h.g)
}

// passesSlope reports whether a dual step would carry a column past its bound, because the
// ratio test took its rate for rounding.
func (h *Houdini) passesSlope(length float64) bool {
	passes := func(j int) bool {
		return !(h.slopes.slack(j, h.g[j]+length*h.dg[j], 1) >= -certified*h.unitOfSlope(j))
	}
	return slices.ContainsFunc(h.near, passes) || h.plain() && slices.ContainsFunc(h.columns, func(j int) bool {
		return !(math.Abs(h.g[j]+length*h.dg[j]) <= 1+certified)
	})
}

func (h *Houdini) unitOfSlope(j int) float64 {
	if h.plain() {
		return 1
	}
	return h.slopeUnit[j]
}

// dualExcess returns how far −g leaves ∂f(x), each column in its own unit.
func (h *Houdini) dualExcess() (worst float64) {
	g := h.g
	if h.plain() {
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

// moveDual follows dy, and sets to zero the entries of y that end at rounding.
func (h *Houdini) moveDual(length float64) {
	before := largest(h.y, h.rowScale, h.rows)
	kernel.Axpy(h.y, length, h.dy)
	kernel.Axpy(h.g, length, h.dg)
	for q, i := range h.rows {
		if weight := h.y[q] * h.rowScale[i]; math.Abs(weight) <= harris*before || h.rowSign[q]*weight < 0 && h.width(i) > 0 {
			h.clearWeight(q)
		}
	}
}

func (h *Houdini) clearWeight(q int) {
	if h.y[q] != 0 {
		kernel.Axpy(h.g, -h.y[q], h.rowLines.Line(q))
		h.y[q] = 0
	}
}

func (h *Houdini) addRow(i int, sign float64) {
	h.rows = append(h.rows, i)
	h.rowSign = append(h.rowSign, sign)
	h.y = append(h.y, 0)
	h.rowLines.Add(i)
	h.held[i] = true
}

func (h *Houdini) removeRow(q int) {
	h.clearWeight(q)
	h.held[h.rows[q]] = false
	h.rows, h.rowSign, h.y = linalg.SwapOut(h.rows, q), linalg.SwapOut(h.rowSign, q), linalg.SwapOut(h.y, q)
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
	h.columns, h.slope, h.x = linalg.SwapOut(h.columns, p), linalg.SwapOut(h.slope, p), linalg.SwapOut(h.x, p)
	h.pieces = linalg.SwapOut(h.pieces, p)
}
