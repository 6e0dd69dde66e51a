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
	in := v.c.Instance
	var part, bounds string
	if in.Kind.Path != nil {
		bounds = ", box"
	}
	switch in.Subject.(type) {
	case *job.Sound:
		part = ", frame of the sound"
	case *job.Graph:
		part = ", column"
	}
	return screen.Explanation{
		Sections: []screen.Section{
			{Heading: "What is the race?", Text: "Every solver that fits gets the same problem, and runs until its relative gap is down to the tolerance, " +
				text.Number(in.Tolerance(v.c.Settings), 2) + ". A line that falls sooner is a faster solver. Both axes are logarithmic. " +
				"They run one at a time at full speed, and a short run is timed three times, of which the best counts."},
			{Heading: "Who wins here?", Text: v.verdict(lanes)},
			{Heading: "How do I use that?", Text: "Pick a solver with ↑ and ↓; enter takes it to the Gap view. To race your own steps, set them there and pin the run with P."},
		},
		Glossary: slices.Concat(solverTerms(lanes, in.Kind), []screen.Definition{
			{Term: "gap", Meaning: "how far the objective can still be above its least value, as a share of the objective; ∞ while a bound is missing, and n/a if the numbers overflowed."},
			{Term: "tolerance", Meaning: "the dashed line: the gap at which a run has finished."},
			{Term: "iteration", Meaning: "one round of a solver's steps; for an exact solver, one breakpoint of its path."},
			{Term: "exact, ┊", Meaning: "an exact solver ends at the optimum by itself, and an upright line marks where."},
			{Term: "▸, letters", Meaning: "▸ is the picked solver, whose line lies on top. The letter or number at the end of a line names its row."},
			{Term: "status", Meaning: "optimal: at the tolerance. limit: out of iterations or time. stopped: cut off after 20 s. diverged: the steps were too long. " +
				"infeasible: no " + in.Terms.X.Symbols + " meets the constraint. waiting, running: not finished yet."},
			{Term: "time", Meaning: "that of solving alone, in s, ms (thousandths) or µs (millionths)."},
			{Term: "behind", Meaning: "the time as a multiple of that of the first; - for a run that has not reached the tolerance."},
			{Term: "apart", Meaning: "a pin with another " + in.Kind.Letter() + part + bounds + " or tolerance. It has another goal, and so no rank."},
			{Term: "*", Meaning: "the first to reach that gap."},
			{Term: "pin", Meaning: "a run that you kept with P."},
			{Term: "notes", Meaning: "what sets a run apart: a pin's own parameter, box (bounds on " + in.Terms.X.Symbols + ")" + part + " or tol (tolerance), and the following."},
			{Term: "σ/τ", Meaning: "the balance of the steps: τ is the size of the step for " + in.Terms.X.Symbols + ", and σ that for y."},
			{Term: "στ‖A‖²", Meaning: "their length, where ‖A‖ is the most that A stretches a vector. Below 1 is safe."},
			{Term: "restarts", Meaning: "how often the solver has begun afresh from the point it had reached."},
			{Term: "accelerated", Meaning: "τ shrinks and σ grows at each iteration, which is faster where F is strongly convex."},
		}),
	}
}

// solverTerms defines the solvers in the race, and their knobs.
func solverTerms(lanes []job.Lane, kind *job.Kind) (terms []screen.Definition) {
	for _, l := range lanes {
		s := l.Solver()
		if slices.ContainsFunc(terms, func(d screen.Definition) bool { return d.Term == s.Name }) {
			continue
		}
		terms = append(terms, screen.Definition{Term: s.Name, Meaning: wording.Solver(s, kind)})
		for _, knob := range s.Knobs {
			terms = append(terms, screen.Definition{Term: knob.Symbol, Meaning: knob.About + "."})
		}
	}
	return terms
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
	if why := wording.NoLowerBound(v.c.Instance, v.c.Settings); why != "" && slices.ContainsFunc(lanes, unbounded) {
		words += " " + why + " The iterates miss that, so their gap stays ∞ without a box."
	}
	return words + " Iterations differ in cost, so the fewest need not be the fastest: ← and → put time on the axis, or iterations."
}
