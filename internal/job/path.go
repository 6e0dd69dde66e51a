package job

import (
	"context"
	"errors"
	"iter"

	"gapscope/internal/spec"
	"gapscope/solvers"
)

// ErrLimit ends a path that has as many breakpoints as were allowed.
var ErrLimit = errors.New("the limit on breakpoints was reached")

// Path streams the breakpoints down to the settings' parameter or, if that is
// not set, as far as the path goes.
func (in *Instance) Path(ctx context.Context, s spec.Settings, budget *Budget) iter.Seq2[solvers.Breakpoint, error] {
	return in.pathOn(ctx, s, budget, budget.threads())
}

// pathOn is Path on so many threads, or with 0 on all.
func (in *Instance) pathOn(ctx context.Context, s spec.Settings, budget *Budget, threads int) iter.Seq2[solvers.Breakpoint, error] {
	return func(yield func(solvers.Breakpoint, error) bool) {
		ctx, cancel := WithTimeout(ctx, s)
		defer cancel()
		path, err := in.Kind.Path, usage(in.Kind.Name+" has no piecewise-linear path")
		if path != nil {
			s = For(path.Solver, s)
			err = in.Check(s)
		}
		if err == nil {
			ctx, err = in.reserve(ctx, path.Solver, pathVectors)
		}
		if err != nil {
			yield(solvers.Breakpoint{}, err)
			return
		}
		next, stop := iter.Pull2(in.trace(ctx, s, threads))
		defer stop()
		for count := 0; ; count++ {
			var p solvers.Breakpoint
			var more bool
			budget.during(ctx, func() { p, err, more = next() })
			if in.Kind.Feasible && !in.HasBounds(s) && errors.Is(err, solvers.ErrInfeasible) {
				p, err = solvers.Breakpoint{}, solvers.ErrPrecision
			}
			if !more || !s.Param.Set && count > 0 && errors.Is(err, solvers.ErrInfeasible) {
				return
			}
			if err == nil && s.MaxIter > 0 && count == s.MaxIter {
				p, err = solvers.Breakpoint{}, ErrLimit
			}
			if !yield(p, err) || err != nil {
				return
			}
		}
	}
}

// trace is the solver's own stream.
func (in *Instance) trace(ctx context.Context, s spec.Settings, threads int) iter.Seq2[solvers.Breakpoint, error] {
	a, b := in.System(s)
	settings := solvers.PathSettings{Target: s.Param.Value, Threads: threads, Box: in.Box(s), Weights: in.Weights}
	if in.Kind.InSteps() {
		return solvers.PinballPath(ctx, a, in.Table().Design.Loss, settings)
	}
	return in.Kind.Path.Trace(ctx, a, b, settings)
}
