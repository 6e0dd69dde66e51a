package job

import (
	"context"
	"slices"
	"time"

	"gapscope/internal/spec"
	"gapscope/solvers"
)

const (
	// patience is the solving time after which a lane makes way for the next.
	patience = 20 * time.Second
	// A run of less than shortRun is timed so many times, and its best time counts.
	shortRun = 200 * time.Millisecond
	timings  = 3
)

// Lane is one contestant of a race.
type Lane struct {
	Name     string
	Settings spec.Settings
	// Curve is empty until the lane has started, and Last is its latest sample.
	Curve Curve
	Last  solvers.Sample
	// Stopped is set if it ran out of patience, and Err if it could not start.
	Stopped bool
	Err     error
}

// Solver returns the lane's row in the table of solvers.
func (l Lane) Solver() Solver { return SolverNamed(l.Settings.Solver) }

// Contestants returns a lane for each solver that can be watched on the problem that s
// describes. Only the solver of s keeps its steps and knobs.
func (in *Instance) Contestants(s spec.Settings) []Lane {
	var lanes []Lane
	for _, name := range in.Kind.Solvers {
		own := s
		if name != s.Solver {
			own = Untuned(s)
		}
		if solver := SolverNamed(name); !solver.Blocking && (solver.Box || !in.HasBounds(s)) {
			lanes = append(lanes, Lane{Name: name, Settings: For(name, own)})
		}
	}
	return lanes
}

// Race runs the lanes one at a time, so that none competes for cores, and hands
// onChange a copy of them as they advance.
func (in *Instance) Race(ctx context.Context, lanes []Lane, budget *Budget, onChange func([]Lane)) {
	lanes = slices.Clone(lanes)
	onChange(slices.Clone(lanes))
	// The estimate of ‖A‖ is kept, so whoever came first would pay for all.
	if budget.Turn(ctx, func() { in.Norm(ctx) }) != nil {
		return
	}
	for i, entry := range lanes {
		show := func(l Lane) {
			lanes[i] = l
			onChange(slices.Clone(lanes))
		}
		best := runLane(ctx, in, entry, budget, show)
		for k := 1; k < timings && best.Err == nil && best.Last.Elapsed < shortRun; k++ {
			again := runLane(ctx, in, entry, budget, func(Lane) {})
			if again.Last.Elapsed < best.Last.Elapsed {
				best = again
			}
		}
		if ctx.Err() != nil {
			return
		}
		show(best)
	}
}

func runLane(ctx context.Context, in *Instance, l Lane, budget *Budget, show func(Lane)) Lane {
	run, err := in.Start(ctx, l.Settings, nil, budget)
	l.Err = err
	if err != nil {
		return l
	}
	run.follow(ctx, func(s solvers.Sample, c Curve) bool {
		l.Curve = c
		l.Last = s
		l.Stopped = s.Status == solvers.Running && s.Elapsed > patience
		show(l)
		return !l.Stopped
	})
	return l
}
