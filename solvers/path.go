package solvers

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

var (
	// ErrInfeasible ends a path whose last breakpoint is at the smallest feasible
	// δ, above the target.
	ErrInfeasible = errors.New("no smaller δ is feasible")
	// ErrPrecision ends a path whose next breakpoint could not be certified.
	ErrPrecision = errors.New("the data are too ill-conditioned to go further in double precision")
)

// PathSettings control a path. The zero value asks for all of it.
type PathSettings struct {
	// Target is the δ or λ at which to stop.
	Target float64
	// Threads limits the cores used; 0 is all. Results do not depend on it.
	Threads int
}

// tracer is a homotopy under way.
type tracer interface {
	// advance moves to the next breakpoint, or fails and stays.
	advance()
	// breakpoint describes the current one, without the changes to its sets.
	breakpoint() Breakpoint
	point() (x, y []float64)
	progress() *segment
}

// LinfPath streams the breakpoints of the solution of [Linf] as δ falls from
// ‖b‖∞ to the target, by [Houdini]. Each has passed the test of optimality.
// A path that ends early yields one last pair with the error: [ErrInfeasible],
// [ErrPrecision], that of ctx, or one about the input.
func LinfPath(ctx context.Context, a model.Operator, b []float64, s PathSettings) iter.Seq2[Breakpoint, error] {
	return trace(a, b, s, func(a model.Operator, team *kernel.Team) tracer { return newHoudini(ctx, a, b, s.Target, team) })
}

// LassoPath is [LinfPath] for [Lasso], by [Homotopy], as λ falls from ‖Aᵀb‖∞.
// At λ = 0 the objective is its limit, which is +Inf unless Ax = b.
func LassoPath(ctx context.Context, a model.Operator, b []float64, s PathSettings) iter.Seq2[Breakpoint, error] {
	return trace(a, b, s, func(a model.Operator, team *kernel.Team) tracer { return newHomotopy(ctx, a, b, s.Target, team) })
}

func trace(a model.Operator, b []float64, s PathSettings, start func(model.Operator, *kernel.Team) tracer) iter.Seq2[Breakpoint, error] {
	return func(yield func(Breakpoint, error) bool) {
		if err := checkPath(a, b, s.Target); err != nil {
			yield(Breakpoint{}, err)
			return
		}
		team := kernel.NewTeam(s.Threads)
		t := start(linalg.Threaded(a, team), team)
		var before Breakpoint
		for at := t.progress(); at.err == nil; t.advance() {
			p := t.breakpoint()
			p.PrimalSupport.follow(before.PrimalSupport)
			p.ActiveColumns.follow(before.ActiveColumns)
			p.DualSupport.follow(before.DualSupport)
			p.ActiveRows.follow(before.ActiveRows)
			if before = p; !yield(p, nil) || at.done() {
				return
			}
		}
		yield(Breakpoint{}, t.progress().err)
	}
}

func checkPath(a model.Operator, b []float64, target float64) error {
	if !(target >= 0) || !linalg.Finite([]float64{target}) {
		return fmt.Errorf("the target is %g; it must be finite and not negative", target)
	}
	if err := Linf(a, b, target).Check(); err != nil {
		return err
	}
	return checkAdjoint(a)
}

// traced runs a homotopy under the driver, one breakpoint to a step.
type traced struct {
	tracer
}

func (t traced) step()          { t.advance() }
func (traced) describe(*Sample) {}

// proven implements prover.
func (t traced) proven() *bounds { return t.progress().proof }

func (t traced) ending() *ending {
	switch at := t.progress(); {
	case at.ray != nil:
		return infeasibleBelow(at.param, at.ray)
	case at.err != nil:
		return &ending{status: Limit, message: at.err.Error()}
	case at.done():
		return &ending{status: Optimal}
	}
	return nil
}
