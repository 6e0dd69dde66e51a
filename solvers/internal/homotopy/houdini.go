package homotopy

import (
	"context"
	"errors"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/dd"
	"gapscope/solvers/internal/linalg"
)

// refreshEvery is how many breakpoints a residual is carried by updates before
// it is computed afresh.
const refreshEvery = 64

// Houdini keeps k rows I with signs s and k columns J with slopes z, such that
// M = A[I,J] is invertible and
//
//	(Ax − b)_I = δws,  sᵢyᵢ ≥ 0,    (Aᵀy)_J = −z,  −Aᵀy ∈ ∂f(x).
//
// A row of width zero never leaves I, and its y has no sign.
//
// x and y only ever move along directions whose residuals were checked, and
// r = Ax − b and g = Aᵀy move with them. So the conditions hold to rounding
// however ill-conditioned M has been.
type Houdini struct {
	segment
	a model.Operator
	b []float64

	// The active rows, with their signs s, their entries of y and its direction.
	rows           []int
	rowSign, y, dy []float64
	// g is Aᵀy, and dg is Aᵀdy.
	g, dg  []float64
	active []bool
	// near lists the columns that the last dual ratio test could not rule out.
	near []int
	// slopeUnit, which is nil if all are 1, is the size to which each entry of g meets its
	// constraint. largestColumn is the greatest columnScale in that unit.
	slopeUnit     []float64
	largestColumn float64

	// rowLines and columnLines are the rows I and the columns J of A.
	rowLines, columnLines *linalg.Held
	inverse               linalg.Inverse
	// updates and refinements count since the inverse was computed afresh.
	updates, refinements int
	// square is M in precise mode, and nil after a pivot. unrefinable is set if the
	// last one had to be factored.
	square      *linalg.Square
	unrefinable bool
	// shifted has, by column, the value of (Aᵀy)ⱼ that precise mode keeps in the place of −z.
	// See [Houdini.locateDual].
	shifted map[int]dd.Float

	count          int
	gap, violation float64
	// u is M⁻¹ times an entering column, or a correction; w is M⁻ᵀ times an entering row.
	u, w, residual, rowSide []float64
	ray                     []float64
	denseX, denseY          []float64
}

// NewHoudini starts where x minimises the objective subject to the equalities, at the least δ
// that holds this x. For ‖x‖₁ alone, that is x = 0 at δ = ‖b‖∞.
func NewHoudini(ctx context.Context, p Problem, team *kernel.Team) *Houdini {
	return newHoudini(ctx, p, team, linalg.ColumnScales(p.A))
}

// newHoudini is given about the length of each column.
func newHoudini(ctx context.Context, p Problem, team *kernel.Team, columnScale []float64) *Houdini {
	m, n := p.A.Dims()
	if p.Objective == nil && p.Widths != nil {
		p.Objective = Weighted(n, nil, &model.Box{})
	}
	h := &Houdini{
		segment: newSegment(ctx, p.B, p.Objective, linalg.RowScales(p.A, columnScale), columnScale), a: p.A, b: p.B,
		g: make([]float64, n), dg: make([]float64, n), active: make([]bool, n),
		denseX: make([]float64, n), denseY: make([]float64, m),
	}
	h.endOnly = p.EndOnly
	h.rowLines, h.columnLines = linalg.NewHeld(p.A, team)
	if h.plain() {
		h.largestColumn = kernel.MaxAbs(columnScale)
		h.begin(band{}, nil, p.Target)
		return h
	}
	h.slopeUnit = p.Objective.slopeUnits(columnScale)
	for j, unit := range h.slopeUnit {
		h.largestColumn = max(h.largestColumn, columnScale[j]/unit)
	}
	p.A.Apply(h.r, h.rest)
	kernel.Axpy(h.r, -1, p.B)
	widths := orOnes(p.Widths, m)
	h.meetEqualities(widths)
	if h.err == nil {
		h.begin(band{widths, widths}, widths, p.Target)
	}
	return h
}

// meetEqualities follows the path of the rows without a width, alone and as if they had
// one, down to zero.
func (h *Houdini) meetEqualities(widths []float64) {
	sides, own := make([]float64, len(widths)), make([]float64, len(widths))
	for i, width := range widths {
		sides[i] = math.Inf(1)
		if width == 0 {
			sides[i], own[i] = h.rowScale[i], h.rowScale[i]
			if own[i] == 0 {
				sides[i], own[i] = 1, 1
			}
		}
	}
	h.begin(band{sides, sides}, own, 0)
	Finish(h)
	h.proof = nil
	if errors.Is(h.err, ErrInfeasible) {
		h.param = math.Inf(1)
	}
}

// Advance implements [Path].
func (h *Houdini) Advance() {
	start := h.param
	h.step()
	if errors.Is(h.err, ErrPrecision) {
		h.endIfLeast(start)
	}
}

// step moves to the next corner and certifies it.
func (h *Houdini) step() {
	start := h.param
	h.precise = h.precise && (h.cancels(start) || h.dualCancels())
	h.run(h)
	switch {
	case errors.Is(h.err, ErrInfeasible):
		h.confirmRay()
	case h.err != nil:
	case h.precise:
		h.land(h.currentBasis(), h.rows, h.sides(), start)
	default:
		h.settle(h.columnLines)
		h.count++
		if !h.restricted && (h.count%refreshEvery == 0 || h.Done()) {
			h.image(h.r, h.a, h.columnLines, h.denseX)
			kernel.Axpy(h.r, -1, h.b)
			h.rowLines.Combine(h.g, h.y)
		}
		h.proof = nil
		if h.certify() || h.refuses() {
			return
		}
		h.bePrecise()
		h.land(h.currentBasis(), h.rows, h.sides(), start)
	}
	if h.err != nil {
		return
	}
	h.locateDual(h.transposedBasis())
	if h.err != nil {
		return
	}
	h.prove()
	h.conclude(h.certify())
}

// sides returns ws: where the rows I are at δ = 1.
func (h *Houdini) sides() []float64 {
	h.rowSide = linalg.Resize(h.rowSide, len(h.rows))
	for q, i := range h.rows {
		h.rowSide[q] = h.rowSign[q] * h.width(i)
	}
	return h.rowSide
}

// aim finds the primal direction: M·dx = −ws keeps the rows I on their walls.
func (h *Houdini) aim() {
	sides := h.sides()
	if h.precise {
		h.aimPrecisely(h.currentBasis(), h.rows, sides)
		return
	}
	h.dx, h.residual = linalg.Resize(h.dx, len(h.x)), linalg.Resize(h.residual, len(h.x))
	h.solve(h.dx, func() {
		h.inverse.Solve(h.dx, sides)
		kernel.Mix(h.dx, -1, h.dx, 0, h.dx)
	}, h.inverse.Solve, func() (worst float64) {
		h.columnLines.Combine(h.dr, h.dx)
		h.speed = largest(h.dx, h.columnScale, h.columns)
		for k, i := range h.rows {
			h.residual[k] = h.dr[i] + sides[k]
			worst = worse(worst, h.residual[k], h.width(i)+h.rowScale[i]*h.speed)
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

// basisColumn sets dst to the first rows of I in the column of J at position p.
func (h *Houdini) basisColumn(dst []float64, p int) {
	column := h.columnLines.Line(p)
	for q := range dst {
		dst[q] = column[h.rows[q]]
	}
}

func (h *Houdini) reinvert() bool {
	h.updates, h.refinements = 0, 0
	return h.inverse.Reset(h.ctx,
		h.basisColumn,
		func(p int) float64 { return h.columnScale[h.columns[p]] })
}

// certify measures the current pair against the conditions of optimality, and
// reports whether it meets them.
func (h *Houdini) certify() bool {
	objective := h.cost()
	h.gap = math.Abs(objective - h.dualObjective(h.param))
	if h.gap > 0 {
		h.gap /= math.Abs(objective) + h.param*h.price() + termShare*h.terms()
	}
	h.violation = max(h.excess(h.r, h.param), h.dualExcess())
	return h.gap <= certified && h.violation <= certified
}

// price returns Σ wᵢ|yᵢ|, by which the objective rises as δ falls by one.
func (h *Houdini) price() (sum float64) {
	for q, i := range h.rows {
		sum += h.width(i) * math.Abs(h.y[q])
	}
	return sum
}

// terms returns the size of the terms of ⟨y, r⟩, if the objective can be zero beside them.
func (h *Houdini) terms() (sum float64) {
	if h.plain() {
		return 0
	}
	for q, i := range h.rows {
		sum += math.Abs(h.y[q]) * h.unit(i)
	}
	return sum
}

// dualObjective returns −f*(−g) − ⟨b,y⟩ − δΣwᵢ|yᵢ|. The conjugate is attained where x
// rests, and ⟨b,y⟩ is ⟨g,x⟩ − ⟨y,r⟩: in that form no large terms cancel.
func (h *Houdini) dualObjective(delta float64) float64 {
	value := h.restCost
	for p, j := range h.columns {
		value -= h.g[j] * h.x[p]
	}
	for q, i := range h.rows {
		value += math.Abs(h.y[q]) * (math.Copysign(1, h.y[q])*h.r[i] - delta*h.width(i))
	}
	return value
}

// Point implements [Path].
func (h *Houdini) Point() (x, y []float64) {
	return h.point(h.denseX), linalg.Scatter(h.denseY, h.y, h.rows)
}

// Corner implements [Path].
func (h *Houdini) Corner() Corner {
	c := h.corner(h.gap, h.violation)
	x, y := h.Point()
	c.X, c.Y = linalg.NonZero(x), linalg.NonZero(y)
	c.ActiveRows, c.Price = h.activeRows(h.rows), h.price()
	size := largest(h.y, h.rowScale, h.rows) * h.arithmetic()
	var far float64
	if h.plain() {
		far = smallest(h.g, h.columns, 1-2*certified)
	}
	c.ActiveColumns = slices.DeleteFunc(kernel.AtLeast(h.g, far), func(j int) bool {
		unit := h.unitOfSlope(j)
		return !h.active[j] && !(h.slopes.slack(j, h.g[j], 1) <= min(certified*unit, negligible*(unit+h.columnScale[j]*size)))
	})
	return c
}

// Ray implements [Path].
func (h *Houdini) Ray() []float64 { return h.ray }
