package gapview

import (
	"image"
	"image/color"
	"math"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/job"
	"gapscope/internal/text"
	"gapscope/model"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/theme"
)

const labelWidth = 9

func stack(blocks ...string) string { return strings.Join(blocks, "\n") }

// Render draws the view.
func (v *View) Render(width, height int) string {
	t := v.c.Theme
	v.controlArea = image.Rectangle{}
	words, c := v.explain()
	lines := strings.Split(ansi.Wrap(words, max(1, width-2), ""), "\n")
	for i, line := range lines {
		lines[i] = " " + theme.Paint(c, line)
	}
	if width < 44 || height < 12 {
		status, c := v.status()
		return theme.Fit(stack(theme.Paint(c, status), v.gapChart(width, max(1, height-1))), width, height)
	}
	footHeight := min(4, 159/width+1)
	foot := theme.Fit(stack(lines...), width, footHeight)
	if height >= 20 {
		about := v.c.Instance.Lesson
		if about == "" {
			about = text.Plain(strings.Join(append([]string{"minimise " + v.c.Instance.Kind.Formula}, v.c.Instance.Notes...), " · "))
		}
		foot, footHeight = stack(foot, theme.Line(" "+theme.Paint(t.Muted, about), width)), footHeight+1
	}
	body, side := height-footHeight, min(36, max(26, width*29/80))
	left := width - side
	top := min(12, max(body-7, 4))
	right := stack(v.controlPanel(left, side, top), v.termPanel(side, body-top))
	status, c := v.status()
	title := "relative gap · " + theme.Bold(c, status)
	pictures := 0
	if body >= 17 {
		pictures = min(body*9/20, left/4+2)
	}
	main := t.Panel(title, stack(v.gapChart(left-2, body-pictures-3), v.legend()), left, body-pictures)
	if pictures > 0 {
		main = stack(main, v.pictures(left, pictures))
	}
	return stack(theme.Beside(main, right), foot)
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
	c := chart.Chart{LogY: true, XLabel: "iteration", Series: []chart.Series{series(v.previous, solvers.Sample.RelativeGap, t.Muted)}}
	if v.c.Instance.Image == nil && height >= 12 {
		c.Series = append(c.Series, series(trace, rawGap, t.Warn), series(trace, boxedGap, t.Lines[3]))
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
		return stack(theme.Line(theme.Bold(t.Bad, band), width), c.Render(t, width, height-1))
	}
	return c.Render(t, width, height)
}

func (v *View) legend() string {
	t, s := v.c.Theme, v.now.Sample
	if v.now.X == nil {
		return ""
	}
	line := " " + theme.Bold(t.Accent, "certified "+text.Number(s.RelativeGap(), 2))
	if v.boxed(v.now.Settings.Box) && v.c.Instance.Image == nil {
		line += "  " + theme.Paint(t.Lines[3], "boxed "+text.Number(boxedGap(s), 2))
	}
	line += "  " + theme.Paint(t.Warn, "raw "+text.Number(rawGap(s), 2))
	if v.previous != nil {
		line += "  " + theme.Paint(t.Muted, "─ last run")
	}
	if s.Restarts > 0 {
		line += "  " + theme.Paint(t.Muted, "┴ restart")
	}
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
	title := "controls"
	if product, regime, c := v.product(); product > 0 {
		title = "στ‖A‖² " + theme.Bold(c, text.Number(product, 3)+" "+regime)
	}
	return t.Panel(title, stack(rows[v.firstControl:]...), width, height)
}

func (v *View) termPanel(width, height int) string {
	t, s := v.c.Theme, v.now.Sample
	if v.now.X == nil {
		return t.Panel("terms of the gap", "", width, height)
	}
	row := func(name, value string) string { return theme.Paint(t.Muted, theme.Line(" "+name, 13)) + value }
	term := func(name string, term model.Term) string {
		value := text.Number(term.Value, 6)
		if term.Outside > 0 {
			value = theme.Bold(t.Bad, value) + theme.Paint(t.Bad, " "+text.Count(term.Outside)+" over")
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
	if job.HasSteps(v.now.Settings.Solver) {
		rows = append(rows, "", row("τ now", text.Number(s.Tau, 3)), row("σ now", text.Number(s.Sigma, 3)), row("‖A‖", text.Number(v.now.norm, 4)))
	}
	if s.Restarts > 0 {
		rows = append(rows, row("restarts", text.Count(s.Restarts)))
	}
	title := "terms of the gap"
	if v.warm {
		title = "terms · continuing"
	}
	return t.Panel(title, stack(rows...), width, height)
}
