// Package solutionview shows an answer in detail: the exact one where a path leads
// to it, and otherwise the Gap view's iterate.
package solutionview

import (
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/screen"
)

// soundShare is how much of a frame is in view at first. The whole is too dense to show its waves.
const soundShare = 0.25

type view struct {
	c        *screen.Context
	instance *job.Instance
	// image is set for a picture or a signal, lens for a picture alone, and sound for a sound.
	image *data.Image
	lens  *picture.Lens
	sound *job.Sound

	iterate iterate
	exact   exact
	// network takes the place of both for a graph.
	network network
	// wantsIterate is set while the user has put the exact answer aside.
	wantsIterate bool

	window window
	// marks swaps a picture's residual and dual for where bounds are met or broken.
	marks bool
	// scrolled is the first coefficient in the table.
	scrolled int
	board    screen.Board
	// paramAt gives the parameter in a column of the validation curve, as last drawn.
	paramAt func(column int) float64
}

// New returns the Solution view.
func New() screen.View { return new(view) }

func (v *view) Show(c *screen.Context) {
	in := c.Instance
	if v.instance != in {
		v.iterate.work.Drop()
		v.exact.work.Drop()
		v.network.work.Drop()
		*v = view{instance: in, window: window{share: 1, centre: 0.5}}
		switch subject := in.Subject.(type) {
		case *job.Picture:
			v.image = subject.Image
			if !v.image.IsSignal() {
				v.lens = picture.NewLens(v.image)
			}
		case *job.Sound:
			v.sound = subject
			v.window.share = soundShare
		case *job.Graph:
			v.network.graph = subject
		}
	}
	v.c = c
	c.Validate()
	v.Tick()
}

func (v *view) Hide() {
	v.exact.hide()
	v.network.hide()
}

func (v *view) Busy() bool {
	if v.hasGraph() {
		return !v.network.work.Idle()
	}
	working := v.c.Validation.Busy() || !v.exact.work.Idle() || !v.iterate.work.Idle()
	return working || v.showsIterate() && v.iterate.behind(v.c.Latest())
}

func (v *view) Tick() {
	if v.hasGraph() {
		v.network.follow(v.c)
		return
	}
	if v.instance.Kind.Path != nil && !v.c.Choosing {
		v.exact.follow(v.c)
	}
	v.iterate.collect()
	if v.showsIterate() {
		v.iterate.follow(v.c, v.lens != nil, v.marks)
	}
}

// hasExact reports whether a path leads to the answer. None takes the box of a version 1 experiment.
func (v *view) hasExact() bool { return v.instance.Kind.Path != nil && !v.c.Settings.Box.Iterative }

// wantsExact reports whether there is such an answer, and the user has not put it aside.
func (v *view) wantsExact() bool { return v.hasExact() && !v.wantsIterate }

// showsExact is false until the first exact answer is known.
func (v *view) showsExact() bool {
	return v.wantsExact() && v.exact.now.X != nil && !v.c.Choosing
}

func (v *view) showsIterate() bool { return !v.showsExact() && !v.showsModel() }

// shown returns the point on the screen. Its X is nil if there is none.
func (v *view) shown() *study {
	switch {
	case v.showsExact():
		return &v.exact.now.study
	case v.showsModel():
		return new(study)
	}
	return &v.iterate.now
}

// Answer implements [screen.Answerer].
func (v *view) Answer() (x []float64, param float64) {
	if !v.showsExact() {
		return nil, 0
	}
	return v.exact.now.X, v.exact.now.param()
}

func (v *view) Keys() (keys []screen.Binding) {
	if v.hasExact() && !v.hasGraph() {
		other := "iterate"
		if v.wantsIterate {
			other = "exact"
		}
		keys = append(keys, screen.Key("x", other, func() {
			v.wantsIterate = !v.wantsIterate
			v.Tick()
		}))
	}
	switch {
	case v.hasGraph():
		keys = v.graphKeys()
	case v.lens == nil:
		keys = append(keys, v.vectorKeys()...)
	default:
		// An enlarged pane brings the lens's keys itself.
		if !v.c.Enlarged {
			keys = v.lens.Keys()
		}
		keys = append(keys, screen.Key("m", "marks", func() {
			v.marks = !v.marks
			// The same point must be studied again, for its marks.
			v.iterate.begun = nil
			v.Tick()
		}))
	}
	if v.c.Enlarged {
		return append(keys, screen.Key("enter", "next pane", v.enlargeNext))
	}
	return append(keys, screen.Key("enter", "enlarge", func() { v.c.Enlarged = true }))
}

func (v *view) vectorKeys() []screen.Binding {
	keys := []screen.Binding{
		screen.Pair("+ -", "zoom", "-", "+ =", func(direction int) { v.window.zoom(direction, len(v.shown().X)) }),
	}
	if !v.instance.Subject.Listed() {
		return append(keys, screen.LeftRight("move", v.window.move))
	}
	return append(keys, screen.Arrows("scroll, move", func(across, down int) {
		v.window.move(across)
		v.scrolled = max(0, min(len(v.shown().X)-1, v.scrolled+down))
	}))
}

func (v *view) enlargeNext() {
	panes := v.Panes()
	at := max(0, slices.IndexFunc(panes, func(p screen.Pane) bool { return p.Name == v.c.Picked }))
	v.c.Picked = panes[(at+1)%len(panes)].Name
}

// Click picks a pane, and works it as if it had the whole screen.
func (v *view) Click(x, y int, dragged bool) {
	picked := v.c.Picked
	name, at := v.board.Pick(v.c, x, y)
	if dragged && name != picked {
		v.c.Picked = picked
		return
	}
	for _, pane := range v.Panes() {
		if pane.Name == name && pane.Click != nil {
			pane.Click(at.X, at.Y, dragged)
		}
	}
}

func (v *view) Findings() job.Findings {
	result, _ := v.c.Validation.Latest()
	return job.Findings{Validation: result}
}
