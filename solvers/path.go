package solvers

import (
	"context"
	"fmt"
	"iter"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/certify"
	"gapscope/solvers/internal/homotopy"
	"gapscope/solvers/internal/linalg"
)

var (
	// ErrInfeasible ends a path whose last breakpoint is at the smallest feasible
	// δ, above the target.
	ErrInfeasible = homotopy.ErrInfeasible
	// ErrPrecision ends a path whose next breakpoint could not be certified.
	ErrPrecision = homotopy.ErrPrecision
)

// PathSettings control a path. The zero value asks for all of it.
type PathSettings struct {
	// Target is the δ or λ at which to stop.
	Target float64
	// Threads limits the cores used; 0 is all. Results do not depend on it.
	Threads int
}

// LinfPath streams the breakpoints of the solution of [Linf] as δ falls from
// ‖b‖∞ to the target, by [Houdini]. Each has passed the test of optimality.
// A path that ends early yields one last pair with the error: [ErrInfeasible],
// [ErrPrecision], that of ctx, or one about the input.
func LinfPath(ctx context.Context, a model.Operator, b []float64, s PathSettings) iter.Seq2[Breakpoint, error] {
	return trace(a, b, s, func(a model.Operator, team *kernel.Team) homotopy.Path {
		return homotopy.NewHoudini(ctx, a, b, s.Target, team)
	})
}

// LassoPath is [LinfPath] for [Lasso], by [Homotopy], as λ falls from ‖Aᵀb‖∞.
// At λ = 0 the objective is its limit, which is +Inf unless Ax = b.
func LassoPath(ctx context.Context, a model.Operator, b []float64, s PathSettings) iter.Seq2[Breakpoint, error] {
	return trace(a, b, s, func(a model.Operator, team *kernel.Team) homotopy.Path {
		return homotopy.NewLasso(ctx, a, b, s.Target, team)
	})
}

func trace(a model.Operator, b []float64, s PathSettings, start func(model.Operator, *kernel.Team) homotopy.Path) iter.Seq2[Breakpoint, error] {
	return func(yield func(Breakpoint, error) bool) {
		if err := checkPath(a, b, s.Target); err != nil {
			yield(Breakpoint{}, err)
			return
		}
		team := kernel.NewTeam(s.Threads)
		path := start(linalg.Threaded(a, team), team)
		var before Breakpoint
		for ; path.Err() == nil; path.Advance() {
			if before = newBreakpoint(path.Corner(), before); !yield(before, nil) || path.Done() {
				return
			}
		}
		yield(Breakpoint{}, path.Err())
	}
}

func checkPath(a model.Operator, b []float64, target float64) error {
	if !(target >= 0) || !linalg.Finite([]float64{target}) {
		return fmt.Errorf("the target is %g; it must be finite and not negative", target)
	}
	if err := Linf(a, b, target).Check(); err != nil {
		return err
	}
	return certify.CheckAdjoint(a)
}
