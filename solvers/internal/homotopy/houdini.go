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
	g, dg []float64
	// active marks the columns J.
	active []bool
	// candidates lists the columns that the last dual ratio test could not rule out.
	candidates []int
	// slopeUnit, which is nil if all are 1, is the size to which each entry of g meets its
	// constraint. largestColumn is the greatest columnScale in that unit.
	slopeUnit     []float64
	largestColumn float64

	// rowLines and columnLines are the rows I and the columns J of A.
	rowLines, columnLines *linalg.Held
	// inverse is M⁻¹. updates and refinements count since it was computed afresh.
	inverse              linalg.Inverse
	updates, refinements int

	// cachedBasis is M for precise mode, and nil after a pivot.
	cachedBasis *linalg.Square
	// inverseWasPoor is set if, before the last pivot, iterative refinement with inverse did not
	// reach double-double accuracy, so that M needed an LU factorisation.
	inverseWasPoor bool
	// shifted has, by column, the value of (Aᵀy)ⱼ that precise mode keeps in the place of −z.
	// See [Houdini.recomputeDual].
	shifted map[int]dd.Float

	// steps counts those in double precision, for refreshEvery.
	steps int
	// gap and violation are those of the last certificate.
	gap, violation float64
	// ray is Farkas' certificate, once there is one.
	ray []float64

	// Scratch: u is M⁻¹ times an entering column, or a correction; w is M⁻ᵀ times an entering row.
	u, w, residual, rowSide []float64
	denseX, denseY          []float64
}

// NewHoudini starts where x minimises the objective subject to the equalities, at the least δ
// that holds this x. For ‖x‖₁ alone, that is x = 0 at δ = ‖b‖∞.
func NewHoudini(ctx context.Context, p Problem, team *kernel.Team) *Houdini {
	return newHoudini(ctx, p, team, linalg.ColumnScales(p.A))
}

// newHoudini is [NewHoudini], given the approximate length of each column.
func newHoudini(ctx context.Context, p Problem, team *kernel.Team, columnScale []float64) *Houdini {
	m, n := p.A.Dims()
	if p.Objective == nil && p.Widths != nil {
		// The shortcuts for a nil objective assume equal widths too.
		p.Objective = Weighted(n, nil, &model.Box{})
	}
	h := &Houdini{
		segment: newSegment(ctx, p.B, p.Objective, linalg.RowScales(p.A, columnScale), columnScale),
		a:       p.A,
		b:       p.B,
		g:       make([]float64, n),
		dg:      make([]float64, n),
		active:  make([]bool, n),
		denseX:  make([]float64, n),
		denseY:  make([]float64, m),
	}
	h.endOnly = p.EndOnly
	h.rowLines, h.columnLines = linalg.NewHeld(p.A, team)
	if h.isPlain() {
		h.largestColumn = kernel.MaxAbs(columnScale)
		h.begin(band{}, nil, p.Target)
		return h
	}
	h.slopeUnit = p.Objective.slopeUnits(columnScale)
	for j, unit := range h.slopeUnit {
		h.largestColumn = max(h.largestColumn, columnScale[j]/unit)
	}
	p.A.Apply(h.r, h.nonbasic)
	kernel.Axpy(h.r, -1, p.B)
	widths := orOnes(p.Widths, m)
	h.meetEqualities(widths)
	if h.err == nil {
		h.begin(band{widths, widths}, widths, p.Target)
	}
	return h
}

// meetEqualities is phase one. It gives the rows without a width one, leaves the others unbounded,
// and follows that path down to zero.
func (h *Houdini) meetEqualities(widths []float64) {
	sides, phaseWidths := make([]float64, len(widths)), make([]float64, len(widths))
	for i, width := range widths {
		if width != 0 {
			sides[i] = math.Inf(1)
			continue
		}
		sides[i] = h.rowScale[i]
		if sides[i] == 0 {
			sides[i] = 1
		}
		phaseWidths[i] = sides[i]
	}
	h.begin(band{sides, sides}, phaseWidths, 0)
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
		h.endIfLeastFeasible(start)
	}
}

// step moves to the next breakpoint and certifies it.
func (h *Houdini) step() {
	start := h.param
	// Precise mode lasts only as long as the sums cancel.
	h.precise = h.precise && (h.cancels(start) || h.dualCancels())
	h.pivotAndMove(h)
	if h.err == nil && !h.precise {
		h.snapAndRefresh()
		h.proof = nil
		if h.certify() {
			return
		}
		if h.restricted {
			h.err = errRestricted
			return
		}
		h.enterPreciseMode()
	}

	// The breakpoint needs precise mode: x from the basis, and then y.
	if h.err == nil {
		h.recomputeBreakpoint(h.preciseBasis(), h.rows, h.sides(), start)
	} else if errors.Is(h.err, ErrInfeasible) {
		h.confirmRay()
	}
	if h.err != nil {
		return
	}
	h.recomputeDual(h.transposedBasis())
	if h.err != nil {
		return
	}
	h.recordProof()
	h.finishPreciseStep(h.certify())
}

// snapAndRefresh clears up the rounding of a step in double precision. Now and then, and at the
// end, it computes r and g afresh.
func (h *Houdini) snapAndRefresh() {
	h.snapToKinks(h.columnLines)
	h.steps++
	if !h.restricted && (h.steps%refreshEvery == 0 || h.Done()) {
		h.image(h.r, h.a, h.columnLines, h.denseX)
		kernel.Axpy(h.r, -1, h.b)
		h.rowLines.Combine(h.g, h.y)
	}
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
	c.ActiveRows = h.activeRows(h.rows)
	c.ActiveColumns = h.activeColumns()
	c.Price = h.price()
	return c
}

// activeColumns lists those whose dual constraint is tight: J, and any that tie with it.
func (h *Houdini) activeColumns() []int {
	ySize := h.sizeOnRows(h.y) * h.roundingFactor()
	// For ‖x‖₁, one threshold on |g| rules most columns out.
	var threshold float64
	if h.isPlain() {
		threshold = smallest(h.g, h.columns, 1-2*certifyTol)
	}
	return slices.DeleteFunc(kernel.AtLeast(h.g, threshold), func(j int) bool {
		if h.active[j] {
			return false
		}
		unit := h.unitOfSlope(j)
		tolerance := min(certifyTol*unit, zeroTol*(unit+h.columnScale[j]*ySize))
		return !(h.slopes.slack(j, h.g[j], 1) <= tolerance)
	})
}

// Ray implements [Path].
func (h *Houdini) Ray() []float64 { return h.ray }
