package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"gapscope/internal/base/text"
	"gapscope/internal/numeric/kernel"
	"gapscope/model"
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
	// DeriveBall applies when F is a [model.L1] with no box: every feasible point
	// bounds ‖x*‖₁, and [Sample.Terms] then shows that ball as the box.
	DeriveBall bool
}

// Method is an algorithm with its parameters.
type Method interface {
	start(ctx context.Context, t *task) (state, error)
}

// task is what a method starts from.
type task struct {
	model.Problem
	Settings
	team *kernel.Team
}

// state is a method under way.
type state interface {
	step()
	// point returns the iterate, valid until the next step.
	point() (x, y []float64)
	// describe fills in the method's own fields of a sample.
	describe(s *Sample)
	// ending is not nil once further steps are pointless.
	ending() *ending
}

// ending is the way a run ends.
type ending struct {
	status  Status
	message string
	// ray is the certificate that goes with Infeasible.
	ray []float64
	// err is set if the problem itself is at fault.
	err error
}

// Run is a solve that the caller advances. It is for one goroutine at a time,
// and holds nothing that needs closing.
type Run struct {
	problem  model.Problem
	settings Settings
	ctx      *runContext
	exact    bool
	state    state
	judge    *judge
	sample   Sample
	// checked is the iteration of the last check that counted.
	checked int
	end     ending
}

// Solve runs method on p to the end. If ctx ends first, the status is [Limit].
// An error means that the problem or a setting is invalid, that a program's own
// function or operator is wrong ([ErrInconsistent]), or that [Simplex] failed.
func Solve(ctx context.Context, p model.Problem, method Method, s Settings) (Result, error) {
	run, err := Start(ctx, p, method, s)
	if err != nil {
		return Result{}, err
	}
	for run.Sample().Status == Running {
		run.Advance(ctx, math.MaxInt)
	}
	return run.Result(), run.Err()
}

// Start does the set-up of [Solve] and takes the sample of iteration 0. ctx
// covers the whole run: once it ends, so does the run, with the status [Limit].
func Start(ctx context.Context, p model.Problem, method Method, s Settings) (*Run, error) {
	began := time.Now()
	if err := s.check(p, method); err != nil {
		return nil, err
	}
	t := &task{Problem: p, Settings: s, team: kernel.NewTeam(s.Threads)}
	t.A = linalg.Threaded(p.A, t.team)
	r := &Run{problem: p, settings: s, ctx: &runContext{Context: ctx}}
	ctx = r.ctx
	_, r.exact = method.(exactMethod)
	var err error
	if !r.exact {
		// The estimate is kept, so later calls of Norm cannot overrun the deadline.
		_, err = model.NormContext(ctx, p.A)
	}
	if err == nil {
		r.state, err = method.start(ctx, t)
	}
	if err != nil {
		if ctx.Err() == nil {
			return nil, err
		}
		x, y := t.origin()
		r.state = &finished{x: x, y: y, end: r.interrupted()}
	}
	_, traced := r.state.(prover)
	r.judge = newJudge(ctx, t, r.exact, traced)
	r.check(began)
	return r, nil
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
	return checkAdjoint(p.A)
}

// Sample returns the latest sample.
func (r *Run) Sample() Sample { return r.sample }

// Iterate returns the method's current point, before any repair. It is valid
// until the next call on r and must not be changed.
func (r *Run) Iterate() (x, y []float64) { return r.state.point() }

// Advance takes at most n iterations, and returns sooner at the driver's next
// check of the gap. Only those checks can stop a run, so its course does not
// depend on how the caller divides it. The run ends if ctx does.
func (r *Run) Advance(ctx context.Context, n int) Sample {
	if r.sample.Status != Running || n < 1 {
		return r.sample
	}
	r.ctx.call = ctx
	defer func() { r.ctx.call = nil }()
	began, due := time.Now(), r.nextCheck()
	for n = min(n, due-r.sample.Iteration); n > 0 && r.state.ending() == nil && r.ctx.Err() == nil; n-- {
		r.state.step()
		r.sample.Iteration++
	}
	if r.sample.Iteration == due || r.state.ending() != nil || r.ctx.Err() != nil {
		r.check(began)
		return r.sample
	}
	r.sample.Elapsed += time.Since(began)
	r.state.describe(&r.sample)
	r.judge.sample(r.state, &r.sample)
	return r.sample
}

// nextCheck spaces the checks, each worth about two iterations, so that they
// take under a tenth of a long run.
func (r *Run) nextCheck() int {
	every := 40
	switch {
	case r.exact:
		every = 256
	case r.sample.Iteration < 20:
		every = 10
	case r.sample.Iteration < 80:
		every = 20
	}
	due := (r.sample.Iteration/every + 1) * every
	if r.settings.MaxIter > 0 {
		due = min(due, r.settings.MaxIter)
	}
	return due
}

// check evaluates the gap and decides whether the run goes on.
func (r *Run) check(began time.Time) {
	r.state.describe(&r.sample)
	end := r.judge.record(r.state, r.sample.Iteration-r.checked, &r.sample)
	if r.checked = r.sample.Iteration; end == nil {
		end = r.decide()
	}
	if end != nil {
		r.end, r.sample.Status = *end, end.status
		if end.status == Infeasible {
			r.sample.Primal, r.sample.Dual = math.Inf(1), math.Inf(-1)
		}
	}
	r.sample.Elapsed += time.Since(began)
}

func (r *Run) decide() *ending {
	s, own := r.sample, r.state.ending()
	r.judge.best.report(&s)
	if end := r.checkCrossing(); end != nil {
		return end
	}
	gap := s.Gap()
	within := !math.IsInf(gap, 1) && gap <= max(r.settings.Tol*math.Abs(s.Primal), r.judge.floor)
	switch {
	case own != nil && own.status == Optimal && !within:
		return &ending{status: Limit, message: "the method finished, but rounding keeps its certificate above the tolerance"}
	case within && (r.exact && own != nil || !r.exact && r.settings.Tol > 0):
		if err := r.checkConjugates(); err != nil {
			return r.disprove(err)
		}
		return &ending{status: Optimal}
	case r.ctx.Err() != nil && (own == nil || own.status == Limit):
		return r.interrupted()
	case own != nil:
		return own
	case r.settings.MaxIter > 0 && s.Iteration >= r.settings.MaxIter:
		return &ending{status: Limit, message: "the iteration limit was reached"}
	}
	return nil
}

func (r *Run) checkConjugates() error {
	if !isForeign(r.problem.F) && !isForeign(r.problem.G) {
		return nil
	}
	return checkConjugates(r.problem, r.judge.x, r.judge.y)
}

// checkCrossing ends a run whose lower bound has passed its objective.
func (r *Run) checkCrossing() *ending {
	over, best := r.judge.crossing(), r.judge.best
	if over == 0 {
		return nil
	}
	if err := r.checkConjugates(); err != nil {
		return r.disprove(err)
	}
	crossed := fmt.Sprintf("the lower bound %.10g exceeds the objective %.10g", best.dual.value, best.primal.value)
	switch {
	case isForeign(r.problem.F) || isForeign(r.problem.G):
		return r.disprove(fmt.Errorf("%w: %s; check that each function's Conjugate and Domains fit its Value", ErrInconsistent, crossed))
	case isForeign(r.problem.A):
		return r.disprove(fmt.Errorf("%w: %s; check that the operator is linear, and that Adjoint is its transpose", ErrInconsistent, crossed))
	case over <= r.settings.Tol*math.Abs(best.primal.value):
		return nil
	}
	end := r.disprove(nil)
	end.message = "the data are too ill-conditioned for double precision: " + crossed
	return end
}

// disprove withdraws the lower bound, and returns the ending for its error.
func (r *Run) disprove(err error) *ending {
	r.judge.best.dual.value, r.sample.Dual = math.Inf(-1), math.Inf(-1)
	return &ending{status: Limit, message: fmt.Sprint(err), err: err}
}

func (r *Run) interrupted() *ending {
	return &ending{status: Limit, message: text.Interruption(r.ctx.Err())}
}

// Err returns an [ErrInconsistent] if the run has found one of the problem's parts
// to be wrong. Its status is then [Limit], without a lower bound.
func (r *Run) Err() error { return r.end.err }

// Result returns the best points as of the last check, with their bounds. X and
// Y are the run's own storage: copy them before advancing it further.
func (r *Run) Result() Result {
	result := Result{Sample: r.sample, X: r.judge.x, Y: r.judge.y, Message: r.end.message}
	if r.end.status == Infeasible {
		result.Y = r.end.ray
	} else {
		r.judge.best.report(&result.Sample)
	}
	return result
}

// finished is the state of a method that has nothing left to do.
type finished struct {
	x, y []float64
	end  *ending
}

func (*finished) step()                     {}
func (f *finished) point() (x, y []float64) { return f.x, f.y }
func (*finished) describe(*Sample)          {}
func (f *finished) ending() *ending         { return f.end }
