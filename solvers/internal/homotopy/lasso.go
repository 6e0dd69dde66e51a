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

// Lasso keeps independent columns J with slopes z such that, for the
// residual r = Aᵀ(Ax − b) of the segment,
//
//	r_J = −λz,  −r ∈ λ∂f(x).
//
// So r is minus the correlations of LARS, and the tube is the band of the slopes.
type Lasso struct {
	segment
	a model.Operator
	b []float64

	// lines are the columns J of A, or in a trial on a working set those of AᵀA.
	lines *linalg.Held
	// factor is the L of A_JᵀA_J = LLᵀ.
	factor linalg.Cholesky
	// forwardSlopes has the first entries of L⁻¹z: those that no pivot has changed.
	forwardSlopes []float64
	// cachedBasis is A_JᵀA_J for precise mode, and nil after a pivot.
	cachedBasis *linalg.Square
	// dependent lists binding columns in the span of J. They stay on their bounds without being in J.
	dependent []int

	// misfit is Ax − b, which moves by dMisfit as λ falls by one. A trial has neither.
	misfit, dMisfit []float64
	// misfitSquared is ‖Ax − b‖².
	misfitSquared float64

	// steps counts those in double precision, for refreshEvery.
	steps int
	// gap and violation are those of the last certificate.
	gap, violation float64

	scratch, denseX, denseY []float64
}

// NewLasso starts at the solution for all large λ, and the least such λ. For ‖x‖₁ that is
// x = 0 at λ = ‖Aᵀb‖∞. The objective is a [Weighted] one, and p has no widths.
func NewLasso(ctx context.Context, p Problem, team *kernel.Team) *Lasso {
	_, n := p.A.Dims()
	correlation := make([]float64, n)
	p.A.Adjoint(correlation, p.B)
	return newLasso(ctx, p, team, correlation, linalg.ColumnScales(p.A))
}

// newLasso is [NewLasso], given Aᵀb and the approximate length of each column.
func newLasso(ctx context.Context, p Problem, team *kernel.Team, correlation, scale []float64) *Lasso {
	a, b := p.A, p.B
	m, n := a.Dims()
	// Aᵀb can be small by cancellation; its rounding is not.
	bSize := linalg.Norm(b) / math.Sqrt(float64(m))
	cancelled := kernel.MaxAbs(correlation)*maxCancellation < bSize*kernel.MaxAbs(scale)
	if cancelled && linalg.Finite(scale) {
		dd.Round(correlation, linalg.NewAccurate(a).FactorAdjoint(dd.Widen(1, b)))
	}
	l := &Lasso{
		segment:       newSegment(ctx, correlation, p.Objective, scale, scale),
		a:             a,
		b:             b,
		misfit:        make([]float64, m),
		dMisfit:       make([]float64, m),
		misfitSquared: kernel.Dot(b, b),
		denseX:        make([]float64, n),
		denseY:        make([]float64, m),
	}
	l.endOnly = p.EndOnly
	l.raiseXSizes(bSize)
	kernel.Axpy(l.misfit, -1, b)
	_, l.lines = linalg.NewHeld(a, team)
	if l.isPlain() {
		l.begin(band{}, nil, p.Target)
		return l
	}
	if l.hasNonzeroNonbasic() {
		l.refresh()
	}
	weights := p.Objective.Right
	if slices.Contains(weights, 0) {
		l.fitFreeColumns()
	}
	l.begin(l.slopes, weights, p.Target)
	return l
}

// fitFreeColumns gives the columns without a weight one, fixes the others, and follows that path
// down to zero. The result is their least-squares fit within the box.
func (l *Lasso) fitFreeColumns() {
	original := l.objective
	n := len(l.nonbasic)
	weights := make([]float64, n)
	box := model.Box{Lower: slices.Clone(l.nonbasic), Upper: slices.Clone(l.nonbasic)}
	for j, weight := range original.Right {
		if weight == 0 {
			weights[j] = l.columnScale[j]
			box.Lower[j], box.Upper[j] = original.Box.At(j)
		}
	}
	l.setObjective(Weighted(n, weights, &box))
	l.begin(l.slopes, weights, 0)
	Finish(l)
	l.setObjective(original)
	l.forwardSlopes = nil
}

// refresh computes the misfit and r from x.
func (l *Lasso) refresh() {
	l.image(l.misfit, l.a, l.lines, l.denseX)
	kernel.Axpy(l.misfit, -1, l.b)
	l.a.Adjoint(l.r, l.misfit)
	l.misfitSquared = kernel.Dot(l.misfit, l.misfit)
}

// Advance implements [Path].
func (l *Lasso) Advance() {
	start := l.param
	// Precise mode lasts only as long as the sums cancel.
	l.precise = l.precise && l.cancels(start)
	l.pivotAndMove(l)
	if l.err != nil {
		return
	}
	if !l.precise {
		l.snapToKinks(nil)
		l.moveMisfit(start)
		l.proof = nil
		if l.certify() {
			return
		}
		if l.restricted {
			l.err = errRestricted
			return
		}
		l.enterPreciseMode()
	}
	x := l.recomputeBreakpoint(l.preciseBasis(), l.columns, l.sides(), start)
	l.recomputeMisfit(x)
	if l.err != nil {
		return
	}
	l.recordProof()
	l.finishPreciseStep(l.certify())
}

// moveMisfit updates the misfit after a move from the parameter start.
func (l *Lasso) moveMisfit(start float64) {
	if l.restricted {
		// ⟨Ax − b, A·dx⟩ is −λ⟨z, dx⟩ all along the segment.
		fall := (start - l.param) * (start + l.param) * kernel.Dot(l.slope, l.dx)
		l.misfitSquared = max(0, l.misfitSquared-fall)
		return
	}
	l.steps++
	if l.steps%refreshEvery == 0 || l.Done() {
		l.refresh()
		return
	}
	kernel.Axpy(l.misfit, start-l.param, l.dMisfit)
	l.misfitSquared = kernel.Dot(l.misfit, l.misfit)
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
		// A row of r = Aᵀ(Ax − b) is a column of A, whose entry of x will move against it.
		c.Stop = AtColumn
		c.Sign = -c.Sign
	}
	switch {
	case l.param > 0:
		c.Objective += l.misfitSquared / (2 * l.param)
	case math.Sqrt(l.misfitSquared) > certifyTol*linalg.Norm(l.b):
		c.Objective = math.Inf(1)
	}
	return c
}
