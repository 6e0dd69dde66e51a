package job

import (
	"context"
	"fmt"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// Estimate solves every column of a graph exactly, at the parameter and in the box of s.
// progress is that of [Watch].
func (in *Instance) Estimate(ctx context.Context, s spec.Settings, budget *Budget, progress func(words string)) (*Answer, error) {
	s = spec.Settings{Solver: in.Kind.Path.Solver, Param: s.Param, Box: s.Box}
	if !in.HasBounds(s) {
		s.Box = spec.Box{}
	}
	return in.solveColumns(ctx, in.Subject.(*Graph), s, budget, progress)
}

func (in *Instance) solveColumns(ctx context.Context, g *Graph, s spec.Settings, budget *Budget, progress func(words string)) (*Answer, error) {
	c := crew{budget.threads(), progress}
	if !s.Param.Set && !in.Defaults.Param.Set {
		s.Param = in.guessDelta(ctx, g, c)
	}
	ctx, s, err := in.prepare(ctx, s, vectors{batch, batch})
	if err != nil {
		return nil, err
	}
	answer := &Answer{Settings: s}
	answer.Status = solvers.Optimal
	var columns []solvers.SparseVector
	var solved int
	for j, part := range eachPart(ctx, c, "column", g.columns, func(j int) solvedPart { return in.solveColumn(ctx, s, j, budget) }) {
		if part.err != nil {
			return nil, fmt.Errorf("%s: %w", in.PartName(j), part.err)
		}
		if part.Status == solvers.Infeasible {
			answer.Result, answer.Column = in.blame(ctx, g, s, j, part.Result, budget, c)
			return answer, nil
		}
		if part.Status == solvers.Optimal {
			solved++
		}
		part.Message = in.PartName(j) + ": " + part.Message + advice(part.Sample)
		answer.add(part.Result)
		columns = append(columns, sparse(part.X))
	}
	if solved < g.columns && ctx.Err() != nil {
		answer.cutShort(fmt.Sprintf("%s with %s of %s columns solved", text.Interruption(ctx.Err()), text.Count(solved), text.Count(g.columns)))
	}
	if answer.Primal < math.Inf(1) {
		answer.Estimate = g.symmetrise(columns, SolverNamed(s.Solver).Exact)
		answer.Figures = g.recovery(answer.Estimate)
	}
	return answer, nil
}

// retreat is how many times its own violation an exact x is moved inside the tube.
const retreat = 8

// solveColumn is solvePart with a remedy for columns of very different sizes. There the
// exact x, once rounded, may lie outside the tube. That of a slightly smaller δ does not,
// and is certified as the starting point of a run at δ itself.
func (in *Instance) solveColumn(ctx context.Context, s spec.Settings, j int, budget *Budget) solvedPart {
	part := in.solvePart(ctx, s, j, nil, budget)
	if part.err != nil || part.Status != solvers.Limit || part.Primal < math.Inf(1) || !SolverNamed(s.Solver).Exact || ctx.Err() != nil {
		return part
	}
	tighter, check := s, For(Plain, s)
	tighter.Param.Value, check.MaxIter = max(0, s.Param.Value-retreat*part.Violation()), 1
	inside := in.solvePart(ctx, tighter, j, nil, budget)
	if inside.err != nil {
		return part
	}
	if checked := in.solvePart(ctx, check, j, &Point{inside.X, part.Y}, budget); checked.Status == solvers.Optimal && checked.Iteration == 0 {
		checked.Iteration = part.Iteration + inside.Iteration
		return checked
	}
	return part
}

func sparse(x []float64) (v solvers.SparseVector) {
	for i, value := range x {
		if value != 0 {
			v.Index, v.Value = append(v.Index, i), append(v.Value, value)
		}
	}
	return v
}
