package problems

import (
	"context"
	"iter"

	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/model"
	"gapscope/solvers"
)

// withinScaledBall is [withinBall] for F = λ‖x‖₁.
const withinScaledBall = "λR is an objective already reached, so an x with ‖x‖₁ > R is worse, and cannot be the answer"

// withFreeIntercept gives k the form min λ‖x‖₁ + G(Ax), in which the table's design supplies G.
func withFreeIntercept(k *job.Kind) *job.Kind {
	k.Param = "lambda"
	k.Symbol = "λ"
	k.Certify = job.RepairInBall
	k.F = sparsity
	k.F.Symbols = "λ‖x‖₁"
	k.A = predictors
	k.X = coefficients
	k.Larger = "allows more misfit, and so fewer nonzeros"
	k.Harmless = withinScaledBall
	k.Functions = func(_ []float64, lambda float64) (f, g model.Function) { return model.L1{Weight: lambda}, nil }
	return k
}

// withPinball is [withFreeIntercept] for a loss whose G is a [model.Pinball], with the path of that.
func withPinball(k *job.Kind) *job.Kind {
	k.Path = &job.Path{Solver: "houdini", TraceFor: pinballPath, Transposes: true}
	return withFreeIntercept(k)
}

func pinballPath(g samples.InterceptFunction) solvers.PathFunc {
	return func(ctx context.Context, a model.Operator, _ []float64, s solvers.PathSettings) iter.Seq2[solvers.Breakpoint, error] {
		return solvers.PinballPath(ctx, a, g.(model.Pinball), s)
	}
}
