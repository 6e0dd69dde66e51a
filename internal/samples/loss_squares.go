package samples

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/numeric/scaling"
)

// SquaresLoss is a regression that is judged by its squared errors. Standardising centres its target, which fits an intercept.
type SquaresLoss struct {
	// RowBound says that the parameter bounds the error of each row. Otherwise the fit rests on sums of squares.
	RowBound bool
}

// Traits implements [Loss].
func (l SquaresLoss) Traits() Traits {
	return Traits{Path: Linear, LeastSquares: !l.RowBound, RowBound: l.RowBound}
}

// Words implements [Loss].
func (SquaresLoss) Words() Words {
	return Words{
		Error:    "mean squared error",
		RowTitle: "residual Ax − b",
		Row:      residual,
		Glossary: []Definition{{
			Term: "RMS error",
			Meaning: "the root of the mean squared error, in the target's own unit. " +
				"R² is the share of the target's variance that is predicted.",
		}},
	}
}

// Prepare implements [Loss]. Multiplying each row by the root of its weight makes a sum of squares a weighted one.
func (l SquaresLoss) Prepare(d *Design, t Table) {
	if d.Standardize {
		targetMean := d.standardize(t)
		d.targetMean = &targetMean
		d.B = lessMean(t.Target, targetMean)
		if d.ConstantTarget {
			clear(d.B)
		}
	}
	var factors []float64
	if !l.RowBound && t.Weights != nil {
		factors = t.rootWeights()
		d.B = floats.MulTo(make([]float64, len(d.B)), d.B, factors)
	}
	d.setMatrix(t, factors)
}

// Offset implements [Loss]. Centred columns and a centred target need none.
func (SquaresLoss) Offset(*Design, []float64) float64 { return 0 }

// Meter implements [Loss]. The residual is linear between two breakpoints, so the error is a quadratic there.
func (SquaresLoss) Meter(h *HeldOut) Meter {
	meanProduct := func(first, second []float64) float64 {
		return h.Mean(func(i int) float64 { return (first[i] - h.Target[i]) * (second[i] - h.Target[i]) })
	}
	return Meter{
		Baseline: h.fold.variance,
		Measure: func(fit Fit) {
			h.fold.addSquares(fit.Param, meanProduct(h.Scores, h.Scores), meanProduct(h.Scores, h.previous))
		},
	}
}

// addSquares notes the mean square of a fit's residuals, and their mean product with those of the previous fit.
func (f *fold) addSquares(param, square, cross float64) {
	f.loss.addQuadratic(param, square, cross)
	f.squares = f.loss
}

// Scores implements [Loss].
func (SquaresLoss) Scores(v *Validation, param float64) []Score {
	root := func(square float64) string { return text.Figure(math.Sqrt(square), scoreDigits) }
	square, _ := v.ErrorAt(param)
	return []Score{
		{Label: "RMS error", FullLabel: "error on held-out rows", Value: root(square), Note: "root mean square"},
		{Label: "predicting the mean", FullLabel: "predicting the mean", Value: root(v.Baseline)},
		{Label: "R²", FullLabel: "R²", Value: fmt.Sprintf("%.3f", v.ExplainedAt(param)), Note: "on held-out rows"},
	}
}

// Figures implements [Loss].
func (l SquaresLoss) Figures(d *Design, x []float64, _ Table) []Figure {
	// Unless the parameter bounds rows, the weights are in A and B already.
	var weights []float64
	if l.RowBound {
		weights = d.table.Weights
	}
	var misfit, total float64
	for i, fitted := range product(d.A, x) {
		weight := scaling.Weight(weights, i)
		misfit += weight * (fitted - d.B[i]) * (fitted - d.B[i])
		total += weight * d.B[i] * d.B[i]
	}
	return []Figure{{Key: "r_squared", Label: "R²", Value: explained(misfit, total)}}
}
