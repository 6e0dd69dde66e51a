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

// Lasso keeps independent columns J with slopes z such that, for the
// residual r = Aᵀ(Ax − b) of the segment,
//
//	r_J = −λz,  −r ∈ λ∂f(x).
type Lasso struct {
	segment
	a model.Operator
	b []float64

	// lines are the columns J of A, or in a restricted copy of AᵀA. factor is that of A_JᵀA_J.
	lines  *linalg.Held
	factor linalg.Cholesky
	// halfway has the first entries of L⁻¹z, as far as they have stayed the same.
	halfway []float64
	// square is that Gram matrix in precise mode, and nil after a pivot.
	square *linalg.Square
	// spanned are held columns that depend on J, and so follow it by themselves.
	spanned []int

	count          int
	gap, violation float64
	// squares is ‖Ax − b‖².
	squares float64
	// misfit is Ax − b, which moves by dMisfit as λ falls by one. A restricted copy has neither.
	misfit, dMisfit, scratch []float64
	denseX, denseY           []float64
}

// NewLasso starts at the solution for all large λ, and the least such λ. For ‖x‖₁ that is
// x = 0 at λ = ‖Aᵀb‖∞. The objective is a [Weighted] one, and p has no widths.
func NewLasso(ctx context.Context, p Problem, team *kernel.Team) *Lasso {
	_, n := p.A.Dims()
	correlation := make([]float64, n)
	p.A.Adjoint(correlation, p.B)
	return newLasso(ctx, p, team, correlation, linalg.ColumnScales(p.A))
}

// newLasso is given Aᵀb, and about the length of each column.
func newLasso(ctx context.Context, p Problem, team *kernel.Team, correlation, scale []float64) *Lasso {
	a, b := p.A, p.B
	m, n := a.Dims()
	// Aᵀb can be small by cancellation; its rounding is not.
	reach := linalg.Norm(b) / math.Sqrt(float64(m))
	if kernel.MaxAbs(correlation)*cancellation < reach*kernel.MaxAbs(scale) && linalg.Finite(scale) {
		dd.Round(correlation, linalg.NewAccurate(a).FactorAdjoint(dd.Widen(1, b)))
	}
	l := &Lasso{
		segment: newSegment(ctx, correlation, p.Objective, scale, scale), a: a, b: b, squares: kernel.Dot(b, b),
		misfit: make([]float64, m), dMisfit: make([]float64, m), denseX: make([]float64, n), denseY: make([]float64, m),
	}
	l.endOnly = p.EndOnly
	l.allowFor(reach)
	kernel.Axpy(l.misfit, -1, b)
	_, l.lines = linalg.NewHeld(a, team)
	if l.plain() {
		l.begin(band{}, nil, p.Target)
		return l
	}
	if l.displaced() {
		l.refresh()
	}
	if slices.Contains(p.Objective.Right, 0) {
		l.fitFreeColumns()
	}
	l.begin(l.slopes, p.Objective.Right, p.Target)
	return l
}

// fitFreeColumns follows the path of the columns without a weight, alone and as if they had
// one, down to zero. That is their least-squares fit within the box.
func (l *Lasso) fitFreeColumns() {
	whole, n := l.objective, len(l.rest)
	weights := make([]float64, n)
	box := model.Box{Lower: slices.Clone(l.rest), Upper: slices.Clone(l.rest)}
	for j, weight := range whole.Right {
		if weight == 0 {
			weights[j] = l.columnScale[j]
			box.Lower[j], box.Upper[j] = whole.Box.At(j)
		}
	}
	l.setObjective(Weighted(n, weights, &box))
	l.begin(l.slopes, weights, 0)
	Finish(l)
	l.setObjective(whole)
	l.halfway = nil
}

// refresh computes the misfit and r from x.
func (l *Lasso) refresh() {
	l.image(l.misfit, l.a, l.lines, l.denseX)
	kernel.Axpy(l.misfit, -1, l.b)
	l.a.Adjoint(l.r, l.misfit)
	l.squares = kernel.Dot(l.misfit, l.misfit)
}

// Advance implements [Path].
func (l *Lasso) Advance() {
	start := l.param
	l.precise = l.precise && l.cancels(start)
	l.run(l)
	if l.err != nil {
		return
	}
	if !l.precise {
		l.settle(nil)
		l.moveMisfit(start)
		l.proof = nil
		if l.certify() || l.refuses() {
			return
		}
		l.bePrecise()
	}
	l.setMisfit(l.land(l.currentBasis(), l.columns, l.walls(), start))
	if l.err != nil {
		return
	}
	l.prove()
	l.conclude(l.certify())
}

// moveMisfit follows a move from the parameter start.
func (l *Lasso) moveMisfit(start float64) {
	if l.restricted {
		// ⟨Ax − b, A·dx⟩ is −λ⟨z, dx⟩ all along the segment.
		l.squares = max(0, l.squares-(start-l.param)*(start+l.param)*kernel.Dot(l.slope, l.dx))
	} else if l.count++; l.count%refreshEvery == 0 || l.Done() {
		l.refresh()
	} else {
		kernel.Axpy(l.misfit, start-l.param, l.dMisfit)
		l.squares = kernel.Dot(l.misfit, l.misfit)
	}
}

// certify measures x against the conditions of optimality, and reports whether it
// meets them.
func (l *Lasso) certify() bool {
	l.violation = l.excess(l.r, l.param)
	objective := l.cost()
	// With y = (Ax − b)/λ, λ times the gap is ⟨x, λz + r⟩.
	gap := l.param * (objective - l.restCost)
	reach := min(l.reach, l.dataReach)
	for p, j := range l.columns {
		l.violation = worse(l.violation, l.r[j]+l.param*l.slope[p], l.size(j, reach))
		gap += l.x[p] * l.r[j]
	}
	l.gap = 0
	if l.param > 0 && gap != 0 {
		l.gap = math.Abs(gap) / (l.param*objective + l.squares/2 + termShare*l.terms())
	}
	return l.gap <= certified && l.violation <= certified
}

// terms returns the size of the terms of ⟨x, r⟩ on the free columns.
func (l *Lasso) terms() (sum float64) {
	for p, j := range l.columns {
		if l.slope[p] == 0 {
			sum += math.Abs(l.x[p]) * l.unit(j)
		}
	}
	return sum
}

// aim solves A_JᵀA_J·dx = z, and refines dx while that helps.
func (l *Lasso) aim() {
	if l.precise {
		l.aimPrecisely(l.currentBasis(), l.columns, l.walls())
		return
	}
	known := len(l.halfway)
	l.halfway = append(l.halfway, l.slope[known:]...)
	l.factor.ForwardFrom(l.halfway, known)
	l.dx, l.scratch = append(l.dx[:0], l.halfway...), linalg.Resize(l.scratch, len(l.slope))
	l.factor.Backward(l.dx)
	for before := math.Inf(1); ; {
		if l.restricted {
			l.lines.Combine(l.dr, l.dx)
		} else {
			l.lines.Combine(l.dMisfit, l.dx)
			l.a.Adjoint(l.dr, l.dMisfit)
		}
		l.speed = largest(l.dx, l.columnScale, l.columns)
		var worst float64
		for p, j := range l.columns {
			l.scratch[p] = l.dr[j] - l.slope[p]
			worst = worse(worst, l.scratch[p], l.width(j)+l.rowScale[j]*l.speed)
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

// pivot drops the column that reached a kink, or adds the one whose −r/λ reached a slope.
func (l *Lasso) pivot(blocked wall) (freed wall) {
	j := blocked.index
	defer func() { l.square = nil }()
	if blocked.column {
		p := l.bringToRest(blocked)
		l.factor.Remove(p)
		l.lines.Remove(p)
		l.halfway = l.halfway[:min(p, len(l.halfway))]
		l.columns = slices.Delete(l.columns, p, p+1)
		l.pieces, l.slope, l.x = slices.Delete(l.pieces, p, p+1), slices.Delete(l.slope, p, p+1), slices.Delete(l.x, p, p+1)
		for _, other := range append(l.spanned, j) {
			l.held[other] = false
		}
		l.spanned = l.spanned[:0]
		return wall{false, j, -blocked.sign}
	}
	wasPrecise := l.precise
	l.lines.Add(j)
	if !l.extend(j) {
		// A column that has called for precise mode must pass the ratio test there as well.
		l.lines.Remove(len(l.columns))
		if l.precise == wasPrecise {
			l.held[j], l.spanned = true, append(l.spanned, j)
		}
		return wall{}
	}
	l.held[j] = true
	l.activate(j, -float64(blocked.sign))
	return wall{true, j, -blocked.sign}
}

// extend adds column j, the last of the lines, to the factor, unless it depends on those there, or
// so nearly that it switches to precise mode.
func (l *Lasso) extend(j int) bool {
	k := len(l.columns)
	l.scratch = linalg.Resize(l.scratch, k+1)
	if line := l.lines.Line(k); l.restricted {
		linalg.Gather(l.scratch, line, l.columns)
		l.scratch[k] = line[j]
	} else {
		l.lines.Dots(l.scratch, line)
	}
	square := l.scratch[k]
	l.scratch = l.scratch[:k]
	l.factor.Forward(l.scratch)
	pivot := square - kernel.Dot(l.scratch, l.scratch)
	if l.precise || !(pivot >= cancelled*square) {
		if !l.precise {
			if !l.refuses() && !l.isSpanned(j) {
				l.bePrecise()
			}
			return false
		}
		pivot = l.distanceSquared(j)
	}
	if pivot > 0 {
		l.factor.Append(l.scratch, pivot)
	}
	return pivot > 0
}

// isSpanned reports whether double precision is enough to show that column j, the last of the
// lines, depends on the others. That is so for a copy, and for the last level of a category.
func (l *Lasso) isSpanned(j int) bool {
	k := len(l.columns)
	weights := append(slices.Clone(l.scratch), -1)
	correction := make([]float64, k+1)
	rest := make([]float64, len(l.misfit))
	l.factor.Backward(weights[:k])
	for range 3 {
		l.lines.Combine(rest, weights)
		if linalg.Norm(rest) <= drift/4*l.columnScale[j] {
			return true
		}
		l.lines.Dots(correction, rest)
		l.factor.Solve(correction[:k])
		kernel.Axpy(weights[:k], -1, correction[:k])
	}
	return false
}

// Ray implements [Path]. Every λ is feasible.
func (*Lasso) Ray() []float64 { return nil }

// Point returns x and the dual point (Ax − b)/λ.
func (l *Lasso) Point() (x, y []float64) {
	if l.param > 0 {
		kernel.Mix(l.denseY, 1/l.param, l.misfit, 0, l.misfit)
	}
	return l.point(l.denseX), l.denseY
}

// Corner implements [Path]. Its y is left out.
func (l *Lasso) Corner() Corner {
	c := l.corner(l.gap, l.violation)
	c.X = linalg.NonZero(l.point(l.denseX))
	c.ActiveColumns = l.activeRows(l.columns)
	if c.Stop == AtRow {
		// The residual is Aᵀ(Ax − b), and the entry will move against it.
		c.Stop, c.Sign = AtColumn, -c.Sign
	}
	switch {
	case l.param > 0:
		c.Objective += l.squares / (2 * l.param)
	case math.Sqrt(l.squares) > certified*linalg.Norm(l.b):
		c.Objective = math.Inf(1)
	}
	return c
}
