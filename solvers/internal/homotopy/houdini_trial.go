package homotopy

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// houdiniTrial is a [Houdini] on a working set.
type houdiniTrial struct {
	Houdini
	whole *houdiniScreener
	// rowSet is the set for XᵀX, and else nil for all rows.
	set, rowSet subset
	// outside has the entries of x outside the set that are not zero.
	outside linalg.Vector
	// narrowError is what the screener's will be.
	narrowError float64
}

func (s *houdiniScreener) newTrial(set subset) trial {
	t := &houdiniTrial{whole: s, set: set, outside: s.nonzeroOutside(set)}
	if s.isGram() {
		t.rowSet = set
	}
	t.Houdini = Houdini{
		segment:       s.restrict(t.rowSet, set),
		b:             t.rowSet.pick(s.b),
		rows:          mapped(s.rows, t.rowSet.position),
		rowSign:       slices.Clone(s.rowSign),
		y:             slices.Clone(s.y),
		g:             set.pick(s.g),
		dg:            make([]float64, len(set)),
		active:        make([]bool, len(set)),
		slopeUnit:     set.pick(s.slopeUnit),
		largestColumn: s.largestColumn,
		inverse:       s.spareInverse,
		updates:       s.updates,
		refinements:   s.refinements,
		denseX:        make([]float64, len(set)),
	}
	t.denseY = make([]float64, len(t.r))
	if s.isGram() {
		t.rowLines = s.block.Choose(s.ctx, set)
		t.columnLines = s.block.Choose(s.ctx, set)
	} else {
		t.rowLines, t.columnLines = linalg.OnColumns(s.rowLines, s.columnLines, set, len(s.rows)+s.maxStretch)
	}
	t.inverse.CopyFrom(&s.inverse)
	t.rowLines.Reset(t.rows)
	t.columnLines.Reset(t.columns)
	if s.narrowError > 0 {
		// Columns that are new to the set need their exact g.
		t.rowLines.Combine(t.g, t.y)
	}
	mark(t.binding, t.rows)
	mark(t.active, t.columns)
	s.primals, s.duals = s.primals[:0], s.duals[:0]
	t.recordVertex()
	return t
}

// recordVertex leaves the point in denseX and denseY.
func (t *houdiniTrial) recordVertex() {
	s := t.whole
	x, y := t.Point()
	if s.isGram() {
		s.duals.add(t.param, y, t.g)
		s.primals.add(t.param, x, t.r)
	} else {
		s.duals.add(t.param, y, nil)
	}
}

func (t *houdiniTrial) recordCorner() Corner {
	t.recordVertex()
	var c Corner
	if t.whole.endOnly {
		// Only the last breakpoint is used, and verify needs no more than the point.
		c = Corner{Param: t.param, X: linalg.NonZero(t.denseX), Y: linalg.NonZero(t.denseY)}
	} else {
		c = t.Corner()
	}
	c.extend(t.rowSet, t.set, t.outside)
	return c
}

func (t *houdiniTrial) close() {
	t.columnLines.Reset(nil)
	t.whole.spareInverse = t.inverse
}

func (t *houdiniTrial) verify(corners []Corner) (doubtful int, polytopes []*polytope, err error) {
	s := t.whole
	polytopes = s.polytopes()
	complete := len(t.set) == len(s.g)
	knots := chooseKnots(len(corners), t.param == 0, complete)
	atKnots := make([]Corner, len(knots))
	for k, knot := range knots {
		atKnots[k] = corners[knot-1]
	}

	// The last breakpoint is certified again, with g and r from A itself.
	s.coversLastStretch = false
	t.encloseDuals(atKnots)
	if s.isGram() {
		t.enclosePrimals(atKnots)
	} else {
		t.refreshResidual(atKnots[len(atKnots)-1].X)
	}
	if !t.certify() {
		return 0, nil, errRestricted
	}
	if complete {
		return 0, nil, nil
	}

	dual, primal := s.dualPolytope, s.primalPolytope
	kernel.Enclose(dual.Least, dual.Most, dual.Last)
	s.setDualClearances()
	noise := make([]float64, len(t.r))
	if !s.isGram() {
		return t.recheck(corners, s.duals.radius(knots, noise, false)), polytopes, nil
	}

	for j := range noise {
		noise[j] = certifyTol * t.unitOfSlope(j)
	}
	dualRadius := s.duals.radius(knots, noise, false) + max(s.narrowError, t.narrowError)
	doubtful = len(dual.within(t.set, dualRadius))
	if t.param > 0 {
		primal.include(primal.Last, t.param)
	}
	primalRadius := s.primals.radius(knots, t.residualRounding(), true)
	doubtful += s.countDoubtfulRows(primal, &t.segment, t.set, corners, primalRadius)
	return doubtful, polytopes, nil
}

// recheck multiplies the columns of a dense A that a radius leaves in doubt by y at every breakpoint,
// and counts those that have reached a bound.
func (t *houdiniTrial) recheck(corners []Corner, radius float64) int {
	s, p := t.whole, t.whole.dualPolytope
	doubtful := p.within(t.set, radius)
	if len(doubtful) == 0 {
		return 0
	}
	s.dense.EncloseSparse(&p.Envelope, dualsOf(corners), doubtful)
	s.setDualClearances()
	return len(p.within(t.set, 0))
}

func dualsOf(corners []Corner) []linalg.Vector {
	ys := make([]linalg.Vector, len(corners))
	for k, c := range corners {
		ys[k] = c.Y
	}
	return ys
}

// encloseDuals makes the dual envelope that of Aᵀy, at the start and the knots. It computes g afresh.
func (t *houdiniTrial) encloseDuals(knots []Corner) {
	s, p := t.whole, t.whole.dualPolytope
	ys := dualsOf(knots)
	p.reset(s.g, 1)
	if s.isGram() {
		complete := len(t.set) == len(s.g)
		t.narrowError = p.encloseProducts(s.stored, s.narrow, s.stored.Images(ys), complete)
	} else {
		s.dense.EncloseSparse(&p.Envelope, ys, nil)
	}
	if t.narrowError > 0 {
		t.rowLines.Combine(t.g, t.y)
	} else {
		linalg.Gather(t.g, p.Last, t.set)
	}
}

// enclosePrimals makes the primal envelope that of r/δ for XᵀX, at the start and all knots but the last.
// That one, whose δ may be zero, gives r afresh.
func (t *houdiniTrial) enclosePrimals(knots []Corner) {
	s, p := t.whole, t.whole.primalPolytope
	xs := make([]linalg.Vector, len(knots))
	weightsOfB := make([]float64, len(knots))
	for k, c := range knots {
		factor := 1.0
		if k < len(knots)-1 {
			factor /= c.Param
		}
		xs[k] = linalg.Vector{Index: c.X.Index, Value: linalg.Scaled(nil, factor, c.X.Value)}
		weightsOfB[k] = -factor
	}
	p.reset(s.r, s.param)
	s.stored.Enclose(&p.Envelope, s.stored.Images(xs), linalg.Term{Line: s.b, Weights: weightsOfB})
	linalg.Gather(t.r, p.Last, t.set)
}

// refreshResidual computes r afresh for a dense A, given all of the current x.
func (t *houdiniTrial) refreshResidual(x linalg.Vector) {
	s := t.whole
	if t.outside.Index != nil || t.hasNonzeroNonbasic() {
		s.a.Apply(t.r, linalg.Scatter(s.denseX, x.Value, x.Index))
	} else {
		t.columnLines.Combine(t.r, t.x)
	}
	kernel.Axpy(t.r, -1, t.b)
}

func (t *houdiniTrial) commit() {
	s := t.whole

	// The points and their residuals.
	s.catchUp(&t.segment, t.rowSet, t.set)
	s.y = t.y
	copy(s.g, s.dualPolytope.Last)
	t.set.put(s.g, t.g)
	s.narrowError = t.narrowError
	if s.isGram() {
		copy(s.r, s.primalPolytope.Last)
	} else {
		copy(s.r, t.r)
	}
	s.coversLastStretch = len(t.set) < len(s.g)

	// The basis.
	s.rows = mapped(t.rows, t.rowSet.original)
	s.rowSign = t.rowSign
	mark(s.binding, s.rows)
	clear(s.active)
	mark(s.active, s.columns)
	s.inverse, t.inverse = t.inverse, s.inverse
	s.updates, s.refinements = t.updates, t.refinements
	s.cachedBasis = nil
	s.inverseWasPoor = false
	s.staleLines = true

	// The certificate.
	s.gap = t.gap
	s.violation = max(t.violation, s.primalViolation(s.r, s.param))
	t.close()
}
