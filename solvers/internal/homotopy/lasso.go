package homotopy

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

// Lasso keeps independent columns J with signs z such that, for the
// residual r = Aᵀ(Ax − b) of the segment,
//
//	r_J = −λz,  zⱼxⱼ ≥ 0,  |r| ≤ λ.
type Lasso struct {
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
	// misfit is Ax − b, which moves by dMisfit as λ falls by one.
	misfit, dMisfit, scratch []float64
	denseX, denseY           []float64
}

// NewLasso starts at λ = ‖Aᵀb‖∞, where x = 0.
func NewLasso(ctx context.Context, a model.Operator, b []float64, target float64, team *kernel.Team) *Lasso {
	m, n := a.Dims()
	correlation, scale := make([]float64, n), linalg.ColumnScales(a)
	a.Adjoint(correlation, b)
	// Aᵀb can be small by cancellation; its rounding is not.
	reach := linalg.Norm(b) / math.Sqrt(float64(m))
	if kernel.MaxAbs(correlation)*cancellation < reach*kernel.MaxAbs(scale) && linalg.Finite(scale) {
		dd.Round(correlation, linalg.NewAccurate(a).FactorAdjoint(dd.Widen(1, b)))
	}
	l := &Lasso{
		segment: newSegment(ctx, correlation, target, scale, scale), a: a, b: b, team: team,
		misfit: make([]float64, m), dMisfit: make([]float64, m), denseX: make([]float64, n), denseY: make([]float64, m),
	}
	l.reach, l.leastReach, l.dataReach = reach, reach, max(reach, l.dataReach)
	kernel.Axpy(l.misfit, -1, b)
	_, l.all = linalg.NewLines(a)
	return l
}

// Advance implements [Path].
func (l *Lasso) Advance() {
	start := l.param
	l.precise = l.precise && l.cancels(start)
	if l.run(l); l.err != nil {
		return
	}
	if !l.precise {
		kernel.Axpy(l.misfit, start-l.param, l.dMisfit)
		l.settle(nil)
		if l.count++; l.count%refreshEvery == 0 || l.Done() {
			l.team.Combine(l.misfit, l.lines, l.x)
			kernel.Axpy(l.misfit, -1, l.b)
			l.a.Adjoint(l.r, l.misfit)
		}
		if l.proof = nil; l.certify() {
			return
		}
		l.bePrecise()
	}
	if l.setMisfit(l.land(l.currentBasis(), l.columns, l.walls(), start)); l.err != nil {
		return
	}
	if l.prove(); !l.certify() {
		l.err = ErrPrecision
	}
	l.settle(nil)
}

// certify measures x against the conditions of optimality, and reports whether it
// meets them.
func (l *Lasso) certify() bool {
	l.violation = l.excess(l.r, l.param)
	objective := kernel.SumAbs(l.x)
	// With y = (Ax − b)/λ, λ times the gap is λ‖x‖₁ + ⟨x, r⟩.
	gap := l.param * objective
	for p, j := range l.columns {
		l.violation = max(l.violation, math.Abs(l.r[j]+l.param*l.columnSign[p])/l.unit(j))
		gap += l.x[p] * l.r[j]
	}
	if l.gap = 0; l.param > 0 && gap != 0 {
		l.gap = math.Abs(gap) / (l.param*objective + kernel.Dot(l.misfit, l.misfit)/2)
	}
	return l.gap <= certified && l.violation <= certified
}

// aim solves A_JᵀA_J·dx = z, and refines dx while that helps.
func (l *Lasso) aim() {
	if l.precise {
		l.aimPrecisely(l.currentBasis(), l.columns, l.walls())
		return
	}
	l.dx = append(l.dx[:0], l.columnSign...)
	l.scratch = linalg.Resize(l.scratch, len(l.dx))
	l.factor.Solve(l.dx)
	for before := math.Inf(1); ; {
		l.team.Combine(l.dMisfit, l.lines, l.dx)
		l.a.Adjoint(l.dr, l.dMisfit)
		l.speed = largest(l.dx, l.columnScale, l.columns)
		var worst float64
		for p, j := range l.columns {
			l.scratch[p] = l.dr[j] - l.columnSign[p]
			worst = max(worst, math.Abs(l.scratch[p])/(1+l.rowScale[j]*l.speed))
		}
		if worst <= drift || !(worst < before/4) {
			if !(worst <= negligible) {
				l.err = ErrPrecision
			}
			return
		}
		before = worst
		l.factor.Solve(l.scratch)
		kernel.Axpy(l.dx, -1, l.scratch)
	}
}

// pivot drops the column that reached zero, or adds the one that reached ±λ.
func (l *Lasso) pivot(blocked wall) (freed wall) {
	j := blocked.index
	defer func() { l.square = nil }()
	if blocked.column {
		p := slices.Index(l.columns, j)
		l.factor.Remove(p)
		l.all.Release(j)
		l.columns, l.lines = slices.Delete(l.columns, p, p+1), slices.Delete(l.lines, p, p+1)
		l.columnSign, l.x = slices.Delete(l.columnSign, p, p+1), slices.Delete(l.x, p, p+1)
		for _, other := range append(l.spanned, j) {
			l.held[other] = false
		}
		l.spanned = l.spanned[:0]
		return wall{false, j, -blocked.sign}
	}
	l.held[j] = true
	line := l.all.Take(j)
	if !l.extend(j, line) {
		l.all.Release(j)
		l.spanned = append(l.spanned, j)
		return wall{}
	}
	l.columns, l.lines = append(l.columns, j), append(l.lines, line)
	l.columnSign, l.x = append(l.columnSign, -float64(blocked.sign)), append(l.x, 0)
	return wall{true, j, -blocked.sign}
}

// extend adds column j to the factor, unless it depends on those there.
func (l *Lasso) extend(j int, column []float64) bool {
	l.scratch = linalg.Resize(l.scratch, len(l.lines))
	l.team.Dots(l.scratch, l.lines, column)
	l.factor.Forward(l.scratch)
	square := kernel.Dot(column, column)
	pivot := square - kernel.Dot(l.scratch, l.scratch)
	if l.precise || !(pivot >= cancelled*square) {
		pivot = l.distanceSquared(j)
	}
	if pivot > 0 {
		l.factor.Append(l.scratch, pivot)
	}
	return pivot > 0
}

// Point returns x and the dual point (Ax − b)/λ.
func (l *Lasso) Point() (x, y []float64) {
	if l.param > 0 {
		kernel.Mix(l.denseY, 1/l.param, l.misfit, 0, l.misfit)
	}
	return linalg.Scatter(l.denseX, l.x, l.columns), l.denseY
}

// Corner implements [Path]. Its y is left out.
func (l *Lasso) Corner() Corner {
	c := l.corner(l.gap, l.violation)
	c.X, _ = l.Point()
	c.ActiveColumns = l.activeRows()
	switch square := kernel.Dot(l.misfit, l.misfit); {
	case l.param > 0:
		c.Objective += square / (2 * l.param)
	case math.Sqrt(square) > certified*linalg.Norm(l.b):
		c.Objective = math.Inf(1)
	}
	return c
}
