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

// finishMark ends the line of a run whose answer comes from the finishing step.
const finishMark = '◆'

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
		line.X, line.Y = append(line.X, float64(s.Iteration)), append(line.Y, gap(s))
	}
	return line
}

func (v *View) gapChart(width, height int) string {
	t, trace := v.c.Theme, v.now.trace()
	certified := func(s solvers.Sample) float64 { return job.DrawnGap(s, v.now.Settings.Tol.Value) }
	c := chart.Chart{Stairs: true, LogY: true, WholeX: true, XLabel: "iteration", Series: []chart.Series{series(v.previous, certified, t.Muted)}}
	for _, pin := range v.c.Pins {
		line := series(pin.Trace, certified, t.Good)
		line.Tag = pin.Tag()
		c.Series = append(c.Series, line)
	}
	if v.showsIterate() && height >= 8 {
		c.Series = append(c.Series, series(trace, rawGap, t.Series(5)))
		if v.boxed(v.now.Settings.Box) {
			c.Series = append(c.Series, series(trace, boxedGap, t.Series(4)))
		}
	}
	c.Series = append(c.Series, series(trace, certified, t.Accent))
	if v.now.Sample.Finished {
		c.Series[len(c.Series)-1].Tag = finishMark
	}
	c.Level = v.now.Settings.Tol.Value
	if c.Level > 0 {
		c.LevelLabel = "tol"
	}
	for i := 1; i < len(trace); i++ {
		if trace[i].Restarts > trace[i-1].Restarts {
			c.Marks = append(c.Marks, float64(trace[i].Iteration))
		}
	}
	if len(trace) > 0 && infinite(v.now.Sample.Gap()) && height > 2 {
		band := " gap = ∞ " + strings.Repeat("∞", max(0, width-10))
		if t.ASCII {
			band = " gap = ∞ " + strings.Repeat("^", max(0, width-13))
		}
		return theme.Stack(theme.Line(theme.Bold(t.Bad, band), width), c.Render(t, width, height-1))
	}
	return c.Render(t, width, height)
}

// showsIterate reports whether the gaps at the iterate get lines beside the certified one.
// Without repair they would lie on it.
func (v *View) showsIterate() bool {
	return v.c.Instance.Kind.Certify != job.BoxAlone && !v.c.Theme.Plain
}

// legend names the lines, the most important first.
func (v *View) legend(width, _ int) string {
	t, s := v.c.Theme, v.now.Sample
	if v.now.X == nil {
		return ""
	}
	var line string
	add := func(applies bool, c color.Color, words string) {
		if applies {
			line += "  " + theme.Paint(c, t.Spell(words))
		}
	}
	pins := "pin"
	for _, pin := range v.c.Pins {
		pins += " " + string(pin.Tag())
	}
	add(s.Finished, t.Accent, string(finishMark)+" finished")
	// A gap at the iterate is left out if it has been infinite all along.
	atIterate := func(applies bool, c color.Color, name string, gap func(solvers.Sample) float64) {
		drawn := v.showsIterate() && slices.ContainsFunc(v.now.history, func(s solvers.Sample) bool { return chart.Finite(gap(s)) })
		add(applies && (drawn || chart.Finite(gap(s))) && v.c.Instance.Kind.Certify != job.BoxAlone, c, name+" "+text.Number(gap(s), 2))
	}
	atIterate(v.boxed(v.now.Settings.Box), t.Series(4), "boxed", boxedGap)
	atIterate(true, t.Series(5), "raw", rawGap)
	add(len(v.c.Pins) > 0, t.Good, pins)
	add(v.previous != nil && t.Plain, t.Muted, "··· last run")
	add(v.previous != nil && !t.Plain, t.Muted, "─ last run")
	add(s.Restarts > 0, t.Muted, "┴ restart")
	certified := theme.Bold(t.Accent, t.Spell("certified "+text.Number(s.RelativeGap(), 2)))
	if whole := certified + theme.Paint(t.Muted, " of the objective") + line; chart.Finite(s.Gap()) && ansi.StringWidth(whole) <= width-2 {
		return whole
	}
	return certified + line
}
