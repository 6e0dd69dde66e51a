package gapview

import (
	"image"
	"image/color"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/core/job"
	"gapscope/model"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/theme"
)

// The widths of the labels of controls and of terms.
const labelWidth, termLabel = 9, 13

// Render draws the view.
func (v *View) Render(width, height int) string {
	t := v.c.Theme
	v.controlArea = image.Rectangle{}
	words, c := v.explain()
	lines := t.Wrap(c, words, width)
	if width < 44 || height < 10 {
		status, c := v.status()
		return theme.Fit(theme.Stack(theme.Paint(c, status), v.gapChart(width, max(1, height-1))), width, height)
	}
	footHeight := min(4, 159/width+1)
	foot := theme.Fit(theme.Stack(lines...), width, footHeight)
	if height >= 20 {
		about := v.c.Instance.Lesson
		if about == "" {
			about = text.Plain(strings.Join(append([]string{"minimise " + v.c.Instance.Kind.Formula}, v.c.Instance.Notes...), " · "))
		}
		foot, footHeight = theme.Stack(foot, theme.Line(" "+theme.Paint(t.Muted, about), width)), footHeight+1
	}
	body, side := height-footHeight, min(36, max(26, width*29/80))
	left := width - side
	controls, _ := v.controls()
	top := min(len(controls)+2, max(body-7, 4))
	right := theme.Stack(v.controlPanel(left, side, top), v.termPanel(side, body-top))
	status, c := v.status()
	title := theme.Bold(c, status)
	if left >= 50 {
		title = "relative gap · " + title
	}
	pictures := 0
	if body >= 17 {
		pictures = min(body*9/20, left/4+2)
	}
	main := t.Panel(title, theme.Stack(v.gapChart(left-2, body-pictures-3), v.legend(left-2)), left, body-pictures)
	if pictures > 0 {
		main = theme.Stack(main, v.pictures(left, pictures))
	}
	return theme.Stack(theme.Beside(main, right), foot)
}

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
	c := chart.Chart{Stairs: true, LogY: true, WholeX: true, XLabel: "iteration", Series: []chart.Series{series(v.previous, solvers.Sample.RelativeGap, t.Muted)}}
	for _, pin := range v.c.Pins {
		line := series(pin.Trace, solvers.Sample.RelativeGap, t.Good)
		line.Tag = pin.Tag()
		c.Series = append(c.Series, line)
	}
	if v.c.Instance.Kind.Certify != job.BoxAlone && height >= 12 && !t.Plain {
		c.Series = append(c.Series, series(trace, rawGap, t.Warn), series(trace, boxedGap, t.Series(4)))
	}
	c.Series = append(c.Series, series(trace, solvers.Sample.RelativeGap, t.Accent))
	if c.Level = v.now.Settings.Tol.Value; c.Level > 0 {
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

// legend names the lines, as far as there is room.
func (v *View) legend(width int) string {
	t, s := v.c.Theme, v.now.Sample
	if v.now.X == nil {
		return ""
	}
	line := " " + theme.Bold(t.Accent, t.Spell("certified "+text.Number(s.RelativeGap(), 2)))
	add := func(applies bool, c color.Color, words string) {
		if longer := line + "  " + theme.Paint(c, t.Spell(words)); applies && ansi.StringWidth(longer) <= width {
			line = longer
		}
	}
	pins := "pin"
	for _, pin := range v.c.Pins {
		pins += " " + string(pin.Tag())
	}
	add(true, t.Warn, "raw "+text.Number(rawGap(s), 2))
	add(v.boxed(v.now.Settings.Box) && v.c.Instance.Kind.Certify != job.BoxAlone, t.Series(4), "boxed "+text.Number(boxedGap(s), 2))
	add(len(v.c.Pins) > 0, t.Good, pins)
	add(v.previous != nil && t.Plain, t.Muted, "··· last run")
	add(v.previous != nil && !t.Plain, t.Muted, "─ last run")
	add(s.Restarts > 0, t.Muted, "┴ restart")
	return line
}

func (v *View) controlPanel(left, width, height int) string {
	t := v.c.Theme
	controls, at := v.controls()
	v.firstControl = max(0, at-(height-3))
	v.controlArea = image.Rect(left+1, 1, left+width-1, height-1)
	var rows []string
	for i, c := range controls {
		row := theme.Paint(t.Muted, theme.Line("  "+c.name, labelWidth)) + "  " + c.value
		if i == at {
			row = theme.Bold(t.Accent, theme.Line("▸ "+c.name, labelWidth)+"‹ "+c.value+" ›")
		}
		rows = append(rows, row)
	}
	if last := v.firstControl + height - 3; last >= 0 && last < len(rows)-1 {
		rows[last] = theme.Line(rows[last], width-3) + theme.Paint(t.Muted, "↓")
	}
	title := "controls"
	if product, regime, c := v.product(); product > 0 {
		title = "στ‖A‖² " + theme.Bold(c, text.Number(product, 3)+" "+regime)
	}
	return t.Panel(title, theme.Stack(rows[v.firstControl:]...), width, height)
}

func (v *View) termPanel(width, height int) string {
	t, s := v.c.Theme, v.now.Sample
	if v.now.X == nil {
		return t.Panel("terms of the gap", "", width, height)
	}
	row := func(name, value string) string { return theme.Paint(t.Muted, theme.Line(" "+name, termLabel)) + value }
	term := func(name string, term model.Term) string {
		value := t.Spell(text.Number(term.Value, 6))
		if term.Outside > 0 {
			over := " " + text.Count(term.Outside) + " over"
			if termLabel+utf8.RuneCountInString(value+over) > width-2 {
				over = " (" + text.Count(term.Outside) + ")"
			}
			value = theme.Bold(t.Bad, value) + theme.Paint(t.Bad, over)
		}
		return row(name, value)
	}
	boxed := row("  with box", theme.Paint(t.Muted, "off"))
	if s.Radius > 0 {
		boxed = term("  with ball", s.Terms.BoxedConjugate)
	} else if v.boxed(v.now.Settings.Box) {
		boxed = term("  with box", s.Terms.BoxedConjugate)
	}
	rows := []string{
		term("F(x)", s.Terms.F), term("G(Ax)", s.Terms.G), term("F*(−Aᵀy)", s.Terms.FConjugate), boxed, term("G*(y)", s.Terms.GConjugate), "",
		row("primal", text.Number(s.Primal, 8)), row("dual", text.Number(s.Dual, 8)), row("gap", text.Number(s.Gap(), 3)),
	}
	if excess := max(s.Terms.FConjugate.Excess, s.Terms.G.Excess); excess > 0 {
		rows = append(rows, row("worst miss", text.Number(excess, 3)))
	}
	if job.SolverNamed(v.now.Settings.Solver).Steps {
		rows = append(rows, "", row("τ now", text.Number(s.Tau, 3)), row("σ now", text.Number(s.Sigma, 3)), row("‖A‖", text.Number(v.now.norm, 4)))
	}
	if s.Restarts > 0 {
		rows = append(rows, row("restarts", text.Count(s.Restarts)))
	}
	title := "terms of the gap"
	if v.warm {
		title = "terms · continuing"
	}
	return t.Panel(title, theme.Stack(rows...), width, height)
}
