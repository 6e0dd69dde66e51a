package pathview

import (
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
)

// Explain implements [screen.View].
func (v *view) Explain() screen.Explanation {
	if !v.hasPath() {
		return screen.Explanation{Sections: []screen.Section{{Heading: "What is a path?", Text: "The exact solution for every δ or λ at once. " +
			"Where that is made of straight lines, a homotopy finds it corner by corner, and this view steps through the corners."}}}
	}
	var sections []screen.Section
	switch {
	case v.inSteps():
		sections = v.stairSections()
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
	return screen.Explanation{Sections: sections, Glossary: v.glossary()}
}

func (v *view) boxSection() screen.Section {
	words := "|xⱼ| has one kink, at 0. An entry rests there while the pull on it is between the slopes on either side, the walls " + v.columnWalls() + ", and moves only when the pull equals one of them. " +
		"A bound is another kink, with an infinite slope on its far side. So an entry rests on it in the same way, and its pull may pass the wall: the bound takes the rest. " +
		"It leaves when the pull is back on the wall. The method stays the same, with two more places to stop. "
	if !v.hasBox() {
		return screen.Section{Heading: "What would a box change?", Text: words + "b tries x ≥ 0 and then a box that cuts the largest entries; B types one."}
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
		sections = append(sections, screen.Section{Heading: "What do the weights change?", Text: "Each |xⱼ| counts times its weight, and its column's walls move out by that factor. " +
			"A column of weight 0 is free: both its walls are at 0, so x may always use it (here: " + listed(v.columns()) + ")."})
	}
	if v.widths != nil {
		sections = append(sections, screen.Section{Heading: "What do the widths change?", Text: "Each row's walls are at ±δ times its width, and its price counts times that in the slope. " +
			"A row of width 0 is an equality: it is always active, and its y may have either sign (here: " + listed(v.rows()) + ")."})
	}
	return sections
}

// example returns the breakpoint whose step the explanation is about, or −1 if there is no step.
func (v *view) example() int { return min(v.at, v.last()-1) }

// members names those of a set, or counts them.
func (set namedSet) members() string {
	const mostNamed = 6
	if n := len(set.Members); n == 0 {
		return "none"
	} else if n > mostNamed {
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
	return "Here one piece runs from " + v.symbol() + " = " + number(v.path.points[k].Param) + " to " + number(v.path.points[k+1].Param) +
		", and " + text.Count(len(v.path.points)) + " breakpoints are known."
}

func (v *view) tubeSections() []screen.Section {
	sets, jump := v.sets(), "y is the proof that x is best. While y stands still, x may move only the active columns and must keep each row with y ≠ 0 on its wall, "+
		"which leaves it one direction. When another row reaches its wall or an entry returns to 0"+v.ifBoxed(" or reaches a bound")+", that direction is blocked. "+
		"So y must jump to another proof of the same x, one that opens a column or lets a row go. It cannot slide there, because its equations have no δ in them."
	if k := v.example(); k >= 0 {
		jump += " At breakpoint " + text.Count(k+1) + ", " + v.dualHalf(k)
	}
	return []screen.Section{
		{Heading: "Why must y jump?", Text: jump},
		{Heading: "What is an active set?", Text: "The constraints that are at their limit, with no room to spare. The others could be dropped without changing the answer. " +
			"A row is active if its residual is on a wall, " + v.rowWalls() + " = ±" + number(v.param) + v.widths.either("", "·width") + " (now: " + sets[activeRows].members() + "), and only there may y be nonzero (" + sets[dualSupport].members() +
			"). y has constraints too: no entry of Aᵀy may be beyond " + v.columnWalls() + v.ifBoxed(", unless x rests on a bound there") + ". A column is active if its entry is " + v.columnWalls() + " (" + sets[activeColumns].members() + "), and only there" + v.ifBoxed(", or on a bound,") + " may x be nonzero (" + sets[primalSupport].members() + ")."},
		{Heading: "Why is x piecewise linear?", Text: "Between breakpoints the same rows stay on their walls. That makes linear equations for the nonzero entries of x, " +
			"and their right-hand side is linear in δ, so x is too. " + v.extent()},
		{Heading: "What does " + v.slopeName() + " mean?", Text: "It is the price of tightening: the slope of " + v.normName() + " against falling δ. At δ = " + number(v.param) + ", " + v.normName() + " is " +
			number(v.norm(v.path.at(v.param))) + ", and it grows by " + v.slopeName() + " = " + number(v.slope()) + " for each unit that δ falls. The price never drops at a jump, so the curve of " + v.normName() + " only gets steeper."},
	}
}

func (v *view) lassoSections() []screen.Section {
	sets := v.sets()
	return []screen.Section{
		{Heading: "Why is x piecewise linear?", Text: "x is best when no column's correlation with the misfit, Aᵀ(b−Ax), is beyond " + v.columnWalls() + ", and each column that x uses is exactly there" + v.ifBoxed(", except for those on a bound") + ". " +
			"While the same columns are used, those are linear equations with λ on their right-hand side, so x is linear in λ. " +
			"It turns when another correlation reaches its wall or an entry returns to 0" + v.ifBoxed(" or reaches a bound") + ". " + v.extent()},
		{Heading: "What is an active set?", Text: "The constraints that are at their limit, with no room to spare. Here it is the columns whose correlation is on a wall, " + v.columnWalls() + " = ±" +
			number(v.param) + v.penalty.either("", "·weight") + " (now: " + sets[activeColumns].members() + "). Only there" + v.ifBoxed(", or on a bound,") + " may x be nonzero (" + sets[primalSupport].members() + "), which makes " + v.normName() + " = " + number(v.norm(v.path.at(v.param))) + "."},
		{Heading: "Why does y not jump here?", Text: "The lasso's y is the residual over λ, so it follows x smoothly and a step has no dual half. " +
			"Where the misfit is held between hard walls, as in the Dantzig selector, y stands still while x moves, and must jump whenever x is blocked."},
	}
}

func (v *view) geometrySections() (sections []screen.Section) {
	if strips := v.path.strips.x; strips != nil {
		sections = append(sections, screen.Section{Heading: "What does the geometry show?", Text: "The plane of the two unknowns. Each of the " + text.Count(len(strips)) +
			" rows allows a strip between two walls, and the dotted polygon is what all allow" + v.ifBoxed(", cut by the sides of the box") + "; it shrinks as δ falls. The diamond is all x up to a certain " + v.normName() + ", grown until it touches the polygon: " +
			"there is the solution. Active walls are solid and named, with their side; the others are dashed, if they are few."})
	}
	if v.path.strips.y != nil {
		sections = append(sections, screen.Section{Heading: "What is the polygon of y?", Text: "The plane of the two rows' prices. Each column keeps its entry of Aᵀy between the walls " + v.columnWalls() + ", " +
			"and the dotted polygon is what all allow. It does not depend on δ. y hops among its corners and the points where an axis crosses its edge. The named walls are the active columns, with their side." +
			v.ifBoxed(" y may leave the polygon through the wall of a column that rests on a bound, marked ◆.")})
	}
	return sections
}

func (v *view) glossary() []screen.Definition {
	letter := v.symbol()
	terms := [][2]string{
		{"breakpoint", "a corner of the path, marked ┴ on the axis. Between two, the position is that of the last one passed."},
		{"▲ ┊ ●", "the cursor, and each line's value there. " + letter + " falls from left to right."},
		{"primal support", "the columns at which x is not zero. A column enters or leaves it; colours and legends follow the order of entry."},
	}
	noOther := "; x may use no other" + v.ifBoxed(", but for those on a bound") + "."
	wall := [2]string{"wall", "a limit, +" + letter + " or −" + letter + ". Only the bar of an active row or column ends on one; among many bars it is yellow."}
	switch {
	case v.inSteps():
		name := v.fit().name
		terms = append(terms, [][2]string{
			{"pull", "for each column, how fast the loss falls as its entry grows."},
			{"wall", "the limit " + v.columnWalls() + " of a pull, at which a larger entry starts to pay."},
			{"active columns", "those whose pull is on a wall at the end of the step" + noOther},
			{"active rows", "those that lie exactly on the " + name + ". c is the intercept, which costs nothing."},
			{"▼ ● ▲", "the rows in order: " + v.fit().lower + " the " + name + ", on it and " + v.fit().higher + " it."},
			{"objective", "F(x) + G(Ax) at the breakpoint, where F is λ times " + v.normName() + "."},
		}...)
	case v.hasDual():
		terms = append(terms, [][2]string{
			wall,
			{"active columns", "those at which Aᵀy is " + v.columnWalls() + noOther},
			{"dual support", "the rows at which y is not zero. They are held on their walls, until y lets them go."},
			{"active rows", "those whose residual is on a wall."},
			{"dual half", "y jumps while x and δ stand still. It may change the dual support and the active columns."},
			{"primal half", "δ falls and x moves while y stands still. It may change the primal support and the active rows."},
			{"residual", "Ax−b, by how much each row is missed."},
			{"Aᵀy", "for each column, the rows' prices summed with its entries as factors; −Aᵀy is the pull on it. None may be beyond " + v.columnWalls() + v.ifBoxed(", unless x rests on a bound there") + "; ‖·‖∞ is the largest size."},
			{v.slopeName(), "the sum of the sizes of y" + v.widths.either("", ", each times its row's width") + ". The dashed line under the curve of " + v.normName() + " has that slope."},
			{"pivot", "an exchange of a row or a column in the equations. A step takes one, unless there are ties."},
		}...)
	default:
		terms = append(terms, [][2]string{
			wall,
			{"active columns", "those whose correlation is on a wall" + noOther},
			{"correlation", "a column's entry of Aᵀ(b−Ax): how much of the misfit it could still explain. That is the pull on it."},
			{"objective", "F(x) + G(Ax) at the breakpoint."},
		}...)
	}
	terms = append(terms, [][2]string{
		{"▸ + −", "a set that this step may change, and what has entered or left it."},
		{"proof", "the check of the step's end. The relative gap is how far it can be from best, and the violation how far from its conditions; near 1e-16 is rounding."},
		{"log axis", "spreads out small " + letter + ", and so bends straight lines. Pick it with ↓ and change it with →."},
		{"zoomed", "values far larger than those at the cursor are left out."},
		{"dashed, ( )", "the path that P has pinned, and its coefficients at the same parameter. It shows under another box, or another problem on the same data, which m opens."},
	}...)
	if v.instance.Subject.Scale() != nil {
		terms = append(terms, [2]string{"own units", "the chart has x for columns of equal size; the coefficients are for the columns as the table has them."},
			[2]string{"intercept, R²", "the constant of a regression, and the share of the target's variance that it explains."})
	}
	if v.hasBox() {
		terms = append(terms, [2]string{string(boundSign), "an entry that rests on a bound. The chart of x has one where it arrives, on the dotted line of that bound."})
	}
	if v.penalty != nil || v.widths != nil {
		terms = append(terms, [2]string{"÷, " + string(zeroSign), "each bar is divided by its weight or width, which puts all walls in line. Those of weight or width 0 are marked."})
	}
	if len(v.solution().figures) > 0 && v.instance.Truth != nil {
		terms = append(terms, [2]string{"off truth", "the distance of x from the planted one, as a share of that one's length."})
	}
	if table := v.instance.Table(); table != nil && table.Labels != nil {
		terms = append(terms, [2]string{"accuracy", "the share of the fitted rows that get their own class; held-out is the same for rows kept out of the fit."})
	}
	if v.c.CanValidate() {
		terms = append(terms, [2]string{string(validatedTag), "the cross-validated " + letter + ", which predicts held-out rows best. a finds it and goes there."})
	}
	if v.hasGeometry() {
		terms = append(terms, [2]string{"○", "where the point was at earlier breakpoints."})
	}
	switch v.instance.Subject.(type) {
	case *job.Graph:
		terms = append(terms, [2]string{"column", "the column of the inverse whose path this is. < and > change it, and the Solution view has them all."})
	case *job.Sound:
		terms = append(terms, [2]string{"frame", "the short stretch of the sound whose path this is. Its cursor changes no other view."})
	}
	definitions := make([]screen.Definition, len(terms))
	for k, term := range terms {
		definitions[k] = screen.Definition{Term: term[0], Meaning: term[1]}
	}
	return definitions
}
