// Package tuneview maps PDHG's iterations over σ/τ and στ‖A‖².
package tuneview

import (
	"context"
	"image"
	"slices"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
)

type view struct {
	screen.Background[job.Sweep]
	c *screen.Context
	// instance and settings are what the sweep was started with.
	instance *job.Instance
	settings spec.Settings
	// picked is a cell, or −1 to follow the recommended one.
	picked int
	// The first cell's corner, and the distance to the next, as last drawn.
	origin, pitch image.Point
	board         screen.Board
}

// New returns the Tune view.
func New() screen.View { return new(view) }

func (v *view) Show(c *screen.Context) {
	s := job.For(job.Plain, c.Settings)
	s.Tau, s.Sigma = 0, 0
	v.c = c
	if !v.Idle() && v.instance == c.Instance && v.settings == s {
		return
	}
	in, budget := c.Instance, c.Budget
	v.instance = in
	v.settings = s
	v.picked = -1
	v.Start(c.Tasks, func(ctx context.Context, publish func(job.Sweep)) error {
		_, err := in.Sweep(ctx, s, budget, func(w *job.Sweep) {
			copied := *w
			copied.Cells, copied.Curves = slices.Clone(w.Cells), slices.Clone(w.Curves)
			publish(copied)
		})
		return err
	})
}

// cursor returns the picked cell; until one is recommended, that in the middle.
func (v *view) cursor(w *job.Sweep) int {
	switch {
	case v.picked >= 0:
		return v.picked
	case w.Recommended >= 0:
		return w.Recommended
	}
	return (len(w.Products)-1)/2*len(w.Ratios) + len(w.Ratios)/2
}

func (v *view) pick(w *job.Sweep, product, ratio int) {
	if product >= 0 && product < len(w.Products) && ratio >= 0 && ratio < len(w.Ratios) {
		v.picked = product*len(w.Ratios) + ratio
	}
}

// pickAt picks the cell at a point of the map.
func (v *view) pickAt(w *job.Sweep, at image.Point) {
	at = at.Sub(v.origin)
	if v.pitch.X > 0 && at.X >= 0 && at.Y >= 0 {
		v.pick(w, at.X/v.pitch.X, at.Y/v.pitch.Y)
	}
}

func (v *view) Keys() []screen.Binding {
	w, _ := v.sweep()
	if w == nil {
		return nil
	}
	k := v.cursor(w)
	return []screen.Binding{
		screen.Arrows("pick", func(across, down int) { v.pick(w, k/len(w.Ratios)+across, k%len(w.Ratios)+down) }),
		screen.Key("enter", "use steps", func() {
			s := v.settings
			s.Tau, s.Sigma = w.Cells[k].Tau, w.Cells[k].Sigma
			v.c.Adopt(s)
		}),
		screen.Key("home *", "recommended", func() { v.picked = -1 }),
	}
}

func (v *view) Click(x, y int, _ bool) {
	w, _ := v.sweep()
	if pane, at := v.board.Pick(v.c, x, y); w != nil && pane == mapPane {
		v.pickAt(w, at)
	}
}

func (v *view) Findings() job.Findings {
	if w, _ := v.Latest(); len(w.Cells) > 0 {
		return job.Findings{Sweep: &w}
	}
	return job.Findings{}
}
