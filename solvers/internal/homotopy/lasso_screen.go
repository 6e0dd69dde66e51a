package homotopy

import (
	"context"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// ScreenedLasso is [NewLasso], on a working set where that is quicker.
func ScreenedLasso(ctx context.Context, p Problem, team *kernel.Team) Path {
	return trim(p, true, func(p Problem) Path {
		_, n := p.A.Dims()
		return screenLasso(ctx, p, team, lassoRule.forColumns(n))
	})
}

func screenLasso(ctx context.Context, p Problem, team *kernel.Team, policy policy) Path {
	s := &lassoScreener{stored: linalg.NewStored(p.A, team), spare: policy.spare}
	if s.stored == nil || s.stored.Cost() < policy.minStepCost/lassoDiscount {
		return NewLasso(ctx, p, team)
	}
	// The pass that makes the copy in 16 bits gives Aᵀb too.
	var correlation []float64
	if 2*s.stored.Cost() >= policy.minStepCost {
		s.narrow, correlation = linalg.NewNarrow(s.stored, p.B)
	}
	if s.narrow == nil {
		correlation = s.stored.Correlations(p.B)
	}
	s.Lasso = newLasso(ctx, p, team, correlation, s.stored.Norms())
	s.block = linalg.NewGramBlock(s.stored, team)
	return newScreened(s, policy)
}

// lassoScreener is the [screener] of a lasso. Its trials step on the Gram matrix of the working
// set, and its polytope is that of u = (Ax − b)/λ.
type lassoScreener struct {
	*Lasso
	stored linalg.Stored
	block  *linalg.GramBlock
	spare  int
	// madePolytope is nil until it is first used.
	madePolytope *polytope
	// narrow is A in 16 bits, or nil. Outside the last working set, r/λ is that of a u within
	// narrowError of the true one.
	narrow      *linalg.Narrow
	narrowError float64
	// predicted is a guess at r/λ after the next stretch, or nil.
	predicted []float64
	// spareFactor and sparePolyline are storage for a trial.
	spareFactor   linalg.Cholesky
	sparePolyline polyline
	// staleLines is set if the lines are not those of the active columns.
	staleLines bool
}

func (s *lassoScreener) release() { s.stored.Release() }

func (s *lassoScreener) state() *segment { return &s.segment }

// stepCost counts a pass over A, two over the active columns, and the ratio test.
func (s *lassoScreener) stepCost() int {
	pass := s.stored.Cost()
	return pass + min(2*len(s.columns)*len(s.b), pass) + scanCost*len(s.r)
}

func (s *lassoScreener) trialCost(set subset, steps int) int {
	n, k := len(s.r), len(s.columns)
	if len(set) == n {
		// The block serves the rest of the path, and the last stretch may be short.
		return 2 * s.stepCost()
	}
	stepping := steps * (k + 2*scanCost) * len(set)
	verifying := faceCost*n + s.stored.Cost()
	return stretchCost + s.block.Cost(set) + stepping + verifying
}

func (s *lassoScreener) fits(size int) bool { return s.block.Fits(size) }

func (s *lassoScreener) prefersAllColumns() bool {
	return suitsGram(s.stored, len(s.columns), len(s.columns)+2*s.spare)
}

func (s *lassoScreener) needed() []int { return append(slices.Clone(s.columns), s.stop.index) }

func (s *lassoScreener) polytope() *polytope {
	if s.madePolytope == nil {
		s.madePolytope = newPolytope(s.stored.Norms())
	}
	return s.madePolytope
}

func (s *lassoScreener) forecast() []*polytope {
	p := s.polytope()
	if s.predicted == nil {
		p.reset(s.r, s.param)
	} else {
		p.reset(s.predicted, 1)
	}
	p.setClearances(s.tube, certifyTol, nil)
	return []*polytope{p}
}

func (s *lassoScreener) prepareFullStep() {
	if s.staleLines {
		s.lines.Reset(s.columns)
		s.staleLines = false
		s.predicted = nil
	}
	if s.narrowError > 0 {
		s.a.Adjoint(s.r, s.misfit)
		s.narrowError = 0
	}
}

func (s *lassoScreener) dual(x []float64, c Corner) []float64 {
	s.a.Apply(s.denseY, x)
	kernel.Mix(s.denseY, 1/c.Param, s.denseY, -1/c.Param, s.b)
	return s.denseY
}
