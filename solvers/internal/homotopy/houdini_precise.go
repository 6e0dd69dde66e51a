package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/dd"
	"gapscope/solvers/internal/farkas"
	"gapscope/solvers/internal/linalg"
)

func (h *Houdini) bePrecise() {
	if h.accurate == nil {
		h.accurate, h.rank, h.rhs = linalg.NewAccurate(h.a), linalg.NewRank(h.a), dd.Widen(1, h.b)
	}
	h.precise = true
	h.shifted = nil
	h.prove()
}

// dualCancels reports whether Aᵀy is the small difference of large terms.
func (h *Houdini) dualCancels() bool {
	return !(largest(h.y, h.rowScale, h.rows)*h.largestColumn <= cancellation)
}

// prove keeps the bounds that the current pair gives at the target.
func (h *Houdini) prove() {
	x, y := h.Point()
	scale := 1.0
	if h.plain() {
		scale /= max(1, kernel.MaxAbs(h.g))
	}
	h.proof = &Proof{Primal: math.Inf(1), X: slices.Clone(x), Dual: scale * h.dualObjective(h.target), Y: linalg.Scaled(nil, scale, y), Noise: drift * h.terms()}
	if h.Done() && h.excess(h.r, h.target) <= certified {
		h.proof.Primal = h.cost()
	}
}

// Proof implements [Path]. A free column needs (Aᵀy)ⱼ = 0, which no rounded y shows.
func (h *Houdini) Proof() *Proof {
	if h.proof == nil && !h.plain() && h.err == nil {
		h.prove()
	}
	return h.proof
}

// currentBasis returns M. A row that is about to enter is not yet part of it.
func (h *Houdini) currentBasis() *linalg.Square {
	if h.square == nil {
		// Updates may have spoilt the inverse. If it cannot be mended, M is factored.
		if h.unrefinable && h.updates > 0 {
			h.reinvert()
		}
		h.square = h.basis(h.rows[:len(h.columns)], h.inverse.Solve)
	}
	return h.square
}

// transposedBasis returns Mᵀ.
func (h *Houdini) transposedBasis() *linalg.Square {
	m := h.currentBasis()
	t := &linalg.Square{Rows: make([][]dd.Float, len(m.Rows)), RowScale: m.ColumnScale, ColumnScale: m.RowScale, Approximate: h.inverse.SolveTransposed}
	for _, row := range m.Rows {
		for p, entry := range row {
			t.Rows[p] = append(t.Rows[p], entry)
		}
	}
	return t
}

// locateDual sets y and g from the basis.
//
// The dual ratio test lets a column enter although −g has passed its slope by rounding. Solving
// for the true slopes takes that step backwards, and over a small pivot far enough to make y
// infeasible. The slopes are then shifted to those that the y before met, as the simplex method
// shifts a bound. The certificate judges the result by the true slopes.
func (h *Houdini) locateDual(transposed *linalg.Square) {
	before := slices.Clone(h.y[:len(h.columns)])
	h.solveDual(transposed)
	infeasibility := max(h.wrongSigns(), h.dualExcess())
	if infeasibility > negligible && h.shiftSlopes(before, min(infeasibility, certified/4)) {
		h.solveDual(transposed)
	}
}

func (h *Houdini) solveDual(transposed *linalg.Square) {
	onColumns := dd.Widen(-1, h.slope)
	for p, j := range h.columns {
		if value, ok := h.shifted[j]; ok {
			onColumns[p] = value
		}
	}
	y := h.solvePrecisely(transposed, onColumns)
	dd.Round(h.y[:len(y)], y)
	dd.Round(h.g, h.accurate.Adjoint(h.rows[:len(y)], y))
}

// wrongSigns returns the largest entry of y that is against its row's wall, as a share of the largest of all.
func (h *Houdini) wrongSigns() (worst float64) {
	size := largest(h.y, h.rowScale, h.rows)
	for q, i := range h.rows {
		if h.rowSign[q]*h.y[q] < 0 && h.width(i) > 0 {
			worst = worse(worst, h.y[q]*h.rowScale[i], size)
		}
	}
	return worst
}

// shiftSlopes makes y the solution of the basis, unless that shifts a slope by more than allowed.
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

// aimDualPrecisely is locateDual and aimDual in double-double. A rate that the
// rounding of A could explain becomes zero.
func (h *Houdini) aimDualPrecisely(k, p int, sign float64) {
	transposed := h.transposedBasis()
	h.locateDual(transposed)
	rates := make([]dd.Float, k)
	for c, j := range h.columns {
		if p < 0 {
			rates[c] = dd.Float{}.AddProduct(dd.Of(-sign), h.accurate.Entries(h.rows[k:], j)[0])
		} else if c == p {
			rates[c] = dd.Of(sign)
		}
	}
	dy := h.solvePrecisely(transposed, rates)
	if p < 0 {
		dy = append(dy, dd.Of(sign))
	}
	h.dy = linalg.Resize(h.dy, len(dy))
	dd.Round(h.dy, dy)
	dd.Round(h.dg, h.accurate.Adjoint(h.rows, dy))
	vanishes := h.rank.Vanishing(linalg.Scatter(h.moved, h.dy, h.rows))
	for j, rate := range h.dg {
		if vanishes(j, rate) {
			h.dg[j] = 0
		}
	}
}

// confirmRay judges a direction dy that nothing stops. Within rounding of the
// target, the path has arrived. Above it, dy must pass as Farkas' certificate.
func (h *Houdini) confirmRay() {
	var margin, noise float64
	for q, i := range h.rows {
		margin += math.Abs(h.dy[q]) * h.width(i) * (h.param - h.target)
		noise += math.Abs(h.dy[q]) * h.unit(i)
	}
	ray := linalg.Scatter(make([]float64, len(h.r)), h.dy, h.rows)
	if k := len(h.columns); len(h.rows) > k {
		h.removeRow(k)
	}
	for p, j := range h.columns {
		h.active[j] = true
		h.pinSlope(p)
	}
	switch {
	case margin <= endSlack*noise:
		h.locate(h.currentBasis(), h.rows, h.sides(), dd.Of(h.param))
		h.err = h.ctx.Err()
		h.param = h.target
		h.stop = wall{}
	case h.provesInfeasible(ray, h.target):
		h.ray = ray
	default:
		h.err = ErrPrecision
	}
}

// dominant is the share of the largest entry of y from which an entry belongs to the ray that y runs along.
const dominant = 1e-6

// endIfLeast turns a step that has failed into the end of the path, if the δ that it started from is the
// smallest feasible one to the accuracy of a corner. Just above that δ, the segments can be too steep to
// follow. y has by then run far along Farkas' certificate, and its largest entries are tried as one.
func (h *Houdini) endIfLeast(start float64) {
	below := start * (1 - certified)
	if h.rank == nil || below < h.target {
		return
	}
	size := largest(h.y, h.rowScale, h.rows)
	ray := make([]float64, len(h.r))
	for q, i := range h.rows {
		if math.Abs(h.y[q])*h.rowScale[i] >= dominant*size {
			ray[i] = h.y[q]
		}
	}
	if h.provesInfeasible(ray, below) {
		h.err = ErrInfeasible
		h.param = start
		h.ray = ray
	}
}

// provesInfeasible reports whether a ray is Farkas' certificate at a δ, and so at every smaller one.
func (h *Houdini) provesInfeasible(ray []float64, delta float64) bool {
	var domain model.Set
	if !h.plain() {
		domain = h.objective.Box
	}
	return farkas.Proves(h.a, h.rank, domain, h.tubeAt(delta), ray)
}

// tubeAt returns the set in which Ax must lie at a δ.
func (h *Houdini) tubeAt(delta float64) model.Box {
	set := model.Box{Lower: make([]float64, len(h.b)), Upper: make([]float64, len(h.b))}
	for i, b := range h.b {
		radius := h.tube.slack(i, 0, delta)
		set.Lower[i], set.Upper[i] = b-radius, b+radius
	}
	return set
}
