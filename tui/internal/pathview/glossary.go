package pathview

import "gapscope/tui/internal/screen"

// defineStep adds the terms for a step, which depend on the shape of the path.
func (v *view) defineStep(e *screen.Explanation) {
	letter := v.symbol()
	e.Define("breakpoint", "a corner of the path, marked ┴ on the axis. Between two, the position is that of the last one passed.")
	e.Define("▲ ┊ ●", "the cursor, and each line's value there. "+letter+" falls from left to right.")
	e.Define("primal support", "the columns at which x is not zero. "+
		"A column enters or leaves it; colours and legends follow the order of entry.")

	noOther := "; x may use no other" + v.ifBoxed(", but for those on a bound") + "."
	wall := "a limit, +" + letter + " or −" + letter + ". " +
		"Only the bar of an active row or column ends on one; among many bars it is yellow."
	switch {
	case v.inSteps():
		fit := v.fit()
		e.Define("pull", "for each column, how fast the loss falls as its entry grows.")
		e.Define("wall", "the limit "+v.columnWalls()+" of a pull, at which a larger entry starts to pay.")
		e.Define("active columns", "those whose pull is on a wall at the end of the step"+noOther)
		e.Define("active rows", "those that lie exactly on the "+fit.name+". c is the intercept, which costs nothing.")
		e.Define("▼ ● ▲", "the rows in order: "+fit.lower+" the "+fit.name+", on it and "+fit.higher+" it.")
		e.Define("objective", "F(x) + G(Ax) at the breakpoint, where F is λ times "+v.normName()+".")
	case v.hasDual():
		e.Define("wall", wall)
		e.Define("active columns", "those at which Aᵀy is "+v.columnWalls()+noOther)
		e.Define("dual support", "the rows at which y is not zero. They are held on their walls, until y lets them go.")
		e.Define("active rows", "those whose residual is on a wall.")
		e.Define("dual half", "y jumps while x and δ stand still. It may change the dual support and the active columns.")
		e.Define("primal half", "δ falls and x moves while y stands still. It may change the primal support and the active rows.")
		e.Define("residual", "Ax−b, by how much each row is missed.")
		e.Define("Aᵀy", "for each column, the rows' prices summed with its entries as factors; −Aᵀy is the pull on it. "+
			"None may be beyond "+v.columnWalls()+v.ifBoxed(", unless x rests on a bound there")+"; ‖·‖∞ is the largest size.")
		e.Define(v.slopeName(), "the sum of the sizes of y"+v.widths.either("", ", each times its row's width")+". "+
			"The dashed line under the curve of "+v.normName()+" has that slope.")
		e.Define("pivot", "an exchange of a row or a column in the equations. A step takes one, unless there are ties.")
	default:
		e.Define("wall", wall)
		e.Define("active columns", "those whose correlation is on a wall"+noOther)
		e.Define("correlation", "a column's entry of Aᵀ(b−Ax): how much of the misfit it could still explain. That is the pull on it.")
		e.Define("objective", "F(x) + G(Ax) at the breakpoint.")
	}
}

// defineMarks adds the signs and words that the view has on any path.
func (v *view) defineMarks(e *screen.Explanation) {
	e.Define("▸ + −", "a set that this step may change, and what has entered or left it.")
	e.Define("proof", "the check of the step's end. The relative gap is how far it can be from best, "+
		"and the violation how far from its conditions; near 1e-16 is rounding.")
	e.Define("log axis", "spreads out small "+v.symbol()+", and so bends straight lines. Pick it with ↓ and change it with →.")
	e.Define("zoomed", "values far larger than those at the cursor are left out.")
	e.Define("dashed, ( )", "the path that P has pinned, and its coefficients at the same parameter. "+
		"It shows under another box, or another problem on the same data, which m opens.")
}

// defineForInstance adds those that only some instances have.
func (v *view) defineForInstance(e *screen.Explanation) {
	if v.instance.Subject.Scale() != nil {
		e.Define("own units", "the chart has x for columns of equal size; the coefficients are for the columns as the table has them.")
		e.Define("intercept, R²", "the constant of a regression, and the share of the target's variance that it explains.")
	}
	if v.hasBox() {
		e.Define(string(boundSign), "an entry that rests on a bound. "+
			"The chart of x has one where it arrives, on the dotted line of that bound.")
	}
	if v.penalty != nil || v.widths != nil {
		e.Define("÷, "+string(zeroSign), "each bar is divided by its weight or width, which puts all walls in line. "+
			"Those of weight or width 0 are marked.")
	}
	if len(v.solution().figures) > 0 && v.instance.Truth != nil {
		e.Define("off truth", "the distance of x from the planted one, as a share of that one's length.")
	}
	words := v.c.Subject.Words()
	e.Glossary = append(e.Glossary, words.PathTerms...)
	if v.c.CanValidate() {
		e.Define(string(validatedTag), "the cross-validated "+v.symbol()+", which predicts held-out rows best. a finds it and goes there.")
	}
	if v.hasGeometry() {
		e.Define("○", "where the point was at earlier breakpoints.")
	}
	if parts := v.instance.Subject.Parts(); parts.Count > 0 {
		e.Define(parts.Noun, words.Part.OnPath)
	}
}
