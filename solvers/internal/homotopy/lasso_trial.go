package homotopy

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

func (s *lassoScreener) try(set subset) trial {
	t := &lassoTrial{whole: s, trail: s.trail[:0], set: set, outside: s.restingOutside(set), Lasso: Lasso{
		segment: s.restrict(set, set), b: s.b, lines: s.block.Choose(s.ctx, set),
		factor: s.unused, halfway: slices.Clone(s.halfway), squares: s.squares, denseX: make([]float64, len(set)),
	}}
	// The tube is the band of the slopes, and changes with them.
	t.tube = t.slopes
	if s.blur > 0 {
		s.narrow.Correlate(t.r, set, s.misfit)
	}
	t.factor.CopyFrom(&s.factor)
	t.lines.Reset(t.columns)
	mark(t.held, t.columns)
	t.record()
	return t
}

// lassoTrial is a [Lasso] whose lines are those of a Gram matrix.
type lassoTrial struct {
	Lasso
	whole   *lassoScreener
	set     subset
	outside linalg.Vector
	trail   trail
	// blur is what the screener's will be.
	blur float64
}

func (t *lassoTrial) record() { t.trail.add(t.param, t.point(t.denseX), t.r) }

func (t *lassoTrial) note() Corner {
	t.record()
	c := t.Corner()
	c.widen(t.set, t.set, t.outside)
	return c
}

func (t *lassoTrial) close() { t.whole.unused, t.whole.trail = t.factor, t.trail }

// sound reports whether the corners are certified even if the Gram matrix has its worst rounding,
// which r takes up as x moves.
func (t *lassoTrial) sound(corners []Corner) bool {
	way := make([]float64, len(t.set))
	for k, c := range corners {
		kernel.Mix(way, 1, t.trail[k+1].v, -1, t.trail[0].v)
		if !(t.whole.stored.Rounding()*linalg.SumOfSizes(way, t.columnScale) <= (certified-c.Violation)*min(t.reach, t.dataReach)) {
			return false
		}
	}
	return true
}

func (t *lassoTrial) verify(corners []Corner) (near int, in []*watch, err error) {
	s := t.whole
	w := t.whole.watching()
	complete := len(t.set) == len(t.whole.r)
	knots := knots(len(corners), t.param == 0, complete)
	if complete {
		s.stored.Gradient(w.Last, s.dMisfit, t.point(t.denseX), s.b)
		copy(t.r, w.Last)
	} else {
		t.multiply(t.misfits(corners, knots))
	}
	t.squares = kernel.Dot(s.dMisfit, s.dMisfit)
	if !t.certify() || !t.sound(corners) {
		return 0, nil, errRestricted
	} else if complete {
		return 0, nil, nil
	}
	radius := t.trail.radius(knots, t.rounding(), true) + max(s.blur, t.blur)
	return s.watchTube(w, &t.segment, t.set, corners, radius), []*watch{w}, nil
}

// multiply encloses Aᵀu, and computes r afresh.
func (t *lassoTrial) multiply(u [][]float64) {
	s, w := t.whole, t.whole.watch
	w.start(s.r, s.param)
	t.blur = w.enclose(s.stored, s.narrow, u, t.param == 0)
	if t.param > 0 {
		kernel.Enclose(w.Least, w.Most, w.Last)
		kernel.Mix(w.Last, t.param, w.Last, 0, w.Last)
	}
	linalg.Gather(t.r, w.Last, t.set)
	if t.blur > 0 {
		s.narrow.Correlate(t.r, t.set, s.dMisfit)
	}
}

// misfits returns u at the knots, but at λ = 0 just Ax − b. It leaves the last Ax − b in the
// screener's dMisfit.
func (t *lassoTrial) misfits(corners []Corner, knots []int) [][]float64 {
	s := t.whole
	xs := make([]linalg.Vector, len(knots))
	factors := make([]float64, len(knots))
	last := len(knots) - 1
	for k, at := range knots {
		xs[k], factors[k] = corners[at-1].X, 1/corners[at-1].Param
	}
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

func (t *lassoTrial) commit() {
	s := t.whole
	if !t.Done() && len(t.set) < len(s.r) {
		s.ahead = linalg.Resize(s.ahead, len(s.r))
		kernel.Mix(s.ahead, (1+lead)/t.param, s.watch.Last, -lead/s.param, s.r)
	}
	s.adopt(&t.segment, t.set, t.set)
	mark(s.held, s.columns)
	copy(s.r, s.watch.Last)
	t.set.put(s.r, t.r)
	s.misfit, s.dMisfit, s.blur = s.dMisfit, s.misfit, t.blur
	s.factor, t.factor = t.factor, s.factor
	t.close()
	s.squares = t.squares
	s.gap = t.gap
	s.violation = t.violation
	if t.param == 0 {
		s.violation = max(t.violation, s.excess(s.r, s.param))
	}
	s.square = nil
	s.spanned = nil
	s.halfway = t.halfway
	s.stale = true
}
