package solvers

import (
	"errors"
	"fmt"

	"gapscope/model"
	"gapscope/solvers/internal/certify"
	"gapscope/solvers/internal/linalg"
)

// Settings control a run. The zero value runs until its context ends.
type Settings struct {
	// Tol stops the run when Primal − Dual ≤ Tol·|Primal|, or is down to
	// rounding at the data's scale. With 0, a splitting method never stops early.
	Tol float64
	// MaxIter limits the iterations, or the breakpoints of a homotopy. 0 is no limit.
	MaxIter int
	// Threads limits the cores used; 0 is all. Results do not depend on it.
	Threads int
	// X and Y are where a splitting method starts. They are copied.
	X, Y []float64
	// NoRepair takes the bounds at the iterates as they are, so that only a box
	// can make an infinite gap finite. Without it, an iterate outside a domain is
	// moved towards a point inside.
	NoRepair bool
	// AsGiven leaves out what is done beyond a splitting method's own iteration: the rescaling of
	// columns, the lower bound by projection, and the finishing step.
	AsGiven bool
	// DeriveBall applies when F is a [model.L1] with no box: every feasible point
	// bounds ‖x*‖₁, and [Sample.Terms] then shows that ball as the box.
	DeriveBall bool
}

func (s Settings) check(p model.Problem, method Method) error {
	if err := p.Check(); err != nil {
		return err
	}
	m, n := p.A.Dims()
	switch {
	case method == nil:
		return errors.New("no method is given")
	case !(s.Tol >= 0):
		return fmt.Errorf("the tolerance is %g; it must not be negative", s.Tol)
	case s.MaxIter < 0:
		return fmt.Errorf("the iteration limit is %d; it must not be negative", s.MaxIter)
	case s.X != nil && len(s.X) != n, s.Y != nil && len(s.Y) != m:
		return fmt.Errorf("the start has %d and %d entries, but A is %d×%d", len(s.X), len(s.Y), m, n)
	case !linalg.Finite(s.X) || !linalg.Finite(s.Y):
		return errors.New("the start is not finite")
	}
	if err := certify.CheckAdjoint(p.A); err != nil {
		return err
	}
	return certify.CheckTraits(p)
}
