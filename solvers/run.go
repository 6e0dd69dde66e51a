package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"gapscope/internal/kernel"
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
}

// Run is a solve that the caller advances. It is for one goroutine at a time,
// and holds nothing that needs closing.
type Run struct {
	settings Settings
	exact    bool
	state    state
	judge    *judge
	sample   Sample
	// checked is the iteration of the last check that counted.
	checked int
	end     ending
}

// Solve runs method on p to the end. If ctx ends first, the status is [Limit].
// An error means that the problem or a setting is invalid, or that [Simplex] failed.
func Solve(ctx context.Context, p model.Problem, method Method, s Settings) (Result, error) {
	run, err := Start(ctx, p, method, s)
	if err != nil {
		return Result{}, err
	}
	for run.Sample().Status == Running {
		run.Advance(ctx, math.MaxInt)
	}
	return run.Result(), nil
}

// Start does the set-up of [Solve] and takes the sample of iteration 0. ctx
// covers the whole run.
func Start(ctx context.Context, p model.Problem, method Method, s Settings) (*Run, error) {
	began := time.Now()
	if err := s.check(p, method); err != nil {
		return nil, err
	}
	t := &task{Problem: p, Settings: s, team: kernel.NewTeam(s.Threads)}
	t.A = linalg.Threaded(p.A, t.team)
	r := &Run{settings: s}
	_, r.exact = method.(exactMethod)
	var err error
	if r.state, err = method.start(ctx, t); err != nil {
		if ctx.Err() == nil {
			return nil, err
		}
		x, y := t.origin()
		r.state = &finished{x: x, y: y, end: interrupted(ctx)}
	}
	r.judge = newJudge(ctx, t, r.exact)
	r.check(ctx, began)
	return r, nil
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
	return nil
}

// Sample returns the latest sample.
func (r *Run) Sample() Sample { return r.sample }

// Iterate returns the method's current point, before any repair. It is valid
// until the next call on r and must not be changed.
func (r *Run) Iterate() (x, y []float64) { return r.state.point() }

// Advance takes at most n iterations, and returns sooner at the driver's next
// check of the gap. Only those checks can stop a run, so its course does not
// depend on how the caller divides it.
func (r *Run) Advance(ctx context.Context, n int) Sample {
	if r.sample.Status != Running || n < 1 {
		return r.sample
	}
	began, due, done := time.Now(), r.nextCheck(), ctx.Done()
	for n = min(n, due-r.sample.Iteration); n > 0 && r.state.ending() == nil && !closed(done); n-- {
		r.state.step()
		r.sample.Iteration++
	}
	if r.sample.Iteration == due || r.state.ending() != nil || closed(done) {
		r.check(ctx, began)
		return r.sample
	}
	r.sample.Elapsed += time.Since(began)
	r.state.describe(&r.sample)
	x, y := r.state.point()
	r.judge.preview(x, y, &r.sample)
	return r.sample
}

func closed(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	default:
		return false
	}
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
func (r *Run) check(ctx context.Context, began time.Time) {
	r.state.describe(&r.sample)
	x, y := r.state.point()
	end := r.judge.record(x, y, r.sample.Iteration-r.checked, &r.sample)
	if r.checked = r.sample.Iteration; end == nil {
		end = r.decide(ctx)
	}
	if end != nil {
		r.end, r.sample.Status = *end, end.status
		if end.status == Infeasible {
			r.sample.Primal, r.sample.Dual = math.Inf(1), math.Inf(-1)
		}
	}
	r.sample.Elapsed += time.Since(began)
}

func (r *Run) decide(ctx context.Context) *ending {
	s, own := r.sample, r.state.ending()
	gap := s.Gap()
	within := !math.IsInf(gap, 1) && gap <= max(r.settings.Tol*math.Abs(s.Primal), r.judge.floor)
	switch {
	case own != nil && own.status == Optimal && !within:
		return &ending{status: Limit, message: "the method finished, but rounding keeps its certificate above the tolerance"}
	case within && (r.exact && own != nil || !r.exact && r.settings.Tol > 0):
		return &ending{status: Optimal}
	case own != nil:
		return own
	case ctx.Err() != nil:
		return interrupted(ctx)
	case r.settings.MaxIter > 0 && s.Iteration >= r.settings.MaxIter:
		return &ending{status: Limit, message: "the iteration limit was reached"}
	}
	return nil
}

func interrupted(ctx context.Context) *ending {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return &ending{status: Limit, message: "the time limit was reached"}
	}
	return &ending{status: Limit, message: "interrupted"}
}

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
