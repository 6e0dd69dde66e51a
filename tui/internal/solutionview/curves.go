package solutionview

import (
	"slices"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

func (v *view) signalLayout() layout {
	in, p := v.instance, v.shown()
	n := v.image.Height * v.image.Width
	// y has the differences down the rows, then those across.
	along := p.Y
	if v.image.Height == 1 {
		along = p.Y[len(p.X):]
	}
	from, to := v.window.span(n)
	signal := v.curves("signal", from, to, in.B, in.Truth, p.X)
	residual := v.bars("residual", "residual u − u⁰", chart.Bars{Values: p.residual[:n], Strips: v.strips()}, v.window)
	dual := screen.Pane{Name: "dual y", Title: "dual y, within ±λ", Draw: func(width, height int) string {
		line := chart.Series{X: places(from, to), Y: along[from:to], Color: v.c.Theme.Accent}
		return chart.Chart{WholeX: true, Series: []chart.Series{line}}.Render(v.c.Theme, width, height)
	}}
	return curveLayout(signal, residual, dual)
}

func (v *view) soundLayout() layout {
	p := v.shown()
	quantised, clean := v.sound.Frame(p.Settings.Frame)
	restored := slices.Clone(quantised)
	for i, r := range p.residual {
		restored[i] += r
	}
	from, to := v.window.span(len(restored))
	wave := v.curves("sound", from, to, quantised, clean, restored)
	wave.Title = "sound, frame " + text.Count(p.Settings.Frame+1) + " of " + text.Count(v.sound.Frames()) + ", by sample"
	// The spectrum keeps its place: speech lies in its lowest part.
	low := window{share: v.window.share / 2, centre: v.window.share / 4}
	spectrum := v.bars("spectrum", "spectrum x", chart.Bars{Values: p.X, Exact: v.showsExact(), Strips: v.strips()}, low)
	return curveLayout(wave, spectrum, v.residualPane(), v.bars("dual y", "", chart.Bars{Values: p.Y}, v.window))
}

// curveLayout has a curve over a row of other panes.
func curveLayout(curve screen.Pane, others ...screen.Pane) layout {
	lower := evenRow(others...)
	return layout{
		panes:    append([]screen.Pane{curve}, others...),
		short:    screen.Framed(curve),
		ordinary: screen.Column(share(14, curve), lower.Weighted(5)),
		roomy:    screen.Column(share(3, curve), lower.Weighted(2)),
	}
}

// curves draws a stretch of a result over its input and the truth, which may be nil.
func (v *view) curves(name string, from, to int, input, truth, result []float64) screen.Pane {
	t := v.c.Theme
	legend := theme.Paint(t.Accent, "─ result")
	if t.Plain {
		truth = nil
		legend += "  ··· input"
	} else {
		legend += v.muted("  ─ input")
	}
	if truth != nil {
		legend += theme.Paint(t.Warn, "  ─ truth")
	}
	return screen.Pane{Name: name, Caption: legend, Draw: func(width, height int) string {
		x := places(from, to)
		lines := []chart.Series{{X: x, Y: input[from:to], Color: t.Border}}
		if truth != nil {
			lines = append(lines, chart.Series{X: x, Y: truth[from:to], Color: t.Warn, Opaque: true})
		}
		lines = append(lines, chart.Series{X: x, Y: result[from:to], Color: t.Accent, Opaque: true})
		return chart.Chart{WholeX: true, Series: lines}.Render(t, width, height)
	}}
}

func places(from, to int) []float64 {
	x := make([]float64, to-from)
	for k := range x {
		x[k] = float64(from + k)
	}
	return x
}
