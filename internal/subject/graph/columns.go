package graph

import (
	"context"
	"fmt"
	"math"
	"time"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/parts"
	"gapscope/solvers"
)

// retreat is how many times its own violation an exact x is moved inside the tube.
const retreat = 8

// Solve solves every column.
func (g *Graph) Solve(ctx context.Context, s spec.Settings, watch job.Watch) (*job.Answer, error) {
	answer, _, err := g.solveColumns(ctx, s, nil, watch.Parts)
	return answer, err
}

// Exact solves every column exactly, at the parameter and in the box of s. The estimate is
// that of the answer's [Solution], and progress is that of [job.Watch].
func (g *Graph) Exact(
	ctx context.Context, s spec.Settings, budget *job.Budget, progress func(words string),
) (*job.Answer, *Estimate, error) {
	return g.solveColumns(ctx, g.exactSettings(s), budget, progress)
}

func (g *Graph) exactSettings(s spec.Settings) spec.Settings {
	exact := spec.Settings{Solver: g.Instance.Kind.Path.Solver, Param: s.Param}
	if g.Instance.HasBounds(s) {
		exact.Box = s.Box
	}
	return exact
}

func (g *Graph) solveColumns(
	ctx context.Context, s spec.Settings, budget *job.Budget, progress func(words string),
) (*job.Answer, *Estimate, error) {
	began := time.Now()
	pool := parts.Pool{Threads: budget.Threads(), Progress: progress}
	if !s.Param.Set && !g.Instance.Defaults.Param.Set {
		s.Param = g.guessDelta(ctx, pool)
	}
	ctx, s, err := g.Instance.Prepare(ctx, s, job.Vectors{X: parts.Batch, Y: parts.Batch})
	if err != nil {
		return nil, nil, err
	}
	result, solution, err := g.sumColumns(ctx, s, budget, pool)
	if err != nil {
		return nil, nil, err
	}
	solution.names = g.Instance.RowNames
	answer := &job.Answer{Result: result, Settings: s, Whole: solution}
	if solution.Estimate != nil {
		answer.Figures = g.recovery(solution.Estimate)
	}
	answer.Elapsed = time.Since(began)
	return answer, solution.Estimate, nil
}

// sumColumns solves them under resolved settings. It stops at one that is infeasible.
func (g *Graph) sumColumns(ctx context.Context, s spec.Settings, budget *job.Budget, pool parts.Pool) (solvers.Result, *Solution, error) {
	solve := func(j int) parts.Solved { return g.solveColumn(ctx, s, j, budget) }
	sum := parts.NewSum()
	var columns []solvers.SparseVector
	var solved int
	for j, part := range parts.Each(ctx, pool, "column", g.Variables(), solve) {
		switch {
		case part.Err != nil:
			return solvers.Result{}, nil, fmt.Errorf("%s: %w", g.partName(j), part.Err)
		case part.Status == solvers.Infeasible:
			proof, column := g.hardestProof(ctx, s, j, part.Result, budget, pool)
			return proof, &Solution{Column: column}, nil
		case part.Status == solvers.Optimal:
			solved++
		}
		part.Message = g.partName(j) + ": " + part.Message + job.MissingBound(part.Sample)
		sum.Add(part.Result)
		columns = append(columns, sparse(part.X))
	}
	if solved < g.Variables() && ctx.Err() != nil {
		sum.CutShort(fmt.Sprintf("%s with %s of %s columns solved",
			text.Interruption(ctx.Err()), text.Count(solved), text.Count(g.Variables())))
	}
	solution := new(Solution)
	if sum.Primal < math.Inf(1) {
		solution.Estimate = g.symmetrise(columns, job.SolverNamed(s.Solver).Exact)
	}
	return sum.Result, solution, nil
}

// solveColumn is [parts.Solve] with a remedy for columns of very different sizes. There the
// exact x, once rounded, may lie outside the tube. That of a slightly smaller δ does not,
// and is certified as the starting point of a run at δ itself.
func (g *Graph) solveColumn(ctx context.Context, s spec.Settings, j int, budget *job.Budget) parts.Solved {
	solve := func(s spec.Settings, from *job.Point) parts.Solved {
		return parts.Solve(ctx, g.Instance, s, j, from, budget)
	}
	part := solve(s, nil)
	outside := part.Err == nil && part.Status == solvers.Limit && !(part.Primal < math.Inf(1))
	if !outside || !job.SolverNamed(s.Solver).Exact || ctx.Err() != nil {
		return part
	}
	tighter := s
	tighter.Param.Value = max(0, s.Param.Value-retreat*part.Violation())
	inside := solve(tighter, nil)
	if inside.Err != nil {
		return part
	}
	check := job.For(job.Plain, s)
	check.MaxIter = 1
	checked := solve(check, &job.Point{X: inside.X, Y: part.Y})
	if checked.Status != solvers.Optimal || checked.Iteration > 0 {
		return part
	}
	checked.Iteration = part.Iteration + inside.Iteration
	return checked
}

func sparse(x []float64) (v solvers.SparseVector) {
	for i, value := range x {
		if value != 0 {
			v.Index = append(v.Index, i)
			v.Value = append(v.Value, value)
		}
	}
	return v
}
