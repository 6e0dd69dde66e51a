package gapview

import (
	"fmt"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/wording"
)

// Explain implements [screen.View].
func (v *View) Explain() screen.Explanation {
	return screen.Explanation{
		Sections: slices.Concat([]screen.Section{v.gapSection()}, v.lessonSections(), v.occasionalSections()),
		Glossary: v.glossary(),
	}
}

func (v *View) gapSection() screen.Section {
	s, x := v.now.Sample, v.c.Instance.Terms.X.Symbols
	words := "Any " + x + " that meets the constraints gives an objective F + G, the primal. " +
		"Any y gives a number −F* − G* that no objective can go below, the dual. " +
		"The best answer lies between them, so their gap proves how far off " + x + " can be."
	if v.now.X != nil && chart.Finite(s.Gap()) {
		words += " Now the optimum is between " + text.Number(s.Dual, 7) + " and " + text.Number(s.Primal, 7) +
			": a gap of " + text.Number(s.RelativeGap(), 2) + " of the primal. " +
			"The run stops at " + text.Number(v.now.Settings.Tol.Value, 2) + "."
	}
	return screen.Section{Heading: "What is the duality gap?", Text: words}
}

// occasionalSections answer the questions that only some problems or iterates raise.
func (v *View) occasionalSections() (sections []screen.Section) {
	terms, x := v.now.Sample.Terms, v.c.Instance.Terms.X.Symbols
	sections = v.c.Subject.Words().GapSections
	if terms.FConjugate.Outside > 0 && v.lesson.slopes != nil {
		sections = append(sections, screen.Section{
			Heading: "Why do some stay past a wall?",
			Text: "At the answer, each ξ is a slope of f. Wherever that is its steepest, ξ belongs exactly on a wall. " +
				"The solver nears it from either side, so some overshoot by a hair, however long it runs.",
		})
	}
	if v.now.X != nil && infinite(terms.G.Value) {
		sections = append(sections, screen.Section{
			Heading: "Why is G ∞?",
			Text: "G is a constraint, and the iterate misses it by up to " + text.Number(terms.G.Excess, 2) +
				", as it will until the very end. No box mends that. " +
				"For the primal, " + x + " is moved towards a point well inside the constraint until it fits.",
		})
	}
	if v.weighted() {
		sections = append(sections, screen.Section{
			Heading: "What do the weights change?",
			Text: "F counts each |xⱼ| times its weight, so each entry of −Aᵀy has walls of its own, at ± its factor in F. " +
				"A column of weight 0 is free, and both its walls are at 0. " +
				"No ball is derived, but a box with two finite sides keeps F* finite.",
		})
	}
	return sections
}

func (v *View) glossary() []screen.Definition {
	in := v.c.Instance
	x := in.Terms.X.Symbols
	var g wording.Glossary
	g.Define("F*, G*", "the conjugates of F and G. F*(ξ) is the most that ξ·"+x+" − F("+x+") can reach.")
	g.Define("f, f*", "one term of F, for a single "+v.entryWord()+", and its conjugate.")
	g.Define("ξ = −Aᵀy", "the slope that y offers each entry of "+x+". Aᵀ is the transpose of A. "+
		"The bars count the entries by their ξ, on a log scale.")
	g.Define("wall", "a limit beyond which a term is ∞. The worst miss is the furthest that an entry is past one.")
	g.Define("iterate", "the solver's current "+x+" and y. An iteration (it) is one step of both.")
	g.Define("certified", "the best primal less the best dual so far, as a share of the primal. "+
		"The chart shows it on a log scale, and only it stops the run.")
	g.Define("raw, boxed", "the sum of the four terms at the iterate itself, without and with the box, where that is finite.")
	g.Define("optimal", "the certified gap has met tol, the dashed line. limit: the run stopped short of that. "+
		"diverged: the steps were too long.")
	g.Define("στ‖A‖²", "the two steps times the square of A's largest gain ‖A‖. "+
		"Below 1 is safe, and there is no guarantee from "+v.solver().StepLimitText(in.Kind)+" on.")
	g.Define("last run, pin", "the grey line is the run before; P keeps a run on the chart under a number.")
	g.Define(string(finishMark)+" finished", "once the zeros and the tight rows are known, the conditions of optimality are linear, "+
		"and are solved directly. pdhg does so only after it has met tol.")
	g.Define("restart", "the solver starts afresh from its current point, with rebalanced steps.")
	if v.hasBall() {
		g.Define("derived, ball", "without a box of yours, the ball ‖"+x+"‖₁ ≤ R stands in for one. "+
			"R is derived from the best objective so far.")
	}
	controls, _ := v.controls()
	for _, c := range controls {
		g.Define(c.name, c.help)
	}
	return g
}

// lessonSections say why F* is infinite, and what the box does about it.
func (v *View) lessonSections() []screen.Section {
	slopes := v.lesson.slopes
	if slopes == nil {
		return nil
	}
	if !chart.Finite(slopes.Low) && !chart.Finite(slopes.High) {
		return []screen.Section{{
			Heading: "Why is the gap finite without a box?",
			Text:    v.defineConjugate() + " This f rises ever faster, so it overtakes any slope ξ, and f* has no walls.",
		}}
	}
	return []screen.Section{v.wallSection(slopes), v.boxSection()}
}

func (v *View) defineConjugate() string {
	x := v.c.Instance.Terms.X.Symbols
	return "For one " + v.entryWord() + ", f*(ξ) is the most that ξ·" + x + " − f(" + x + ") can reach."
}

// wallSection says why f* is infinite beyond the slopes that f has.
func (v *View) wallSection(slopes *job.Slopes) screen.Section {
	const heading = "Why is the gap ∞ without a box?"
	consequence := "F* sums f* at ξ = −Aᵀy, so one " + v.entryWord() + " past a wall is enough"
	if outside := v.now.Sample.Terms.FConjugate.Outside; outside > 0 {
		consequence += "; now there are " + text.Count(outside)
	}
	if v.c.Instance.Terms.OwnBox {
		return screen.Section{
			Heading: heading,
			Text: fmt.Sprintf("Here F = 0, so for one %s f*(ξ) is the most that ξ·%s can reach: "+
				"0 if ξ = 0, and otherwise ∞, as %[2]s runs off. %s.", v.entryWord(), v.c.Instance.Terms.X.Symbols, consequence),
		}
	}
	walls := "between " + text.Number(slopes.Low, 3) + " and " + text.Number(slopes.High, 3)
	switch slopes.Low {
	case slopes.High:
		walls = "of " + text.Number(slopes.Low, 3) + " only"
	case -slopes.High:
		walls = "of ±" + text.Number(slopes.High, 3) + " at most"
	}
	return screen.Section{
		Heading: heading,
		Text: v.defineConjugate() + " f has slopes " + walls + ", so a steeper ξ gains without end as " +
			v.c.Instance.Terms.X.Symbols + " runs off: past these walls f* is ∞. " + consequence + ".",
	}
}

// boxSection says how the box keeps f* finite, and whether it changes the answer.
func (v *View) boxSection() screen.Section {
	in, s := v.c.Instance, v.now.Sample
	x := in.Terms.X.Symbols
	lower, upper, _ := v.bounds()
	if infinite(lower) || infinite(upper) {
		return screen.Section{
			Heading: "What does an open box do?",
			Text: "Held to " + wording.Bounds(x, lower, upper) + ", " + x + " can still run off where it has no bound, " +
				"so f* keeps its wall on that side. Where a bound holds an entry, ξ may pass the wall.",
		}
	}
	low, high := text.Number(lower, 3), text.Number(upper, 3)
	held := low + " ≤ " + x + " ≤ " + high
	if s.Radius > 0 {
		held = "‖" + x + "‖₁ ≤ R = " + text.Number(upper, 7)
	}
	if in.Terms.OwnBox {
		return screen.Section{
			Heading: "What is the box for?",
			Text: "Held to " + held + ", " + x + " can only run to a bound, so F*(ξ) = Σ max(" + low + "·ξ, " + high + "·ξ). " +
				"That is finite, and falls to what the bounds cost as ξ settles. " +
				"The box is part of this problem, and " + v.entriesWord() + " may rest on it.",
		}
	}
	staysFinite := "Held to " + held + ", " + x + " cannot run off, so f* stays finite. "
	if s.Binding {
		return screen.Section{
			Heading: "Why does this box change the answer?",
			Text:    staysFinite + "But this box may cut off the best " + x + ", and the gap then speaks of another problem.",
		}
	}
	reason := "That costs nothing if the answer lies inside; a warning says when it may not."
	if in.Terms.Harmless != "" && (s.Radius > 0 || in.Kind.Certify == job.BoxAlone) {
		reason = "And " + in.Terms.Harmless + "."
	}
	return screen.Section{Heading: "Why does the " + v.container() + " change no answer?", Text: staysFinite + reason}
}
