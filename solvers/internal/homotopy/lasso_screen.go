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
		return screenLasso(ctx, p, team, lassoPace.of(n))
	})
}

func screenLasso(ctx context.Context, p Problem, team *kernel.Team, pace pace) Path {
	s := &lassoScreener{stored: linalg.NewStored(p.A, team), spare: pace.spare}
	if s.stored == nil || s.stored.Cost() < pace.worthwhile/16 {
		return NewLasso(ctx, p, team)
	}
	var correlation []float64
	if 2*s.stored.Cost() >= pace.worthwhile {
		s.narrow, correlation = linalg.NewNarrow(s.stored, p.B)
	}
	if s.narrow == nil {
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
	// narrow may be nil.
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
	return s.stored.Cost() + min(2*len(s.columns)*len(s.b), s.stored.Cost()) + scanCost*len(s.r)
}

func (s *lassoScreener) cost(set subset, steps int) int {
	n, k := len(s.r), len(s.columns)
	if len(set) == n {
		// The block serves the rest of the path, and the last stretch may be short.
		return 2 * s.stepCost()
	}
	return stretchCost + watchCost*n + s.stored.Cost() + s.block.Cost(set) + steps*(k+2*scanCost)*len(set)
}

func (s *lassoScreener) fits(size int) bool { return s.block.Fits(size) }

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
