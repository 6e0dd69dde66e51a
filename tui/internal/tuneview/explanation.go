package tuneview

import (
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
)

// Explain implements [screen.View].
func (v *view) Explain() screen.Explanation {
	w, obstacle := v.sweep()
	x, plain := v.instance.Terms.X.Symbols, job.SolverNamed(job.Plain)
	guarantee := "Longer steps get further, until they overshoot. Below στ‖A‖² = 1 every run converges, and pdhg does so up to 4/3."
	if v.instance.Kind.Convexity > 0 {
		guarantee = "Longer steps get further, until they overshoot. F is strongly convex here, so pdhg is accelerated, and is sure to converge only below στ‖A‖² = 1."
	}
	return screen.Explanation{
		Sections: []screen.Section{
			{Heading: "What does the map show?", Text: "Each iteration of pdhg takes a step of size τ in " + x + " and one of size σ in y. Each cell is a whole run with one pair of sizes, " +
				"and counts its iterations until the relative gap is " + text.Number(v.instance.Tolerance(v.settings), 2) + ". Fewer is better. To the right both steps grow; downwards σ grows and τ shrinks."},
			{Heading: "Which steps should I take?", Text: recommendation(w, obstacle)},
			{Heading: "Why not longer steps?", Text: guarantee + " Beyond " + v.limit() + " a run may be fast on these data and diverge on the next, so such a cell is never recommended."},
		},
		Glossary: []screen.Definition{
			{Term: plain.Name, Meaning: plain.About},
			{Term: "τ, σ", Meaning: "the sizes of the steps for " + x + " (primal) and for y (dual)."},
			{Term: "σ/τ", Meaning: "their balance, a row of the map. The best one depends on how large y is beside " + x + "."},
			{Term: "στ‖A‖²", Meaning: "their length, a column of the map. ‖A‖ is the most that A stretches a vector."},
			{Term: "safe", Meaning: "a length below 1, at which every solver converges."},
			{Term: "edge", Meaning: "from 1 to 4/3, where only pdhg without acceleration is sure to; restarted, the solver that finds its own σ/τ, is not."},
			{Term: "no guarantee", Meaning: "a length of " + v.limit() + " or more. These cells are not filled with colour."},
			{Term: "*", Meaning: "recommended: the fewest iterations with a guarantee."},
			{Term: "!", Meaning: "fewer still, but without one."},
			{Term: "[ ], ▸, ●, ▲", Meaning: "the picked cell."},
			{Term: ">", Meaning: "given up after so many iterations: far behind the best, or at the limit."},
			{Term: "diverged, div.", Meaning: "the iterates grew without bound, or did not settle."},
			{Term: notRun, Meaning: "still to be run."},
			{Term: "1× 2× 6×", Meaning: "a cell's colour: its iterations as a multiple of the recommended cell's."},
			{Term: "k, ms, µs", Meaning: "thousands of iterations; the run's time in thousandths or millionths of a second."},
			{Term: "relative gap", Meaning: "how far the objective can still be above its least value, as a share of the objective."},
			{Term: "tolerance", Meaning: "the gap at which a run has finished. It is checked every few iterations, so the counts are round."},
			{Term: "your run", Meaning: "the one in the Gap view."},
		},
	}
}

func recommendation(w *job.Sweep, obstacle string) string {
	switch {
	case obstacle != "":
		return obstacle
	case w == nil || w.Recommended < 0:
		return "No cell with a guarantee has reached the tolerance so far."
	}
	k := w.Recommended
	c := w.Cells[k]
	words := fmt.Sprintf("The cell marked *: τ = %s and σ = %s, so σ/τ = %s and στ‖A‖² = %s. It takes %s iterations.",
		text.Number(c.Tau, 3), text.Number(c.Sigma, 3), text.Number(w.Ratio(k), 2), text.Number(w.Product(k), 3), c.Label(notRun))
	if risky(w, w.Best) {
		words += fmt.Sprintf(" A cell at στ‖A‖² = %s takes only %s, but has no guarantee.", text.Number(w.Product(w.Best), 3), w.Cells[w.Best].Label(notRun))
	}
	return words + " home picks the recommended cell, and enter runs the picked one in the Gap view."
}
