package problems

import (
	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/model"
)

func dantzig() *job.Kind {
	return withinTube(&job.Kind{
		Name:    "dantzig",
		Title:   "the Dantzig selector",
		Formula: "‖x‖₁ subject to ‖Aᵀ(Ax−b)‖∞ ≤ δ",
		Param:   "delta",
		Symbol:  "δ",
		Terms: job.Terms{
			G: job.Part{
				Symbols: "‖Ax−b‖∞ ≤ δ",
				Words:   "leave no correlation over δ",
				Meaning: "Ax−b has each column's correlation with the misfit Xx−t, and none is larger than δ; " + maxNorm,
			},
			A: job.Part{
				Symbols: "XᵀX",
				Words:   "correlations",
				Meaning: "those of the table X's columns with each other; it has a row and a column for each",
			},
			X: coefficients,
			B: job.Part{Symbols: "b", Words: "Xᵀt, each column's correlation with the target t"},
			Y: job.Part{Symbols: "y", Words: "a price for each row of A"},
		},
		Transform: func(in *job.Instance) {
			in.B = correlations(in.A, in.B)
			in.A = model.NewGram(in.A)
			in.RowNames = in.ColumnNames
		},
		// Least squares meets the constraint.
		Feasible: true,
		Loss:     samples.SquaresLoss{},
		Program:  true,
		Flags:    systemFlags(fitFlags("standardize")...),
		Load:     loadSystem,
		Builtins: regressions(),
	})
}

// correlations returns Aᵀb.
func correlations(a model.Operator, b []float64) []float64 {
	_, n := a.Dims()
	atb := make([]float64, n)
	a.Adjoint(atb, b)
	return atb
}
