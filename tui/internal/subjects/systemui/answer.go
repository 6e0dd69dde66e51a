package systemui

import (
	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
)

// Answer is the [screen.Solution] of one problem: the exact answer where a path leads to it, and otherwise
// the Gap view's iterate. A subject sets the exported fields before the first Tick.
type Answer struct {
	Common
	// Window is the part of the vectors that is in view.
	Window Window
	// NoStandIn is set if no iterate is to be shown while the exact answer is on its way.
	NoStandIn bool
	// NoVectors is set if the point is not drawn as vectors. Only its figures are then worked out, and its marks on request.
	NoVectors bool
	// Effects, if not nil, gives those of [Study], off the screen's goroutine.
	Effects func(x []float64) []float64
	// LeadingFigures are the keys of those that get room first.
	LeadingFigures []string
	// RowNote continues the definition of the residual.
	RowNote string

	iterate iterate
	exact   exact
	// wantsIterate is set while the user has put the exact answer aside.
	wantsIterate bool
	// wantsMarks is the request for marks under NoVectors.
	wantsMarks bool
	// scrolled is the first entry in the list.
	scrolled int
}

// NewAnswer returns that of an instance, with all of each vector in view.
func NewAnswer(c *screen.Context, in *job.Instance) *Answer {
	return &Answer{Common: Common{c, in}, Window: Window{Share: 1, Centre: 0.5}}
}

// Close implements [screen.Solution].
func (v *Answer) Close() {
	v.iterate.work.Drop()
	v.exact.work.Drop()
}

// Hide implements [screen.Solution].
func (v *Answer) Hide() { v.exact.hide() }

// Busy implements [screen.Solution].
func (v *Answer) Busy() bool {
	working := !v.exact.work.Idle() || !v.iterate.work.Idle()
	return working || v.showsIterate() && v.iterate.behind(v.C.Latest())
}

// Tick implements [screen.Solution].
func (v *Answer) Tick() {
	m := measurer{in: v.Instance, effects: v.Effects, vectors: !v.NoVectors, marks: !v.NoVectors || v.wantsMarks}
	if v.Instance.Kind.Path != nil && !v.C.Choosing {
		v.exact.follow(v.C, m)
	}
	v.iterate.collect()
	if v.showsIterate() {
		v.iterate.follow(v.C, m)
	}
}

// WantsMarks reports whether the marks have been asked for.
func (v *Answer) WantsMarks() bool { return v.wantsMarks }

// ToggleMarks asks for them, or no longer does. The same point is studied again.
func (v *Answer) ToggleMarks() {
	v.wantsMarks = !v.wantsMarks
	v.iterate.begun = nil
	v.Tick()
}

// hasExact reports whether a path leads to the answer. None takes the box of a version 1 experiment.
func (v *Answer) hasExact() bool { return v.Instance.Kind.Path != nil && !v.C.Settings.Box.Iterative }

// WantsExact reports whether there is such an answer, and the user has not put it aside.
func (v *Answer) WantsExact() bool { return v.hasExact() && !v.wantsIterate }

// ShowsExact is false until the first exact answer is known.
func (v *Answer) ShowsExact() bool {
	return v.WantsExact() && v.exact.now.X != nil && !v.C.Choosing
}

func (v *Answer) showsIterate() bool {
	waits := v.NoStandIn && v.WantsExact()
	return !v.ShowsExact() && !waits
}

// PathEnded reports whether the exact answer is no longer on its way.
func (v *Answer) PathEnded() bool { return v.exact.work.Idle() && !v.C.Choosing }

// PathFailed reports whether the last path ended above the parameter that was asked for.
func (v *Answer) PathFailed() bool { return v.exact.now.err != nil }

// Shown returns the point on the screen. Its X is nil if there is none.
func (v *Answer) Shown() *Study {
	switch {
	case v.ShowsExact():
		return &v.exact.now.Study
	case v.showsIterate():
		return &v.iterate.now
	}
	return new(Study)
}

// HasPoint reports whether there is one on the screen that can be drawn.
func (v *Answer) HasPoint() bool { return v.Shown().X != nil && !v.Shown().overflowed }

// ExactAnswer implements [screen.Answerer].
func (v *Answer) ExactAnswer() (x []float64, param float64) {
	if !v.ShowsExact() {
		return nil, 0
	}
	return v.exact.now.X, v.exact.now.Param()
}

// Keys implements [screen.Solution].
func (v *Answer) Keys() (keys []screen.Binding) {
	if v.hasExact() {
		other := "iterate"
		if v.wantsIterate {
			other = "exact"
		}
		keys = append(keys, screen.Key("x", other, func() {
			v.wantsIterate = !v.wantsIterate
			v.Tick()
		}))
	}
	return append(keys, v.vectorKeys()...)
}

func (v *Answer) vectorKeys() []screen.Binding {
	keys := []screen.Binding{
		screen.Pair("+ -", "zoom", "-", "+ =", func(direction int) { v.Window.zoom(direction, len(v.Shown().X)) }),
	}
	if !v.Instance.Subject.Listed() {
		return append(keys, screen.LeftRight("move", v.Window.move))
	}
	return append(keys, screen.Arrows("scroll, move", func(across, down int) {
		v.Window.move(across)
		v.scrolled = max(0, min(len(v.Shown().X)-1, v.scrolled+down))
	}))
}
