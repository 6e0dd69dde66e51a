// Package raceview compares every solver, and the pinned settings, on one instance.
package raceview

import (
	"context"
	"slices"
	"strconv"

	"gapscope/internal/core/job"
	"gapscope/internal/core/spec"
	"gapscope/tui/internal/screen"
)

type view struct {
	screen.Background[[]job.Lane]
	c *screen.Context
	// instance and entered are what the race was started with.
	instance *job.Instance
	entered  []spec.Settings
	// tags mark the lanes' lines.
	tags   []rune
	picked int
	byTime bool
	// firstRow is where the table's first lane was drawn, or would be if it were in view.
	firstRow int
}

// New returns the Race view.
func New() screen.View { return new(view) }

func (v *view) Show(c *screen.Context) {
	lanes := c.Instance.Contestants(c.Settings)
	v.c, v.tags = c, nil
	for _, l := range lanes {
		v.tags = append(v.tags, rune(l.Name[0]))
	}
	for _, pin := range c.Pins {
		lanes = append(lanes, job.Lane{Name: "pin " + strconv.Itoa(pin.Number), Settings: pin.Settings})
		v.tags = append(v.tags, pin.Tag())
	}
	entered := make([]spec.Settings, len(lanes))
	for i, l := range lanes {
		entered[i] = l.Settings
	}
	if !v.Idle() && v.instance == c.Instance && slices.Equal(entered, v.entered) {
		return
	}
	in, budget := c.Instance, c.Budget
	v.instance, v.entered, v.picked = in, entered, min(v.picked, len(lanes)-1)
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
		screen.Key("enter", "adopt", func() { v.c.Adopt(v.entered[v.picked]) }),
		screen.Key("r", "again", func() {
			v.Drop()
			v.Show(v.c)
		}),
	}
}

// Click picks a lane in the table, or changes the chart's axis.
func (v *view) Click(_, y int, dragged bool) {
	switch lane := y - v.firstRow; {
	case lane >= 0 && lane < len(v.entered):
		v.picked = lane
	case lane < -tableHead && !dragged:
		v.byTime = !v.byTime
	}
}

func (v *view) Findings() job.Findings {
	lanes, _ := v.Latest()
	return job.Findings{Race: lanes}
}
