package tableui

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// validationDecades is how far below the best parameter its curve is drawn.
	validationDecades = 1
	// lastSamples is how many points draw the stretch from the last corner towards 0.
	lastSamples = 32
	bestSign    = '★'
)

func (v *solution) validationPane() screen.Pane {
	const name = "validation"
	t := v.C.Theme
	symbol, now := v.Instance.Kind.Symbol, v.C.Param().Value
	cv, failure := v.C.Validation.Latest()
	if cv == nil {
		progress, _ := v.C.ValidationProgress()
		return v.Prose(name, cmp.Or(text.Plain(failure), progress))
	}
	// A best of 0 is off a log axis, which then goes below the last corner of the curve.
	floor := cmp.Or(cv.Param, cv.Params[max(0, len(cv.Params)-2)]) * math.Pow10(-validationDecades)
	floor = min(floor, cmp.Or(now, floor))
	curve := errorCurve(cv, floor, cv.InSteps())
	curve.Color = t.Accent
	if len(curve.X) == 0 {
		return v.Prose(name, "Every "+symbol+" predicts equally well.")
	}
	c := chart.Chart{
		Series:    []chart.Series{curve},
		LogX:      true,
		FallingX:  true,
		XLabel:    symbol,
		Cursor:    now,
		HasCursor: true,
	}
	if cv.Param > 0 {
		c.Posts = []chart.Post{{X: cv.Param, Color: t.Good, Tag: bestSign}}
	}
	var hint string
	if now != cv.Param && v.C.Adopted() == nil {
		hint = v.Muted(": press a")
	}
	return screen.Pane{
		Name:    name,
		Title:   "held-out " + v.Instance.Kind.Loss.Words().Error,
		Caption: theme.Paint(t.Accent, "▲ now") + theme.Paint(t.Good, "  "+string(bestSign)+" best "+text.Number(cv.Param, 3)) + hint,
		Draw: func(width, height int) string {
			v.paramAt = func(column int) float64 {
				columnOf := c.Column(width, height)
				if cv.Param > 0 && column == columnOf(cv.Param) {
					return cv.Param
				}
				return inverse(columnOf, column, curve.X[0], curve.X[len(curve.X)-1])
			}
			return c.Render(t, width, height)
		},
		Click: func(x, _ int, _ bool) {
			if v.paramAt != nil {
				v.C.SetParam(v.paramAt(x))
			}
		},
	}
}

// errorCurve goes down to the floor, which is positive unless the curve is the one point 0.
func errorCurve(cv *job.Validation, floor float64, inSteps bool) chart.Series {
	end := min(len(cv.Params), 1+sort.Search(len(cv.Params), func(k int) bool { return cv.Params[k] <= floor }))
	x, y := cv.Params[:end], cv.Errors[:end]
	if inSteps {
		// An error holds from its parameter up to the one before, and a step of the chart holds on to the next.
		x = slices.Clone(x)
		y = append(slices.Clone(y[1:]), y[end-1])
		x[end-1] = max(x[end-1], min(floor, x[0]))
	}
	if x[end-1] > 0 {
		return chart.Series{X: x, Y: y, Step: inSteps}
	}
	// The last stretch runs to 0, so it is sampled.
	x, y = slices.Clone(x[:end-1]), slices.Clone(y[:end-1])
	for k := 1; end > 1 && k <= lastSamples; k++ {
		at := x[end-2] * math.Pow(floor/x[end-2], float64(k)/lastSamples)
		mean, _ := cv.ErrorAt(at)
		x, y = append(x, at), append(y, mean)
	}
	return chart.Series{X: x, Y: y}
}

// inverse returns a round value in the middle of a column of a log axis that falls from high to low.
func inverse(columnOf func(float64) int, column int, high, low float64) float64 {
	first, last := columnOf(high), columnOf(low)
	share := min(max(float64(column-first)/float64(max(1, last-first)), 0), 1)
	return text.Round(high*math.Pow(low/high, share), 3)
}
