package problems

import (
	"gapscope/internal/core/job"
	"gapscope/model"
)

func dantzig() *job.Kind {
	return withinTube(&job.Kind{
		Name: "dantzig", Title: "the Dantzig selector", Formula: "‖x‖₁ subject to ‖Aᵀ(Ax−b)‖∞ ≤ δ", Param: "delta", Symbol: "δ",
		Terms: job.Terms{
			G: job.Part{Symbols: "‖Aᵀ(Ax−b)‖∞ ≤ δ", Words: "no column correlates with the misfit by more than δ"},
			A: job.Part{Symbols: "AᵀA", Words: "the correlations of the columns"},
		},
		Transform: func(in *job.Instance) {
			in.A, in.B, in.RowNames = model.NewGram(in.A), correlations(in.A, in.B), in.ColumnNames
		},
		// Least squares meets the constraint.
		Feasible: true,
		Loss:     &job.Loss{}, Program: true,
		Flags: systemFlags("standardize"), Load: loadSystem, Builtins: regressions(),
	})
}

// correlations returns Aᵀb.
func correlations(a model.Operator, b []float64) []float64 {
	_, n := a.Dims()
	atb := make([]float64, n)
	a.Adjoint(atb, b)
	return atb
}
