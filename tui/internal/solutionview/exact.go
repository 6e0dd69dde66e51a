package solutionview

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
)

// exact follows the solution path down to the shared parameter.
type exact struct {
	// now is the last answer that has arrived, and asked the parameter and the frame of the last request.
	now   answer
	asked spec.Settings
	work  screen.Background[answer]
}

// answer is where a path has ended.
type answer struct {
	study
	// breakpoints counts those on the way, and order has the columns as they entered.
	breakpoints int
	order       screen.Order
	// err says why the path ended above the parameter that was asked for.
	err error
}

func (e *exact) follow(c *screen.Context) {
	if wanted := (spec.Settings{Param: c.Param(), Frame: c.Settings.Frame}); wanted.Param.Set && wanted != e.asked {
		in, budget := c.Instance, c.Budget
		if wanted.Frame != e.asked.Frame {
			e.now = answer{}
		}
		e.asked = wanted
		e.work.Start(c.Tasks, func(ctx context.Context, publish func(answer)) error {
			publish(walk(ctx, in, wanted, budget))
			return nil
		})
	}
	if !e.work.Idle() && !e.work.Busy() {
		e.now, _ = e.work.Latest()
		e.work.Drop()
	}
}

// hide gives up a path that is under way. It is asked for again when the view is back.
func (e *exact) hide() {
	if !e.work.Idle() {
		e.work.Drop()
		e.asked.Param = spec.Number{}
	}
}

// walk keeps only the last breakpoint, so that a long path takes no memory.
func walk(ctx context.Context, in *job.Instance, s spec.Settings, budget *job.Budget) (a answer) {
	var last solvers.Breakpoint
	for point, err := range in.Path(ctx, s, budget) {
		if a.err = err; err == nil {
			last = point
			a.breakpoints++
			a.order.Add(point.X.Index)
		}
	}
	if a.breakpoints == 0 || ctx.Err() != nil {
		return a
	}
	if a.Settings = s; a.err != nil {
		a.Settings.Param = spec.Of(last.Param)
	}
	rows, columns := in.A.Dims()
	a.X = last.X.Dense(columns)
	a.figures, a.residual = in.Figures(a.X), in.Residual(s, a.X)
	if in.Kind.Path.Tube {
		a.Y = last.Y.Dense(rows)
	} else if a.param() > 0 {
		a.Y = floats.ScaleTo(make([]float64, rows), 1/a.param(), a.residual)
	}
	a.measure(in, true)
	return a
}
