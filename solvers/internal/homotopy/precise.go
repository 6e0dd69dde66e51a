package homotopy

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
	"gapscope/solvers/internal/dd"
	"gapscope/solvers/internal/linalg"
)

// A homotopy takes its steps in double precision for as long as rounding cannot
// change what it decides. On nearly dependent or badly scaled columns it can, and
// the step is then taken in precise mode: x, y and their directions are computed
// afresh from the basis, in double-double, and the same ratio tests run on those.

// precision is a homotopy's state for precise mode.
type precision struct {
	// precise is set while the current step is in that mode.
	precise bool
	// restricted is set in a trial on a working set. That has no precise mode, and ends with
	// errRestricted where it would need one.
	restricted bool
	// endOnly is that of the [Problem].
	endOnly bool
	// accurate and rank are made on first use.
	accurate *linalg.Accurate
	rank     *linalg.Rank
	// rhs is b − A·rhsNonbasic, where r = Ax − b. rhsNonbasic is a copy of the nonbasic values,
	// as they were at the last update of rhs.
	rhs         []dd.Float
	rhsNonbasic []float64
	// proof is what the last step proved, if it was precise. Rounding x and y can
	// cost more than the whole gap, so bounds cannot be had from them afterwards.
	proof *Proof
}

// roundingFactor returns the factor for tolerances on the rounding of a sum.
func (p *precision) roundingFactor() float64 {
	if p.precise {
		return preciseRounding
	}
	return 1
}

// cancels reports whether dr, or r at the given parameter, is the small difference of large terms.
func (s *segment) cancels(param float64) bool {
	if param == 0 {
		param = s.topParam
	}
	directionIsSafe := s.largestRow*s.dxSize <= maxCancellation
	residualIsSafe := s.largestRow*s.xSize <= maxCancellation*param
	return !directionIsSafe || !residualIsSafe
}

// overshoots reports whether a move of this length would carry a row past its
// bound, because the ratio test took its rate or its slack for rounding.
func (s *segment) overshoots(length float64) bool {
	kernel.Mix(s.rowScratch, 1, s.r, length, s.dr)
	return !(s.primalViolation(s.rowScratch, s.param-length) <= zeroTol)
}

// newPreciseBasis returns M = A[rows, columns] for solves in double-double. approximate is the
// solve in double precision.
func (s *segment) newPreciseBasis(rows []int, approximate func(dst, v []float64)) *linalg.Square {
	m := &linalg.Square{
		Rows:        make([][]dd.Float, len(rows)),
		RowScale:    samples.Pick(s.rowScale, rows),
		ColumnScale: samples.Pick(s.columnScale, s.columns),
		Approximate: approximate,
	}
	for _, j := range s.columns {
		// Once the context has ended no solve with M succeeds, so zeros will do.
		entries := make([]dd.Float, len(rows))
		if s.ctx.Err() == nil {
			entries = s.accurate.Entries(rows, j)
		}
		for q, entry := range entries {
			m.Rows[q] = append(m.Rows[q], entry)
		}
	}
	return m
}

// solvePrecisely returns M⁻¹v. If that fails it returns zeros, and ends the path: for lack of
// precision, unless it was interrupted.
func (s *segment) solvePrecisely(m *linalg.Square, v []dd.Float) []dd.Float {
	solution, err := m.Solve(s.ctx, v)
	if err == nil {
		return solution
	}
	s.err = s.ctx.Err()
	if s.err == nil {
		s.err = ErrPrecision
	}
	return make([]dd.Float, len(v))
}

// finishPreciseStep is told whether x has passed its certificate. That covers x as it is, so it
// counts only if snapping to the kinks hardly moves x.
func (s *segment) finishPreciseStep(certified bool) {
	hardlyMoves := s.snapDistance() <= certifyTol
	if !hardlyMoves {
		s.proof = nil
	}
	xIsUsed := !s.endOnly || s.Done()
	if !certified || xIsUsed && !hardlyMoves {
		s.err = ErrPrecision
	}
	s.snapToKinks(nil)
}

// recomputePrimal sets x and r from the basis: r is param·sides[q] in row rows[q]. It also returns
// the active entries unrounded.
func (s *segment) recomputePrimal(m *linalg.Square, rows []int, sides []float64, param dd.Float) []dd.Float {
	s.updateRHS()
	bounds := make([]dd.Float, len(rows))
	for q, i := range rows {
		bounds[q] = s.rhs[i].AddProduct(param, dd.Of(sides[q]))
	}
	x := s.solvePrecisely(m, bounds)
	dd.Round(s.x, x)
	for i, ax := range s.accurate.Apply(s.columns, x) {
		s.r[i] = ax.Add(s.rhs[i].Neg()).Hi
	}
	s.xSize = max(s.leastXSize, largest(s.x, s.columnScale, s.columns))
	return x
}

// updateRHS takes the nonbasic values that have changed into rhs.
func (s *segment) updateRHS() {
	if s.rhsNonbasic == nil {
		s.rhsNonbasic = make([]float64, len(s.nonbasic))
	}
	index, change := difference(s.nonbasic, s.rhsNonbasic)
	if index == nil {
		return
	}
	for i, v := range s.accurate.Apply(index, change) {
		s.rhs[i] = s.rhs[i].Add(v.Neg())
	}
	copy(s.rhsNonbasic, s.nonbasic)
}

// difference returns the entries of a − b that are not zero, exactly.
func difference(a, b []float64) (index []int, values []dd.Float) {
	for j, v := range a {
		if v != b[j] {
			index = append(index, j)
			values = append(values, dd.Of(v).Add(dd.Of(-b[j])))
		}
	}
	return index, values
}

// findDirectionPrecisely is [segment.recomputePrimal], and finds dx and dr as well.
func (s *segment) findDirectionPrecisely(m *linalg.Square, rows []int, sides []float64) {
	s.recomputePrimal(m, rows, sides, dd.Of(s.param))
	dx := s.solvePrecisely(m, dd.Widen(-1, sides))
	s.dx = linalg.Resize(s.dx, len(dx))
	dd.Round(s.dx, dx)
	dd.Round(s.dr, s.accurate.Apply(s.columns, dx))
	s.dxSize = largest(s.dx, s.columnScale, s.columns)
}

// recomputeBreakpoint is [segment.recomputePrimal] after a move from the parameter start. On a steep
// segment the rounding of the parameter would show in x, so a Newton step on the blocking
// constraint first removes it.
func (s *segment) recomputeBreakpoint(m *linalg.Square, rows []int, sides []float64, start float64) []dd.Float {
	x := s.recomputePrimal(m, rows, sides, dd.Of(s.param))
	if s.stop.isNone() {
		return x
	}
	param := dd.Of(s.param).Add(dd.Of(-s.lengthTo(s.stop)))
	if s.target < param.Hi && param.Hi < start {
		s.param = param.Hi
		return s.recomputePrimal(m, rows, sides, param)
	}
	return x
}

// lengthTo returns the fall of the parameter, of either sign, that makes a constraint tight.
func (s *segment) lengthTo(c constraint) float64 {
	if c.column {
		p := slices.Index(s.columns, c.index)
		return (s.offsetOfEnd(p, c.sign) - s.x[p]) / s.dx[p]
	}
	side, sign := s.tube.side(c.index, c.sign), float64(c.sign)
	return (side*s.param - sign*s.r[c.index]) / (side + sign*s.dr[c.index])
}
