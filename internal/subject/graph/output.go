package graph

import (
	"context"
	"errors"
	"slices"

	"gapscope/internal/job"
	"gapscope/internal/spec"
)

// Solution is the [job.Whole] of a graph.
type Solution struct {
	// Estimate is nil until every column has a feasible point.
	Estimate *Estimate
	// Column is the one that the answer's Y proves infeasible, if that is its status.
	Column int
	names  []string
}

// Output is the estimate's matrix. A sheet has the names along its top and down its
// side, around an empty corner as R and pandas write it.
func (s *Solution) Output() *job.Output {
	if s.Estimate == nil {
		return nil
	}
	n, dense := len(s.names), s.Estimate.Dense()
	return &job.Output{
		Extensions: job.ArrayExtensions(),
		Array:      func() ([]int, []float64) { return []int{n, n}, dense },
		Sheet: job.Sheet{
			Header: append([]string{""}, s.names...),
			Label:  func(i int) string { return s.names[i] },
			Rows:   slices.Chunk(dense, n),
		},
	}
}

// export gives the exact estimate.
func (g *Graph) export(ctx context.Context, s spec.Settings) (*job.Output, error) {
	answer, estimate, err := g.Exact(ctx, s, nil, nil)
	if err != nil {
		return nil, err
	}
	if estimate == nil {
		return nil, errors.New("there is no estimate to save: " + answer.Message)
	}
	return answer.Whole.Output(), nil
}
