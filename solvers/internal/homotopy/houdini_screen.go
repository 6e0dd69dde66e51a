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
		_, n := p.A.Dims()
		pace := densePace.of(n)
		if _, isGram := p.A.(*model.Gram); isGram {
			pace = gramPace.of(n)
		}
		return screenHoudini(ctx, p, team, pace)
	})
}

func screenHoudini(ctx context.Context, p Problem, team *kernel.Team, pace pace) Path {
	s := &houdiniScreener{pace: pace}
	gram, isGram := p.A.(*model.Gram)
	if _, n := p.A.Dims(); isGram {
		s.stored = linalg.NewStored(gram.Factor(), team)
	} else if s.dense = linalg.NewDense(p.A, team); s.dense != nil && n >= leftOut*pace.spare {
		s.stored = s.dense
	}
	switch {
	case s.stored == nil || s.stored.Cost() < pace.worthwhile:
		return NewHoudini(ctx, p, team)
	case isGram:
		s.Houdini, s.block = NewHoudini(ctx, p, team), linalg.NewGramBlock(s.stored, team)
		s.narrow, _ = linalg.NewNarrow(s.stored, nil)
	default:
		s.Houdini = newHoudini(ctx, p, team, s.stored.Norms())
	}
	return newScreened(s, pace)
}

// houdiniScreener leaves out columns of a dense A, and watches y. If A is XᵀX, it leaves out the
// same rows too, and watches Xy and Xx/δ.
type houdiniScreener struct {
	*Houdini
	pace
	// stored is A, and then dense too, or X if there is a block.
	stored linalg.Stored
	dense  *linalg.Dense
	block  *linalg.GramBlock
	// narrow is that of X, or nil. Outside the last working set, g is that of an Xy within blur of the true one.
	narrow *linalg.Narrow
	blur   float64
	// ofColumns and ofRows are made on first use. They are current if they cover the last stretch.
	ofColumns, ofRows *watch
	current           bool
	// unused and the trails are storage for a trial.
	unused         linalg.Inverse
	primals, duals trail
	// stale is set if the lines are not those of the active rows and columns.
	stale bool
}

func (s *houdiniScreener) release() { s.stored.Release() }

func (s *houdiniScreener) state() *segment { return &s.segment }

// lines is what a step reads for each column: the active rows, and of XᵀX the active columns too.
func (s *houdiniScreener) lines() int {
	if s.block == nil {
		return len(s.columns) + scanCost
	}
	return 2 * (len(s.columns) + scanCost)
}

func (s *houdiniScreener) stepCost() int {
	if s.block == nil {
		return s.lines() * len(s.g)
	}
	// Every other step makes a line, which is a pass over X.
	return s.stored.Cost()/2 + s.lines()*len(s.g)
}

func (s *houdiniScreener) cost(set subset, steps int) int {
	n, stepping := len(s.g), steps*s.lines()*len(set)
	if s.block == nil {
		return stretchCost + watchCost*n + 2*s.stepCost() + 16*len(s.columns)*len(set) + stepping
	} else if len(set) == n {
		return 4 * s.stepCost()
	}
	return stretchCost + 2*watchCost*n + 3*s.stored.Cost() + s.block.Cost(set) + stepping
}

func (s *houdiniScreener) fits(size int) bool { return s.block == nil || s.block.Fits(size) }

func (s *houdiniScreener) isComplete() bool {
	return s.block != nil && suitsGram(s.stored, len(s.columns), 2*len(s.columns)+3*s.spare)
}

func (s *houdiniScreener) needed() []int {
	needed := slices.Clone(s.columns)
	if s.block != nil {
		needed = append(append(needed, s.rows...), s.stop.index)
	}
	return needed
}

func (s *houdiniScreener) watching() []*watch {
	if s.ofColumns == nil {
		s.ofColumns = newWatch(s.stored.Norms())
		if s.block != nil {
			s.ofRows = newWatch(s.stored.Norms())
		}
	}
	if s.block == nil {
		return []*watch{s.ofColumns}
	}
	return []*watch{s.ofColumns, s.ofRows}
}

func (s *houdiniScreener) watches() []*watch {
	watches := s.watching()
	if !s.current {
		s.ofColumns.start(s.g, 1)
		s.measureColumns()
	}
	if s.block != nil {
		s.ofRows.start(s.r, s.param)
		s.ofRows.measure(s.tube, certified, nil)
	}
	return watches
}

func (s *houdiniScreener) resume() {
	s.current = false
	if s.stale {
		s.rowLines.Reset(s.rows)
		s.columnLines.Reset(s.columns)
		s.rowLines.Combine(s.g, s.y)
		s.stale, s.blur = false, 0
	}
}

func (s *houdiniScreener) dual(_ []float64, c Corner) []float64 {
	return linalg.Scatter(s.denseY, c.Y.Value, c.Y.Index)
}
