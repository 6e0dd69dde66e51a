// Package raceview compares every solver, and the pinned settings, on one instance.
package raceview

import (
	"context"
	"image/color"
	"slices"
	"strconv"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

type view struct {
	screen.Background[[]job.Lane]
	c *screen.Context
	// instance and entered are what the race was started with.
	instance *job.Instance
	entered  []spec.Settings
	marks    []mark
	picked   int
	// byTime is set if the main chart has time on its x axis, and not iterations.
	byTime bool
	board  screen.Board
	// skipped is how many lanes were scrolled out of the results, as last drawn.
	skipped int
}

// mark is how a lane is told from the others, in the charts and in the results.
type mark struct {
	tag rune
	// colour is one of the theme's series: the first half for solvers, the rest for pins.
	colour int
}

func (v *view) colour(lane int) color.Color { return v.c.Theme.Series(v.marks[lane].colour) }

// New returns the Race view.
func New() screen.View { return new(view) }

func (v *view) Show(c *screen.Context) {
	lanes := c.Instance.Contestants(c.Settings)
	v.c = c
	v.marks = nil
	for _, l := range lanes {
		v.marks = append(v.marks, mark{tag: rune(l.Name[0]), colour: l.Solver().Place()})
	}
	for _, pin := range c.Pins {
		lanes = append(lanes, job.Lane{Name: "pin " + strconv.Itoa(pin.Number), Settings: pin.Settings})
		v.marks = append(v.marks, mark{tag: pin.Tag(), colour: theme.Colours/2 + pin.Number - 1})
	}
	entered := make([]spec.Settings, len(lanes))
	for i, l := range lanes {
		entered[i] = l.Settings
	}
	if !v.Idle() && v.instance == c.Instance && slices.Equal(entered, v.entered) {
		return
	}
	in, budget := c.Instance, c.Budget
	v.instance = in
	v.entered = entered
	v.picked = min(v.picked, len(lanes)-1)
	v.Start(c.Tasks, func(ctx context.Context, publish func([]job.Lane)) error {
		in.Race(ctx, lanes, budget, publish)
		return nil
	})
}

func (v *view) Keys() []screen.Binding {
	axis := "by time"
	if v.byTime {
		axis = "by iteration"
	}
	return []screen.Binding{
		screen.UpDown("pick", func(direction int) { v.picked = (v.picked + len(v.entered) + direction) % len(v.entered) }),
		screen.LeftRight(axis, func(int) { v.byTime = !v.byTime }),
		screen.Key("enter", "use it", func() { v.c.Adopt(v.entered[v.picked]) }),
		screen.Key("r", "rerun", func() {
			v.Drop()
			v.Show(v.c)
		}),
	}
}

// Click picks a lane in the results, or changes the main chart's axis.
func (v *view) Click(x, y int, dragged bool) {
	pane, at := v.board.Pick(v.c, x, y)
	switch {
	case pane == resultsPane:
		v.pickAt(at.Y)
	case pane == mainChart && !dragged:
		v.byTime = !v.byTime
	}
}

func (v *view) Findings() job.Findings {
	lanes, _ := v.Latest()
	return job.Findings{Race: lanes}
}
