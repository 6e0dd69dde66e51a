package raceview

import (
	"fmt"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/wording"
)

// Explain implements [screen.View].
func (v *view) Explain() screen.Explanation {
	lanes, _ := v.Latest()
	tolerance := text.Number(v.c.Instance.Tolerance(v.c.Settings), 2)
	sections := []screen.Section{
		{
			Heading: "What is the race?",
			Text: "Every solver that fits gets the same problem, and runs until its relative gap is down to the tolerance, " +
				tolerance + ". A line that falls sooner is a faster solver. Both axes are logarithmic. " +
				"They run one at a time at full speed, and a short run is timed three times, of which the best counts.",
		},
		{Heading: "Who wins here?", Text: v.verdict(lanes)},
		{
			Heading: "How do I use that?",
			Text: "Pick a solver with ↑ and ↓; enter takes it to the Gap view. " +
				"To race your own steps, set them there and pin the run with P.",
		},
	}
	return screen.Explanation{Sections: sections, Glossary: v.glossary(lanes)}
}

func (v *view) glossary(lanes []job.Lane) []screen.Definition {
	in := v.c.Instance
	x := in.Terms.X.Symbols
	// part and box continue lists of what a pin may differ in.
	var part, box string
	if in.Kind.Path != nil {
		box = ", box"
	}
	if words := v.c.Subject.Words().Part.InFull; words != "" {
		part = ", " + words
	}
	g := solverTerms(lanes, in.Kind)
	g.Define("gap", "how far the objective can still be above its least value, as a share of the objective; "+
		"∞ while a bound is missing, and n/a if the numbers overflowed.")
	g.Define("tolerance", "the dashed line: the gap at which a run has finished.")
	g.Define("iteration", "one round of a solver's steps; for an exact solver, one breakpoint of its path.")
	g.Define("exact, ┊", "an exact solver ends at the optimum by itself, and an upright line marks where.")
	g.Define("▸, letters", "▸ is the picked solver, whose line lies on top. The letter or number at the end of a line names its row.")
	g.Define("status", "optimal: at the tolerance. limit: out of iterations or time. stopped: cut off after 20 s. "+
		"diverged: the steps were too long. infeasible: no "+x+" meets the constraint. waiting, running: not finished yet.")
	g.Define("time", "that of solving alone, in s, ms (thousandths) or µs (millionths).")
	g.Define("behind", "the time as a multiple of that of the first; - for a run that has not reached the tolerance.")
	g.Define("apart", "a pin with another "+in.Kind.Letter()+part+box+" or tolerance. It has another goal, and so no rank.")
	g.Define("*", "the first to reach that gap.")
	g.Define("pin", "a run that you kept with P.")
	g.Define("notes", "what sets a run apart: a pin's own parameter, box (bounds on "+x+")"+part+" or tol (tolerance), and the following.")
	g.Define("σ/τ", "the balance of the steps: τ is the size of the step for "+x+", and σ that for y.")
	g.Define("στ‖A‖²", "their length, where ‖A‖ is the most that A stretches a vector. Below 1 is safe.")
	g.Define("restarts", "how often the solver has begun afresh from the point it had reached.")
	g.Define("accelerated", "τ shrinks and σ grows at each iteration, which is faster where F is strongly convex.")
	return g
}

// solverTerms defines the solvers in the race, and their knobs.
func solverTerms(lanes []job.Lane, kind *job.Kind) (g wording.Glossary) {
	for _, l := range lanes {
		s := l.Solver()
		if slices.ContainsFunc(g, func(d screen.Definition) bool { return d.Term == s.Name }) {
			continue
		}
		g.Define(s.Name, wording.Solver(s, kind))
		for _, knob := range s.Knobs {
			g.Define(knob.Symbol, knob.About+".")
		}
	}
	return g
}

func (v *view) verdict(lanes []job.Lane) string {
	fastest := v.fastest(lanes)
	switch {
	case v.Busy():
		return "The race is still on."
	case v.infeasible(lanes):
		return "Nobody: no x meets the constraints, and the status infeasible is a proof of that."
	case fastest < 0:
		return "Nobody has reached the tolerance. The column status says why, and the Gap view says more."
	}
	took := func(l job.Lane) string {
		return fmt.Sprintf("%s took %s for %s iterations", l.Name, text.Duration(l.Last.Elapsed), text.Count(l.Last.Iteration))
	}
	words := took(lanes[fastest]) + ", and is the fastest."
	for i, l := range lanes {
		if i != fastest && v.ranked(l) {
			words += " " + took(l) + "."
		}
	}
	if why := v.noLowerBound(lanes); why != "" {
		words += " " + why + " The iterates miss that, so their gap stays ∞ without a box."
	}
	return words + " Iterations differ in cost, so the fewest need not be the fastest: ← and → put time on the axis, or iterations."
}
