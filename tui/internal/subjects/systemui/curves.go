package systemui

import (
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// CurveLayout has a curve over a row of other panes.
func CurveLayout(curve screen.Pane, others ...screen.Pane) screen.Layout {
	lower := screen.EvenRow(others...)
	return screen.Layout{
		Panes:    append([]screen.Pane{curve}, others...),
		Short:    screen.Framed(curve),
		Ordinary: screen.Column(screen.Share(14, curve), lower.Weighted(5)),
		Roomy:    screen.Column(screen.Share(3, curve), lower.Weighted(2)),
	}
}

// Curves draws a stretch of a result over its input and the truth, which may be nil.
func (v *Answer) Curves(name string, from, to int, input, truth, result []float64) screen.Pane {
	t := v.C.Theme
	legend := theme.Paint(t.Accent, "─ result")
	if t.Plain {
		truth = nil
		legend += "  ··· input"
	} else {
		legend += v.Muted("  ─ input")
	}
	if truth != nil {
		legend += theme.Paint(t.Warn, "  ─ truth")
	}
	return screen.Pane{Name: name, Caption: legend, Draw: func(width, height int) string {
		x := Places(from, to)
		lines := []chart.Series{{X: x, Y: input[from:to], Color: t.Border}}
		if truth != nil {
			lines = append(lines, chart.Series{X: x, Y: truth[from:to], Color: t.Warn, Opaque: true})
		}
		lines = append(lines, chart.Series{X: x, Y: result[from:to], Color: t.Accent, Opaque: true})
		return chart.Chart{WholeX: true, Series: lines}.Render(t, width, height)
	}}
}

// Places returns the numbers from one up to another, for the axis of a curve.
func Places(from, to int) []float64 {
	x := make([]float64, to-from)
	for k := range x {
		x[k] = float64(from + k)
	}
	return x
}
