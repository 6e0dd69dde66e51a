// Package tuneview maps PDHG's iterations over σ/τ and στ‖A‖².
package tuneview

import (
	"context"
	"image"
	"slices"

	"gapscope/internal/core/job"
	"gapscope/internal/core/spec"
	"gapscope/tui/internal/screen"
)

type view struct {
	screen.Background[job.Sweep]
	c *screen.Context
	// instance and settings are what the sweep was started with.
	instance *job.Instance
	settings spec.Settings
	// picked is a cell, or −1 to follow the best.
	picked int
	// The first cell's corner, and the distance to the next, as last drawn.
	origin, pitch image.Point
}

// New returns the Tune view.
func New() screen.View { return new(view) }

func (v *view) Show(c *screen.Context) {
	s := job.For(job.Plain, c.Settings)
	s.Tau, s.Sigma = 0, 0
	if v.c = c; !v.Idle() && v.instance == c.Instance && v.settings == s {
		return
	}
	in, budget := c.Instance, c.Budget
	v.instance, v.settings, v.picked = in, s, -1
	v.Start(c.Tasks, func(ctx context.Context, publish func(job.Sweep)) error {
		_, err := in.Sweep(ctx, s, budget, func(w *job.Sweep) {
			copied := *w
			copied.Cells, copied.Curves = slices.Clone(w.Cells), slices.Clone(w.Curves)
			publish(copied)
		})
		return err
	})
}

// cursor returns the picked cell; until one has finished, that in the middle.
func (v *view) cursor(w job.Sweep) int {
	switch {
	case v.picked >= 0:
		return v.picked
	case w.Best >= 0:
		return w.Best
	}
	return (len(w.Products)-1)/2*len(w.Ratios) + len(w.Ratios)/2
}

func (v *view) pick(w job.Sweep, product, ratio int) {
	if product >= 0 && product < len(w.Products) && ratio >= 0 && ratio < len(w.Ratios) {
		v.picked = product*len(w.Ratios) + ratio
	}
}

func (v *view) Keys() []screen.Binding {
	w, _ := v.Latest()
	if len(w.Cells) == 0 {
		return nil
	}
	k := v.cursor(w)
	return []screen.Binding{
		screen.Arrows("pick", func(across, down int) { v.pick(w, k/len(w.Ratios)+across, k%len(w.Ratios)+down) }),
		screen.Key("enter", "adopt", func() {
			s := v.settings
			s.Tau, s.Sigma = w.Cells[k].Tau, w.Cells[k].Sigma
			v.c.Adopt(s)
		}),
		screen.Key("home *", "best", func() { v.picked = -1 }),
	}
}

func (v *view) Click(x, y int, _ bool) {
	if w, _ := v.Latest(); v.pitch.X > 0 && x >= v.origin.X && y >= v.origin.Y {
		v.pick(w, (x-v.origin.X)/v.pitch.X, (y-v.origin.Y)/v.pitch.Y)
	}
}

func (v *view) Findings() job.Findings {
	if w, _ := v.Latest(); len(w.Cells) > 0 {
		return job.Findings{Sweep: &w}
	}
	return job.Findings{}
}
