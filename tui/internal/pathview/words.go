package pathview

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/numeric/kernel"
	"gapscope/solvers"
	"gapscope/tui/internal/theme"
)

// sameY is the relative difference within which y has not jumped.
const sameY = 1e-12

// wall names the one that a row or a column has reached.
func (v *view) wall(of side, reached solvers.Event) string {
	return of.weights.wall(reached.Index, signOf(float64(reached.Sign)), v.symbol())
}

func signOf(value float64) string {
	if value < 0 {
		return "−"
	}
	return "+"
}

// whichBound names the one on which an entry lies at a breakpoint.
func (v *view) whichBound(p *solvers.Breakpoint, j int) string {
	if lower, _ := v.box.At(j); entry(p.X, j) == lower {
		return "its lower bound"
	}
	return "its upper bound"
}

// whyBlocked says why x cannot go on from breakpoint k with the y that brought it there.
func (v *view) whyBlocked(k int) string {
	p := &v.path.points[k]
	switch stop := p.Stop; {
	case stop.Kind == solvers.RowReachesBound:
		return "x is blocked: going on would push row " + v.rows().name(stop.Index) + " through its wall " + v.wall(v.rows(), stop) + "."
	case stop.Kind == solvers.EntryReachesBound:
		return "x is blocked: " + v.columns().name(stop.Index) + " has reached " + v.whichBound(p, stop.Index) + "."
	case stop.Kind == solvers.EntryReachesZero && slices.Contains(v.box.atZero, stop.Index):
		return "x is blocked: " + v.columns().name(stop.Index) + " is back at 0, which is its bound."
	case stop.Kind == solvers.EntryReachesZero:
		return "x is blocked: " + v.columns().name(stop.Index) + " is back at 0, and this y forbids it the other sign."
	case len(p.X.Index) > 0 || len(p.Y.Index) > 0 || v.penalty != nil:
		return "x is blocked: " + v.firstOnWalls() + ", and this y leaves x no way to follow."
	}
	return "x is blocked: " + v.firstOnWalls() + ", and y = 0 lets x use no column."
}

// firstOnWalls names the rows, or without a tube the columns, that are on a wall at the
// start. Equalities and free columns always are, and go without saying.
func (v *view) firstOnWalls() string {
	of, active := v.rows(), v.path.points[0].ActiveRows
	if !v.hasDual() {
		of, active = v.columns(), v.path.points[0].ActiveColumns
	}
	onWalls := without(active.Members, of.weights.zeros())
	return firstOr("the walls have met", of.clause(onWalls, "is on its wall", "are on their walls"))
}

// firstOr returns the first of some clauses, or the fallback if there is none.
func firstOr(fallback string, clauses ...[]string) string {
	return append(slices.Concat(clauses...), fallback)[0]
}

// dualHalf tells why y jumps at breakpoint k, and what that changes.
func (v *view) dualHalf(k int) string {
	here, next := &v.path.points[k], &v.path.points[k+1]
	x, y := v.columns(), v.rows()
	sameSupport := slices.Equal(here.Y.Index, next.Y.Index)
	if sameSupport && floats.Distance(here.Y.Value, next.Y.Value, 1) <= sameY*kernel.SumAbs(here.Y.Value) {
		return v.whyBlocked(k) + " y would have to jump, but this is a tie: " +
			"the same y allows x another direction, so the jump has no length."
	}
	opened := next.ActiveColumns.Entered
	changes := slices.Concat(
		y.clause(next.DualSupport.Entered, "is now held on its wall", "are now held"),
		y.clause(next.DualSupport.Left, "is let go", "are let go"),
		x.clause(next.ActiveColumns.Left, "is no longer active", "are no longer active"),
		x.clause(opened, "turns active", "turn active"))
	if len(opened) == 0 {
		changes = append(changes, x.clause(next.PrimalSupport.Entered, "may now leave 0", "may now leave 0")...)
	}
	if len(changes) == 0 {
		changes = []string{"its sets stay, but its values change"}
	}
	return v.whyBlocked(k) + " So y must jump, to another proof that this x is best: " + text.List(changes, "and") + "."
}

// primalHalf tells why x can move from breakpoint k, and what stops it.
func (v *view) primalHalf(k int) string {
	here, next := &v.path.points[k], &v.path.points[k+1]
	if v.isCurved() {
		return "x moves along a curve as " + v.symbol() + " falls from " + number(here.Param) + " to " + number(next.Param) +
			". Both ends are certified, and the line between them is an approximation."
	}
	cause := v.whyXTurns
	if v.hasDual() {
		cause = v.whyYStops
	}
	return cause(k) + " x moves in a straight line as " + v.symbol() + " falls from " + number(here.Param) +
		" to " + number(next.Param) + ", where " + v.whatStopsX(next) + "."
}

// wallsOf says where the walls of one column are or, for several, those of all.
func (v *view) wallsOf(columns []int) string {
	switch {
	case len(columns) != 1:
		return v.columnWalls()
	case v.hasDual():
		return v.penalty.wall(columns[0], "±", "1")
	}
	return v.penalty.wall(columns[0], "±", "λ")
}

// whyYStops says what ends the jump of y at breakpoint k, and so lets x move.
func (v *view) whyYStops(k int) string {
	here, next := &v.path.points[k], &v.path.points[k+1]
	x, y := v.columns(), v.rows()
	entered, off := next.PrimalSupport.Entered, offBounds(here, next)
	enteredAt, offAt := "Aᵀy = "+v.wallsOf(entered), "Aᵀy = "+v.wallsOf(off)
	reason := firstOr("it would take Aᵀy "+v.ifBoxed("of a column off the bounds ")+"beyond "+v.columnWalls(),
		x.clause(entered, "is at its limit "+enteredAt+", so x may use it", "are at their limit "+enteredAt+", so x may use them"),
		x.clause(off, "has "+offAt+", so it leaves its bound", "have "+offAt+", so they leave their bounds"),
		y.clause(next.DualSupport.Left, "has y = 0, so it may leave its wall", "have y = 0, so they may leave their walls"))
	return "y jumped as far as it could: " + reason + "."
}

// whyXTurns says why x changes its direction at breakpoint k of a path without dual halves.
func (v *view) whyXTurns(k int) string {
	here, next := &v.path.points[k], &v.path.points[k+1]
	x := v.columns()
	correlated := func(columns []int, one, many string) []string {
		at := v.wallsOf(columns)
		return x.clause(columns, "has its correlation at "+at+", and "+one, "have their correlations at "+at+", and "+many)
	}
	onto := ontoBounds(&v.path.points[max(0, k-1)], here)
	reason := firstOr("the active columns have changed",
		correlated(next.PrimalSupport.Entered, "enters x", "enter x"),
		correlated(offBounds(here, next), "leaves its bound", "leave their bounds"),
		x.clause(here.PrimalSupport.Left, "is back at 0, and leaves x", "are back at 0, and leave x"),
		x.clause(onto, "has reached its bound, and rests there", "have reached their bounds, and rest there"))
	return "The old line could not go on: " + reason + "."
}

// whatStopsX says what ends the straight line that leads to a breakpoint.
func (v *view) whatStopsX(p *solvers.Breakpoint) string {
	x, y := v.columns(), v.rows()
	switch stop := p.Stop; stop.Kind {
	case solvers.RowReachesBound:
		return "row " + y.name(stop.Index) + " reaches its wall " + v.wall(y, stop)
	case solvers.ColumnReachesBound:
		return "the correlation of " + x.name(stop.Index) + " reaches " + v.wall(x, stop)
	case solvers.EntryReachesZero:
		return x.name(stop.Index) + " returns to 0"
	case solvers.EntryReachesBound:
		return x.name(stop.Index) + " reaches " + v.whichBound(p, stop.Index)
	}
	return "the path ends"
}

// start describes the first breakpoint.
func (v *view) start() string {
	x := "x = 0 is best"
	at := " At " + v.symbol() + " = " + number(v.path.top()) + ", " + v.firstOnWalls() + "."
	if first := &v.path.points[0]; len(first.X.Index) > 0 {
		var causes []string
		if len(first.AtBounds.Members) > 0 {
			causes = append(causes, "the box")
		}
		if v.penalty.zeros() != nil {
			causes = append(causes, "the free columns")
		}
		if v.widths.zeros() != nil {
			causes = append(causes, "the equalities")
		}
		x = "Because of " + cmp.Or(text.List(causes, "and"), "ties") + ", x starts away from 0. It is best"
	}
	walls := v.columnWalls() + v.ifBoxed(", unless a bound holds it")
	switch {
	case v.inSteps():
		return x + " while the rows pull no column beyond the walls " + walls + "." + at
	case !v.hasDual():
		return x + " while no column's correlation with the misfit is beyond the walls " + walls + "." + at
	}
	words := x + " while it keeps every row within the walls " + v.rowWalls() + "." + at
	if v.path.done && v.last() == 0 {
		return words + " There is no step from here."
	}
	return words + " Each step from here has two halves: y jumps (dual), then x moves (primal)."
}

// whatNext says what the next half step will do.
func (v *view) whatNext() string {
	to := "breakpoint " + text.Count(v.at+2)
	switch {
	case v.at == v.last():
		return v.ending()
	case v.inSteps():
		return "the jump that is marked among the events, and on to " + to
	case !v.hasDual():
		return "on to " + to + "; there is no dual half"
	case v.phase == arrived:
		return "x is blocked, so y must jump: the dual half"
	case v.phase == jumped:
		return "y stands still and x moves: the primal half"
	case v.at+1 == v.last() && v.path.done:
		return "x reaches " + to + ", the last"
	}
	return "x reaches " + to + ", and then y must jump"
}

// whyOffPath says where the shared parameter lies.
func (v *view) whyOffPath() string {
	value := v.symbol() + " = " + text.Number(v.shared.Value, 6)
	top, end := text.Number(v.path.top(), 6), text.Number(v.path.end(), 6)
	const stays = " The cursor waits there, and changes nothing until you move it."
	switch {
	case v.shared.Value > v.path.top() && len(v.path.points[0].X.Index) > 0:
		return value + " lies above the start of the path: the first x is best from " + top + " up." + stays
	case v.shared.Value > v.path.top():
		return value + " lies above the start of the path: x = 0 from " + top + " up." + stays
	case v.path.err != nil:
		return value + " lies below the path, which was cut short at " + end + "." + stays
	}
	return value + " lies below the end of the path: nothing" + v.ifBoxed(" in the box") + " is feasible under " + end + "." + stays
}

// certificate gives the figures that prove the segment's end optimal.
func (v *view) certificate() string {
	t, p := v.c.Theme, v.segment()
	figure := func(label, value string) string { return theme.Paint(t.Muted, label+" ") + value + "  " }
	small := func(value float64) string { return theme.Paint(t.Good, text.Number(value, 1)) }
	s := figure(v.penalty.either("‖x‖₁", "F"), number(v.norm(v.path.at(v.param))))
	if v.hasDual() {
		s += figure(v.widths.either("slope ‖y‖₁", "slope"), number(v.slope()))
	} else if v.phase == arrived && !math.IsInf(p.Objective, 0) {
		s += figure("objective", number(p.Objective))
	}
	if !math.IsInf(p.Objective, 0) {
		s += figure("relative gap", small(p.Gap))
	}
	return s + figure("violation", small(p.Violation))
}

// whyNoPath says why there is not even a first breakpoint. Any x is feasible at a large
// enough δ, unless rows have no width.
func (v *view) whyNoPath() string {
	if !errors.Is(v.path.err, solvers.ErrInfeasible) {
		return text.Plain(v.path.err.Error())
	}
	return "no x" + v.ifBoxed(" within the box ("+v.box.name+")") + " meets the equalities, whatever δ." +
		v.ifBoxed("\nPress b to change the box, or u to undo.")
}

// ending says how the path ended, or how far it has come.
func (v *view) ending() string {
	at := v.symbol() + " = " + number(v.path.end())
	switch {
	case !v.path.done:
		return "still tracing, down to " + at + " so far"
	case errors.Is(v.path.err, solvers.ErrPrecision):
		return "cut short at " + at + ": too ill-conditioned to go on"
	case v.path.err != nil:
		return "cut short at " + at + ": " + text.Plain(v.path.err.Error())
	case v.inSteps():
		return "ends at " + at + ", with the least loss" + v.ifBoxed(" in the box") + " and no penalty"
	case v.isCurved():
		return "ends at " + at + ", the last point of the grid"
	case v.instance.Kind.Positive && v.param == 0:
		return "ends at " + at + ", in " + v.ifBoxed("boxed ") + "least squares; other views need " + v.symbol() + " > 0"
	case !v.hasDual():
		return "ends at " + at + ", in a least-squares fit" + v.ifBoxed(" within the box")
	case v.path.end() > 0:
		return "ends at " + at + ": no smaller δ is feasible" + v.ifBoxed(" within the box")
	}
	return "ends at " + at + ", where the residual vanishes"
}
