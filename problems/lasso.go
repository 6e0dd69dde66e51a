package problems

import (
	"context"
	"slices"

	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

func lasso() *job.Kind {
	return &job.Kind{
		Name:     "lasso",
		Title:    "the lasso",
		Formula:  "‖x‖₁ + ‖Ax−b‖₂²/(2λ)",
		Param:    "lambda",
		Symbol:   "λ",
		Positive: true,
		Terms: job.Terms{
			Functions: func(b []float64, lambda float64) (f, g model.Function) {
				p := solvers.Lasso(nil, b, lambda)
				return p.F, p.G
			},
			F: sparsity,
			G: job.Part{
				Symbols: "‖Ax−b‖₂²/(2λ)",
				Words:   "a small misfit",
				Meaning: "the sum of the squares of the residual Ax−b, over 2λ",
			},
			A:        predictors,
			X:        coefficients,
			B:        job.Part{Symbols: "b", Words: "the target"},
			Y:        job.Part{Symbols: "y", Words: "a price for each row; at the optimum, the residual over λ"},
			Larger:   "allows more misfit, and so fewer nonzeros",
			Harmless: withinBall,
		},
		Certify: job.RepairInBall,
		Path: &job.Path{
			Solver: "homotopy",
			Trace:  solvers.LassoPath,
			Top:    func(a model.Operator, b []float64) float64 { return kernel.MaxAbs(correlations(a, b)) },
		},
		Loss:      samples.SquaresLoss{},
		IsDefault: func(_ spec.Input, target []float64) bool { return !hasTwoValues(target) },
		Flags:     systemFlags(fitFlags("standardize")...),
		Load:      loadSystem,
		Builtins: append(regressions(), job.Builtin{
			Name:    "mairal-yu",
			Lesson:  "The worst case of Mairal and Yu: p variables, (3ᵖ+1)/2 breakpoints.",
			Size:    5,
			MinSize: 1,
			MaxSize: 6,
			Build:   mairalYu,
		}),
	}
}

func hasTwoValues(values []float64) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) == 2
}

// mairalYu adds one variable at a time, so weak that it enters only after the
// whole path so far; the path then runs back through itself, and out again with
// the signs flipped. With b all ones, column p is 2α above the diagonal and α on
// it, for any α below λ/(2p+1), where λ is the last kink so far ("Complexity
// analysis of the lasso regularization path", 2012).
func mairalYu(in spec.Input) (*job.Instance, error) {
	size := in.Size
	alpha := []float64{1}
	for p := 1; ; p++ {
		a := fill(p, p, func(i, j int) float64 { return alpha[j] * float64(min(2, max(0, j-i+1))) })
		instance, err := system(in, a, slices.Repeat([]float64{1}, p))
		if err != nil || p == size {
			return instance, err
		}
		var kink float64
		for point, err := range solvers.LassoPath(context.Background(), instance.A, instance.B, solvers.PathSettings{}) {
			if err != nil {
				return nil, err
			}
			if point.Param > 0 {
				kink = point.Param
			}
		}
		alpha = append(alpha, kink/float64(2*p+2))
	}
}
