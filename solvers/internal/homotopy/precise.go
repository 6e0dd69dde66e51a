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
const (
	// cancellation is the ratio of a sum's terms to its value beyond which double
	// precision leaves too few digits.
	cancellation = 1e7
	// finer is what precise mode gains: it scales the tolerances that guard
	// against the rounding of arithmetic.
	finer = 0x1p-50
)

// precision is a homotopy's state for precise mode.
type precision struct {
	// precise is set while the current step is in that mode.
	precise bool
	// restricted is set in a trial on a working set, which has no such mode.
	restricted bool
	// endOnly is that of the [Problem].
	endOnly bool
	// accurate and rank are made on first use.
	accurate *linalg.Accurate
	rank     *linalg.Rank
	// rhs is b − A·counted, where r = Ax − b, and counted the rest of x when last looked at.
	rhs     []dd.Float
	counted []float64
	// proof is what the last step proved, if it was precise. Rounding x and y can
	// cost more than the whole gap, so bounds cannot be had from them afterwards.
	proof *Proof
}

// refuses ends a restricted homotopy, which cannot be precise, and reports whether it was one.
func (s *segment) refuses() bool {
	if s.restricted {
		s.err = errRestricted
	}
	return s.restricted
}

// arithmetic returns the factor for tolerances on the rounding of a sum.
func (p *precision) arithmetic() float64 {
	if p.precise {
		return finer
	}
	return 1
}

// cancels reports whether dr, or r at the given parameter, is the small difference
// of large terms.
func (s *segment) cancels(param float64) bool {
	if param == 0 {
		param = s.top
	}
	return !(s.largestRow*s.speed <= cancellation && s.largestRow*s.reach <= cancellation*param)
}

// overshoots reports whether a move of this length would carry a row through its
// wall, because the ratio test took its rate or its slack for rounding.
func (s *segment) overshoots(length float64) bool {
	kernel.Mix(s.moved, 1, s.r, length, s.dr)
	return !(s.excess(s.moved, s.param-length) <= negligible)
}

// basis returns M = A[rows, columns] for solves in double-double.
func (s *segment) basis(rows []int, approximate func(dst, v []float64)) *linalg.Square {
	m := &linalg.Square{
		Rows: make([][]dd.Float, len(rows)), Approximate: approximate,
		RowScale: samples.Pick(s.rowScale, rows), ColumnScale: samples.Pick(s.columnScale, s.columns),
	}
	for _, j := range s.columns {
		// Once the context has ended, no solve with M succeeds.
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

// solvePrecisely returns M⁻¹v. If that fails it sets the path's error, and returns zeros.
func (s *segment) solvePrecisely(m *linalg.Square, v []dd.Float) []dd.Float {
	solution, err := m.Solve(s.ctx, v)
	if err != nil {
		s.fail()
		return make([]dd.Float, len(v))
	}
	return solution
}

// conclude ends a step in precise mode, whose x has passed its certificate or not. That covers x
// as it is, so x must also be where it will settle.
func (s *segment) conclude(passed bool) {
	settled := s.unsettled() <= certified
	if !settled {
		s.proof = nil
	}
	if !passed || !settled && (!s.endOnly || s.Done()) {
		s.err = ErrPrecision
	}
	s.settle(nil)
}

// fail ends the path for lack of precision, unless it was interrupted.
func (s *segment) fail() {
	s.err = s.ctx.Err()
	if s.err == nil {
		s.err = ErrPrecision
	}
}

// locate sets x and r from the basis: each of rows is at param times its entry of sides.
func (s *segment) locate(m *linalg.Square, rows []int, sides []float64, param dd.Float) []dd.Float {
	s.countRest()
	walls := make([]dd.Float, len(rows))
	for q, i := range rows {
		walls[q] = s.rhs[i].AddProduct(param, dd.Of(sides[q]))
	}
	x := s.solvePrecisely(m, walls)
	dd.Round(s.x, x)
	for i, ax := range s.accurate.Apply(s.columns, x) {
		s.r[i] = ax.Add(s.rhs[i].Neg()).Hi
	}
	s.reach = max(s.leastReach, largest(s.x, s.columnScale, s.columns))
	return x
}

// countRest brings rhs up to date with the entries that have come to rest.
func (s *segment) countRest() {
	if s.counted == nil {
		s.counted = make([]float64, len(s.rest))
	}
	if index, change := difference(s.rest, s.counted); index != nil {
		for i, v := range s.accurate.Apply(index, change) {
			s.rhs[i] = s.rhs[i].Add(v.Neg())
		}
		copy(s.counted, s.rest)
	}
}

// difference returns the entries of a − b that are not zero, exactly.
func difference(a, b []float64) (index []int, values []dd.Float) {
	for j, v := range a {
		if v != b[j] {
			index, values = append(index, j), append(values, dd.Of(v).Add(dd.Of(-b[j])))
		}
	}
	return index, values
}

// aimPrecisely is locate, and finds dx and dr as well.
func (s *segment) aimPrecisely(m *linalg.Square, rows []int, sides []float64) {
	s.locate(m, rows, sides, dd.Of(s.param))
	d := s.solvePrecisely(m, dd.Widen(-1, sides))
	s.dx = linalg.Resize(s.dx, len(d))
	dd.Round(s.dx, d)
	dd.Round(s.dr, s.accurate.Apply(s.columns, d))
	s.speed = largest(s.dx, s.columnScale, s.columns)
}

// land is locate after a move from the parameter start. On a steep segment the
// rounding of the parameter would show in x, so a Newton step first removes it.
func (s *segment) land(m *linalg.Square, rows []int, sides []float64, start float64) []dd.Float {
	x := s.locate(m, rows, sides, dd.Of(s.param))
	if s.stop == (wall{}) {
		return x
	}
	var remaining float64
	if sign := float64(s.stop.sign); s.stop.column {
		p := slices.Index(s.columns, s.stop.index)
		remaining = (s.way(p, s.stop.sign) - s.x[p]) / s.dx[p]
	} else {
		side := s.tube.side(s.stop.index, s.stop.sign)
		remaining = (side*s.param - sign*s.r[s.stop.index]) / (side + sign*s.dr[s.stop.index])
	}
	if param := dd.Of(s.param).Add(dd.Of(-remaining)); param.Hi > s.target && param.Hi < start {
		s.param = param.Hi
		return s.locate(m, rows, sides, param)
	}
	return x
}
