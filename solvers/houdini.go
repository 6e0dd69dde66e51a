package solvers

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

// Houdini solves a [Linf] problem exactly, by following its path down to δ
// (Brauer, Lorenz and Tillmann, "A primal-dual homotopy algorithm for
// ℓ1-minimization with ℓ∞-constraints"). One iteration is one breakpoint.
type Houdini struct{}

func (Houdini) exact() {}

func (Houdini) start(ctx context.Context, t *task) (state, error) {
	b, delta, err := asLinf(t.Problem)
	if err != nil {
		return nil, err
	}
	h := newHoudini(ctx, t.A, b, delta, t.team)
	return traced{h}, h.err
}

// houdini keeps k rows I with signs s and k columns J with signs z, such that
// M = A[I,J] is invertible and
//
//	(Ax − b)_I = δs,  sᵢyᵢ ≥ 0,    (Aᵀy)_J = −z,  zⱼxⱼ ≥ 0.
//
// x and y only ever move along directions whose residuals were checked, and
// r = Ax − b and g = Aᵀy move with them. So the conditions hold to rounding
// however ill-conditioned M has been.
type houdini struct {
	segment
	a    model.Operator
	b    []float64
	team *kernel.Team

	// The active rows, with their signs s, entries y and direction e.
	rows    []int
	s, y, e []float64
	// g is Aᵀy, and moves by h.
	g, h          []float64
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
	u, w, residual []float64
	denseX, denseY []float64
}

func newHoudini(ctx context.Context, a model.Operator, b []float64, target float64, team *kernel.Team) *houdini {
	m, n := a.Dims()
	columnScale := linalg.ColumnScales(a)
	h := &houdini{
		segment: newSegment(ctx, b, target, linalg.RowScales(a, columnScale), columnScale), a: a, b: b, team: team,
		largestColumn: kernel.MaxAbs(columnScale),
		g:             make([]float64, n), h: make([]float64, n), active: make([]bool, n),
		denseX: make([]float64, n), denseY: make([]float64, m),
	}
	h.allRows, h.allColumns = linalg.NewLines(a)
	return h
}

func (h *houdini) advance() {
	start := h.param
	h.precise = h.precise && (h.cancels(start) || h.dualCancels())
	h.run(h)
	switch {
	case errors.Is(h.err, ErrInfeasible):
		h.confirmRay()
	case h.err != nil:
	case h.precise:
		h.land(h.currentBasis(), h.rows, h.s, start)
	default:
		h.settle(h.columnLines)
		if h.count++; h.count%refreshEvery == 0 || h.done() {
			h.team.Combine(h.r, h.columnLines, h.x)
			kernel.Axpy(h.r, -1, h.b)
			h.team.Combine(h.g, h.rowLines, h.y)
		}
		if h.proof = nil; h.certify() {
			return
		}
		h.bePrecise()
		h.land(h.currentBasis(), h.rows, h.s, start)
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

// aim finds the primal direction: M·d = −s keeps the rows I on their walls.
func (h *houdini) aim() {
	if h.precise {
		h.aimPrecisely(h.currentBasis(), h.rows, h.s)
		return
	}
	h.d, h.residual = linalg.Resize(h.d, len(h.x)), linalg.Resize(h.residual, len(h.x))
	h.solve(h.d, func() {
		h.inverse.Solve(h.d, h.s)
		kernel.Mix(h.d, -1, h.d, 0, h.d)
	}, h.inverse.Solve, func() (worst float64) {
		h.team.Combine(h.q, h.columnLines, h.d)
		h.speed = largest(h.d, h.columnScale, h.columns)
		for k, i := range h.rows {
			h.residual[k] = h.q[i] + h.s[k]
			worst = max(worst, math.Abs(h.residual[k])/(1+h.rowScale[i]*h.speed))
		}
		return worst
	})
}

// solve computes a direction v and refines it until its relative residual,
// which measure returns and leaves in h.residual, is rounding. It inverts M
// afresh when that has become cheaper than refining, or refining fails.
func (h *houdini) solve(v []float64, compute func(), correct func(dst, residual []float64), measure func() float64) {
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

func (h *houdini) reinvert() bool {
	h.updates, h.refinements = 0, 0
	return h.inverse.Reset(h.ctx,
		func(q, p int) float64 { return h.columnLines[p][h.rows[q]] },
		func(p int) float64 { return h.columnScale[h.columns[p]] })
}

// certify measures the current pair against the conditions of optimality, and
// reports whether it meets them.
func (h *houdini) certify() bool {
	objective := kernel.SumAbs(h.x)
	if h.gap = math.Abs(objective - h.dualObjective(h.param)); h.gap > 0 {
		h.gap /= objective + h.param*kernel.SumAbs(h.y)
	}
	h.violation = max(h.excess(h.r, h.param), kernel.MaxAbs(h.g)-1)
	return h.gap <= certified && h.violation <= certified
}

// dualObjective returns −⟨b,y⟩ − δ‖y‖₁, as −⟨g,x⟩ + ⟨y,r⟩ − δ‖y‖₁: in that form no
// large terms cancel.
func (h *houdini) dualObjective(delta float64) (value float64) {
	for p, j := range h.columns {
		value -= h.g[j] * h.x[p]
	}
	for q, i := range h.rows {
		value += math.Abs(h.y[q]) * (math.Copysign(1, h.y[q])*h.r[i] - delta)
	}
	return value
}

func (h *houdini) point() (x, y []float64) {
	return scatter(h.denseX, h.x, h.columns), scatter(h.denseY, h.y, h.rows)
}

func (h *houdini) breakpoint() Breakpoint {
	x, y := h.point()
	p := Breakpoint{
		Param: h.param, Objective: kernel.SumAbs(h.x), X: sparsify(x, len(h.x)), Y: sparsify(y, len(h.y)),
		Pivots: h.pivots, Stop: h.event(RowReachesBound), Gap: h.gap, Violation: h.violation,
	}
	p.PrimalSupport.Members, p.DualSupport.Members, p.ActiveRows.Members = p.X.Index, p.Y.Index, h.activeRows()
	size := largest(h.y, h.rowScale, h.rows)
	for j, g := range h.g {
		if h.active[j] || math.Abs(g) >= 1-min(certified, negligible*(1+h.columnScale[j]*size*h.arithmetic())) {
			p.ActiveColumns.Members = append(p.ActiveColumns.Members, j)
		}
	}
	return p
}
