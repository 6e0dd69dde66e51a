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
func (h *Houdini) locateDual(transposed *linalg.Square) {
	y := h.solvePrecisely(transposed, dd.Widen(-1, h.slope))
	dd.Round(h.y[:len(y)], y)
	dd.Round(h.g, h.accurate.Adjoint(h.rows[:len(y)], y))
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
	var domain model.Set
	if !h.plain() {
		domain = h.objective.Box
	}
	switch {
	case margin <= endSlack*noise:
		h.locate(h.currentBasis(), h.rows, h.sides(), dd.Of(h.param))
		h.err, h.param, h.stop = h.ctx.Err(), h.target, wall{}
	case farkas.Proves(h.a, h.rank, domain, h.tubeAtTarget(), ray):
		h.ray = ray
	default:
		h.err = ErrPrecision
	}
}

// tubeAtTarget returns the set in which Ax must then lie.
func (h *Houdini) tubeAtTarget() model.Box {
	set := model.Box{Lower: make([]float64, len(h.b)), Upper: make([]float64, len(h.b))}
	for i, b := range h.b {
		radius := h.tube.slack(i, 0, h.target)
		set.Lower[i], set.Upper[i] = b-radius, b+radius
	}
	return set
}
