package output

import (
	"cmp"
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/solvers"
)

const (
	// namedCurves is how many coefficients of a path get a colour and a name.
	namedCurves = 12
	// validationDecades is how far below the best parameter its curve is drawn.
	validationDecades = 2
)

// PlotGap draws the relative gap against the iteration, and the tolerance.
func PlotGap(path string, in *job.Instance, samples []solvers.Sample, tol float64) error {
	f := newFigure(in, "duality gap", "iteration", "(primal − dual) / primal")
	certified := curve{LineStyle: solid(hue(0))}
	iterate := curve{LineStyle: draw.LineStyle{Color: hue(4), Width: 0.6}}
	message := "the gap is infinite throughout"
	for _, s := range samples {
		certified.extend(float64(s.Iteration), math.Log10(s.RelativeGap()))
		iterate.y = append(iterate.y, math.Log10(s.Terms.Boxed()/math.Abs(s.Primal)))
		if s.Gap() <= 0 {
			message = "the gap is zero at iteration " + text.Count(s.Iteration)
		}
	}
	iterate.x = certified.x
	f.add("at the iterate", iterate)
	f.add("certified", certified)
	if tol > 0 {
		f.level("tolerance", math.Log10(tol), dashed(color.Black))
	}
	if len(samples) == 0 {
		message = "no iterations were recorded"
	}
	if !certified.visible() {
		f.remark(message)
	}
	f.X.Min, f.X.Max = min(f.X.Min, 0), max(f.X.Max, 5)
	linearAxis(&f.X)
	logAxis(&f.Y)
	return f.save(path)
}

// PlotPath draws each entry of x against the falling parameter. The entries are
// as the solver saw them, so that standardised columns can be compared.
func PlotPath(path string, in *job.Instance, breakpoints []solvers.Breakpoint) error {
	yLabel := "coefficient"
	if in.Subject.Scale() != nil {
		yLabel = "standardised coefficient"
	}
	f := newFigure(in, "solution path, "+text.Count(len(breakpoints))+" breakpoints", cmp.Or(in.Kind.Symbol, "δ"), yLabel)
	curves := coefficientCurves(corners(in, breakpoints))
	peaks := map[int]float64{}
	for j, l := range curves {
		peaks[j] = floats.Norm(l.y, math.Inf(1))
	}
	order := slices.SortedFunc(maps.Keys(curves), func(i, j int) int { return cmp.Or(cmp.Compare(peaks[j], peaks[i]), i-j) })
	named := order[:min(len(order), namedCurves)]
	rest := order[min(len(order), namedCurves):]
	faint := draw.LineStyle{Color: color.Gray{Y: 0xb0}, Width: 0.5}
	for _, j := range rest {
		f.Add(curve{curves[j].x, curves[j].y, faint})
	}
	for k, j := range named {
		style := solid(hue(k))
		if k >= hues {
			style.Dashes = dashed(style.Color).Dashes
		}
		f.add(shorten(in.ColumnName(j), 20), curve{curves[j].x, curves[j].y, style})
	}
	if len(rest) > 0 {
		f.legend.Add(text.Count(len(rest))+" more", curve{LineStyle: faint})
	}
	if len(breakpoints) > 0 {
		first, last := breakpoints[0], breakpoints[len(breakpoints)-1]
		f.Add(curve{[]float64{first.Param, last.Param}, []float64{0, 0}, draw.LineStyle{Color: color.Black, Width: 0.5}})
	}
	if len(order) == 0 {
		f.remark("x is zero throughout")
	}
	linearAxis(&f.X)
	linearAxis(&f.Y)
	f.X.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	return f.save(path)
}

// corners returns the points between which x is linear. Where it jumps, each x is also at
// the upper end of its segment.
func corners(in *job.Instance, breakpoints []solvers.Breakpoint) (points []solvers.Breakpoint) {
	if !in.Kind.InSteps() {
		return breakpoints
	}
	for k, p := range breakpoints {
		points = append(points, solvers.Breakpoint{Param: breakpoints[max(0, k-1)].Param, X: p.X}, p)
	}
	return points
}

// coefficientCurves returns, by column, the stretches on which x is not zero,
// each with the zeros at its ends.
func coefficientCurves(breakpoints []solvers.Breakpoint) map[int]*curve {
	curves := map[int]*curve{}
	for k, p := range breakpoints {
		absent := func(at, j int) bool {
			if at < 0 || at == len(breakpoints) {
				return false
			}
			_, found := slices.BinarySearch(breakpoints[at].X.Index, j)
			return !found
		}
		for i, j := range p.X.Index {
			if curves[j] == nil {
				curves[j] = &curve{}
			}
			l := curves[j]
			if absent(k-1, j) {
				l.extend(breakpoints[k-1].Param, 0)
			}
			l.extend(p.Param, p.X.Value[i])
			if absent(k+1, j) {
				l.extend(breakpoints[k+1].Param, 0)
			}
		}
	}
	return curves
}

// PlotValidation draws the cross-validated error, with one standard error to
// each side, against the falling parameter.
func PlotValidation(path string, in *job.Instance, v *job.Validation) error {
	symbol := in.Kind.Symbol
	f := newFigure(in, fmt.Sprintf("%d-fold cross-validation", v.Folds), symbol, in.Kind.Loss.Words().Error)
	mean := curve{LineStyle: solid(hue(0))}
	var above, below []float64
	for k, param := range v.Params {
		if param > 0 && param >= v.Param*math.Pow10(-validationDecades) {
			mean.extend(math.Log10(param), v.Errors[k])
			above = append(above, v.Errors[k]+v.Spreads[k])
			below = append(below, v.Errors[k]-v.Spreads[k])
		}
	}
	pale := color.RGBA{R: 0xd2, G: 0xe6, B: 0xf2, A: 0xff}
	upper, lower := curve{mean.x, above, solid(pale)}, curve{mean.x, below, solid(pale)}
	f.Add(upper, lower, layer(func(c draw.Canvas, p *plot.Plot) {
		back := slices.Concat(lower.pieces(c, p)...)
		slices.Reverse(back)
		c.FillPolygon(pale, append(slices.Concat(upper.pieces(c, p)...), back...))
	}))
	f.add("mean of the folds", mean)
	if mean.visible() {
		f.legend.Add("± 1 standard error", swatch{pale})
	} else {
		f.remark("there is no curve above " + symbol + " = 0")
	}
	mark := func(label string, param float64, ink color.Color) {
		name := label + symbol + " = " + typeset(param, 3)
		if at := math.Log10(param); finite(at) {
			f.upright(name, at, dashed(ink))
		} else {
			f.legend.Add(name)
		}
	}
	mark("least: ", v.Param, hue(1))
	mark("within 1 s.e.: ", v.Param1SE, hue(2))
	logAxis(&f.X)
	linearAxis(&f.Y)
	f.X.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	return f.save(path)
}
