package gapview

import (
	"cmp"
	"image/color"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/wording"
)

func infinite(v float64) bool { return math.IsInf(v, 0) }

// stepProduct returns στ‖A‖², its regime, and the limit of the running solver as text.
func (v *View) stepProduct() (value float64, regime job.Regime, limit string) {
	solver, kind := job.SolverNamed(v.now.Settings.Solver), v.c.Instance.Kind
	value = v.now.Sample.Tau * v.now.Sample.Sigma * v.now.norm * v.now.norm
	return value, solver.Regime(kind, value), solver.StepLimitText(kind)
}

func (v *View) status() (string, color.Color) {
	t, s := v.c.Theme, v.now.Sample
	state, c := "running", t.Accent
	switch {
	case v.now.failed:
		return "cannot run", t.Bad
	case !v.fresh:
		return "starting", t.Muted
	case s.Status == solvers.Optimal:
		state, c = "optimal", t.Good
	case s.Status != solvers.Running:
		state, c = s.Status.String(), t.Bad
	case v.paused:
		state, c = "paused", t.Warn
	}
	return state + " · " + text.Count(s.Iteration) + " it · " + text.Duration(s.Elapsed), c
}

// remark says in about two lines what matters most about the run.
func (v *View) remark() (string, color.Color) {
	t, s := v.c.Theme, v.now.Sample
	_, regime, limit := v.stepProduct()
	switch {
	case v.now.failed:
		return text.Plain(v.now.message) + ". Press u to undo.", t.Bad
	case v.now.X == nil:
		return "Setting up…", t.Muted
	case s.Status == solvers.Diverged:
		return "Diverged: " + v.now.message + ". Press t or s for shorter steps, or u to undo.", t.Bad
	case s.Status == solvers.Infeasible:
		return "Infeasible, and the dual point proves it: " + v.now.message + ". " + v.loosen(), t.Bad
	case regime == job.TooLarge && s.Status != solvers.Optimal:
		return "στ‖A‖² is beyond " + limit + ": the steps are too long for any guarantee, and the iterates may never settle. " +
			"Press t or s to shorten them.", t.Bad
	case regime == job.TooLarge && !v.boxBinds():
		return "στ‖A‖² is beyond " + limit + ", where nothing is guaranteed, and yet this run converged. " +
			"The gap proves the answer whatever the steps.", t.Warn
	}
	if warning := cmp.Or(v.missingBound(), v.caveat()); warning != "" {
		return warning, t.Warn
	}
	return v.aboutGaps(), t.Accent
}

// boxBinds reports whether the box may cut off the answer. One that is part of the problem is meant to.
func (v *View) boxBinds() bool { return v.now.Sample.Binding && !v.c.Instance.Terms.OwnBox }

// missingBound says why the lower or the upper bound is infinite, or returns "".
func (v *View) missingBound() string {
	s := v.now.Sample
	if infinite(s.Dual) {
		why := wording.NoLowerBound(v.c.Instance, v.now.Settings)
		if why != "" && !v.solver().Exact {
			return why + " An iterate misses that. Press b for a box, or pick another solver."
		}
		if infinite(s.Terms.BoxedConjugate.Value) {
			return v.blameConjugate()
		}
	}
	if infinite(s.Primal) {
		return "G(Ax) is to blame: Ax misses its constraint by " + text.Number(s.Violation(), 2) +
			" and no feasible point is known yet, so there is no upper bound."
	}
	return ""
}

// blameConjugate says where F* is infinite, and how to make it finite.
func (v *View) blameConjugate() string {
	entries := v.entries(v.now.Sample.Terms.BoxedConjugate.Outside)
	boxed := v.boxed(v.now.Settings.Box)
	remedy := "Press b for the box, or e for why."
	if boxed {
		remedy = "A box with two finite sides mends it."
	}
	if v.c.Instance.Terms.OwnBox && !boxed {
		return "F = 0, so F*(−Aᵀy) is finite only if ξ = −Aᵀy is exactly 0, and it is not at " + entries +
			": nothing says when to stop. " + remedy
	}
	return "F*(−Aᵀy) is to blame: the slope ξ = −Aᵀy is past a wall of f* at " + entries + ", so nothing says when to stop. " + remedy
}

// caveat says why the answer may not be the one that is wanted, or returns "".
func (v *View) caveat() string {
	settings := v.now.Settings
	stopped := v.now.Sample.Status == solvers.Limit
	switch {
	case v.boxBinds() && v.c.Instance.Kind.Path != nil && !stopped:
		return "The box binds: some entries rest on a bound, so this gap certifies the problem with the box. " +
			"Press 2 to see them reach and leave their bounds."
	case v.boxBinds():
		return "The box binds: it may cut off the true solution, so this gap certifies only the boxed problem. Widen lower and upper."
	case v.now.advice != "":
		return "Optimal, but " + v.now.advice + "."
	case stopped && settings.Solver == job.Plain && settings.Tol.Value > 0:
		return "Stopped: " + v.now.message + ". The bounds still hold. Press 4 to look for better steps, or 3 to race the other solvers."
	case stopped:
		return "Stopped: " + v.now.message + ". The bounds so far still hold."
	}
	return ""
}

func (v *View) loosen() string {
	if v.c.Instance.HasBounds(v.now.Settings) {
		return "Loosen the constraint or widen the box."
	}
	return "Loosen the constraint."
}

// aboutGaps is the remark on a run that needs no warning. It says what makes the certified gap finite.
func (v *View) aboutGaps() string {
	in := v.c.Instance
	boxed := v.boxed(v.now.Settings.Box)
	switch {
	case job.SolverNamed(v.now.Settings.Solver).Exact:
		return v.aboutExactSolver()
	case in.Terms.OwnBox && boxed:
		return "F = 0, so the gap is finite only by the box on " + in.Terms.X.Symbols + ", which is part of this problem. " +
			"Press b to take the box away and see why."
	case in.Kind.Certify != job.BoxAlone:
		return v.aboutRepair()
	case in.Kind.Convexity > 0:
		return "The gap proves how far the objective can be from the best. Here F* has no walls, so it needs no box. " +
			"Press b to take the box away: nothing changes."
	case boxed:
		return "The gap proves how far the objective can be from the best. " +
			"Only the box on " + in.Terms.X.Symbols + " keeps it from being infinite. Press b to take the box away and see why."
	}
	return "At this iterate no entry of −Aᵀy is past a wall, so F* is finite without a box. One past it makes F* ∞. Press b for the box."
}

func (v *View) aboutExactSolver() string {
	switch {
	case v.aside.Box.Iterative && v.now.Settings.Box.Mode != spec.BoxBounds:
		return "This experiment's box is for the iterative solvers, so this is the answer without it. " +
			"The box comes back with the next solver."
	case v.c.Instance.Box(v.now.Settings) != nil:
		return "An exact solver: it follows the path within the box, and the gap checks its answer. No entry rests on a bound. " +
			"Press 2 to step through it."
	}
	return "An exact solver: it follows the path from breakpoint to breakpoint, and the gap checks its answer. Press 2 to step through it."
}

// aboutRepair says why the raw, the boxed and the certified gap differ, where the certificate
// moves the iterate to a feasible point.
func (v *View) aboutRepair() string {
	s := v.now.Sample
	infeasible := infinite(s.Terms.G.Value)
	switch {
	case s.Finished:
		return "Finished (" + string(finishMark) + "): the iterates had settled on their zeros and tight rows. " +
			"A linear solve on those gave this answer, which the gap proves."
	case infeasible && s.Status == solvers.Optimal:
		return "Optimal: the answer is a feasible point next to the iterate, and the certified gap is its own. " +
			"The iterate itself still misses the constraint, so its G is ∞."
	case infeasible:
		return "The iterate misses the constraint, so its G is ∞, and no box mends that. " +
			"The certified gap first moves x to a feasible point, and y inside F*'s walls."
	case !infinite(s.Terms.Raw()):
		return "All four terms are finite, so even the raw gap bounds the error. The certified gap keeps the best bounds so far."
	case s.Radius > 0:
		return "F* would be ∞, but the ball ‖x‖₁ ≤ " + text.Number(s.Radius, 3) + " acts as a box: " +
			"any x outside it is worse than one already found. The certified gap keeps the best bounds."
	case v.boxed(v.now.Settings.Box) && !infinite(s.Terms.BoxedConjugate.Value):
		return "F* would be ∞, but the box keeps it finite; the certified gap keeps the best bounds so far. " +
			"Press b to take the box away and see why."
	}
	return "F* is ∞ because −Aᵀy is past its walls. The certified gap moves y back inside them, which gives a true lower bound."
}
