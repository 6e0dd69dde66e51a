package systemui

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/tui/internal/screen"
)

// exact follows the solution path down to the shared parameter.
type exact struct {
	// now is the last answer that has arrived, and asked the parameter, frame and box of the last request.
	now   pathEnd
	asked spec.Settings
	work  screen.Background[pathEnd]
}

// pathEnd is where a path has ended.
type pathEnd struct {
	Study
	// breakpoints counts those on the way, and order has the columns as they entered.
	breakpoints int
	order       screen.Order
	// err says why the path ended above the parameter that was asked for.
	err error
}

func (e *exact) follow(c *screen.Context, m measurer) {
	in := m.in
	wanted := spec.Settings{Param: c.Param(), Frame: c.Settings.Frame, Box: in.ExactBox(c.Settings)}
	var known []float64
	if adopted := c.Adopted(); adopted != nil {
		// The cross-validation's x is what `gapscope fit` gives, to the last bit. Its λ may be 0, unlike the shared one.
		wanted.Param, known = spec.Of(adopted.Param), adopted.X
	}
	if wanted.Param.Set && wanted != e.asked {
		if wanted.Frame != e.asked.Frame || wanted.Box != e.asked.Box {
			e.now = pathEnd{}
		}
		e.asked = wanted
		follower := screen.NewFollower(c)
		e.work.Start(c.Tasks, func(ctx context.Context, publish func(pathEnd)) error {
			follower.Follow(ctx, wanted)
			if ctx.Err() == nil {
				publish(m.answerOf(wanted, follower.Latest(), known))
			}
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

// answerOf studies the end of a path that was followed with the settings s. known is the x at
// their parameter, or nil.
func (m measurer) answerOf(s spec.Settings, path screen.Path, known []float64) pathEnd {
	in := m.in
	a := pathEnd{breakpoints: path.Count, order: path.X.Order, err: path.Err}
	if a.breakpoints == 0 {
		return a
	}
	last := path.Last
	a.Settings = s
	if a.err != nil {
		a.Settings.Param = spec.Of(last.Param)
	}
	rows, columns := in.A.Dims()
	a.X = known
	if known == nil || a.err != nil {
		a.X = last.X.Dense(columns)
	}
	a.Figures = in.Figures(a.X)
	a.Residual = in.Residual(s, a.X)
	switch {
	case in.Kind.InSteps():
		// Such a path keeps no y.
	case in.Kind.InTube() || in.Kind.LossTraits().FreeIntercept:
		a.Y = last.Y.Dense(rows)
	case a.Param() > 0:
		a.Y = floats.ScaleTo(make([]float64, rows), 1/a.Param(), a.Residual)
	}
	m.measure(&a.Study, true)
	a.markBounds(in.Box(s))
	return a
}

// markBounds finds the entries that the box holds. A zero counts only if the penalty is known
// not to keep it there by itself.
func (a *pathEnd) markBounds(box *model.Box) {
	if box == nil {
		return
	}
	for j, x := range a.X {
		beyondWall := a.Pull != nil && math.Abs(a.Pull[j]) > 1+onWall
		pulled := x != 0 || a.Param() == 0 || beyondWall
		if lower, upper := box.At(j); pulled && (x <= lower || x >= upper) {
			a.OnBox = append(a.OnBox, j)
		}
	}
}

// onWall is the rounding in a pull of ±1.
const onWall = 1e-9
