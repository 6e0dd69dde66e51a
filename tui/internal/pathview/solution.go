package pathview

import (
	"cmp"

	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/solvers"
)

// Within these distances a value counts as on its wall, and not as beyond it.
const (
	// residualRounding is relative to the first breakpoint's parameter. That has the scale of the
	// data, whose rounding would pass for a violation of a tiny δ.
	residualRounding = 1e-11
	// pullRounding is relative to the largest entry of Aᵀy.
	pullRounding = 1e-9
)

// solution is x at one parameter, with what follows from it.
type solution struct {
	param float64
	x     []float64
	// confined is what the walls at ±param confine, over its weights: Ax − b, or for the lasso
	// Aᵀ(b − Ax). A path in steps has its standings here.
	confined []float64
	// pull is nil until it is asked for. It is that of the y which ends at the parameter pulledBy.
	pull     []float64
	pulledBy float64
	// figures are those of a table that has an intercept.
	figures []job.Figure
}

// solution returns that at the cursor, which is worked out once for each place.
func (v *view) solution() *solution {
	if v.solved.x != nil && v.solved.param == v.param {
		return &v.solved
	}
	in, point := v.instance, v.path.at(v.param)
	_, n := in.A.Dims()
	x := point.lower.X.Dense(n)
	kernel.Mix(x, point.weight, point.upper.X.Dense(n), 1-point.weight, x)
	v.solved = solution{param: v.param, x: x}
	if v.inSteps() {
		v.solved.confined = v.standings(point.lower, x)
	} else {
		confined, weights := in.Residual(v.settings, x), v.widths
		if !v.hasDual() {
			confined, weights = job.NegatedAdjoint(in.A, confined), v.penalty
		}
		weights.divide(confined, v.param, residualRounding*v.path.top())
		v.solved.confined = confined
	}
	if in.Subject.HasIntercept() {
		v.solved.figures = v.figures(point.lower, x)
	}
	return &v.solved
}

// figures are those of x, with labels that fit beside the coefficients.
func (v *view) figures(p *solvers.Breakpoint, x []float64) []job.Figure {
	short := v.c.Subject.Words().ShortLabels
	figures := v.instance.Figures(x)
	for k, figure := range figures {
		figures[k].Label = cmp.Or(short[figure.Key], figure.Label)
		if figure.Key == "intercept" && v.inSteps() {
			figures[k].Value = v.instance.Subject.Intercept(*p)
		}
	}
	return figures
}
