package solvers

import (
	"math"
	"time"

	"gapscope/model"
	"gapscope/solvers/internal/certify"
)

// Status says whether a run has ended, and how.
type Status int

const (
	// Running: the run can go on.
	Running Status = iota
	// Optimal: the gap is within the tolerance, or down to rounding.
	Optimal
	// Infeasible: no x has a finite objective.
	Infeasible
	// Limit: the iterations, the time or the precision ran out.
	Limit
	// Diverged: the iterates are not finite, or steps too long keep them moving.
	Diverged
)

// String returns the status in lower case.
func (s Status) String() string {
	if s < Running || s > Diverged {
		return "unknown"
	}
	return [...]string{"running", "optimal", "infeasible", "limit", "diverged"}[s]
}

// Sample is the state of a run after some iterations.
type Sample struct {
	Status    Status
	Iteration int
	// Elapsed is the time spent solving, set-up included. Time between calls is
	// left out, and so are samples that only the caller needed.
	Elapsed time.Duration

	// Primal is the objective of the best feasible point so far, and Dual the
	// best lower bound, so Dual ≤ optimum ≤ Primal. Where there is none, Primal
	// is +Inf and Dual is −Inf. A [Result] counts only the iterations at which the
	// gap was checked, so the last sample of a run can be a little tighter.
	Primal, Dual float64
	// Binding reports that a box may have changed the answer, so that the bounds
	// hold for the boxed problem only.
	Binding bool
	// Finished reports that a splitting method's answer is no iterate, but solves the conditions
	// of optimality on the support that the iterates had settled on. The run has then ended.
	Finished bool

	// Terms is the gap at the iterate itself, before any repair.
	Terms model.Gap
	// Radius is positive when [Settings.DeriveBall] has put ‖x‖₁ ≤ Radius in the
	// place of a box in Terms.
	Radius float64

	// Tau and Sigma are the current steps, Rho the current penalty, and Restarts
	// the number so far; each is zero for a method without it.
	Tau, Sigma, Rho float64
	Restarts        int
}

func (s *Sample) setBounds(b certify.Bounds) {
	s.Primal = b.Primal
	s.Dual = b.Dual
	s.Binding = b.Binding
}

// Gap returns the certified gap, Primal − Dual.
func (s Sample) Gap() float64 {
	if math.IsInf(s.Primal, 0) || math.IsInf(s.Dual, 0) {
		return math.Inf(1)
	}
	return s.Primal - s.Dual
}

// RelativeGap returns Gap/|Primal|, which is what the tolerance bounds.
func (s Sample) RelativeGap() float64 {
	gap := s.Gap()
	if gap == 0 || math.IsInf(gap, 1) {
		return gap
	}
	return gap / math.Abs(s.Primal)
}

// Violation returns how far the iterate is from giving the bound that is
// missing, as the largest distance of an entry from its domain. It is zero when
// the gap is finite.
func (s Sample) Violation() float64 {
	var v float64
	if math.IsInf(s.Primal, 1) {
		v = max(s.Terms.F.Excess, s.Terms.G.Excess)
	}
	if math.IsInf(s.Dual, -1) {
		v = max(v, s.Terms.BoxedConjugate.Excess, s.Terms.GConjugate.Excess)
	}
	return v
}

// Result is the last sample of a run and the points behind its bounds.
type Result struct {
	Sample
	// X has the objective Primal and Y gives the bound Dual. Where a bound is
	// missing, they are the last iterate. For an infeasible problem Y is Farkas'
	// certificate: ⟨Y, Ax − z⟩ > 0 for all x and z in the domains of F and G.
	X, Y []float64
	// Message says why the status is not Optimal.
	Message string
}
