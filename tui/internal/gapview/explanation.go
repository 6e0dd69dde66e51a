package gapview

import (
	"cmp"
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/wording"
)

// Explain implements [screen.View].
func (v *View) Explain() screen.Explanation {
	s, x := v.now.Sample, v.c.Instance.Terms.X.Symbols
	gap := "Any " + x + " that meets the constraints gives an objective F + G, the primal. Any y gives a number −F* − G* that no objective can go below, the dual. " +
		"The best answer lies between them, so their gap proves how far off " + x + " can be."
	if v.now.X != nil && chart.Finite(s.Gap()) {
		gap += fmt.Sprintf(" Now the optimum is between %s and %s: a gap of %s of the primal. The run stops at %s.",
			text.Number(s.Dual, 7), text.Number(s.Primal, 7), text.Number(s.RelativeGap(), 2), text.Number(v.now.Settings.Tol.Value, 2))
	}
	e := screen.Explanation{Sections: append([]screen.Section{{Heading: "What is the duality gap?", Text: gap}}, v.lessonSections()...), Glossary: []screen.Definition{
		{Term: "F*, G*", Meaning: "the conjugates of F and G. F*(ξ) is the most that ξ·" + x + " − F(" + x + ") can reach."},
		{Term: "f, f*", Meaning: "one term of F, for a single " + cmp.Or(v.c.Instance.Terms.Entry, "entry") + ", and its conjugate."},
		{Term: "ξ = −Aᵀy", Meaning: "the slope that y offers each entry of " + x + ". Aᵀ is the transpose of A. The bars count the entries by their ξ, on a log scale."},
		{Term: "wall", Meaning: "a limit beyond which a term is ∞. The worst miss is the furthest that an entry is past one."},
		{Term: "iterate", Meaning: "the solver's current " + x + " and y. An iteration (it) is one step of both."},
		{Term: "certified", Meaning: "the best primal less the best dual so far, as a share of the primal. The chart shows it on a log scale, and only it stops the run."},
		{Term: "raw, boxed", Meaning: "the sum of the four terms at the iterate itself, without and with the box, where that is finite."},
		{Term: "optimal", Meaning: "the certified gap has met tol, the dashed line. limit: the run stopped short of that. diverged: the steps were too long."},
		{Term: "στ‖A‖²", Meaning: "the two steps times the square of A's largest gain ‖A‖. Below 1 is safe, and there is no guarantee from " + v.solver().StepLimitText(v.c.Instance.Kind) + " on."},
		{Term: "last run, pin", Meaning: "the grey line is the run before; P keeps a run on the chart under a number."},
		{Term: string(finishMark) + " finished", Meaning: "once the zeros and the tight rows are known, the conditions of optimality are linear, and are solved directly. pdhg does so only after it has met tol."},
		{Term: "restart", Meaning: "the solver starts afresh from its current point, with rebalanced steps."},
	}}
	if v.c.Instance.Indirect() != nil {
		e.Sections = append(e.Sections, screen.Section{Heading: "Why does y have two parts?", Text: "A stacks the differences on what is measured, and G is a sum with a term for each. " +
			"pdhg takes one σ for both parts of y. restarted gives each its own, and shows the single σ that would go with its τ."})
	}
	if s.Terms.FConjugate.Outside > 0 && v.lesson.slopes != nil {
		e.Sections = append(e.Sections, screen.Section{Heading: "Why do some stay past a wall?", Text: "At the answer, each ξ is a slope of f. Wherever that is its steepest, ξ belongs exactly on a wall. " +
			"The solver nears it from either side, so some overshoot by a hair, however long it runs."})
	}
	if v.now.X != nil && infinite(s.Terms.G.Value) {
		e.Sections = append(e.Sections, screen.Section{Heading: "Why is G ∞?", Text: fmt.Sprintf("G is a constraint, and the iterate misses it by up to %s, as it will until the very end. "+
			"No box mends that. For the primal, %s is moved towards a point well inside the constraint until it fits.", text.Number(s.Terms.G.Excess, 2), x)})
	}
	if v.weighted() {
		e.Sections = append(e.Sections, screen.Section{Heading: "What do the weights change?", Text: "F counts each |xⱼ| times its weight, so each entry of −Aᵀy has walls of its own, at ± its factor in F. " +
			"A column of weight 0 is free, and both its walls are at 0. No ball is derived, but a box with two finite sides keeps F* finite."})
	}
	if v.hasBall() {
		e.Glossary = append(e.Glossary, screen.Definition{Term: "derived, ball", Meaning: "without a box of yours, the ball ‖" + x + "‖₁ ≤ R stands in for one. R is derived from the best objective so far."})
	}
	controls, _ := v.controls()
	for _, c := range controls {
		e.Glossary = append(e.Glossary, screen.Definition{Term: c.name, Meaning: c.help})
	}
	return e
}

// lessonSections says why F* is infinite, and why the box mends that for free.
func (v *View) lessonSections() []screen.Section {
	slopes, terms := v.lesson.slopes, v.c.Instance.Terms
	if slopes == nil {
		return nil
	}
	x, entry := terms.X.Symbols, cmp.Or(terms.Entry, "entry")
	if !chart.Finite(slopes.Low) && !chart.Finite(slopes.High) {
		return []screen.Section{{Heading: "Why is the gap finite without a box?", Text: fmt.Sprintf("For one %s, f*(ξ) is the most that ξ·%s − f(%[2]s) can reach. "+
			"This f rises ever faster, so it overtakes any slope ξ, and f* has no walls.", entry, x)}}
	}
	walls := "between " + text.Number(slopes.Low, 3) + " and " + text.Number(slopes.High, 3)
	switch slopes.Low {
	case slopes.High:
		walls = "of " + text.Number(slopes.Low, 3) + " only"
	case -slopes.High:
		walls = "of ±" + text.Number(slopes.High, 3) + " at most"
	}
	now := "F* sums f* at ξ = −Aᵀy, so one " + entry + " past a wall is enough"
	if over := v.now.Sample.Terms.FConjugate.Outside; over > 0 {
		now += "; now there are " + text.Count(over)
	}
	why := screen.Section{Heading: "Why is the gap ∞ without a box?", Text: fmt.Sprintf("For one %s, f*(ξ) is the most that ξ·%s − f(%[2]s) can reach. f has slopes %s, "+
		"so a steeper ξ gains without end as %[2]s runs off: past these walls f* is ∞. %[4]s.", entry, x, walls, now)}

	indirect := v.c.Instance.Indirect() != nil
	if indirect {
		why.Text = "Here F = 0, so for one pixel f*(ξ) is the most that ξ·u can reach: 0 if ξ = 0, and otherwise ∞, as u runs off. " + now + "."
	}
	lower, upper, _ := v.bounds()
	if infinite(lower) || infinite(upper) {
		return []screen.Section{why, {Heading: "What does an open box do?", Text: "Held to " + wording.Bounds(x, lower, upper) + ", " + x + " can still run off where it has no bound, so f* keeps its wall on that side. " +
			"Where a bound holds an entry, ξ may pass the wall."}}
	}
	held := text.Number(lower, 3) + " ≤ " + x + " ≤ " + text.Number(upper, 3)
	reason := "That costs nothing if the answer lies inside; a warning says when it may not."
	if v.now.Sample.Radius > 0 {
		held = "‖" + x + "‖₁ ≤ R = " + text.Number(upper, 7)
	}
	switch {
	case indirect:
		return []screen.Section{why, {Heading: "What is the box for?", Text: "Held to " + held + ", u can only run to a bound, so F*(ξ) = Σ max(" + text.Number(lower, 3) + "·ξ, " + text.Number(upper, 3) + "·ξ). " +
			"That is finite, and falls to what the bounds cost as ξ settles. The box is part of this problem, and pixels may rest on it."}}
	case v.now.Sample.Binding:
		return []screen.Section{why, {Heading: "Why does this box change the answer?", Text: "Held to " + held + ", " + x + " cannot run off, so f* stays finite. " +
			"But this box may cut off the best " + x + ", and the gap then speaks of another problem."}}
	case terms.Harmless != "" && (v.now.Sample.Radius > 0 || v.c.Instance.Kind.Certify == job.BoxAlone):
		reason = "And " + terms.Harmless + "."
	}
	return []screen.Section{why, {Heading: "Why does the " + v.container() + " change no answer?", Text: "Held to " + held + ", " + x + " cannot run off, so f* stays finite. " + reason}}
}
