package solvers

import (
	"context"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/dd"
	"gapscope/solvers/internal/linalg"
)

// Below cancelled times ‖a‖², a Cholesky pivot has lost too many digits to the
// subtraction, and is computed again in double-double.
const cancelled = 1e-9

// Homotopy solves a [Lasso] problem exactly, by following its path down to λ
// (Osborne, Presnell and Turlach, "A new approach to variable selection in least
// squares problems", 2000). One iteration is one breakpoint.
type Homotopy struct{}

func (Homotopy) exact() {}

func (Homotopy) start(ctx context.Context, t *task) (state, error) {
	b, lambda, err := asLasso(t.Problem)
	if err != nil {
		return nil, err
	}
	h := newHomotopy(ctx, t.A, b, lambda, t.team)
	return traced{h}, h.err
}

// homotopy keeps independent columns J with signs z such that, for the
// residual r = Aᵀ(Ax − b) of the segment,
//
//	r_J = −λz,  zⱼxⱼ ≥ 0,  |r| ≤ λ.
type homotopy struct {
	segment
	a    model.Operator
	b    []float64
	team *kernel.Team

	// lines are the columns J of A, and factor that of their Gram matrix.
	lines  [][]float64
	all    *linalg.Lines
	factor linalg.Cholesky
	// square is that Gram matrix in precise mode, and nil after a pivot.
	square *linalg.Square
	// spanned are held columns that depend on J, and so follow it by themselves.
	spanned []int

	count          int
	gap, violation float64
	// misfit is Ax − b, and moves by u.
	misfit, u, w   []float64
	denseX, denseY []float64
}

func newHomotopy(ctx context.Context, a model.Operator, b []float64, target float64, team *kernel.Team) *homotopy {
	m, n := a.Dims()
	correlation, scale := make([]float64, n), linalg.ColumnScales(a)
	a.Adjoint(correlation, b)
	// Aᵀb can be small by cancellation; its rounding is not.
	reach := linalg.Norm(b) / math.Sqrt(float64(m))
	if kernel.MaxAbs(correlation)*cancellation < reach*kernel.MaxAbs(scale) && linalg.Finite(scale) {
		dd.Round(correlation, linalg.NewAccurate(a).FactorAdjoint(dd.Widen(1, b)))
	}
	h := &homotopy{
		segment: newSegment(ctx, correlation, target, scale, scale), a: a, b: b, team: team,
		misfit: make([]float64, m), u: make([]float64, m), denseX: make([]float64, n), denseY: make([]float64, m),
	}
	h.reach, h.leastReach, h.dataReach = reach, reach, max(reach, h.dataReach)
	kernel.Axpy(h.misfit, -1, b)
	_, h.all = linalg.NewLines(a)
	return h
}

func (h *homotopy) advance() {
	start := h.param
	h.precise = h.precise && h.cancels(start)
	if h.run(h); h.err != nil {
		return
	}
	if !h.precise {
		kernel.Axpy(h.misfit, start-h.param, h.u)
		h.settle(nil)
		if h.count++; h.count%refreshEvery == 0 || h.done() {
			h.team.Combine(h.misfit, h.lines, h.x)
			kernel.Axpy(h.misfit, -1, h.b)
			h.a.Adjoint(h.r, h.misfit)
		}
		if h.proof = nil; h.certify() {
			return
		}
		h.bePrecise()
	}
	if h.setMisfit(h.land(h.currentBasis(), h.columns, h.walls(), start)); h.err != nil {
		return
	}
	if h.prove(); !h.certify() {
		h.err = ErrPrecision
	}
	h.settle(nil)
}

// certify measures x against the conditions of optimality, and reports whether it
// meets them.
func (h *homotopy) certify() bool {
	h.violation = h.excess(h.r, h.param)
	objective := kernel.SumAbs(h.x)
	// With y = (Ax − b)/λ, λ times the gap is λ‖x‖₁ + ⟨x, r⟩.
	gap := h.param * objective
	for p, j := range h.columns {
		h.violation = max(h.violation, math.Abs(h.r[j]+h.param*h.z[p])/h.unit(j))
		gap += h.x[p] * h.r[j]
	}
	if h.gap = 0; h.param > 0 && gap != 0 {
		h.gap = math.Abs(gap) / (h.param*objective + kernel.Dot(h.misfit, h.misfit)/2)
	}
	return h.gap <= certified && h.violation <= certified
}

// aim solves A_JᵀA_J·d = z, and refines d while that helps.
func (h *homotopy) aim() {
	if h.precise {
		h.aimPrecisely(h.currentBasis(), h.columns, h.walls())
		return
	}
	h.d = append(h.d[:0], h.z...)
	h.w = linalg.Resize(h.w, len(h.d))
	h.factor.Solve(h.d)
	for before := math.Inf(1); ; {
		h.team.Combine(h.u, h.lines, h.d)
		h.a.Adjoint(h.q, h.u)
		h.speed = largest(h.d, h.columnScale, h.columns)
		var worst float64
		for p, j := range h.columns {
			h.w[p] = h.q[j] - h.z[p]
			worst = max(worst, math.Abs(h.w[p])/(1+h.rowScale[j]*h.speed))
		}
		if worst <= drift || !(worst < before/4) {
			if !(worst <= negligible) {
				h.err = ErrPrecision
			}
			return
		}
		before = worst
		h.factor.Solve(h.w)
		kernel.Axpy(h.d, -1, h.w)
	}
}

// pivot drops the column that reached zero, or adds the one that reached ±λ.
func (h *homotopy) pivot(blocked wall) (freed wall) {
	j := blocked.index
	defer func() { h.square = nil }()
	if blocked.column {
		p := slices.Index(h.columns, j)
		h.factor.Remove(p)
		h.all.Release(j)
		h.columns, h.lines = slices.Delete(h.columns, p, p+1), slices.Delete(h.lines, p, p+1)
		h.z, h.x = slices.Delete(h.z, p, p+1), slices.Delete(h.x, p, p+1)
		for _, other := range append(h.spanned, j) {
			h.held[other] = false
		}
		h.spanned = h.spanned[:0]
		return wall{false, j, -blocked.sign}
	}
	h.held[j] = true
	line := h.all.Take(j)
	if !h.extend(j, line) {
		h.all.Release(j)
		h.spanned = append(h.spanned, j)
		return wall{}
	}
	h.columns, h.lines = append(h.columns, j), append(h.lines, line)
	h.z, h.x = append(h.z, -float64(blocked.sign)), append(h.x, 0)
	return wall{true, j, -blocked.sign}
}

// extend adds column j to the factor, unless it depends on those there.
func (h *homotopy) extend(j int, column []float64) bool {
	h.w = linalg.Resize(h.w, len(h.lines))
	h.team.Dots(h.w, h.lines, column)
	h.factor.Forward(h.w)
	square := kernel.Dot(column, column)
	pivot := square - kernel.Dot(h.w, h.w)
	if h.precise || !(pivot >= cancelled*square) {
		pivot = h.distanceSquared(j)
	}
	if pivot > 0 {
		h.factor.Append(h.w, pivot)
	}
	return pivot > 0
}

// point returns x and the dual point (Ax − b)/λ.
func (h *homotopy) point() (x, y []float64) {
	if h.param > 0 {
		kernel.Mix(h.denseY, 1/h.param, h.misfit, 0, h.misfit)
	}
	return scatter(h.denseX, h.x, h.columns), h.denseY
}

func (h *homotopy) breakpoint() Breakpoint {
	x, _ := h.point()
	p := Breakpoint{
		Param: h.param, Objective: kernel.SumAbs(h.x), X: sparsify(x, len(h.x)),
		Pivots: h.pivots, Stop: h.event(ColumnReachesBound), Gap: h.gap, Violation: h.violation,
	}
	if p.Stop.Kind == ColumnReachesBound {
		// The sign of the correlation Aᵀ(b − Ax), which the new entry will have.
		p.Stop.Sign = -p.Stop.Sign
	}
	p.PrimalSupport.Members, p.ActiveColumns.Members = p.X.Index, h.activeRows()
	square := kernel.Dot(h.misfit, h.misfit)
	switch {
	case h.param > 0:
		p.Objective += square / (2 * h.param)
	case math.Sqrt(square) > certified*linalg.Norm(h.b):
		p.Objective = math.Inf(1)
	}
	return p
}
