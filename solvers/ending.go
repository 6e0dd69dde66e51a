package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gapscope/internal/base/text"
	"gapscope/solvers/internal/certify"
)

// ErrInconsistent is the error for a program's own function or operator whose
// methods or traits contradict each other. No certificate can rest on it.
var ErrInconsistent = certify.ErrInconsistent

// ending is the way a run ends.
type ending struct {
	status  Status
	message string
	// ray is the certificate that goes with Infeasible.
	ray []float64
	// err is set if the problem itself is at fault.
	err error
}

func infeasible(proof *certify.Infeasible) *ending {
	return &ending{status: Infeasible, ray: proof.Ray, message: proof.Message}
}

// decide returns how the run ends at this check, or nil if it goes on.
func (r *Run) decide() *ending {
	if end := r.checkWeakDuality(); end != nil {
		return end
	}
	own := r.state.ending()
	closed := r.certificate.Closed(r.settings.Tol)
	// An exact method goes on to its own end. A splitting method without a tolerance never stops for its gap.
	mayStop := r.settings.Tol > 0
	if r.exact {
		mayStop = own != nil
	}
	switch {
	case own != nil && own.status == Optimal && !closed:
		return &ending{status: Limit, message: "the method finished, but rounding keeps its certificate above the tolerance"}
	case closed && mayStop:
		if err := r.checkConjugates(); err != nil {
			return r.disprove(err)
		}
		return &ending{status: Optimal}
	case r.ctx.Err() != nil && (own == nil || own.status == Limit):
		return r.interrupted()
	case own != nil:
		return own
	case r.settings.MaxIter > 0 && r.sample.Iteration >= r.settings.MaxIter:
		return &ending{status: Limit, message: "the iteration limit was reached"}
	}
	return nil
}

func (r *Run) checkConjugates() error {
	x, y := r.certificate.Points()
	return certify.CheckConjugates(r.problem, x, y)
}

// checkWeakDuality ends a run whose lower bound has passed its objective.
func (r *Run) checkWeakDuality() *ending {
	excess := r.certificate.DualityViolation()
	if excess == 0 {
		return nil
	}
	if err := r.checkConjugates(); err != nil {
		return r.disprove(err)
	}
	primal := r.certificate.Best().Primal
	violation := fmt.Sprintf("the lower bound %.10g exceeds the objective %.10g", primal+excess, primal)
	switch {
	case certify.HasForeignFunction(r.problem):
		const advice = "check that each function's Conjugate and Domains fit its Value"
		return r.disprove(fmt.Errorf("%w: %s; %s", ErrInconsistent, violation, advice))
	case certify.HasForeignOperator(r.problem):
		const advice = "check that the operator is linear, and that Adjoint is its transpose"
		return r.disprove(fmt.Errorf("%w: %s; %s", ErrInconsistent, violation, advice))
	case excess <= r.settings.Tol*math.Abs(primal):
		return nil
	}
	end := r.disprove(errors.New("the data are too ill-conditioned for double precision: " + violation))
	// That is a limit of the arithmetic, and no fault in the problem.
	end.err = nil
	return end
}

// disprove withdraws the lower bound, and returns the ending for the error that it rested on.
func (r *Run) disprove(err error) *ending {
	r.certificate.Withdraw()
	r.sample.Dual = math.Inf(-1)
	return &ending{status: Limit, message: err.Error(), err: err}
}

func (r *Run) interrupted() *ending {
	return &ending{status: Limit, message: text.Interruption(r.ctx.Err())}
}

// runContext is the context of [Start]. During a call of [Run.Advance], its Err
// also reports the end of that call's context, which cuts a long step short.
type runContext struct {
	context.Context
	call context.Context
}

func (c *runContext) Err() error {
	if c.call != nil && c.call.Err() != nil {
		return c.call.Err()
	}
	return c.Context.Err()
}
