package systemui

import (
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// IteratePanes has x and b as bars.
func (s Subject) IteratePanes(c *screen.Context, x []float64) []screen.Pane {
	in := s.Instance
	iterate := barPane(c, "x", "iterate x", chart.Bars{Values: x, Name: in.ColumnName})
	_, b := in.System(c.Settings)
	if len(b) > mostBars {
		return []screen.Pane{iterate, histogramPane(c, b), iterate}
	}
	return []screen.Pane{iterate, barPane(c, "b", "data b", chart.Bars{Values: b, Name: in.RowName}), iterate}
}

// mostBars is how many entries of b can be told apart as bars.
const mostBars = 64

func histogramPane(c *screen.Context, b []float64) screen.Pane {
	t := c.Theme
	return screen.Pane{
		Name:    "b",
		Title:   "data b",
		Caption: theme.Paint(t.Muted, "rows counted by value"),
		Draw:    func(width, height int) string { return chart.Histogram{Values: b}.Render(t, width, height) },
	}
}

func barPane(c *screen.Context, name, title string, bars chart.Bars) screen.Pane {
	return screen.Pane{Name: name, Title: title, Draw: func(width, height int) string { return bars.Render(c.Theme, width, height) }}
}

// IterateCurves is [Subject.IteratePanes] for two curves. curves returns the stretches of them that suit a width.
func IterateCurves(c *screen.Context, name string, curves func(width int) (input, iterate []float64)) []screen.Pane {
	t := c.Theme
	// draw shows the lines from one index up to another, where 0 is the input and 1 the iterate.
	draw := func(from, to int) func(width, height int) string {
		return func(width, height int) string {
			input, iterate := curves(width)
			both := []chart.Series{{Y: input, Color: t.Border}, {Y: iterate, Color: t.Accent, Opaque: true}}
			return chart.Chart{WholeX: true, Series: both[from:to]}.Render(t, width, height)
		}
	}
	title := theme.Paint(t.Accent, "iterate") + " over " + theme.Paint(t.Muted, "input")
	return []screen.Pane{
		{Name: name, Title: title, Draw: draw(0, 2)},
		{Name: "input", Draw: draw(0, 1)},
		{Name: "iterate", Draw: draw(1, 2)},
	}
}
