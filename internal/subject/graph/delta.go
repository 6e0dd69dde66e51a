package graph

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/parts"
	"gapscope/solvers"
)

// mostNoise caps the default δ of a graph with few samples. At δ = 1 its estimate is zero.
const mostNoise = 0.5

// UsualSamples stands in for the number of samples behind a Σ that is given.
const UsualSamples = 200

// DefaultParam implements [job.Solvable]. It takes one thread, since the caller may have one turn of a budget.
func (g *Graph) DefaultParam(ctx context.Context) spec.Number {
	return g.guessDelta(ctx, parts.Pool{Threads: 1})
}

// guessDelta picks √(log n / m), the sampling error of the correlations of n
// columns over m rows, or more if some column needs that.
func (g *Graph) guessDelta(ctx context.Context, pool parts.Pool) spec.Number {
	return g.Instance.Guess(ctx, func() float64 {
		noise := math.Sqrt(math.Log(float64(g.Variables())) / float64(cmp.Or(g.samples, UsualSamples)))
		delta := text.Round(min(mostNoise, noise), 2)
		if column, least := g.hardest(ctx, delta, nil, pool); column >= 0 {
			return clearOf(least)
		}
		return delta
	})
}

// clearOf returns a round δ a little above the smallest feasible one, where x is large
// and erratic.
func clearOf(least float64) float64 {
	delta := least + job.DefaultShare*(1-least)
	for digits := 2; digits < 16; digits++ {
		if round := text.Round(delta, digits); round > least && round < 1 {
			return round
		}
	}
	return delta
}

// hardest returns the column whose smallest feasible δ is the largest, and that δ. The
// column is −1 if none is known to be infeasible at delta.
func (g *Graph) hardest(ctx context.Context, delta float64, budget *job.Budget, pool parts.Pool) (column int, least float64) {
	if j := slices.Index(g.deviation, 0); j >= 0 {
		return j, 1
	}
	column, least = -1, delta
	// least rises between batches, and no path needs to go below it.
	follow := func(j int) (end float64) {
		budget.During(ctx, func() { end = g.pathEnd(ctx, j, least) })
		return end
	}
	for j, end := range parts.Each(ctx, pool, "finding a feasible δ, column", g.Variables(), follow) {
		if end > least {
			column, least = j, end
		}
	}
	return column, least
}

// pathEnd returns the δ at which a column's path cannot go on, or 0 if it reaches the target.
func (g *Graph) pathEnd(ctx context.Context, column int, target float64) float64 {
	in := g.Instance
	var last float64
	for p, err := range in.Kind.Path.Trace(ctx, in.A, g.rhs(column), solvers.PathSettings{Target: target, Threads: 1}) {
		if err == nil {
			last = p.Param
		} else if errors.Is(err, solvers.ErrInfeasible) || errors.Is(err, solvers.ErrPrecision) {
			return last
		}
	}
	return 0
}

// hardestProof is for a graph whose column j has proved infeasible. It returns the proof for the
// column that needs the largest δ, so that one change of δ mends them all.
func (g *Graph) hardestProof(
	ctx context.Context, s spec.Settings, j int, proof solvers.Result, budget *job.Budget, pool parts.Pool,
) (_ solvers.Result, column int) {
	if in := g.Instance; !in.HasBounds(s) {
		hardest, least := g.hardest(ctx, s.Param.Value, budget, pool)
		if hardest >= 0 && ctx.Err() == nil {
			exact := spec.Settings{Solver: in.Kind.Path.Solver, Param: s.Param, Tol: s.Tol}
			part := parts.Solve(ctx, in, exact, hardest, nil, budget)
			if part.Status == solvers.Infeasible {
				j, proof = hardest, part.Result
			}
			proof.Message += "; δ = " + text.Number(clearOf(least), 15) + " suits every column"
		}
	}
	if g.deviation[j] == 0 {
		proof.Message = "it is constant, so the smallest feasible δ is 1; remove it, or give the file with --data, which leaves it out"
	}
	proof.Message = g.partName(j) + ": " + proof.Message
	return proof, j
}
