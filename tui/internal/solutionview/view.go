// Package solutionview shows the Gap view's current point in detail.
package solutionview

import (
	"context"
	"image"
	"slices"

	"gapscope/internal/core/data"
	"gapscope/internal/core/job"
	"gapscope/tui/internal/screen"
)

type view struct {
	c        *screen.Context
	instance *job.Instance
	// image is set for a picture or a signal, and sound for a sound.
	image *data.Image
	sound *job.Sound
	// now is the last study that has finished, and studied the iterate of the last begun.
	now      study
	studied  *float64
	studying screen.Background[study]

	window window
	// marks swaps a picture's residual and dual for where bounds are met or broken.
	marks bool
	// enlarged is the pane that has the whole view, from 1, or 0.
	enlarged int
	// scrolled is the first coefficient in the table.
	scrolled int
	// areas are those of the panes, as last drawn.
	areas []image.Rectangle
}

// study is a point with what is worked out from it, off the screen's goroutine.
type study struct {
	screen.Point
	job.Marks
	figures []job.Figure
	// residual and largest are left out for pictures.
	residual []float64
	largest  []job.Coefficient
}

// New returns the Solution view.
func New() screen.View { return new(view) }

func (v *view) Show(c *screen.Context) {
	in := c.Instance
	if v.instance != in {
		v.studying.Drop()
		*v = view{instance: in, window: window{share: 1, x: 0.5, y: 0.5}}
		switch subject := in.Subject.(type) {
		case *job.Picture:
			v.image = subject.Image
		case *job.Sound:
			// Only a part of a frame shows its waves.
			v.sound, v.window.share = subject, 0.25
		}
	}
	v.c = c
	c.Validate()
	v.Tick()
}

func (*view) Hide() {}

func (v *view) Busy() bool { return v.c.Validation.Busy() || !v.studying.Idle() || v.behind() }

// behind reports whether the Gap view has a point that no study has begun on.
func (v *view) behind() bool {
	x := v.c.Latest().X
	return len(x) > 0 && &x[0] != v.studied
}

func (v *view) Tick() {
	if v.studying.Busy() {
		return
	}
	if done, _ := v.studying.Latest(); done.X != nil {
		v.now = done
	}
	if v.studying.Drop(); !v.behind() {
		return
	}
	in, s := v.instance, study{Point: v.c.Latest()}
	v.studied = &s.X[0]
	// Pictures need not wait for their figures.
	if v.isPicture() && v.now.X == nil {
		v.now = s
	}
	withVectors, withMarks := !v.isPicture(), !v.isPicture() || v.marks
	v.studying.Start(v.c.Tasks, func(_ context.Context, publish func(study)) (err error) {
		if s.figures = in.Figures(s.X); withVectors {
			s.residual, s.largest = in.Residual(s.Settings, s.X), largestFirst(in, s.X)
		}
		if withMarks {
			s.Marks, err = in.Marks(s.Settings, s.Raw)
		}
		publish(s)
		return err
	})
}

// isPicture tells a picture from a signal.
func (v *view) isPicture() bool { return v.image != nil && !v.image.IsSignal() }

func (v *view) Keys() []screen.Binding {
	keys := []screen.Binding{screen.Pair("+ -", "zoom", "-", "+ =", v.zoom)}
	switch {
	case v.isPicture():
		keys = append(keys, screen.Arrows("move", v.window.move), screen.Key("m", "marks", func() {
			v.marks, v.studied = !v.marks, nil
			v.Tick()
		}))
	case v.instance.Subject.Listed():
		keys = append(keys, screen.UpDown("scroll", func(direction int) {
			v.scrolled = max(0, min(len(v.now.largest)-1, v.scrolled+direction))
		}))
		fallthrough
	default:
		keys = append(keys, screen.LeftRight("move", func(direction int) { v.window.move(direction, 0) }))
	}
	if v.enlarged > 0 {
		return append(keys, screen.Key("enter", "next", func() { v.enlarged++ }), screen.Key("esc", "all", func() { v.enlarged = 0 }))
	}
	return append(keys, screen.Key("enter", "enlarge", func() { v.enlarged++ }))
}

func (v *view) zoom(direction int) {
	length := len(v.now.X)
	if v.image != nil {
		length = max(v.image.Height, v.image.Width)
	}
	v.window.zoom(direction, length)
}

// Click enlarges a pane, or brings the others back.
func (v *view) Click(x, y int, dragged bool) {
	switch {
	case dragged:
	case v.enlarged > 0:
		v.enlarged = 0
	default:
		v.enlarged = 1 + slices.IndexFunc(v.areas, image.Pt(x, y).In)
	}
}

func (v *view) Findings() job.Findings {
	result, _ := v.c.Validation.Latest()
	return job.Findings{Validation: result}
}
