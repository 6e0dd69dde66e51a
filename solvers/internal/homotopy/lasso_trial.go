package homotopy

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// lassoTrial is a [Lasso] on a working set, whose lines are those of the set's Gram matrix.
type lassoTrial struct {
	Lasso
	whole *lassoScreener
	set   subset
	// outside has the entries of x outside the set that are not zero.
	outside linalg.Vector
	// visited has x and r at each breakpoint so far.
	visited polyline
	// narrowError is what the screener's will be.
	narrowError float64
}

func (s *lassoScreener) newTrial(set subset) trial {
	t := &lassoTrial{
		Lasso: Lasso{
			segment:       s.restrict(set, set),
			b:             s.b,
			lines:         s.block.Choose(s.ctx, set),
			factor:        s.spareFactor,
			forwardSlopes: slices.Clone(s.forwardSlopes),
			misfitSquared: s.misfitSquared,
			denseX:        make([]float64, len(set)),
		},
		whole:   s,
		set:     set,
		outside: s.nonzeroOutside(set),
		visited: s.sparePolyline[:0],
	}
	// The tube is the band of the slopes, and changes with them.
	t.tube = t.slopes
	if s.narrowError > 0 {
		// Columns that are new to the set need their exact r.
		s.narrow.Correlate(t.r, set, s.misfit)
	}
	t.factor.CopyFrom(&s.factor)
	t.lines.Reset(t.columns)
	mark(t.binding, t.columns)
	t.recordVertex()
	return t
}

func (t *lassoTrial) recordVertex() { t.visited.add(t.param, t.point(t.denseX), t.r) }

func (t *lassoTrial) recordCorner() Corner {
	t.recordVertex()
	c := t.Corner()
	c.extend(t.set, t.set, t.outside)
	return c
}

func (t *lassoTrial) close() {
	t.whole.spareFactor = t.factor
	t.whole.sparePolyline = t.visited
}

// verify leaves the last Ax − b in the screener's dMisfit, for commit.
func (t *lassoTrial) verify(corners []Corner) (doubtful int, polytopes []*polytope, err error) {
	s := t.whole
	p := s.polytope()
	complete := len(t.set) == len(s.r)
	knots := chooseKnots(len(corners), t.param == 0, complete)

	// The last breakpoint is certified again, with r from A itself.
	if complete {
		s.stored.Gradient(p.Last, s.dMisfit, t.point(t.denseX), s.b)
		copy(t.r, p.Last)
	} else {
		t.encloseResiduals(p, t.dualsAtKnots(corners, knots))
	}
	t.misfitSquared = kernel.Dot(s.dMisfit, s.dMisfit)
	if !t.certify() || !t.survivesGramRounding(corners) {
		return 0, nil, errRestricted
	}
	if complete {
		return 0, nil, nil
	}
	radius := t.visited.radius(knots, t.residualRounding(), true) + max(s.narrowError, t.narrowError)
	return s.countDoubtfulRows(p, &t.segment, t.set, corners, radius), []*polytope{p}, nil
}

// survivesGramRounding reports whether the breakpoints are certified even if the Gram matrix has its
// worst rounding, which gets into r as x moves.
func (t *lassoTrial) survivesGramRounding(corners []Corner) bool {
	moved := make([]float64, len(t.set))
	for k, c := range corners {
		kernel.Mix(moved, 1, t.visited[k+1].v, -1, t.visited[0].v)
		worst := t.whole.stored.Rounding() * linalg.SumOfSizes(moved, t.columnScale)
		allowed := (certifyTol - c.Violation) * min(t.xSize, t.dataXSize)
		if !(worst <= allowed) {
			return false
		}
	}
	return true
}

// dualsAtKnots returns a column u for each knot, but at λ = 0 just Ax − b. It leaves the last Ax − b in the
// screener's dMisfit.
func (t *lassoTrial) dualsAtKnots(corners []Corner, knots []int) [][]float64 {
	s := t.whole
	xs := make([]linalg.Vector, len(knots))
	factors := make([]float64, len(knots))
	for k, knot := range knots {
		xs[k] = corners[knot-1].X
		factors[k] = 1 / corners[knot-1].Param
	}
	last := len(knots) - 1
	if t.param == 0 {
		factors[last] = 1
	}
	u := s.stored.Images(xs)
	for i, row := range u {
		s.dMisfit[i] = row[last] - s.b[i]
		for k, factor := range factors {
			row[k] = (row[k] - s.b[i]) * factor
		}
	}
	return u
}

// encloseResiduals makes the envelope that of r/λ = Aᵀu, at the start and the knots. It leaves the last
// r in p.Last, and computes the trial's afresh.
func (t *lassoTrial) encloseResiduals(p *polytope, u [][]float64) {
	s := t.whole
	p.reset(s.r, s.param)
	t.narrowError = p.encloseProducts(s.stored, s.narrow, u, t.param == 0)
	if t.param > 0 {
		kernel.Enclose(p.Least, p.Most, p.Last)
		kernel.Mix(p.Last, t.param, p.Last, 0, p.Last)
	}
	linalg.Gather(t.r, p.Last, t.set)
	if t.narrowError > 0 {
		s.narrow.Correlate(t.r, t.set, s.dMisfit)
	}
}

func (t *lassoTrial) commit() {
	// extrapolation is the share of its last move by which u is expected to go on.
	const extrapolation = 0.6
	s := t.whole
	lastR := s.polytope().Last
	if !t.Done() && len(t.set) < len(s.r) {
		s.predicted = linalg.Resize(s.predicted, len(s.r))
		kernel.Mix(s.predicted, (1+extrapolation)/t.param, lastR, -extrapolation/s.param, s.r)
	}

	// The point and its residuals.
	s.catchUp(&t.segment, t.set, t.set)
	copy(s.r, lastR)
	t.set.put(s.r, t.r)
	s.narrowError = t.narrowError
	s.misfit, s.dMisfit = s.dMisfit, s.misfit
	s.misfitSquared = t.misfitSquared

	// The basis.
	mark(s.binding, s.columns)
	s.factor, t.factor = t.factor, s.factor
	s.forwardSlopes = t.forwardSlopes
	s.cachedBasis = nil
	s.dependent = nil
	s.staleLines = true

	// The certificate.
	s.gap = t.gap
	s.violation = t.violation
	if t.param == 0 {
		s.violation = max(t.violation, s.primalViolation(s.r, s.param))
	}
	t.close()
}
