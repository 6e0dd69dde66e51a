package solutionview

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
)

// exact follows the solution path down to the shared parameter.
type exact struct {
	// now is the last answer that has arrived, and asked the parameter, frame and box of the last request.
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
	in, budget, adopted := c.Instance, c.Budget, c.Adopted()
	wanted := spec.Settings{Param: c.Param(), Frame: c.Settings.Frame, Box: in.ExactBox(c.Settings)}
	var known []float64
	if adopted != nil {
		// This is the command fit's model to the last bit, even at a λ of 0, which cannot be shared.
		wanted.Param, known = spec.Of(adopted.Param), adopted.X
	}
	if wanted.Param.Set && wanted != e.asked {
		if wanted.Frame != e.asked.Frame || wanted.Box != e.asked.Box {
			e.now = answer{}
		}
		e.asked = wanted
		e.work.Start(c.Tasks, func(ctx context.Context, publish func(answer)) error {
			publish(walk(ctx, in, wanted, known, budget))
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

// walk keeps only the last breakpoint, so that a long path takes no memory. known is
// the x at its end, or nil.
func walk(ctx context.Context, in *job.Instance, s spec.Settings, known []float64, budget *job.Budget) (a answer) {
	var last solvers.Breakpoint
	for point, err := range in.Path(ctx, s, budget) {
		a.err = err
		if err == nil {
			last = point
			a.breakpoints++
			a.order.Add(point.X.Index)
		}
	}
	if a.breakpoints == 0 || ctx.Err() != nil {
		return a
	}
	a.Settings = s
	if a.err != nil {
		a.Settings.Param = spec.Of(last.Param)
	}
	rows, columns := in.A.Dims()
	a.X = known
	if known == nil || a.err != nil {
		a.X = last.X.Dense(columns)
	}
	a.figures, a.residual = in.Figures(a.X), in.Residual(s, a.X)
	if in.Kind.Path.Tube {
		a.Y = last.Y.Dense(rows)
	} else if a.param() > 0 && !in.Kind.InSteps() {
		a.Y = floats.ScaleTo(make([]float64, rows), 1/a.param(), a.residual)
	}
	a.measure(in, true)
	a.markBounds(in.Box(s))
	return a
}

// markBounds finds the entries that the box holds. A zero counts only if the penalty is known
// not to keep it there by itself.
func (a *answer) markBounds(box *model.Box) {
	if box == nil {
		return
	}
	for j, x := range a.X {
		pulled := x != 0 || a.param() == 0 || a.pull != nil && math.Abs(a.pull[j]) > 1+onWall
		if lower, upper := box.At(j); pulled && (x <= lower || x >= upper) {
			a.OnBox = append(a.OnBox, j)
		}
	}
}

// onWall is the rounding in a pull of ±1.
const onWall = 1e-9
