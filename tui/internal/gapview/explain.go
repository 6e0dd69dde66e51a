package gapview

import (
	"fmt"
	"image/color"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/core/job"
	"gapscope/internal/core/spec"
	"gapscope/solvers"
)

func infinite(v float64) bool { return math.IsInf(v, 0) }

// product returns στ‖A‖² and its regime.
func (v *View) product() (value float64, regime string, c color.Color) {
	t := v.c.Theme
	switch value = v.now.Sample.Tau * v.now.Sample.Sigma * v.now.norm * v.now.norm; {
	case value < 1:
		return value, "<1 safe", t.Good
	case value < 4.0/3:
		return value, "<4/3 edge", t.Warn
	}
	return value, "too large", t.Bad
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

// explain says in about two lines what matters most about the run.
func (v *View) explain() (string, color.Color) {
	t, s, in := v.c.Theme, v.now.Sample, v.c.Instance
	product, _, _ := v.product()
	conjugate := s.Terms.BoxedConjugate
	switch {
	case v.now.failed:
		return text.Plain(v.now.message) + ". Press u to undo.", t.Bad
	case v.now.X == nil:
		return "Setting up…", t.Muted
	case s.Status == solvers.Diverged:
		return "Diverged: " + v.now.message + ". Press t or s for shorter steps, or u to undo.", t.Bad
	case s.Status == solvers.Infeasible:
		return "Infeasible, and the dual point proves it: " + v.now.message + ". " + v.loosen(), t.Bad
	case product >= 4.0/3 && s.Status == solvers.Optimal && !s.Binding:
		return "στ‖A‖² is beyond 4/3, where nothing is guaranteed, and yet this run converged. The gap proves the answer whatever the steps.", t.Warn
	case product >= 4.0/3 && s.Status != solvers.Optimal:
		return "στ‖A‖² is beyond 4/3: the steps are too long for any guarantee, and the iterates may never settle. Press t or s to shorten them.", t.Bad
	case infinite(s.Dual) && infinite(conjugate.Value):
		remedy := "Press b: a box on x makes F* finite."
		if v.boxed(v.now.Settings.Box) {
			remedy = "A box with two finite sides mends it."
		}
		if in.Terms.Finite != "" {
			return fmt.Sprintf("F*(−Aᵀy) is to blame: it is ∞ unless %s, and %s are over. So nothing says when to stop. %s", in.Terms.Finite, text.Count(conjugate.Outside), remedy), t.Warn
		}
		return fmt.Sprintf("F*(−Aᵀy) is to blame: it is ∞ while %s entries of −Aᵀy miss its domain, so nothing says when to stop. %s", text.Count(conjugate.Outside), remedy), t.Warn
	case infinite(s.Primal):
		return fmt.Sprintf("G(Ax) is to blame: Ax misses its constraint by %s and no feasible point is known yet, so there is no upper bound.", text.Number(s.Violation(), 2)), t.Warn
	case s.Binding:
		return "The box binds: it may cut off the true solution, so this gap certifies only the boxed problem. Widen lower and upper.", t.Warn
	case s.Status == solvers.Limit && v.now.Settings.Solver == job.Plain && v.now.Settings.Tol.Value > 0:
		return "Stopped: " + v.now.message + ". The bounds still hold. Press 4 to look for better steps, or 3 to race the other solvers.", t.Warn
	case s.Status == solvers.Limit:
		return "Stopped: " + v.now.message + ". The bounds so far still hold.", t.Warn
	}
	return v.compare(), t.Accent
}

func (v *View) loosen() string {
	if v.c.Instance.HasBounds(v.now.Settings) {
		return "Loosen the constraint or widen the box."
	}
	return "Loosen the constraint."
}

// compare says why the raw, the boxed and the certified gap differ.
func (v *View) compare() string {
	s, in := v.now.Sample, v.c.Instance
	boxed := v.boxed(v.now.Settings.Box)
	switch {
	case job.SolverNamed(v.now.Settings.Solver).Exact && v.aside.Box.Mode == spec.BoxBounds:
		return "An exact solver takes no box, so this is the answer without yours. The box comes back with the next solver."
	case job.SolverNamed(v.now.Settings.Solver).Exact:
		return "An exact solver: it follows the path from breakpoint to breakpoint, and the gap checks its answer. Press 2 to step through it."
	case in.Terms.Finite != "" && boxed:
		return "The gap bounds how far the objective is from the best. It is finite here thanks to the box on the pixels. Press b to take the box away, and watch."
	case in.Terms.Finite != "":
		return "At this iterate " + in.Terms.Finite + ", so F* is finite without a box. One pixel over makes it ∞. Press b for the box."
	case infinite(s.Terms.G.Value):
		return "Raw and boxed gap are ∞: Ax misses the constraint, and no box mends G(Ax). The certified gap moves x to a feasible point and uses a valid y."
	case infinite(s.Terms.Raw()) && s.Radius > 0:
		return "The raw gap is ∞ by F*. The ball ‖x‖₁ ≤ " + text.Number(s.Radius, 3) + ", derived from the data, acts as the box; the certified gap keeps the best bounds so far."
	case infinite(s.Terms.Raw()) && boxed:
		return "The raw gap is ∞ by F*, which the box makes finite; the certified gap keeps the best bounds so far. Press b to take the box away."
	case infinite(s.Terms.Raw()):
		return "The raw gap is ∞ because −Aᵀy misses the domain of F*. The certified gap moves y back inside, which gives a true lower bound."
	}
	return "All four terms are finite, so even the raw gap bounds the error. The certified gap keeps the best bounds so far."
}
