package job

import (
	"cmp"
	"context"
	"errors"

	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// Point is a primal and a dual point.
type Point struct {
	X, Y []float64
}

// settings start a run on some threads at p, which may be nil.
func (p *Point) settings(threads int) solvers.Settings {
	if p == nil {
		return solvers.Settings{Threads: threads}
	}
	return solvers.Settings{X: p.X, Y: p.Y, Threads: threads}
}

// Run is a solve that takes turns with others.
type Run struct {
	*solvers.Run
	// Settings are resolved.
	Settings spec.Settings
	budget   *Budget
	feasible bool
}

// Start begins a solve for a caller that draws it, from the given point if there is one.
func (in *Instance) Start(ctx context.Context, s spec.Settings, from *Point, budget *Budget) (*Run, error) {
	return in.startAs(ctx, s, from.settings(budget.threads()), budget)
}

// startAs is Start with those of the solvers' settings that a spec does not have.
func (in *Instance) startAs(ctx context.Context, s spec.Settings, how solvers.Settings, budget *Budget) (r *Run, err error) {
	skipped := budget.Turn(ctx, func() {
		ctx, s, err = in.prepare(ctx, s, watchVectors)
		if err == nil {
			r, err = in.start(ctx, s, how)
		}
	})
	err = cmp.Or(skipped, err)
	if err != nil {
		return nil, err
	}
	r.budget = budget
	return r, nil
}

// prepare resolves the settings, once it is sure that the run and the caller's own
// vectors fit in memory.
func (in *Instance) prepare(ctx context.Context, s spec.Settings, own vectors) (context.Context, spec.Settings, error) {
	s.Solver = cmp.Or(s.Solver, in.Kind.Solvers[0])
	if err := in.Check(s); err != nil {
		return ctx, s, err
	}
	ctx, err := in.reserve(ctx, s.Solver, in.runVectors(s.Solver).plus(own))
	if err == nil {
		s, err = in.Resolve(ctx, s)
	}
	return ctx, s, err
}

func (in *Instance) start(ctx context.Context, s spec.Settings, settings solvers.Settings) (*Run, error) {
	p, err := in.Problem(s)
	if err != nil {
		return nil, err
	}
	settings.Tol, settings.MaxIter = s.Tol.Value, s.MaxIter
	settings.NoRepair = in.Kind.Certify == BoxAlone
	settings.DeriveBall = in.Kind.Certify == RepairInBall && s.Box.Mode == spec.BoxDefault
	run, err := solvers.Start(ctx, p, SolverNamed(s.Solver).method(in.Kind, s), settings)
	if err != nil && !errors.Is(err, solvers.ErrSimplex) {
		err = UsageError{err}
	}
	_, boxed := p.F.(*model.Boxed)
	return &Run{Run: run, Settings: s, feasible: in.Kind.Feasible && !boxed}, err
}

// Sample is [solvers.Run.Sample]. A feasible problem that rounding has made
// infeasible is at a limit.
func (r *Run) Sample() solvers.Sample {
	s := r.Run.Sample()
	if r.feasible && s.Status == solvers.Infeasible {
		s.Status = solvers.Limit
	}
	return s
}

// Result is [solvers.Run.Result], with the status of Sample.
func (r *Run) Result() solvers.Result {
	result := r.Run.Result()
	if status := r.Sample().Status; status != result.Status {
		result.Status, result.Message = status, solvers.ErrPrecision.Error()
	}
	return result
}

// Advance is [solvers.Run.Advance], in its turn. Only the time spent solving
// counts against the timeout.
func (r *Run) Advance(ctx context.Context, n int) solvers.Sample {
	r.budget.during(ctx, func() {
		ctx := ctx
		if r.Settings.Timeout > 0 {
			var cancel func()
			ctx, cancel = context.WithTimeout(ctx, r.Settings.Timeout-r.Sample().Elapsed)
			defer cancel()
		}
		r.Run.Advance(ctx, n)
	})
	return r.Sample()
}

// advance is Advance for a caller that keeps the time itself.
func (r *Run) advance(ctx context.Context, n int) solvers.Sample {
	r.Run.Advance(ctx, n)
	return r.Sample()
}
