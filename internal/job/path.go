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
	return in.PathOn(ctx, s, budget, budget.Threads())
}

// PathOn is Path on so many threads, or with 0 on all.
func (in *Instance) PathOn(ctx context.Context, s spec.Settings, budget *Budget, threads int) iter.Seq2[solvers.Breakpoint, error] {
	return func(yield func(solvers.Breakpoint, error) bool) {
		ctx, cancel := WithTimeout(ctx, s)
		defer cancel()
		ctx, s, err := preparePath(ctx, in, s)
		if err != nil {
			yield(solvers.Breakpoint{}, err)
			return
		}
		next, stop := iter.Pull2(in.trace(ctx, s, threads))
		defer stop()
		for count := 0; ; count++ {
			var p solvers.Breakpoint
			var more bool
			budget.During(ctx, func() { p, err, more = next() })
			if in.Kind.Feasible && !in.HasBounds(s) && errors.Is(err, solvers.ErrInfeasible) {
				p, err = solvers.Breakpoint{}, solvers.ErrPrecision
			}
			// Without a target, the smallest feasible parameter is the path's proper end.
			atEnd := !s.Param.Set && count > 0 && errors.Is(err, solvers.ErrInfeasible)
			if !more || atEnd {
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

// preparePath is [Instance.Prepare] for the solver that follows the path. It fills in no defaults.
func preparePath(ctx context.Context, in *Instance, s spec.Settings) (context.Context, spec.Settings, error) {
	if in.Kind.Path == nil {
		return ctx, s, usage(in.Kind.Name + " has no piecewise-linear path")
	}
	s = For(in.Kind.Path.Solver, s)
	if err := in.Check(s); err != nil {
		return ctx, s, err
	}
	ctx, err := reserve(ctx, in, s.Solver, pathVectors)
	return ctx, s, err
}

// trace is the solver's own stream.
func (in *Instance) trace(ctx context.Context, s spec.Settings, threads int) iter.Seq2[solvers.Breakpoint, error] {
	trace := in.Trace
	if trace == nil {
		trace = in.Kind.Path.Trace
	}
	a, b := in.System(s)
	return trace(ctx, a, b, solvers.PathSettings{Target: s.Param.Value, Threads: threads, Box: in.Box(s), Weights: in.Weights})
}
