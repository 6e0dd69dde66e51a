package pathview

import (
	"slices"

	"gapscope/internal/base/text"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
)

// Explain implements [screen.View].
func (v *view) Explain() screen.Explanation {
	if !v.hasPath() {
		return screen.Explanation{Sections: []screen.Section{{
			Heading: "What is a path?",
			Text: "The exact solution for every δ or λ at once. Where that is made of straight lines, " +
				"a homotopy finds it corner by corner, and this view steps through the corners.",
		}}}
	}
	var sections []screen.Section
	switch {
	case v.inSteps():
		sections = v.stairSections()
	case v.isCurved():
		sections = v.curveSections()
	case v.hasDual():
		sections = v.tubeSections()
	default:
		sections = v.lassoSections()
	}
	sections = slices.Concat(sections, v.weightSections(), v.geometrySections())
	if v.hasBox() {
		sections = slices.Insert(sections, 0, v.boxSection())
	} else {
		sections = append(sections, v.boxSection())
	}
	explanation := screen.Explanation{Sections: sections}
	v.defineStep(&explanation)
	v.defineMarks(&explanation)
	v.defineForInstance(&explanation)
	return explanation
}

func (v *view) boxSection() screen.Section {
	words := "|xⱼ| has one kink, at 0. An entry rests there while the pull on it is between the slopes on either side, " +
		"the walls " + v.columnWalls() + ", and moves only when the pull equals one of them. " +
		"A bound is another kink, with an infinite slope on its far side. " +
		"So an entry rests on it in the same way, and its pull may pass the wall: the bound takes the rest. " +
		"It leaves when the pull is back on the wall. The method stays the same, with two more places to stop. "
	if !v.hasBox() {
		words += "b tries x ≥ 0 and then a box that cuts the largest entries; B types one."
		return screen.Section{Heading: "What would a box change?", Text: words}
	}
	sets := v.sets()
	words += "The box is " + v.box.name + "; on a bound now: " + sets[len(sets)-1].members() + "."
	if v.hasDual() {
		words += " With less room for x, the path may end at a larger δ."
	}
	return screen.Section{Heading: "Why is a box only two more kinks?", Text: words}
}

func (v *view) weightSections() (sections []screen.Section) {
	listed := func(of side) string {
		return namedSet{IndexSet: solvers.IndexSet{Members: of.weights.zeros()}, of: of}.members()
	}
	if v.penalty != nil {
		sections = append(sections, screen.Section{
			Heading: "What do the weights change?",
			Text: "Each |xⱼ| counts times its weight, and its column's walls move out by that factor. " +
				"A column of weight 0 is free: both its walls are at 0, so x may always use it (here: " + listed(v.columns()) + ").",
		})
	}
	if v.widths != nil {
		sections = append(sections, screen.Section{
			Heading: "What do the widths change?",
			Text: "Each row's walls are at ±δ times its width, and its price counts times that in the slope. " +
				"A row of width 0 is an equality: it is always active, and its y may have either sign (here: " + listed(v.rows()) + ").",
		})
	}
	return sections
}

// example returns the breakpoint whose step the explanation is about, or −1 if there is no step.
func (v *view) example() int { return min(v.at, v.last()-1) }

// members names those of a set, or counts them.
func (set namedSet) members() string {
	const mostNamed = 6
	switch n := len(set.Members); {
	case n == 0:
		return "none"
	case n > mostNamed:
		return text.Count(n) + " " + set.of.noun + "s"
	}
	var names []string
	for _, i := range set.Members {
		names = append(names, set.of.name(i))
	}
	return text.List(names, "and")
}

// extent says where the cursor's line starts and ends, and how many lines there are.
func (v *view) extent() string {
	k := v.example()
	if k < 0 {
		return "This path is a single point."
	}
	from, to := v.path.points[k].Param, v.path.points[k+1].Param
	return "Here one piece runs from " + v.symbol() + " = " + number(from) + " to " + number(to) +
		", and " + text.Count(len(v.path.points)) + " breakpoints are known."
}

// tubeSections explain a path whose steps have a dual half.
func (v *view) tubeSections() []screen.Section {
	jump := "y is the proof that x is best. While y stands still, x may move only the active columns " +
		"and must keep each row with y ≠ 0 on its wall, which leaves it one direction. " +
		"When another row reaches its wall or an entry returns to 0" + v.ifBoxed(" or reaches a bound") + ", that direction is blocked. " +
		"So y must jump to another proof of the same x, one that opens a column or lets a row go. " +
		"It cannot slide there, because its equations have no δ in them."
	if k := v.example(); k >= 0 {
		jump += " At breakpoint " + text.Count(k+1) + ", " + v.dualHalf(k)
	}

	sets := v.sets()
	walls := v.rowWalls() + " = ±" + number(v.param) + v.widths.either("", "·width")
	active := "The constraints that are at their limit, with no room to spare. The others could be dropped without changing the answer. " +
		"A row is active if its residual is on a wall, " + walls + " (now: " + sets[activeRows].members() + "), " +
		"and only there may y be nonzero (" + sets[dualSupport].members() + "). " +
		"y has constraints too: no entry of Aᵀy may be beyond " + v.columnWalls() + v.ifBoxed(", unless x rests on a bound there") + ". " +
		"A column is active if its entry is " + v.columnWalls() + " (" + sets[activeColumns].members() + "), " +
		"and only there" + v.ifBoxed(", or on a bound,") + " may x be nonzero (" + sets[primalSupport].members() + ")."

	linear := "Between breakpoints the same rows stay on their walls. That makes linear equations for the nonzero entries of x, " +
		"and their right-hand side is linear in δ, so x is too. " + v.extent()

	price := "It is the price of tightening: the slope of " + v.normName() + " against falling δ. " +
		"At δ = " + number(v.param) + ", " + v.normName() + " is " + number(v.norm(v.path.at(v.param))) + ", " +
		"and it grows by " + v.slopeName() + " = " + number(v.slope()) + " for each unit that δ falls. " +
		"The price never drops at a jump, so the curve of " + v.normName() + " only gets steeper."

	return []screen.Section{
		{Heading: "Why must y jump?", Text: jump},
		{Heading: "What is an active set?", Text: active},
		{Heading: "Why is x piecewise linear?", Text: linear},
		{Heading: "What does " + v.slopeName() + " mean?", Text: price},
	}
}

func (v *view) lassoSections() []screen.Section {
	linear := "x is best when no column's correlation with the misfit, Aᵀ(b−Ax), is beyond " + v.columnWalls() + ", " +
		"and each column that x uses is exactly there" + v.ifBoxed(", except for those on a bound") + ". " +
		"While the same columns are used, those are linear equations with λ on their right-hand side, so x is linear in λ. " +
		"It turns when another correlation reaches its wall or an entry returns to 0" + v.ifBoxed(" or reaches a bound") + ". " + v.extent()

	sets := v.sets()
	walls := v.columnWalls() + " = ±" + number(v.param) + v.penalty.either("", "·weight")
	active := "The constraints that are at their limit, with no room to spare. " +
		"Here it is the columns whose correlation is on a wall, " + walls + " (now: " + sets[activeColumns].members() + "). " +
		"Only there" + v.ifBoxed(", or on a bound,") + " may x be nonzero (" + sets[primalSupport].members() + "), " +
		"which makes " + v.normName() + " = " + number(v.norm(v.path.at(v.param))) + "."

	const smooth = "The lasso's y is the residual over λ, so it follows x smoothly and a step has no dual half. " +
		"Where the misfit is held between hard walls, as in the Dantzig selector, " +
		"y stands still while x moves, and must jump whenever x is blocked."

	return []screen.Section{
		{Heading: "Why is x piecewise linear?", Text: linear},
		{Heading: "What is an active set?", Text: active},
		{Heading: "Why does y not jump here?", Text: smooth},
	}
}

// curveSections explain a path that is known on a grid.
func (v *view) curveSections() []screen.Section {
	words := "x is best when no column's correlation with the misfit is beyond " + v.columnWalls() + ", " +
		"and each column that x uses is exactly there" + v.ifBoxed(", except for those on a bound") + ". " +
		"Under this loss the misfit is not linear in x, so x follows a curve. " +
		"It is solved and certified on a grid of " + v.symbol() + ", and the chart joins those points."
	return []screen.Section{{Heading: "Why is x curved?", Text: words}}
}

// stairSections explain a path on which x is constant between breakpoints.
func (v *view) stairSections() []screen.Section {
	corners := "Both terms are made of flat pieces, so the best x is a corner: " +
		"as many rows lie exactly on the " + v.fit().name + " as there are unknowns to fix, c included. " +
		"Those equations have no λ in them, so x stands still as λ falls, until the next corner is cheaper. " +
		"At a breakpoint the two tie, and the view shows the earlier. " + v.extent()
	const dual = "The path is that of the dual problem, in which the rows' prices slide as λ falls and x is the proof that jumps. " +
		"This view shows x alone, so a step has no halves."
	return []screen.Section{
		v.rowsSection(),
		{Heading: "Why does x move in steps?", Text: corners},
		{Heading: "Where is the dual half?", Text: dual},
	}
}

// rowsSection says which rows have a say in a classifier, or in a quantile's fit.
func (v *view) rowsSection() screen.Section {
	under, on, over := v.census()
	if v.classifies() {
		return screen.Section{
			Heading: "Which rows decide the fit?",
			Text: "A row's margin is its score Ax+c, counted towards its own class. " +
				"Beyond 1 it costs nothing, and could be dropped without changing x (now " + text.Count(over) + "). " +
				"Inside the margin each row pulls with its full weight (" + text.Count(under) + "), " +
				"and below 0 it is in the wrong class. " +
				"The rows exactly on the margin (" + text.Count(on) + ") balance the others, and fix x.",
		}
	}
	sorted := v.solution().confined
	farthest := max(-sorted[0], sorted[len(sorted)-1])
	return screen.Section{
		Heading: "Why do wild rows not pull the fit?",
		Text: "A row's loss grows in proportion to its distance, so its pull is the same however far off it is: only its side counts. " +
			"Now the fit has " + text.Count(over) + " above it, " + text.Count(on) + " on it and " + text.Count(under) + " below. " +
			"The farthest row is off by " + number(farthest) + "; at ten times that, this x would still be best. " +
			"Under a squared error, its pull would be ten times as strong.",
	}
}

func (v *view) geometrySections() (sections []screen.Section) {
	if strips := v.path.strips.x; strips != nil {
		sections = append(sections, screen.Section{
			Heading: "What does the geometry show?",
			Text: "The plane of the two unknowns. Each of the " + text.Count(len(strips)) + " rows allows a strip between two walls, " +
				"and the dotted polygon is what all allow" + v.ifBoxed(", cut by the sides of the box") + "; it shrinks as δ falls. " +
				"The diamond is all x up to a certain " + v.normName() + ", grown until it touches the polygon: there is the solution. " +
				"Active walls are solid and named, with their side; the others are dashed, if they are few.",
		})
	}
	if v.path.strips.y != nil {
		sections = append(sections, screen.Section{
			Heading: "What is the polygon of y?",
			Text: "The plane of the two rows' prices. Each column keeps its entry of Aᵀy between the walls " + v.columnWalls() + ", " +
				"and the dotted polygon is what all allow. It does not depend on δ. " +
				"y hops among its corners and the points where an axis crosses its edge. " +
				"The named walls are the active columns, with their side." +
				v.ifBoxed(" y may leave the polygon through the wall of a column that rests on a bound, marked ◆."),
		})
	}
	return sections
}
