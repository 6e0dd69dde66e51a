package solvers

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/dd"
	"gapscope/solvers/internal/linalg"
)

func (h *houdini) bePrecise() {
	if h.accurate == nil {
		h.accurate, h.rank, h.rhs = linalg.NewAccurate(h.a), linalg.NewRank(h.a), dd.Widen(1, h.b)
	}
	h.precise = true
	h.prove()
}

// dualCancels reports whether Aᵀy is the small difference of large terms.
func (h *houdini) dualCancels() bool {
	return !(largest(h.y, h.rowScale, h.rows)*h.largestColumn <= cancellation)
}

// prove keeps the bounds that the current pair gives at the target.
func (h *houdini) prove() {
	x, y := h.point()
	scale := 1 / max(1, kernel.MaxAbs(h.g))
	h.proof = &bounds{
		primal: bound{value: math.Inf(1), point: slices.Clone(x)},
		dual:   bound{value: scale * h.dualObjective(h.target), point: slices.Clone(y)},
	}
	kernel.Mix(h.proof.dual.point, scale, y, 0, y)
	if h.done() && h.excess(h.r, h.target) <= certified {
		h.proof.primal.value = kernel.SumAbs(h.x)
	}
}

// currentBasis returns M. A row that is about to enter is not yet part of it.
func (h *houdini) currentBasis() *linalg.Square {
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
func (h *houdini) transposedBasis() *linalg.Square {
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
func (h *houdini) locateDual(transposed *linalg.Square) {
	y := h.solvePrecisely(transposed, dd.Widen(-1, h.z))
	dd.Round(h.y[:len(y)], y)
	dd.Round(h.g, h.accurate.Adjoint(h.rows[:len(y)], y))
}

// aimDualPrecisely is locateDual and aimDual in double-double. A rate that the
// rounding of A could explain becomes zero.
func (h *houdini) aimDualPrecisely(k, p int, sign float64) {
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
	e := h.solvePrecisely(transposed, rates)
	if p < 0 {
		e = append(e, dd.Of(sign))
	}
	h.e = linalg.Resize(h.e, len(e))
	dd.Round(h.e, e)
	dd.Round(h.h, h.accurate.Adjoint(h.rows, e))
	vanishes := h.rank.Vanishing(scatter(h.moved, h.e, h.rows))
	for j, rate := range h.h {
		if vanishes(j, rate) {
			h.h[j] = 0
		}
	}
}

// confirmRay judges a direction e that nothing stops. Within rounding of the
// target, the path has arrived. Above it, e must pass as Farkas' certificate.
func (h *houdini) confirmRay() {
	var margin, noise float64
	for q, i := range h.rows {
		margin += math.Abs(h.e[q]) * (h.param - h.target)
		noise += math.Abs(h.e[q]) * h.unit(i)
	}
	ray := scatter(make([]float64, len(h.r)), h.e, h.rows)
	if k := len(h.columns); len(h.rows) > k {
		h.removeRow(k)
	}
	switch {
	case margin <= endSlack*noise:
		h.locate(h.currentBasis(), h.rows, h.s, dd.Of(h.param))
		h.err, h.param, h.stop = h.ctx.Err(), h.target, wall{}
	case provesInfeasible(h.a, h.rank, nil, tube(h.b, h.target), ray):
		h.ray = ray
	default:
		h.err = ErrPrecision
	}
}
