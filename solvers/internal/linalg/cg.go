package linalg

import (
	"context"

	"gapscope/internal/numeric/cg"
	"gapscope/model"
)

// ridgeLimits may be loose: ADMM starts each solve from the last one, so the errors die with the steps of the method itself.
var ridgeLimits = cg.Limits{Steps: 500, Reduction: 1e-3}

// conjugateGradients is the Ridge for an operator too large to factor.
func conjugateGradients(ctx context.Context, a model.Operator, shift float64) Ridge {
	solver := cg.New(a, shift)
	return func(x, r []float64) { solver.Solve(ctx, x, r, ridgeLimits) }
}
