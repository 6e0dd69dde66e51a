package job

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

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
	// feasible is set if the problem is known to be so.
	feasible bool
}

// Start begins a solve for a caller that draws it, from the given point if there is one.
func (in *Instance) Start(ctx context.Context, s spec.Settings, from *Point, budget *Budget) (*Run, error) {
	return startAs(ctx, in, s, from.settings(budget.Threads()), budget)
}

// startAs is Start with those of the solvers' settings that a spec does not have.
func startAs(ctx context.Context, in *Instance, s spec.Settings, how solvers.Settings, budget *Budget) (r *Run, err error) {
	skipped := budget.Turn(ctx, func() {
		ctx, s, err = in.Prepare(ctx, s, watchVectors)
		if err == nil {
			r, err = newRun(ctx, in, s, how)
		}
	})
	err = cmp.Or(skipped, err)
	if err != nil {
		return nil, err
	}
	r.budget = budget
	return r, nil
}

// SolvePart runs the part that the settings pick to its end, on one thread. They are those
// that [Instance.Prepare] has resolved, and from may be nil.
func (in *Instance) SolvePart(ctx context.Context, s spec.Settings, from *Point, budget *Budget) (solvers.Result, error) {
	var run *Run
	var err error
	budget.During(ctx, func() { run, err = newRun(ctx, in, s, from.settings(1)) })
	if err != nil {
		return solvers.Result{}, err
	}
	for run.Sample().Status == solvers.Running {
		budget.During(ctx, func() { run.advance(ctx, math.MaxInt) })
	}
	return run.Result(), nil
}

// Prepare resolves the settings, once it is sure that the run and the caller's own vectors fit
// in memory. The context that it returns ends if the work grows towards the limit.
func (in *Instance) Prepare(ctx context.Context, s spec.Settings, own Vectors) (context.Context, spec.Settings, error) {
	s.Solver = cmp.Or(s.Solver, in.Kind.Solvers[0])
	if err := in.Check(s); err != nil {
		return ctx, s, err
	}
	ctx, err := reserve(ctx, in, s.Solver, SolverNamed(s.Solver).RunVectors(in).plus(own))
	if err == nil {
		s, err = in.Resolve(ctx, s)
	}
	return ctx, s, err
}

// newRun sets a run up under resolved settings.
func newRun(ctx context.Context, in *Instance, s spec.Settings, settings solvers.Settings) (*Run, error) {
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
	r.budget.During(ctx, func() {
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

// spacing is the share by which each iteration of a curve exceeds the last, so
// that a few hundred points span any run.
const spacing = 1.0 / 32

// Curve is the course of a run's relative gap. It only ever grows, so a copy
// stays valid.
type Curve struct {
	Iterations, Seconds, Gaps []float64
}

// DrawnGap is a sample's relative gap for a chart. The finishing step takes it down to rounding,
// which would leave no room for the rest of the run.
func DrawnGap(s solvers.Sample, tol float64) float64 {
	if s.Finished {
		return max(s.RelativeGap(), tol/10)
	}
	return s.RelativeGap()
}

func (c *Curve) add(s solvers.Sample, tol float64) {
	at := float64(s.Iteration)
	n := len(c.Gaps)
	tooSoon := n > 0 && at <= (1+spacing)*c.Iterations[n-1]
	if tooSoon && s.Status == solvers.Running {
		return
	}
	c.Iterations = append(c.Iterations, at)
	c.Seconds = append(c.Seconds, s.Elapsed.Seconds())
	c.Gaps = append(c.Gaps, DrawnGap(s, tol))
}

// TimeTo returns the seconds after which the curve is first at or below a gap, or +Inf.
func (c Curve) TimeTo(gap float64) float64 {
	if k := slices.IndexFunc(c.Gaps, func(g float64) bool { return g <= gap }); k >= 0 {
		return c.Seconds[k]
	}
	return math.Inf(1)
}

// follow advances r from check to check until it ends, or until goOn, which
// sees each sample with the curve up to it, says no.
func (r *Run) follow(ctx context.Context, goOn func(solvers.Sample, Curve) bool) (c Curve) {
	for s := r.Sample(); ; s = r.Advance(ctx, math.MaxInt) {
		c.add(s, r.Settings.Tol.Value)
		if !goOn(s, c) || s.Status != solvers.Running {
			return c
		}
	}
}

// upTo runs until the first check at or after limit iterations.
func (r *Run) upTo(ctx context.Context, limit int) Curve {
	return r.follow(ctx, func(s solvers.Sample, _ Curve) bool { return s.Iteration < limit })
}
