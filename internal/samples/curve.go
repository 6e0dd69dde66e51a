package samples

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
)

// Two errors, and two parameters, are a tie up to these relative differences.
const sameError, sameParam = 1e-12, 1e-11

// curve is the error on one fold's held-out rows, as the parameter falls.
type curve struct {
	// values[k] is the error at params[k]. Without cross, it holds from there up to
	// params[k−1]. With cross, the residual r is linear in between, and the error is the
	// quadratic given by the mean squares and by cross[k], the mean of rₖ₋₁·rₖ.
	params, values, cross []float64
}

func (c *curve) add(param, value float64) {
	c.params, c.values = append(c.params, param), append(c.values, value)
}

func (c *curve) at(param float64) float64 {
	k := sort.Search(len(c.params), func(k int) bool { return c.params[k] <= param })
	if k == 0 || k == len(c.params) || c.cross == nil {
		return c.values[min(k, len(c.params)-1)]
	}
	t := (c.params[k-1] - param) / (c.params[k-1] - c.params[k])
	return (1-t)*(1-t)*c.values[k-1] + 2*t*(1-t)*c.cross[k] + t*t*c.values[k]
}

// mean returns the mean of a figure of each fold, and its standard error.
func (v *Validation) mean(of func(f *fold) float64) (mean, standardError float64) {
	each := make([]float64, len(v.folds))
	for k := range v.folds {
		each[k] = of(&v.folds[k])
	}
	mean, deviation := stat.MeanStdDev(each, v.foldWeights)
	return mean, stat.StdErr(deviation, float64(len(each)))
}

// ErrorAt returns the mean error of the folds at a parameter, and its standard error.
func (v *Validation) ErrorAt(param float64) (mean, standardError float64) {
	return v.mean(func(f *fold) float64 { return f.loss.at(param) })
}

// ExplainedAt returns the R² of a regression on the held-out rows.
func (v *Validation) ExplainedAt(param float64) float64 {
	misfit, _ := v.mean(func(f *fold) float64 { return f.squares.at(param) })
	total, _ := v.mean(func(f *fold) float64 { return f.variance })
	return explained(misfit, total)
}

// minimise tabulates the mean error at v.Params, and chooses from it. If ctx ends, the
// choice means nothing.
func (v *Validation) minimise(ctx context.Context) {
	inSteps := v.folds[0].loss.cross == nil
	if inSteps {
		// Between two roundings of one parameter, some folds have jumped and others have not.
		v.Params = slices.CompactFunc(v.Params, func(a, b float64) bool { return math.Abs(a-b) <= sameParam*max(a, b) })
	}
	for _, param := range v.Params {
		if ctx.Err() != nil {
			return
		}
		mean, spread := v.ErrorAt(param)
		v.Errors, v.Spreads = append(v.Errors, mean), append(v.Spreads, spread)
	}
	if inSteps {
		v.chooseStep()
	} else {
		v.chooseVertex(ctx)
	}
}

// chooseVertex is for an error that is one convex quadratic between two parameters, so that
// three values fix it.
func (v *Validation) chooseVertex(ctx context.Context) {
	// points are the parameters and the vertices between them; the error is
	// monotone from each to the next.
	var points, errors []float64
	for k, param := range v.Params {
		if k > 0 && ctx.Err() == nil {
			middle, _ := v.ErrorAt((param + v.Params[k-1]) / 2)
			bend := v.Errors[k-1] - 2*middle + v.Errors[k]
			if t := 0.5 + (v.Errors[k-1]-v.Errors[k])/(4*bend); bend > 0 && t > 0 && t < 1 {
				vertex := max(param, v.Params[k-1]+t*(param-v.Params[k-1]))
				least, _ := v.ErrorAt(vertex)
				points, errors = append(points, vertex), append(errors, least)
			}
		}
		points, errors = append(points, param), append(errors, v.Errors[k])
	}
	v.Param = points[max(0, slices.Index(errors, slices.Min(errors)))]
	v.Error, v.StandardError = v.ErrorAt(v.Param)
	good := func(mean float64) bool { return mean <= v.Error+v.StandardError }
	k := max(0, slices.IndexFunc(errors, good))
	low, high := points[k], points[max(0, k-1)]
	for range 60 {
		middle := (low + high) / 2
		if mean, _ := v.ErrorAt(middle); good(mean) {
			low = middle
		} else {
			high = middle
		}
	}
	v.Param1SE = low
}

// chooseStep is for an error that is constant between two parameters. Of the stretches on
// which it is least, it takes the middle of the widest, as the least likely to be chance.
func (v *Validation) chooseStep() {
	// The stretch of the steps from, …, to. The first step has no upper end.
	middle := func(from, to int) (param, width float64) {
		if from == 0 {
			return v.Params[0], math.Inf(1)
		}
		return (v.Params[from-1] + v.Params[to]) / 2, v.Params[from-1] - v.Params[to]
	}
	least, widest, from := slices.Min(v.Errors), -1.0, 0
	for k, mean := range v.Errors {
		if mean > least*(1+sameError) {
			from = k + 1
		} else if param, width := middle(from, k); width > widest {
			v.Param, widest = param, width
		}
	}
	v.Error, v.StandardError = v.ErrorAt(v.Param)
	k := max(0, slices.IndexFunc(v.Errors, func(mean float64) bool { return mean <= v.Error+v.StandardError }))
	first, _ := middle(k, k)
	v.Param1SE = max(first, v.Param)
}
