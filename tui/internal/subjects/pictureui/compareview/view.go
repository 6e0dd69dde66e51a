// Package compareview shows a picture's result at several λ side by side.
package compareview

import (
	"context"
	"image"
	"maps"
	"math"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/subject/imaging"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/screen"
)

const (
	// The grid has the input, and then a result at each of so many rungs.
	columns, rows = 3, 2
	rungs         = columns*rows - 1
	// farthest is the most rungs from the automatic λ that can be reached.
	farthest = 20
	// signalSamples is the most that a pane shows of a signal.
	signalSamples = 256
)

// View shows the results for a geometric sequence of λ, whose members are called rungs. Rung 0
// is the automatic choice, and each rung is [imaging.Picture.Rung] times the one below.
type View struct {
	c     *screen.Context
	input *imaging.Picture
	// choice is the search for the automatic λ.
	choice *screen.Background[Choice]
	adopt  func(lambda float64)

	// lowest is the first rung in view.
	lowest, picked int
	lens           *picture.Lens
	// start is the first sample in view of a signal.
	start int
	// pane is the size of each, as last drawn.
	pane image.Point

	// excerpt is the part of the picture that is solved: the area in view, and some around it.
	excerpt *imaging.Excerpt
	// outcomes are by rung. The work publishes those that it has added.
	outcomes map[int]imaging.Outcome
	work     screen.Background[map[int]imaging.Outcome]
	// stale is set if rungs have come into view since the work began.
	stale bool
}

// Choice is the state of the search for the automatic λ.
type Choice struct {
	Progress string
	// Lambda is 0 until it has ended.
	Lambda float64
	// Note is that of [job.Instance.Choose].
	Note string
}

// Opener is a [screen.Subject] that can be compared at several λ, if its instance [job.Instance.CanChoose].
type Opener interface {
	// Compare is [New] on the subject's picture.
	Compare(c *screen.Context, choice *screen.Background[Choice], adopt func(lambda float64)) *View
}

// New opens the comparison on a picture that [imaging.Picture.CanChoose]. enter calls adopt.
func New(c *screen.Context, input *imaging.Picture, choice *screen.Background[Choice], adopt func(lambda float64)) *View {
	return &View{
		c:        c,
		input:    input,
		choice:   choice,
		adopt:    adopt,
		lowest:   -rungs / 2,
		lens:     picture.NewLens(input.Image),
		outcomes: map[int]imaging.Outcome{},
	}
}

// Close stops the work.
func (v *View) Close() { v.work.Drop() }

// lambda is that of a rung, or 0 while the automatic one is not known.
func (v *View) lambda(rung int) float64 {
	choice, _ := v.choice.Latest()
	return text.Round(choice.Lambda*math.Pow(v.input.Rung(), float64(rung)), 3)
}

// area returns the pixels in view.
func (v *View) area() image.Rectangle {
	end := min(v.input.Height*v.input.Width, v.start+signalSamples)
	switch {
	case v.input.Height == 1:
		return image.Rect(v.start, 0, end, 1)
	case v.input.Width == 1:
		return image.Rect(0, v.start, 1, end)
	}
	return v.lens.Area()
}

func (v *View) excerptCoversView() bool { return v.excerpt != nil && v.area().In(v.excerpt.Inner) }

// needsWork reports whether rungs or pixels have come into view that no work has been started on.
func (v *View) needsWork() bool { return v.lambda(0) > 0 && (v.stale || !v.excerptCoversView()) }

// Busy reports whether results are yet to come.
func (v *View) Busy() bool { return v.choice.Busy() || v.work.Busy() || v.needsWork() }

// Tick takes over the results so far, and starts on those that are missing.
func (v *View) Tick() {
	added, _ := v.work.Latest()
	maps.Copy(v.outcomes, added)
	if !v.needsWork() {
		return
	}
	if !v.excerptCoversView() {
		v.excerpt = v.input.Excerpt(v.area())
		clear(v.outcomes)
	}
	maps.DeleteFunc(v.outcomes, func(rung int, _ imaging.Outcome) bool { return rung < v.lowest || rung >= v.lowest+rungs })
	v.stale = false
	v.solveMissing()
}

// solveMissing starts on the rungs in view that have no outcome.
func (v *View) solveMissing() {
	lambdas := map[int]float64{}
	for rung := v.lowest; rung < v.lowest+rungs; rung++ {
		if _, ok := v.outcomes[rung]; !ok {
			lambdas[rung] = v.lambda(rung)
		}
	}
	// The picked one comes first, then its neighbours below and above.
	turn := func(rung int) int { return max(2*(rung-v.picked), 2*(v.picked-rung)-1) }
	order := slices.SortedFunc(maps.Keys(lambdas), func(a, b int) int { return turn(a) - turn(b) })

	// The goroutine must not read v, which the screen goes on changing.
	excerpt := v.excerpt
	box, budget := v.c.Settings.Box, v.c.Budget
	v.work.Start(v.c.Tasks, func(ctx context.Context, publish func(map[int]imaging.Outcome)) error {
		added := map[int]imaging.Outcome{}
		for _, rung := range order {
			outcome, err := excerpt.Solve(ctx, box, lambdas[rung], budget)
			if err != nil {
				return err
			}
			added[rung] = outcome
			publish(maps.Clone(added))
		}
		return nil
	})
}

// pick goes to a rung, and scrolls it into view.
func (v *View) pick(rung int) {
	v.picked = min(max(rung, -farthest), farthest)
	lowest := min(max(v.lowest, v.picked-rungs+1), v.picked)
	if lowest != v.lowest {
		v.lowest = lowest
		v.stale = true
	}
}

// pickPane goes to a place in the grid, if a result is there.
func (v *View) pickPane(place int) {
	if place >= 1 && place <= rungs {
		v.picked = v.lowest + place - 1
	}
}

// Keys lists the bindings, most useful first.
func (v *View) Keys() []screen.Binding {
	keys := []screen.Binding{
		screen.Arrows("pick", func(across, down int) {
			v.pickPane(v.picked - v.lowest + 1 + columns*down)
			v.pick(v.picked + across)
		}),
		screen.Key("enter", "use this λ", func() {
			if lambda := v.lambda(v.picked); lambda > 0 {
				v.adopt(lambda)
			}
		}),
	}
	return append(keys, v.panKeys()...)
}

// panKeys move the part in view, unless that is the whole.
func (v *View) panKeys() []screen.Binding {
	if v.area().Size() == image.Pt(v.input.Width, v.input.Height) {
		return nil
	}
	if v.input.IsSignal() {
		lastStart := v.input.Height*v.input.Width - signalSamples
		return []screen.Binding{screen.Pair("H L", "pan", "H shift+left", "L shift+right", func(direction int) {
			v.start = min(max(v.start+direction*signalSamples/2, 0), lastStart)
		})}
	}
	return []screen.Binding{
		screen.Pair("H L", "pan", "H shift+left", "L shift+right", func(direction int) { v.lens.Move(direction, 0) }),
		screen.Pair("K J", "tilt", "K shift+up", "J shift+down", func(direction int) { v.lens.Move(0, direction) }),
	}
}

// Click picks the pane at a cell of the view.
func (v *View) Click(x, y int) {
	if v.pane.X > 0 && v.pane.Y > 0 && x < columns*v.pane.X {
		v.pickPane(y/v.pane.Y*columns + x/v.pane.X)
	}
}
