package gapview

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
)

const (
	// frameTime is the time between two frames of a run that is watched.
	frameTime = 33 * time.Millisecond
	// publishPause is the least time between two snapshots, as a multiple of the time that the
	// first took. It keeps the copying of a large iterate from slowing the solver.
	publishPause = 25
	// maxSamples bounds the length of a run's history.
	maxSamples = 1024
)

// pace is the speed control.
type pace int

const (
	slow pace = iota
	steady
	watch
	full
)

var paceNames = []string{slow: "5 a second", steady: "30 a second", watch: "watchable", full: "full"}

// next gives the iterations to take and the time they should last. A watchable
// run speeds up geometrically, so that short and long ones both take seconds.
func (p pace) next(done int) (int, time.Duration) {
	switch p {
	case slow:
		return 1, 6 * frameTime
	case steady:
		return 1, frameTime
	case watch:
		return 1 + done/25, frameTime
	}
	return math.MaxInt, 0
}

// snapshot is what a run has published. Its slices are never written again.
type snapshot struct {
	screen.Point
	// history is thinned, and stops short of Sample.
	history []solvers.Sample
	// norm is ‖A‖, if the solver has steps.
	norm    float64
	message string
	// advice is what an optimal answer says about the problem's own assumptions, if anything.
	advice string
	failed bool
}

func (s snapshot) ended() bool { return s.failed || s.Sample.Status != solvers.Running }

func (s snapshot) trace() []solvers.Sample {
	if s.X == nil {
		return nil
	}
	return append(slices.Clip(s.history), s.Sample)
}

// orders are what the screen asks of a run.
type orders struct {
	pace pace
	// held is set while the run is paused or hidden. It then takes only so many single steps.
	held  bool
	steps int
}

// run is one solve in its goroutine.
type run struct {
	cancel func()
	wake   chan struct{}

	mu     sync.Mutex
	orders orders
	latest snapshot
	// resting is set while the goroutine waits for orders, with all published.
	resting bool
	// unread is set until the screen has taken latest.
	unread atomic.Bool
}

func start(c *screen.Context, from *job.Point, o orders) *run {
	r := &run{wake: make(chan struct{}, 1), orders: o}
	// The goroutine must not read c, which the screen goes on changing.
	in, budget := c.Instance, c.Budget
	s := c.Settings
	r.cancel = c.Tasks.Go(func(ctx context.Context) { r.solve(ctx, in, s, from, budget) }, r.fail)
	return r
}

func (r *run) fail(reason string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.latest.failed = true
	r.latest.message = reason
}

func (r *run) order(p pace, held bool, steps int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.orders = orders{pace: p, held: held, steps: r.orders.steps + steps}
	r.resting = false
	select {
	case r.wake <- struct{}{}:
	default:
	}
}

func (r *run) read() (s snapshot, busy bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.unread.Store(false)
	return r.latest, !r.resting && !r.latest.ended()
}

// take returns the orders and uses up one single step.
func (r *run) take(published bool) orders {
	r.mu.Lock()
	defer r.mu.Unlock()
	o := r.orders
	r.orders.steps = max(0, o.steps-1)
	r.resting = published && o.held && o.steps == 0
	return o
}

func (r *run) publish(in *job.Instance, s snapshot, solve *job.Run) {
	result := solve.Result()
	x, y := solve.Iterate()
	s.message = result.Message
	s.Raw = job.Point{X: slices.Clone(x), Y: slices.Clone(y)}
	s.Whole = s.Raw
	if result.Status == solvers.Optimal {
		// A run that has ended no longer writes to its result.
		s.Whole = job.Point{X: result.X, Y: result.Y}
	}
	drawn := in.Subject.Framed(s.Whole)
	s.X, s.Y = drawn.X, drawn.Y
	// An iterate that is feasible as it is spares a copy, which for pictures is large.
	objective := s.Sample.Terms.F.Value + s.Sample.Terms.G.Value
	switch {
	case result.Status == solvers.Optimal, !s.ended() && !infinite(objective):
		s.Feasible = s.Whole.X
	case !infinite(result.Primal):
		s.Feasible = slices.Clone(result.X)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.latest = s
	r.unread.Store(true)
}

func (r *run) solve(ctx context.Context, in *job.Instance, settings spec.Settings, from *job.Point, budget *job.Budget) {
	solve, err := in.Start(ctx, settings, from, budget)
	if err != nil {
		r.fail(err.Error())
		return
	}
	s := snapshot{Point: screen.Point{Settings: solve.Settings, Sample: solve.Sample()}}
	if job.SolverNamed(s.Settings.Solver).Steps {
		s.norm = in.Norm(ctx)
	}
	// At full speed a snapshot waits until it is due and the last has been read. Otherwise each is published.
	var due time.Time
	publishEach := true
	for ctx.Err() == nil {
		began := time.Now()
		published := publishEach || s.ended() || began.After(due) && !r.unread.Load()
		if s.Sample.Status == solvers.Optimal {
			s.advice = in.Subject.Advice(ctx, s.Settings, solve.Result(), budget)
		}
		if published {
			r.publish(in, s, solve)
			due = began.Add(max(frameTime, publishPause*time.Since(began)))
		}
		if s.ended() {
			return
		}
		o := r.take(published)
		n, period := o.pace.next(s.Sample.Iteration)
		if o.held {
			n, period = min(1, o.steps), 0
		}
		publishEach = o.held || o.pace != full
		s.advance(ctx, solve, n, o.pace != full)
		switch {
		case n == 0 && published:
			r.rest(ctx, nil)
		case period > 0 && !s.ended():
			r.rest(ctx, time.After(period-time.Since(began)))
		}
	}
}

// advance takes up to n iterations. It returns at the driver's next check of the gap or, if
// pastChecks is set, at the first check after a frame's time.
func (s *snapshot) advance(ctx context.Context, solve *job.Run, n int, pastChecks bool) {
	began := time.Now()
	for n > 0 && !s.ended() {
		before := s.Sample
		s.history = remember(s.history, before)
		s.Sample = solve.Advance(ctx, n)
		n -= s.Sample.Iteration - before.Iteration
		if !pastChecks || time.Since(began) > frameTime {
			return
		}
	}
}

func (r *run) rest(ctx context.Context, until <-chan time.Time) {
	select {
	case <-ctx.Done():
	case <-r.wake:
	case <-until:
	}
}

// remember keeps samples evenly spread in bounded memory. It only appends or
// copies, so earlier snapshots stay valid.
func remember(history []solvers.Sample, s solvers.Sample) []solvers.Sample {
	spacing := s.Iteration / (maxSamples / 2)
	add := func(kept []solvers.Sample, next solvers.Sample) []solvers.Sample {
		if n := len(kept); n > 0 && next.Iteration-kept[n-1].Iteration <= spacing {
			return kept
		}
		return append(kept, next)
	}
	if len(history) >= maxSamples {
		var thinned []solvers.Sample
		for _, old := range history {
			thinned = add(thinned, old)
		}
		history = thinned
	}
	return add(history, s)
}
