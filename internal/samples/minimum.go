package samples

import (
	"context"
	"math"
	"slices"
)

const (
	// sameError is the relative difference up to which two errors are a tie.
	sameError = 1e-12
	// sameParam is the relative difference up to which two parameters are roundings of one.
	sameParam = 1e-11
	// bisections narrow a segment down to the last digit of the parameter.
	bisections = 60
)

// minimise tabulates the mean error at v.Params, and chooses from it. If ctx ends, the
// choice means nothing.
func (v *Validation) minimise(ctx context.Context) {
	if v.InSteps() {
		// Between two roundings of one parameter, some folds have jumped and others have not.
		v.Params = slices.CompactFunc(v.Params, func(a, b float64) bool { return math.Abs(a-b) <= sameParam*max(a, b) })
	}
	for _, param := range v.Params {
		if ctx.Err() != nil {
			return
		}
		mean, spread := v.ErrorAt(param)
		v.Errors = append(v.Errors, mean)
		v.Spreads = append(v.Spreads, spread)
	}
	switch {
	case v.InSteps():
		v.chooseStep()
	case v.design.Traits().Path == Curved:
		v.chooseOnGrid()
	default:
		v.chooseVertex(ctx)
	}
}

// choose makes a parameter the best.
func (v *Validation) choose(param float64) {
	v.Param = param
	v.Error, v.StandardError = v.ErrorAt(param)
}

// nearBest reports whether an error is within one standard error of the least.
func (v *Validation) nearBest(mean float64) bool { return mean <= v.Error+v.StandardError }

// chooseOnGrid is for a path whose fits are known at Params alone.
func (v *Validation) chooseOnGrid() {
	best := max(0, slices.Index(v.Errors, slices.Min(v.Errors)))
	v.choose(v.Params[best])
	v.Param1SE = v.Params[max(0, slices.IndexFunc(v.Errors, v.nearBest))]
}

// chooseVertex is for an error that is one convex quadratic between two parameters.
func (v *Validation) chooseVertex(ctx context.Context) {
	// points are the parameters and the vertices between them. The error is monotone from each to the next.
	var points, errors []float64
	for k, param := range v.Params {
		if k > 0 && ctx.Err() == nil {
			if vertex, exists := v.vertexAbove(k); exists {
				least, _ := v.ErrorAt(vertex)
				points = append(points, vertex)
				errors = append(errors, least)
			}
		}
		points = append(points, param)
		errors = append(errors, v.Errors[k])
	}
	best := max(0, slices.Index(errors, slices.Min(errors)))
	v.choose(points[best])

	first := max(0, slices.IndexFunc(errors, v.nearBest))
	low, high := points[first], points[max(0, first-1)]
	for range bisections {
		middle := (low + high) / 2
		if mean, _ := v.ErrorAt(middle); v.nearBest(mean) {
			low = middle
		} else {
			high = middle
		}
	}
	v.Param1SE = low
}

// vertexAbove returns where the error has a minimum strictly between Params[k−1] and Params[k]. Three values fix its quadratic.
func (v *Validation) vertexAbove(k int) (param float64, exists bool) {
	high, low := v.Params[k-1], v.Params[k]
	middle, _ := v.ErrorAt((low + high) / 2)
	bend := v.Errors[k-1] - 2*middle + v.Errors[k]
	t := 0.5 + (v.Errors[k-1]-v.Errors[k])/(4*bend)
	return max(low, high+t*(low-high)), bend > 0 && t > 0 && t < 1
}

// chooseStep is for an error that is constant between two parameters. Of the stretches on
// which it is least, it takes the middle of the widest, as the least likely to be chance.
func (v *Validation) chooseStep() {
	least := slices.Min(v.Errors)
	widest := -1.0
	var best float64
	var from int
	for k, mean := range v.Errors {
		if mean > least*(1+sameError) {
			from = k + 1
			continue
		}
		if middle, width := v.stretch(from, k); width > widest {
			best, widest = middle, width
		}
	}
	v.choose(best)

	first := max(0, slices.IndexFunc(v.Errors, v.nearBest))
	middle, _ := v.stretch(first, first)
	v.Param1SE = max(middle, v.Param)
}

// stretch measures the parameters that the steps from, …, to cover. The first step has no upper end.
func (v *Validation) stretch(from, to int) (middle, width float64) {
	if from == 0 {
		return v.Params[0], math.Inf(1)
	}
	high, low := v.Params[from-1], v.Params[to]
	return (high + low) / 2, high - low
}
