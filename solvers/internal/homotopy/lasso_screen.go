package homotopy

import (
	"context"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// lead is the share of its last move by which u is expected to go on.
const lead = 0.6

// ScreenedLasso is [NewLasso], on a working set where that is quicker.
func ScreenedLasso(ctx context.Context, p Problem, team *kernel.Team) Path {
	return trim(p, true, func(p Problem) Path {
		_, n := p.A.Dims()
		return screenLasso(ctx, p, team, paceFor(n, 1.1, 96, 1<<19))
	})
}

func screenLasso(ctx context.Context, p Problem, team *kernel.Team, pace pace) Path {
	s := &lassoScreener{stored: linalg.NewStored(p.A, team), spare: pace.spare}
	if s.stored == nil || s.stored.Cost() < pace.worthwhile/16 {
		return NewLasso(ctx, p, team)
	}
	var correlation []float64
	// A tall matrix soon has all of its Gram matrix, and then needs no more passes.
	m, n := p.A.Dims()
	if dense, ok := s.stored.(*linalg.Dense); ok && n > m && 2*dense.Cost() >= pace.worthwhile {
		s.narrow, correlation = linalg.NewNarrow(dense, p.B)
	} else {
		correlation = s.stored.Correlations(p.B)
	}
	s.Lasso, s.block = newLasso(ctx, p, team, correlation, s.stored.Norms()), linalg.NewGramBlock(s.stored, team)
	return newScreened(s, pace)
}

// lassoScreener works on the Gram matrix of the working set, and watches u = (Ax − b)/λ.
type lassoScreener struct {
	*Lasso
	stored linalg.Stored
	block  *linalg.GramBlock
	spare  int
	watch  *watch
	narrow *linalg.Narrow
	// Outside the last working set, r/λ is that of a u within blur of the true one.
	blur float64
	// ahead is a guess at r/λ after the next stretch, or nil.
	ahead []float64
	// unused and trail are storage for a trial.
	unused linalg.Cholesky
	trail  trail
	// stale is set if the lines are not those of the active columns.
	stale bool
}

func (s *lassoScreener) release() { s.stored.Release() }

func (s *lassoScreener) state() *segment { return &s.segment }

func (s *lassoScreener) stepCost() int {
	return s.stored.Cost() + min(2*len(s.columns)*len(s.b), 3*s.stored.Cost()) + scanCost*len(s.r)
}

func (s *lassoScreener) cost(set subset, steps int) int {
	n, k := len(s.r), len(s.columns)
	if len(set) == n {
		// The block serves the rest of the path, and the last stretch may be short.
		return 2 * s.stepCost()
	}
	return stretchCost + watchCost*n + s.stored.Cost() + s.block.Cost(set) + steps*(k+2*scanCost)*len(set)
}

func (s *lassoScreener) isComplete() bool {
	return suitsGram(s.stored, len(s.columns), len(s.columns)+2*s.spare)
}

func (s *lassoScreener) needed() []int { return append(slices.Clone(s.columns), s.stop.index) }

func (s *lassoScreener) watching() *watch {
	if s.watch == nil {
		s.watch = newWatch(s.stored.Norms())
	}
	return s.watch
}

func (s *lassoScreener) watches() []*watch {
	w := s.watching()
	if s.ahead == nil {
		w.start(s.r, s.param)
	} else {
		w.start(s.ahead, 1)
	}
	w.measure(s.tube, certified, nil)
	return []*watch{w}
}

func (s *lassoScreener) resume() {
	if s.stale {
		s.lines.Reset(s.columns)
		s.stale, s.ahead = false, nil
	}
	if s.blur > 0 {
		s.a.Adjoint(s.r, s.misfit)
		s.blur = 0
	}
}

func (s *lassoScreener) dual(x []float64, c Corner) []float64 {
	s.a.Apply(s.denseY, x)
	kernel.Mix(s.denseY, 1/c.Param, s.denseY, -1/c.Param, s.b)
	return s.denseY
}

func (s *lassoScreener) try(set subset) trial {
	t := &lassoTrial{whole: s, trail: s.trail[:0], set: set, outside: s.restingOutside(set), Lasso: Lasso{
		segment: s.restrict(set, set), b: s.b, lines: s.block.Choose(set), factor: s.unused, halfway: slices.Clone(s.halfway), squares: s.squares, denseX: make([]float64, len(set)),
	}}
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
	s, w, complete := t.whole, t.whole.watching(), len(t.set) == len(t.whole.r)
	knots := knots(len(corners), t.param == 0, complete)
	if complete {
		s.stored.Gradient(w.Last, s.dMisfit, t.point(t.denseX), s.b)
		copy(t.r, w.Last)
	} else {
		t.multiply(t.misfits(corners, knots))
	}
	if t.squares = kernel.Dot(s.dMisfit, s.dMisfit); !t.certify() || !t.sound(corners) {
		return 0, nil, errRestricted
	} else if complete {
		return 0, nil, nil
	}
	radius := t.trail.radius(knots, t.rounding(), true) + max(s.blur, t.blur)
	return s.watchTube(w, &t.segment, t.set, corners, radius), []*watch{w}, nil
}

// multiply encloses Aᵀu, and computes r afresh.
func (t *lassoTrial) multiply(u [][]float64) {
	s, w, estimated := t.whole, t.whole.watch, false
	if w.start(s.r, s.param); t.param > 0 {
		// The error must be small beside the clearance of the columns that were left out.
		t.blur, estimated = s.narrow.Enclose(&w.Envelope, u, w.cutoff/8)
	}
	if !estimated {
		s.stored.Enclose(&w.Envelope, u)
	}
	if t.param > 0 {
		kernel.Enclose(w.Least, w.Most, w.Last)
		kernel.Mix(w.Last, t.param, w.Last, 0, w.Last)
	}
	if linalg.Gather(t.r, w.Last, t.set); estimated {
		s.narrow.Correlate(t.r, t.set, s.dMisfit)
	}
}

// misfits returns u at the knots, but at λ = 0 just Ax − b. It leaves the last Ax − b in the
// screener's dMisfit.
func (t *lassoTrial) misfits(corners []Corner, knots []int) [][]float64 {
	s, xs, factors, last := t.whole, make([]linalg.Vector, len(knots)), make([]float64, len(knots)), len(knots)-1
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
	s.squares, s.gap, s.violation = t.squares, t.gap, t.violation
	if t.param == 0 {
		s.violation = max(t.violation, s.excess(s.r, s.param))
	}
	s.square, s.spanned, s.halfway, s.stale = nil, nil, t.halfway, true
}
