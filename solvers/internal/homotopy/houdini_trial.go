package homotopy

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

func (s *houdiniScreener) try(set subset) trial {
	t := &houdiniTrial{whole: s, set: set, outside: s.restingOutside(set)}
	if s.block != nil {
		t.rowSet = set
	}
	t.Houdini = Houdini{
		segment: s.restrict(t.rowSet, set), b: t.rowSet.pick(s.b),
		rows: mapped(s.rows, t.rowSet.position), rowSign: slices.Clone(s.rowSign), y: slices.Clone(s.y),
		g: set.pick(s.g), dg: make([]float64, len(set)), active: make([]bool, len(set)),
		slopeUnit: set.pick(s.slopeUnit), largestColumn: s.largestColumn,
		inverse: s.unused, updates: s.updates, refinements: s.refinements,
		denseX: make([]float64, len(set)),
	}
	t.denseY = make([]float64, len(t.r))
	if s.block != nil {
		t.rowLines, t.columnLines = s.block.Choose(s.ctx, set), s.block.Choose(s.ctx, set)
	} else {
		t.rowLines, t.columnLines = linalg.OnColumns(s.rowLines, s.columnLines, set, len(s.rows)+s.stretch)
	}
	t.inverse.CopyFrom(&s.inverse)
	t.rowLines.Reset(t.rows)
	t.columnLines.Reset(t.columns)
	if s.blur > 0 {
		t.rowLines.Combine(t.g, t.y)
	}
	mark(t.held, t.rows)
	mark(t.active, t.columns)
	s.primals, s.duals = s.primals[:0], s.duals[:0]
	t.record()
	return t
}

// houdiniTrial is a [Houdini] on a working set.
type houdiniTrial struct {
	Houdini
	whole       *houdiniScreener
	set, rowSet subset
	outside     linalg.Vector
	// blur is what the screener's will be.
	blur float64
}

// record leaves the point in denseX and denseY.
func (t *houdiniTrial) record() {
	s := t.whole
	if x, y := t.Point(); s.block == nil {
		s.duals.add(t.param, y, nil)
	} else {
		s.duals.add(t.param, y, t.g)
		s.primals.add(t.param, x, t.r)
	}
}

func (t *houdiniTrial) note() Corner {
	t.record()
	var c Corner
	if t.whole.endOnly {
		// Nobody asks for more than the point.
		c = Corner{Param: t.param, X: linalg.NonZero(t.denseX), Y: linalg.NonZero(t.denseY)}
	} else {
		c = t.Corner()
	}
	c.widen(t.rowSet, t.set, t.outside)
	return c
}

func (t *houdiniTrial) close() {
	t.columnLines.Reset(nil)
	t.whole.unused = t.inverse
}

func (t *houdiniTrial) verify(corners []Corner) (near int, in []*watch, err error) {
	s := t.whole
	in = t.whole.watching()
	complete := len(t.set) == len(t.whole.g)
	knots := knots(len(corners), t.param == 0, complete)
	atKnots := make([]Corner, len(knots))
	for k, at := range knots {
		atKnots[k] = corners[at-1]
	}
	s.current = false
	t.multiplyDuals(atKnots)
	t.multiplyPrimals(atKnots)
	if !t.certify() {
		return 0, nil, errRestricted
	} else if complete {
		return 0, nil, nil
	}
	noise := make([]float64, len(t.r))
	kernel.Enclose(s.ofColumns.Least, s.ofColumns.Most, s.ofColumns.Last)
	s.measureColumns()
	if s.block == nil {
		return t.recheck(corners, s.duals.radius(knots, noise, false)), in, nil
	}
	for j := range noise {
		noise[j] = certified * t.unitOfSlope(j)
	}
	if t.param > 0 {
		s.ofRows.include(s.ofRows.Last, t.param)
	}
	near = len(s.ofColumns.within(t.set, s.duals.radius(knots, noise, false)+max(s.blur, t.blur)))
	return near + s.watchTube(s.ofRows, &t.segment, t.set, corners, s.primals.radius(knots, t.rounding(), true)), in, nil
}

// recheck multiplies the columns that a radius leaves in doubt by y at every corner, and counts
// those that have reached a wall.
func (t *houdiniTrial) recheck(corners []Corner, radius float64) int {
	s, w := t.whole, t.whole.ofColumns
	doubtful := w.within(t.set, radius)
	if len(doubtful) == 0 {
		return 0
	}
	s.dense.EncloseSparse(&w.Envelope, duals(corners), doubtful)
	s.measureColumns()
	return len(w.within(t.set, 0))
}

// measureColumns allows for the share of its unit up to which a column counts as active.
func (s *houdiniScreener) measureColumns() { s.ofColumns.measure(s.slopes, certified, s.slopeUnit) }

func duals(corners []Corner) []linalg.Vector {
	ys := make([]linalg.Vector, len(corners))
	for k, c := range corners {
		ys[k] = c.Y
	}
	return ys
}

// multiplyDuals encloses Aᵀy at some corners, and computes g afresh.
func (t *houdiniTrial) multiplyDuals(corners []Corner) {
	s, w, ys := t.whole, t.whole.ofColumns, duals(corners)
	w.start(s.g, 1)
	if s.block == nil {
		s.dense.EncloseSparse(&w.Envelope, ys, nil)
	} else if t.blur = w.enclose(s.stored, s.narrow, s.stored.Images(ys), len(t.set) == len(s.g)); t.blur > 0 {
		t.rowLines.Combine(t.g, t.y)
		return
	}
	linalg.Gather(t.g, w.Last, t.set)
}

// multiplyPrimals computes r afresh. If rows are left out, it encloses r/δ at the corners.
func (t *houdiniTrial) multiplyPrimals(corners []Corner) {
	s, last := t.whole, len(corners)-1
	if s.block == nil {
		if x := corners[last].X; t.outside.Index != nil || t.displaced() {
			s.a.Apply(t.r, linalg.Scatter(s.denseX, x.Value, x.Index))
		} else {
			t.columnLines.Combine(t.r, t.x)
		}
		kernel.Axpy(t.r, -1, t.b)
		return
	}
	xs, factors := make([]linalg.Vector, len(corners)), make([]float64, len(corners))
	for k, c := range corners {
		factor := 1.0
		if k < last {
			factor /= c.Param
		}
		xs[k], factors[k] = linalg.Vector{Index: c.X.Index, Value: linalg.Scaled(nil, factor, c.X.Value)}, -factor
	}
	s.ofRows.start(s.r, s.param)
	s.stored.Enclose(&s.ofRows.Envelope, s.stored.Images(xs), linalg.Term{Line: s.b, Weights: factors})
	linalg.Gather(t.r, s.ofRows.Last, t.set)
}

func (t *houdiniTrial) commit() {
	s := t.whole
	s.adopt(&t.segment, t.rowSet, t.set)
	s.rows = mapped(t.rows, t.rowSet.name)
	s.rowSign = t.rowSign
	s.y = t.y
	clear(s.active)
	mark(s.held, s.rows)
	mark(s.active, s.columns)
	copy(s.g, s.ofColumns.Last)
	t.set.put(s.g, t.g)
	s.blur = t.blur
	if s.block != nil {
		copy(s.r, s.ofRows.Last)
	} else {
		copy(s.r, t.r)
	}
	s.inverse, t.inverse, s.updates, s.refinements = t.inverse, s.inverse, t.updates, t.refinements
	s.gap, s.violation = t.gap, max(t.violation, s.excess(s.r, s.param))
	s.square = nil
	s.unrefinable = false
	s.stale = true
	s.current = len(t.set) < len(s.g)
	t.close()
}
