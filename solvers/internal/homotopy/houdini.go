package homotopy

import (
	"context"
	"errors"
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// refreshEvery is how many breakpoints a residual is carried by updates before
// it is computed afresh.
const refreshEvery = 64

// Houdini keeps k rows I with signs s and k columns J with signs z, such that
// M = A[I,J] is invertible and
//
//	(Ax − b)_I = δs,  sᵢyᵢ ≥ 0,    (Aᵀy)_J = −z,  zⱼxⱼ ≥ 0.
//
// x and y only ever move along directions whose residuals were checked, and
// r = Ax − b and g = Aᵀy move with them. So the conditions hold to rounding
// however ill-conditioned M has been.
type Houdini struct {
	segment
	a    model.Operator
	b    []float64
	team *kernel.Team

	// The active rows, with their signs s, their entries of y and its direction.
	rows           []int
	rowSign, y, dy []float64
	// g is Aᵀy, and dg is Aᵀdy.
	g, dg         []float64
	active        []bool
	largestColumn float64

	// rowLines and columnLines are the rows I and the columns J of A.
	rowLines, columnLines [][]float64
	allRows, allColumns   *linalg.Lines
	inverse               linalg.Inverse
	// updates and refinements count since the inverse was computed afresh.
	updates, refinements int
	// square is M in precise mode, and nil after a pivot. unrefinable is set if the
	// last one had to be factored.
	square      *linalg.Square
	unrefinable bool

	count          int
	gap, violation float64
	// u is M⁻¹ times an entering column, or a correction; w is M⁻ᵀ times an entering row.
	u, w, residual []float64
	ray            []float64
	denseX, denseY []float64
}

// NewHoudini starts at δ = ‖b‖∞, where x = 0.
func NewHoudini(ctx context.Context, a model.Operator, b []float64, target float64, team *kernel.Team) *Houdini {
	m, n := a.Dims()
	columnScale := linalg.ColumnScales(a)
	h := &Houdini{
		segment: newSegment(ctx, b, target, linalg.RowScales(a, columnScale), columnScale), a: a, b: b, team: team,
		largestColumn: kernel.MaxAbs(columnScale),
		g:             make([]float64, n), dg: make([]float64, n), active: make([]bool, n),
		denseX: make([]float64, n), denseY: make([]float64, m),
	}
	h.allRows, h.allColumns = linalg.NewLines(a)
	return h
}

// Advance implements [Path].
func (h *Houdini) Advance() {
	start := h.param
	h.precise = h.precise && (h.cancels(start) || h.dualCancels())
	h.run(h)
	switch {
	case errors.Is(h.err, ErrInfeasible):
		h.confirmRay()
	case h.err != nil:
	case h.precise:
		h.land(h.currentBasis(), h.rows, h.rowSign, start)
	default:
		h.settle(h.columnLines)
		if h.count++; h.count%refreshEvery == 0 || h.Done() {
			h.team.Combine(h.r, h.columnLines, h.x)
			kernel.Axpy(h.r, -1, h.b)
			h.team.Combine(h.g, h.rowLines, h.y)
		}
		if h.proof = nil; h.certify() {
			return
		}
		h.bePrecise()
		h.land(h.currentBasis(), h.rows, h.rowSign, start)
	}
	if h.err != nil {
		return
	}
	if h.locateDual(h.transposedBasis()); h.err != nil {
		return
	}
	if h.prove(); !h.certify() {
		h.err = ErrPrecision
	}
	h.settle(nil)
}

// aim finds the primal direction: M·dx = −s keeps the rows I on their walls.
func (h *Houdini) aim() {
	if h.precise {
		h.aimPrecisely(h.currentBasis(), h.rows, h.rowSign)
		return
	}
	h.dx, h.residual = linalg.Resize(h.dx, len(h.x)), linalg.Resize(h.residual, len(h.x))
	h.solve(h.dx, func() {
		h.inverse.Solve(h.dx, h.rowSign)
		kernel.Mix(h.dx, -1, h.dx, 0, h.dx)
	}, h.inverse.Solve, func() (worst float64) {
		h.team.Combine(h.dr, h.columnLines, h.dx)
		h.speed = largest(h.dx, h.columnScale, h.columns)
		for k, i := range h.rows {
			h.residual[k] = h.dr[i] + h.rowSign[k]
			worst = max(worst, math.Abs(h.residual[k])/(1+h.rowScale[i]*h.speed))
		}
		return worst
	})
}

// solve computes a direction v and refines it until its relative residual,
// which measure returns and leaves in h.residual, is rounding. It inverts M
// afresh when that has become cheaper than refining, or refining fails.
func (h *Houdini) solve(v []float64, compute func(), correct func(dst, residual []float64), measure func() float64) {
	compute()
	before := math.Inf(1)
	for round := 0; ; round++ {
		worst := measure()
		stalled := !(worst < before/4)
		switch {
		case worst <= drift:
			return
		case h.updates > 0 && (stalled || h.refinements > len(v)/4):
			if !h.reinvert() {
				h.err = ErrPrecision
				return
			}
			compute()
			before = math.Inf(1)
		case stalled:
			if !(worst <= negligible) {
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

func (h *Houdini) reinvert() bool {
	h.updates, h.refinements = 0, 0
	return h.inverse.Reset(h.ctx,
		func(q, p int) float64 { return h.columnLines[p][h.rows[q]] },
		func(p int) float64 { return h.columnScale[h.columns[p]] })
}

// certify measures the current pair against the conditions of optimality, and
// reports whether it meets them.
func (h *Houdini) certify() bool {
	objective := kernel.SumAbs(h.x)
	if h.gap = math.Abs(objective - h.dualObjective(h.param)); h.gap > 0 {
		h.gap /= objective + h.param*kernel.SumAbs(h.y)
	}
	h.violation = max(h.excess(h.r, h.param), kernel.MaxAbs(h.g)-1)
	return h.gap <= certified && h.violation <= certified
}

// dualObjective returns −⟨b,y⟩ − δ‖y‖₁, as −⟨g,x⟩ + ⟨y,r⟩ − δ‖y‖₁: in that form no
// large terms cancel.
func (h *Houdini) dualObjective(delta float64) (value float64) {
	for p, j := range h.columns {
		value -= h.g[j] * h.x[p]
	}
	for q, i := range h.rows {
		value += math.Abs(h.y[q]) * (math.Copysign(1, h.y[q])*h.r[i] - delta)
	}
	return value
}

// Point implements [Path].
func (h *Houdini) Point() (x, y []float64) {
	return linalg.Scatter(h.denseX, h.x, h.columns), linalg.Scatter(h.denseY, h.y, h.rows)
}

// Corner implements [Path].
func (h *Houdini) Corner() Corner {
	c := h.corner(h.gap, h.violation)
	c.X, c.Y = h.Point()
	c.ActiveRows = h.activeRows()
	size := largest(h.y, h.rowScale, h.rows) * h.arithmetic()
	for j, g := range h.g {
		if h.active[j] || math.Abs(g) >= 1-min(certified, negligible*(1+h.columnScale[j]*size)) {
			c.ActiveColumns = append(c.ActiveColumns, j)
		}
	}
	return c
}

// Ray returns Farkas' certificate, once the path has ended with [ErrInfeasible].
func (h *Houdini) Ray() []float64 { return h.ray }
