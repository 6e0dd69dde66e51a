package solvers

import (
	"context"
	"math"
	"time"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/certify"
	"gapscope/solvers/internal/finish"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/homotopy"
	"gapscope/solvers/internal/linalg"
)

// Run is a solve that the caller advances. It is for one goroutine at a time,
// and holds nothing that needs closing.
type Run struct {
	// problem is in normal form.
	problem  model.Problem
	settings Settings
	ctx      *runContext
	// exact is set for an [exactMethod], and adaptive for an [adaptiveMethod] that the settings leave free.
	exact, adaptive bool
	// finisher is nil if the problem has no finishing step.
	finisher    *finish.Finisher
	state       state
	certificate *certify.Certificate
	sample      Sample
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
	normal := form.Normal(p)
	r := &Run{problem: normal.Problem, settings: s, ctx: &runContext{Context: ctx}}
	t := &task{Problem: normal, Settings: s, team: kernel.NewTeam(s.Threads)}
	t.A = linalg.Threaded(normal.A, t.team)
	var err error
	r.state, err = method.start(r.ctx, t)
	if err != nil {
		if ctx.Err() == nil {
			return nil, err
		}
		x, y := t.start().Origin()
		r.state = &finished{x: x, y: y, end: r.interrupted()}
	}
	_, r.exact = method.(exactMethod)
	_, isAdaptive := method.(adaptiveMethod)
	r.adaptive = isAdaptive && !s.AsGiven
	mayFinish := !r.exact && !s.NoRepair && !s.AsGiven && s.Tol > 0
	if mayFinish && ctx.Err() == nil {
		r.finisher = finish.New(r.ctx, t.Problem)
	}
	_, isHomotopy := r.state.(following)
	if isHomotopy {
		t.A = linalg.ForSparse(t.A)
	}
	r.certificate = certify.New(r.ctx, t.Problem, certify.Options{
		NoRepair:   s.NoRepair,
		DeriveBall: s.DeriveBall,
		Exact:      r.exact,
		Homotopy:   isHomotopy,
		Project:    r.adaptive,
		Team:       t.team,
	})
	r.check(began)
	return r, nil
}

// Sample returns the latest sample.
func (r *Run) Sample() Sample { return r.sample }

// Iterate returns the method's current point, before any repair. It is valid
// until the next call on r and must not be changed.
func (r *Run) Iterate() (x, y []float64) { return r.state.Point() }

// Advance takes at most n iterations, and returns sooner at the driver's next
// check of the gap. Only those checks can stop a run, so its course does not
// depend on how the caller divides it. The run ends if ctx does.
func (r *Run) Advance(ctx context.Context, n int) Sample {
	if r.sample.Status != Running || n < 1 {
		return r.sample
	}
	r.ctx.call = ctx
	defer func() { r.ctx.call = nil }()
	began := time.Now()
	due := r.nextCheck()
	for range min(n, due-r.sample.Iteration) {
		if r.hasStopped() {
			break
		}
		r.state.Step()
		r.sample.Iteration++
	}
	if r.sample.Iteration == due || r.hasStopped() {
		r.check(began)
		return r.sample
	}
	r.sample.Elapsed += time.Since(began)
	r.take(r.certificate.Peek)
	return r.sample
}

// hasStopped reports whether the method or the context allows no further step.
func (r *Run) hasStopped() bool { return r.state.ending() != nil || r.ctx.Err() != nil }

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

// take brings the sample up to date, and reports whether the iterate is not finite.
func (r *Run) take(evaluate func(x, y []float64, proof *homotopy.Proof) certify.Sample) (broken bool) {
	r.state.describe(&r.sample)
	x, y := r.state.Point()
	s := evaluate(x, y, r.state.proof())
	r.sample.setBounds(s.Bounds)
	r.sample.Terms = s.Terms
	r.sample.Radius = s.Radius
	return s.Broken
}

// check evaluates the gap and decides whether the run goes on.
func (r *Run) check(began time.Time) {
	proof := r.certificate.Search(r.sample.Iteration - r.checked)
	r.checked = r.sample.Iteration
	var end *ending
	broken := r.take(r.certificate.Check)
	switch {
	case proof != nil:
		end = infeasible(proof)
	case broken:
		end = &ending{status: Diverged, message: "the iterates are no longer finite; shorten the steps"}
	default:
		r.finish()
		end = r.decide()
	}
	if end != nil {
		r.end = *end
		r.sample.Status = end.status
		if end.status == Infeasible {
			r.sample.Primal, r.sample.Dual = math.Inf(1), math.Inf(-1)
		}
	}
	r.sample.Elapsed += time.Since(began)
}

// finish tries to replace the best points by the exact solution on the iterate's support.
func (r *Run) finish() {
	closed := r.certificate.Closed(r.settings.Tol)
	// A method that is not adaptive keeps its own count of iterations, and is finished only once it has stopped.
	isDue := closed || r.adaptive
	if r.finisher == nil || !isDue || r.certificate.DualityViolation() > 0 {
		return
	}
	x, y := r.state.Point()
	r.sample.Finished = r.finisher.Try(x, y, r.sample.Iteration, closed, func(x, y []float64) bool {
		bounds, ok := r.certificate.Adopt(x, y, r.settings.Tol)
		if ok {
			r.sample.setBounds(bounds)
		}
		return ok
	})
}

// Err returns an [ErrInconsistent] if the run has found one of the problem's parts
// to be wrong. Its status is then [Limit], without a lower bound.
func (r *Run) Err() error { return r.end.err }

// Result returns the best points as of the last check, with their bounds. X and
// Y are the run's own storage: copy them before advancing it further.
func (r *Run) Result() Result {
	result := Result{Sample: r.sample, Message: r.end.message}
	result.X, result.Y = r.certificate.Points()
	if r.end.status == Infeasible {
		result.Y = r.end.ray
	} else {
		result.setBounds(r.certificate.Best())
	}
	return result
}
