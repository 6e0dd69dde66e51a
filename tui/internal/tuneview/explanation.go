package tuneview

import (
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/wording"
)

// Explain implements [screen.View].
func (v *view) Explain() screen.Explanation {
	tolerance := text.Number(v.instance.Tolerance(v.settings), 2)
	guarantee := "Below στ‖A‖² = 1 every run converges, and pdhg does so up to 4/3."
	if v.instance.Kind.Convexity > 0 {
		guarantee = "F is strongly convex here, so pdhg is accelerated, and is sure to converge only below στ‖A‖² = 1."
	}
	sections := []screen.Section{
		{
			Heading: "What does the map show?",
			Text: "Each iteration of pdhg takes a step of size τ in " + v.instance.Terms.X.Symbols + " and one of size σ in y. " +
				"Each cell is a whole run with one pair of sizes, and counts its iterations until the relative gap is " + tolerance + ". " +
				"Fewer is better. To the right both steps grow; downwards σ grows and τ shrinks.",
		},
		{Heading: "Which steps should I take?", Text: recommendation(v.sweep())},
		{
			Heading: "Why not longer steps?",
			Text: "Longer steps get further, until they overshoot. " + guarantee +
				" Beyond " + v.limit() + " a run may be fast on these data and diverge on the next, so such a cell is never recommended.",
		},
	}
	return screen.Explanation{Sections: sections, Glossary: v.glossary()}
}

func (v *view) glossary() []screen.Definition {
	x, plain := v.instance.Terms.X.Symbols, job.SolverNamed(job.Plain)
	var g wording.Glossary
	g.Define(plain.Name, plain.About)
	g.Define("τ, σ", "the sizes of the steps for "+x+" (primal) and for y (dual).")
	g.Define("σ/τ", "their balance, a row of the map. The best one depends on how large y is beside "+x+".")
	g.Define("στ‖A‖²", "their length, a column of the map. ‖A‖ is the most that A stretches a vector.")
	g.Define("safe", "a length below 1, at which every solver converges.")
	g.Define("edge", "from 1 to 4/3, where only pdhg without acceleration is sure to; "+
		"restarted, the solver that finds its own σ/τ, is not.")
	g.Define("no guarantee", "a length of "+v.limit()+" or more. These cells are not filled with colour.")
	g.Define("*", "recommended: the fewest iterations with a guarantee.")
	g.Define("!", "fewer still, but without one.")
	g.Define("[ ], ▸, ●, ▲", "the picked cell.")
	g.Define(">", "given up after so many iterations: far behind the best, or at the limit.")
	g.Define("diverged, div.", "the iterates grew without bound, or did not settle.")
	g.Define(notRun, "still to be run.")
	g.Define("1× 2× 6×", "a cell's colour: its iterations as a multiple of the recommended cell's.")
	g.Define("k, ms, µs", "thousands of iterations; the run's time in thousandths or millionths of a second.")
	g.Define("relative gap", "how far the objective can still be above its least value, as a share of the objective.")
	g.Define("tolerance", "the gap at which a run has finished. It is checked every few iterations, so the counts are round.")
	g.Define("your run", "the one in the Gap view.")
	return g
}

func recommendation(w *job.Sweep, obstacle string) string {
	switch {
	case obstacle != "":
		return obstacle
	case w == nil || w.Recommended < 0:
		return noneRecommended
	}
	k := w.Recommended
	c := w.Cells[k]
	words := fmt.Sprintf("The cell marked *: τ = %s and σ = %s, so σ/τ = %s and στ‖A‖² = %s. It takes %s iterations.",
		text.Number(c.Tau, 3), text.Number(c.Sigma, 3), text.Number(w.Ratio(k), 2), text.Number(w.Product(k), 3), c.Label(notRun))
	if risky(w, w.Best) {
		words += fmt.Sprintf(" A cell at στ‖A‖² = %s takes only %s, but has no guarantee.",
			text.Number(w.Product(w.Best), 3), w.Cells[w.Best].Label(notRun))
	}
	return words + " home picks the recommended cell, and enter runs the picked one in the Gap view."
}
