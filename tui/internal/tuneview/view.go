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

// cellIndex returns the index of a cell. The map has a column for each product στ‖A‖², and a row for each ratio σ/τ.
func cellIndex(w *job.Sweep, column, row int) int { return column*len(w.Ratios) + row }

// cellPlace is the inverse of cellIndex.
func cellPlace(w *job.Sweep, k int) (column, row int) { return k / len(w.Ratios), k % len(w.Ratios) }

// cursor returns the cell that the user has picked, or else the recommended one, or else the one in the middle.
func (v *view) cursor(w *job.Sweep) int {
	switch {
	case v.picked >= 0:
		return v.picked
	case w.Recommended >= 0:
		return w.Recommended
	}
	return cellIndex(w, (len(w.Products)-1)/2, len(w.Ratios)/2)
}

func (v *view) pick(w *job.Sweep, column, row int) {
	if image.Pt(column, row).In(image.Rect(0, 0, len(w.Products), len(w.Ratios))) {
		v.picked = cellIndex(w, column, row)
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
	column, row := cellPlace(w, k)
	return []screen.Binding{
		screen.Arrows("pick", func(across, down int) { v.pick(w, column+across, row+down) }),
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
	pane, at := v.board.Pick(v.c, x, y)
	if w != nil && pane == mapPane {
		v.pickAt(w, at)
	}
}

func (v *view) Findings() job.Findings {
	if w, _ := v.Latest(); len(w.Cells) > 0 {
		return job.Findings{Sweep: &w}
	}
	return job.Findings{}
}
