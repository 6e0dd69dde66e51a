package homotopy

import (
	"context"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// ScreenedHoudini is [NewHoudini], on a working set where that is quicker.
func ScreenedHoudini(ctx context.Context, p Problem, team *kernel.Team) Path {
	return trim(p, false, func(p Problem) Path {
		rule := denseRule
		if _, isGram := p.A.(*model.Gram); isGram {
			rule = gramRule
		}
		_, n := p.A.Dims()
		return screenHoudini(ctx, p, team, rule.forColumns(n))
	})
}

func screenHoudini(ctx context.Context, p Problem, team *kernel.Team, policy policy) Path {
	s := &houdiniScreener{policy: policy}
	gram, isGram := p.A.(*model.Gram)
	if isGram {
		s.stored = linalg.NewStored(gram.Factor(), team)
	} else {
		s.dense = linalg.NewDense(p.A, team)
		if _, n := p.A.Dims(); s.dense != nil && n >= columnsPerSpare*policy.spare {
			s.stored = s.dense
		}
	}
	switch {
	case s.stored == nil || s.stored.Cost() < policy.minStepCost:
		return NewHoudini(ctx, p, team)
	case isGram:
		s.Houdini = NewHoudini(ctx, p, team)
		s.block = linalg.NewGramBlock(s.stored, team)
		s.narrow, _ = linalg.NewNarrow(s.stored, nil)
	default:
		s.Houdini = newHoudini(ctx, p, team, s.stored.Norms())
	}
	return newScreened(s, policy)
}

// houdiniScreener is the [screener] of a [Houdini]. Of a dense A it leaves out columns, and has a polytope
// for y. If A is XᵀX it leaves out the same rows too, and has polytopes for Xy and Xx/δ.
type houdiniScreener struct {
	*Houdini
	policy
	// For a dense A, stored and dense are both A. For XᵀX, stored is X and there is a block.
	stored linalg.Stored
	dense  *linalg.Dense
	block  *linalg.GramBlock
	// narrow is X in 16 bits, or nil. Outside the last working set, g is that of an Xy within
	// narrowError of the true one.
	narrow      *linalg.Narrow
	narrowError float64
	// The polytopes of the constraints on g and on r are made on first use.
	dualPolytope, primalPolytope *polytope
	// coversLastStretch is set if the dual one has the clearances of the stretch that ended here.
	coversLastStretch bool
	// spareInverse is storage for a trial, and primals and duals have its x and y at each breakpoint.
	spareInverse   linalg.Inverse
	primals, duals polyline
	// staleLines is set if the lines are not those of the active rows and columns.
	staleLines bool
}

func (s *houdiniScreener) isGram() bool { return s.block != nil }

func (s *houdiniScreener) release() { s.stored.Release() }

func (s *houdiniScreener) state() *segment { return &s.segment }

// costPerColumn is what a step reads for each column: the active rows, and of XᵀX the active columns too.
func (s *houdiniScreener) costPerColumn() int {
	if s.isGram() {
		return 2 * (len(s.columns) + scanCost)
	}
	return len(s.columns) + scanCost
}

func (s *houdiniScreener) stepCost() int {
	cost := s.costPerColumn() * len(s.g)
	if s.isGram() {
		// Every other step makes a line of XᵀX, which is a pass over X.
		cost += s.stored.Cost() / 2
	}
	return cost
}

func (s *houdiniScreener) trialCost(set subset, steps int) int {
	n := len(s.g)
	stepping := steps * s.costPerColumn() * len(set)
	switch {
	case !s.isGram():
		verifying := faceCost*n + 2*s.stepCost()
		return stretchCost + gatherCost*len(s.columns)*len(set) + stepping + verifying
	case len(set) == n:
		// The block serves the rest of the path, and the last stretch may be short.
		return 4 * s.stepCost()
	}
	verifying := 2*faceCost*n + 3*s.stored.Cost()
	return stretchCost + s.block.Cost(set) + stepping + verifying
}

func (s *houdiniScreener) fits(size int) bool { return !s.isGram() || s.block.Fits(size) }

func (s *houdiniScreener) prefersAllColumns() bool {
	return s.isGram() && suitsGram(s.stored, len(s.columns), 2*len(s.columns)+3*s.spare)
}

func (s *houdiniScreener) needed() []int {
	needed := slices.Clone(s.columns)
	if s.isGram() {
		needed = append(needed, s.rows...)
		needed = append(needed, s.stop.index)
	}
	return needed
}

func (s *houdiniScreener) polytopes() []*polytope {
	if s.dualPolytope == nil {
		s.dualPolytope = newPolytope(s.stored.Norms())
		if s.isGram() {
			s.primalPolytope = newPolytope(s.stored.Norms())
		}
	}
	if s.isGram() {
		return []*polytope{s.dualPolytope, s.primalPolytope}
	}
	return []*polytope{s.dualPolytope}
}

func (s *houdiniScreener) forecast() []*polytope {
	polytopes := s.polytopes()
	if !s.coversLastStretch {
		s.dualPolytope.reset(s.g, 1)
		s.setDualClearances()
	}
	if s.isGram() {
		s.primalPolytope.reset(s.r, s.param)
		s.primalPolytope.setClearances(s.tube, certifyTol, nil)
	}
	return polytopes
}

// setDualClearances allows for the share of its unit up to which a column counts as active.
func (s *houdiniScreener) setDualClearances() {
	s.dualPolytope.setClearances(s.slopes, certifyTol, s.slopeUnit)
}

func (s *houdiniScreener) prepareFullStep() {
	s.coversLastStretch = false
	if s.staleLines {
		s.rowLines.Reset(s.rows)
		s.columnLines.Reset(s.columns)
		s.staleLines = false
		s.rowLines.Combine(s.g, s.y)
		s.narrowError = 0
	}
}

func (s *houdiniScreener) dual(_ []float64, c Corner) []float64 {
	return linalg.Scatter(s.denseY, c.Y.Value, c.Y.Index)
}
