package solutionview

import (
	"cmp"
	"math"
	"sort"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// validationDecades is how far below the best parameter its curve is drawn.
	validationDecades = 1
	bestSign          = '★'
)

func (v *view) validationPane() screen.Pane {
	const name = "validation"
	t, symbol, now := v.c.Theme, v.instance.Kind.Symbol, v.c.Param().Value
	cv, failure := v.c.Validation.Latest()
	if cv == nil {
		return v.prose(name, cmp.Or(text.Plain(failure), "Following the path of each fold…"))
	}
	floor := cmp.Or(cv.Param, cv.Param1SE/100) * math.Pow10(-validationDecades)
	floor = min(floor, cmp.Or(now, floor))
	// The curve ends with the first point at or below the floor that a log axis can show.
	end := min(len(cv.Params), 1+sort.Search(len(cv.Params), func(k int) bool { return cv.Params[k] <= floor }))
	for end > 0 && cv.Params[end-1] <= 0 {
		end--
	}
	if end == 0 {
		return v.prose(name, "Every "+symbol+" predicts equally well.")
	}
	c := chart.Chart{
		Series: []chart.Series{{X: cv.Params[:end], Y: cv.Errors[:end], Color: t.Accent}},
		LogX:   true, FallingX: true, XLabel: symbol, Cursor: now, HasCursor: true,
	}
	if cv.Param > 0 {
		c.Posts = []chart.Post{{X: cv.Param, Color: t.Good, Tag: bestSign}}
	}
	var hint string
	if now != cv.Param {
		hint = v.muted(": press a")
	}
	return screen.Pane{
		Name: name, Title: "error on held-out rows",
		Caption: theme.Paint(t.Accent, "▲ now") + theme.Paint(t.Good, "  "+string(bestSign)+" best "+text.Number(cv.Param, 3)) + hint,
		Draw: func(width, height int) string {
			v.paramAt = func(column int) float64 {
				columnOf := c.Column(width, height)
				if cv.Param > 0 && column == columnOf(cv.Param) {
					return cv.Param
				}
				return inverse(columnOf, column, cv.Params[0], cv.Params[end-1])
			}
			return c.Render(t, width, height)
		},
		Click: func(x, _ int, _ bool) {
			if v.paramAt != nil {
				v.c.SetParam(v.paramAt(x))
			}
		},
	}
}

// inverse returns a round value in the middle of a column of a log axis that falls from high to low.
func inverse(columnOf func(float64) int, column int, high, low float64) float64 {
	first, last := columnOf(high), columnOf(low)
	share := min(max(float64(column-first)/float64(max(1, last-first)), 0), 1)
	return text.Round(high*math.Pow(low/high, share), 3)
}
