package tuneview

import (
	"fmt"
	"image/color"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const noneRecommended = "No cell with a guarantee has reached the tolerance so far."

// details tells about the picked cell and, as room allows, lists the best ones.
func (v *view) details(w *job.Sweep) screen.Pane {
	t, k := v.c.Theme, v.cursor(w)
	tau, sigma := text.Number(w.Cells[k].Tau, 3), text.Number(w.Cells[k].Sigma, 3)
	steps := "τ = " + tau + ", step for " + v.instance.Terms.X.Symbols + " · σ = " + sigma + ", step for y"
	return screen.Pane{Name: "picked cell", Title: t.Spell(steps), Draw: func(width, height int) string {
		outcome, c := v.outcome(w, k)
		lines := append(t.Wrap(c, outcome, width), t.Wrap(t.Muted, v.guarantee(w.Regime(k)), width)...)
		if advice := t.Wrap(t.Muted, advice(w, k), width); len(lines)+len(advice) <= height {
			lines = append(lines, advice...)
		}
		return theme.Stack(append(lines, v.ranking(w, height-len(lines))...)...)
	}}
}

func (v *view) outcome(w *job.Sweep, k int) (string, color.Color) {
	t, c := v.c.Theme, w.Cells[k]
	count := text.Count(c.Iterations) + " iterations"
	switch {
	case c.Status == solvers.Running:
		return "Still to be run. The likeliest cells come first.", t.Muted
	case c.Status == solvers.Diverged:
		return "Diverged after " + count + ": these steps are too long.", t.Bad
	case c.Hopeless && w.Best >= 0:
		return "Given up after " + count + ", far behind the best.", t.Warn
	case c.Status == solvers.Limit:
		return "Stopped after " + count + ", short of the tolerance.", t.Warn
	case k == w.Recommended:
		return "Recommended: " + count + "." + v.againstYours(w, c), t.Good
	case risky(w, k):
		return count + ": faster, but not recommended.", t.Warn
	}
	return count + ", " + times(c.Iterations, w.Cells[w.Recommended].Iterations) + " the recommended." + v.againstYours(w, c), t.Accent
}

// times writes a as a multiple of b.
func times(a, b int) string { return text.Number(float64(max(a, 1))/float64(max(b, 1)), 2) + "×" }

// againstYours compares with the Gap view's run, if that solved the same problem.
func (v *view) againstYours(w *job.Sweep, c job.Cell) string {
	yours := v.c.Latest()
	same := job.For(job.Plain, yours.Settings)
	same.Tau, same.Sigma = w.Settings.Tau, w.Settings.Sigma
	iterated := yours.Sample.Status == solvers.Optimal && !job.SolverNamed(yours.Settings.Solver).Exact
	if !iterated || same != w.Settings {
		return ""
	}
	if yours.Sample.Iteration == c.Iterations {
		return " Your run took as many."
	}
	return " Your run took " + text.Count(yours.Sample.Iteration) + "."
}

// limit is the στ‖A‖² from which nothing is guaranteed here.
func (v *view) limit() string { return job.SolverNamed(job.Plain).StepLimitText(v.instance.Kind) }

func (v *view) regimeColour(r job.Regime) color.Color {
	t := v.c.Theme
	return [...]color.Color{job.Safe: t.Good, job.Edge: t.Accent, job.TooLarge: t.Warn}[r]
}

// guarantee says what theory guarantees for steps in a regime.
func (v *view) guarantee(r job.Regime) string {
	switch {
	case r == job.Safe:
		return "στ‖A‖² is below 1: convergence is guaranteed."
	case r == job.Edge:
		return "στ‖A‖² is below 4/3: guaranteed for pdhg, though not for restarted."
	case v.instance.Kind.Convexity > 0:
		return "στ‖A‖² is beyond 1, the limit for pdhg when it is accelerated, as here."
	}
	return "στ‖A‖² is beyond 4/3: on other data this may diverge."
}

// advice says what to do next.
func advice(w *job.Sweep, k int) string {
	switch {
	case w.Recommended < 0:
		return noneRecommended
	case k != w.Recommended:
		return "Press home for the recommended cell, which takes " + w.Cells[w.Recommended].Label(notRun) + "."
	case risky(w, w.Best):
		return "Press enter to use these steps. The fastest, " + w.Cells[w.Best].Label(notRun) + ", has no guarantee."
	}
	return "No steps on the map are faster. Press enter to use these."
}

// ranking lists the fastest cells in so many rows, or none if fewer than two would be listed.
func (v *view) ranking(w *job.Sweep, rows int) []string {
	const columns = "%13s%-1s%10s%10s%10s  "
	var cells []int
	for k, c := range w.Cells {
		if c.Status == solvers.Optimal {
			cells = append(cells, k)
		}
	}
	slices.SortStableFunc(cells, func(a, b int) int { return w.Cells[a].Iterations - w.Cells[b].Iterations })
	cells = cells[:max(0, min(len(cells), rows-2))]
	if len(cells) < 2 {
		return nil
	}
	t := v.c.Theme
	lines := []string{"", theme.Paint(t.Muted, fmt.Sprintf(columns, "iterations", "", "time", t.Spell("σ/τ"), t.Spell("στ‖A‖²")))}
	for _, k := range cells {
		c := w.Cells[k]
		ratio, product := text.Number(w.Ratio(k), 2), text.Number(w.Product(k), 3)
		line := fmt.Sprintf(columns, c.Label(notRun), sign(w, k), text.Duration(c.Elapsed), ratio, product)
		if k == v.cursor(w) {
			line = theme.Bold(t.Accent, " ▸"+line[2:])
		}
		lines = append(lines, line+theme.Paint(v.regimeColour(w.Regime(k)), regimeName(w.Regime(k))))
	}
	return lines
}
