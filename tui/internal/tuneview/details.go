package tuneview

import (
	"fmt"
	"image/color"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/core/job"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/theme"
)

// details tells about the picked cell: in a line, in a panel, or in a panel
// beside its curve, as room allows.
func (v *view) details(w job.Sweep, width, height int) string {
	t, k := v.c.Theme, v.cursor(w)
	steps := "τ " + text.Number(w.Cells[k].Tau, 3) + " · σ " + text.Number(w.Cells[k].Sigma, 3)
	outcome, c := v.outcome(w, k)
	if height < 5 {
		return theme.Stack(t.Wrap(c, steps+": "+outcome, width)...)
	}
	left := width
	if height >= 8 && width >= 100 {
		left = width / 2
	}
	lines := append(t.Wrap(c, outcome, left-2), t.Wrap(t.Muted, v.promise(w, k), left-2)...)
	lines, legend := append(lines, v.ranking(w, height-3-len(lines))...), v.legend()
	words := t.Panel(steps, theme.Stack(theme.Fit(theme.Stack(lines...), left-2, height-3), legend), left, height)
	if left == width {
		return words
	}
	return theme.Beside(words, v.curves(w, k, width-left, height))
}

func (v *view) outcome(w job.Sweep, k int) (string, color.Color) {
	t, c := v.c.Theme, w.Cells[k]
	count := text.Count(c.Iterations) + " iterations"
	switch {
	case c.Status == solvers.Running:
		return "Still to be run. The likeliest cells come first.", t.Muted
	case c.Status == solvers.Diverged:
		return "Diverged after " + count + ": these steps are too long.", t.Bad
	case c.Hopeless && w.Best >= 0:
		return "Hopeless: stopped early, after " + count + ", far behind the best.", t.Warn
	case c.Status == solvers.Limit:
		return "Stopped after " + count + ", short of the tolerance.", t.Warn
	case k == w.Best:
		return count + ", the fewest." + v.againstYours(w, c), t.Good
	}
	return count + ", " + times(c.Iterations, w.Cells[w.Best].Iterations) + " the fewest." + v.againstYours(w, c), t.Accent
}

func times(a, b int) string { return text.Number(float64(max(a, 1))/float64(max(b, 1)), 2) + "×" }

// againstYours compares with the Gap view's run, if that solved the same problem.
func (v *view) againstYours(w job.Sweep, c job.Cell) string {
	yours := v.c.Latest()
	same := job.For(job.Plain, yours.Settings)
	same.Tau, same.Sigma = w.Settings.Tau, w.Settings.Sigma
	if yours.Sample.Status != solvers.Optimal || job.SolverNamed(yours.Settings.Solver).Exact || same != w.Settings {
		return ""
	}
	if yours.Sample.Iteration == c.Iterations {
		return " Your run took as many."
	}
	return fmt.Sprintf(" Your run took %s, %s as many.", text.Count(yours.Sample.Iteration), times(yours.Sample.Iteration, c.Iterations))
}

// promise says what theory guarantees for the cell.
func (v *view) promise(w job.Sweep, k int) string {
	switch regime := regime(w.Products[k/len(w.Ratios)]); {
	case regime == 0:
		return "στ‖A‖² < 1: convergence is guaranteed."
	case v.instance.Kind.Convexity > 0:
		return "στ‖A‖² > 1: pdhg is accelerated on " + v.instance.Kind.Name + ", and has no guarantee there."
	case regime == 1:
		return "1 < στ‖A‖² < 4/3: pdhg still converges, but restarted may not."
	}
	words := "στ‖A‖² > 4/3: on other data this product may diverge."
	for _, i := range ranked(w) {
		if regime(w.Products[i/len(w.Ratios)]) == 0 {
			return words + fmt.Sprintf(" The best safe cell takes %s, at σ/τ = %s.", w.Cells[i].Label(notRun), text.Number(w.Ratios[i%len(w.Ratios)], 2))
		}
	}
	return words
}

// ranked returns the cells that reached the tolerance, fewest iterations first.
func ranked(w job.Sweep) (cells []int) {
	for k, c := range w.Cells {
		if c.Status == solvers.Optimal {
			cells = append(cells, k)
		}
	}
	slices.SortStableFunc(cells, func(a, b int) int { return w.Cells[a].Iterations - w.Cells[b].Iterations })
	return cells
}

// ranking lists the best cells in so many rows, if that makes a list.
func (v *view) ranking(w job.Sweep, rows int) []string {
	const columns = "%11s%11s%11s%10s"
	cells, t := ranked(w), v.c.Theme
	if cells = cells[:max(0, min(len(cells), rows-3))]; len(cells) < 2 {
		return nil
	}
	lines := []string{"", theme.Paint(t.Muted, fmt.Sprintf(columns, "iterations", t.Spell("σ/τ"), t.Spell("στ‖A‖²"), "time"))}
	for _, k := range cells {
		c := w.Cells[k]
		lines = append(lines, fmt.Sprintf(columns, c.Label(notRun), text.Number(w.Ratios[k%len(w.Ratios)], 2), text.Number(w.Products[k/len(w.Ratios)], 3), text.Duration(c.Elapsed)))
	}
	return lines
}

func (v *view) legend() string {
	t := v.c.Theme
	line := theme.Paint(t.Muted, " * fewest  > hopeless, stopped there")
	if t.Plain {
		return line
	}
	line += "  "
	for _, step := range []struct {
		label string
		share float64
	}{{" 1× ", 0}, {" 2× ", 0.39}, {" 6× ", 1}} {
		line += v.heated(step.share).Render(step.label)
	}
	return line
}

func (v *view) curves(w job.Sweep, k, width, height int) string {
	t := v.c.Theme
	plot := chart.Chart{LogY: true, WholeX: true, XLabel: "iteration", Level: w.Settings.Tol.Value, LevelLabel: "tol"}
	title := "relative gap of " + theme.Bold(t.Accent, "this cell")
	if w.Best >= 0 && w.Best != k {
		plot.Series = append(plot.Series, chart.Series{X: w.Curves[w.Best].Iterations, Y: w.Curves[w.Best].Gaps, Color: t.Good, Tag: '*'})
		title += " and of " + theme.Bold(t.Good, "the best *")
	}
	plot.Series = append(plot.Series, chart.Series{X: w.Curves[k].Iterations, Y: w.Curves[k].Gaps, Color: t.Accent})
	return t.Panel(title, plot.Render(t, width-2, height-2), width, height)
}
