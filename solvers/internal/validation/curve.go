// Package validation finds the exact minimum of a validation error along solution paths.
package validation

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"gapscope/internal/numeric/kernel"
)

// Fold is the mean squared error on one fold's held-out rows. Between breakpoints the
// residual is linear, so the error is the quadratic given by squares[k] = ‖rₖ‖² and
// cross[k] = ⟨rₖ₋₁, rₖ⟩.
type Fold struct {
	// Params are the breakpoints, falling.
	Params         []float64
	squares, cross []float64
}

// Add appends a breakpoint, given the residual there and at the one before.
func (f *Fold) Add(param float64, residual, before []float64) {
	size := float64(len(residual))
	f.Params = append(f.Params, param)
	f.squares, f.cross = append(f.squares, kernel.Dot(residual, residual)/size), append(f.cross, kernel.Dot(residual, before)/size)
}

func (f *Fold) at(param float64) float64 {
	k := sort.Search(len(f.Params), func(k int) bool { return f.Params[k] <= param })
	if k == 0 || k == len(f.Params) {
		return f.squares[min(k, len(f.Params)-1)]
	}
	t := (f.Params[k-1] - param) / (f.Params[k-1] - f.Params[k])
	return (1-t)*(1-t)*f.squares[k-1] + 2*t*(1-t)*f.cross[k] + t*t*f.squares[k]
}

// Choice is the mean error of the folds, and the parameters that it suggests.
type Choice struct {
	// Param has the least error. Param1SE is the largest within one standard error of it.
	Param, Error, StandardError, Param1SE float64
	// Errors and Spreads are the mean and its standard error at each given parameter.
	Errors, Spreads []float64
}

// Minimise takes the breakpoints of all folds, falling. Between two of them the mean
// error is one convex quadratic, so three values fix it. If ctx ends, the choice
// means nothing.
func Minimise(ctx context.Context, params []float64, curves []Fold) (v Choice) {
	each := make([]float64, len(curves))
	at := func(param float64) (mean, standardError float64) {
		for f := range curves {
			each[f] = curves[f].at(param)
		}
		mean, deviation := stat.MeanStdDev(each, nil)
		return mean, stat.StdErr(deviation, float64(len(each)))
	}
	// points are the parameters and the vertices between them; the error is
	// monotone from each to the next.
	var points []float64
	for k, param := range params {
		if ctx.Err() != nil {
			return v
		}
		mean, spread := at(param)
		v.Errors, v.Spreads = append(v.Errors, mean), append(v.Spreads, spread)
		if k > 0 {
			middle, _ := at((param + params[k-1]) / 2)
			bend := v.Errors[k-1] - 2*middle + mean
			if t := 0.5 + (v.Errors[k-1]-mean)/(4*bend); bend > 0 && t > 0 && t < 1 {
				points = append(points, max(param, params[k-1]+t*(param-params[k-1])))
			}
		}
		points = append(points, param)
	}
	v.Error = math.Inf(1)
	for _, param := range points {
		if ctx.Err() != nil {
			return v
		}
		if mean, spread := at(param); mean < v.Error {
			v.Param, v.Error, v.StandardError = param, mean, spread
		}
	}
	good := func(param float64) bool {
		mean, _ := at(param)
		return mean <= v.Error+v.StandardError || ctx.Err() != nil
	}
	k := max(0, slices.IndexFunc(points, good))
	low, high := points[k], points[max(0, k-1)]
	for range 60 {
		if middle := (low + high) / 2; good(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	v.Param1SE = low
	return v
}
