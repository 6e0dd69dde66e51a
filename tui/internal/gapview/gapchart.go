package gapview

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

func (v *View) chartPane() screen.Pane {
	status, c := v.status()
	return screen.Pane{Name: "gap", Title: "duality gap · " + theme.Bold(c, status), SizedCaption: v.legend, Draw: v.gapChart}
}

const (
	// finishMark ends the line of a run whose answer comes from the finishing step.
	finishMark = '◆'
	// iterateLinesFrom is the least height at which the chart has room for the gaps at the iterate.
	iterateLinesFrom = 8
	// The places of those gaps' colours in the theme's series.
	boxedSeries, rawSeries = 4, 5
)

// relative returns a gap as a share of the objective at the iterate.
func relative(gap float64, s solvers.Sample) float64 {
	if gap == 0 || infinite(gap) {
		return gap
	}
	return gap / math.Abs(s.Terms.F.Value+s.Terms.G.Value)
}

func rawGap(s solvers.Sample) float64   { return relative(s.Terms.Raw(), s) }
func boxedGap(s solvers.Sample) float64 { return relative(s.Terms.Boxed(), s) }

func series(samples []solvers.Sample, gap func(solvers.Sample) float64, c color.Color) chart.Series {
	line := chart.Series{Color: c}
	for _, s := range samples {
		line.X = append(line.X, float64(s.Iteration))
		line.Y = append(line.Y, gap(s))
	}
	return line
}

func (v *View) gapChart(width, height int) string {
	t, trace := v.c.Theme, v.now.trace()
	c := chart.Chart{
		Series: v.gapLines(trace, height),
		Stairs: true,
		LogY:   true,
		WholeX: true,
		XLabel: "iteration",
		Level:  v.now.Settings.Tol.Value,
	}
	if c.Level > 0 {
		c.LevelLabel = "tol"
	}
	for i := 1; i < len(trace); i++ {
		if trace[i].Restarts > trace[i-1].Restarts {
			c.Marks = append(c.Marks, float64(trace[i].Iteration))
		}
	}
	if len(trace) > 0 && infinite(v.now.Sample.Gap()) && height > 2 {
		return theme.Stack(infinityBand(t, width), c.Render(t, width, height-1))
	}
	return c.Render(t, width, height)
}

// gapLines returns the chart's lines, with the certified gap of this run on top.
func (v *View) gapLines(trace []solvers.Sample, height int) []chart.Series {
	t := v.c.Theme
	certified := func(s solvers.Sample) float64 { return job.DrawnGap(s, v.now.Settings.Tol.Value) }
	lines := []chart.Series{series(v.previous, certified, t.Muted)}
	for _, pin := range v.c.Pins {
		line := series(pin.Trace, certified, t.Good)
		line.Tag = pin.Tag()
		lines = append(lines, line)
	}
	if v.showsIterate() && height >= iterateLinesFrom {
		lines = append(lines, series(trace, rawGap, t.Series(rawSeries)))
		if v.boxed(v.now.Settings.Box) {
			lines = append(lines, series(trace, boxedGap, t.Series(boxedSeries)))
		}
	}
	line := series(trace, certified, t.Accent)
	if v.now.Sample.Finished {
		line.Tag = finishMark
	}
	return append(lines, line)
}

// infinityBand is the row above the chart that stands for an infinite gap.
func infinityBand(t theme.Theme, width int) string {
	filling := strings.Repeat("∞", max(0, width-10))
	if t.ASCII {
		// The label needs room for ∞ to be spelt out.
		filling = strings.Repeat("^", max(0, width-13))
	}
	return theme.Line(theme.Bold(t.Bad, " gap = ∞ "+filling), width)
}

// showsIterate reports whether the gaps at the iterate get lines beside the certified one.
// If the certificate takes the iterate as it is, they would lie on that line.
func (v *View) showsIterate() bool {
	return v.c.Instance.Kind.Certify != job.BoxAlone && !v.c.Theme.Plain
}

// legend names the lines, the most important first.
func (v *View) legend(width, _ int) string {
	t, s := v.c.Theme, v.now.Sample
	if v.now.X == nil {
		return ""
	}
	var others string
	add := func(c color.Color, words string) { others += "  " + theme.Paint(c, t.Spell(words)) }
	if s.Finished {
		add(t.Accent, string(finishMark)+" finished")
	}
	if v.boxed(v.now.Settings.Box) && v.inLegend(boxedGap) {
		add(t.Series(boxedSeries), "boxed "+text.Number(boxedGap(s), 2))
	}
	if v.inLegend(rawGap) {
		add(t.Series(rawSeries), "raw "+text.Number(rawGap(s), 2))
	}
	if len(v.c.Pins) > 0 {
		pins := "pin"
		for _, pin := range v.c.Pins {
			pins += " " + string(pin.Tag())
		}
		add(t.Good, pins)
	}
	if v.previous != nil {
		stroke := "─"
		if t.Plain {
			stroke = "···"
		}
		add(t.Muted, stroke+" last run")
	}
	if s.Restarts > 0 {
		add(t.Muted, "┴ restart")
	}
	certified := theme.Bold(t.Accent, t.Spell("certified "+text.Number(s.RelativeGap(), 2)))
	whole := certified + theme.Paint(t.Muted, " of the objective") + others
	if chart.Finite(s.Gap()) && ansi.StringWidth(whole) <= width-2 {
		return whole
	}
	return certified + others
}

// inLegend reports whether a gap at the iterate is worth naming: it is finite now, or has a line on the chart.
func (v *View) inLegend(gap func(solvers.Sample) float64) bool {
	if v.c.Instance.Kind.Certify == job.BoxAlone {
		return false
	}
	finite := func(s solvers.Sample) bool { return chart.Finite(gap(s)) }
	return finite(v.now.Sample) || v.showsIterate() && slices.ContainsFunc(v.now.history, finite)
}
