// Package pathview steps through the breakpoints of a solution path.
package pathview

import (
	"slices"
	"time"

	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/tui/internal/screen"
)

type view struct {
	c    *screen.Context
	now  func() time.Time
	room int
	// pin is nil unless a path has been pinned. It outlasts the instance.
	pin   *pin
	board screen.Board
	session
}

// session is what starts afresh with each path.
type session struct {
	instance *job.Instance
	// settings have the frame and the box, which are all that a path depends on.
	settings        spec.Settings
	box             box
	penalty, widths weights
	stream          *stream
	path            path
	// sibling is nil unless another problem has a path on the same data.
	sibling *job.Kind

	cursor
	picked control
	// logAxis suits itself to the path until the user chooses.
	logAxis, axisChosen bool

	solved  solution
	resting restingCache
	// controlEnds are the columns at which the controls ended when last drawn, and
	// clicks say what a click then did in each pane.
	controlEnds []int
	clicks      map[string]func(x, y int, dragged bool)
}

// New returns the Path view.
func New() screen.View { return &view{now: time.Now, room: room} }

func (v *view) Show(c *screen.Context) {
	v.c = c
	s := spec.Settings{Frame: c.Settings.Frame}
	// Without bounds from files, a box that is off is the same path as none.
	if given := c.Settings.Box; !given.Iterative && (given.Mode == spec.BoxBounds || c.Instance.Bounds != nil) {
		s.Box = given
	}
	if c.Instance != v.instance || s != v.settings {
		v.restart(s)
	}
	if v.stream != nil {
		v.stream.follower.SetPaused(false)
		v.follow()
	}
}

func (v *view) restart(s spec.Settings) {
	in, old := v.c.Instance, v.session
	if v.stream != nil {
		v.stream.work.Drop()
	}
	v.session = session{instance: in, settings: s, clicks: map[string]func(int, int, bool){}}
	if in == old.instance {
		v.picked = old.picked
		v.logAxis = old.logAxis
		v.axisChosen = old.axisChosen
	}
	if in.Kind.Path == nil {
		return
	}
	if in.Weights != nil {
		v.penalty, v.widths = in.Weights.Columns, in.Weights.Widths
	}
	_, n := in.A.Dims()
	v.box = newBox(in.Box(s), s.Box, n)
	v.stream = startStream(v.c, s, v.room)
	v.sibling = siblingOf(in)
}

func (v *view) Hide() {
	v.hold()
	if v.stream != nil {
		v.stream.follower.SetPaused(true)
	}
}

func (v *view) Busy() bool { return v.stream != nil && (!v.path.done || v.playing) }

func (v *view) Tick() {
	if v.stream == nil {
		return
	}
	v.refresh()
	v.follow()
	v.catchUp()
}

// refresh takes in the breakpoints that have arrived.
func (v *view) refresh() {
	if v.path.done {
		return
	}
	v.path = v.stream.latest()
	if v.hasPath() && !v.axisChosen {
		v.logAxis = v.path.crowded()
		if v.overlay() != nil {
			v.logAxis = v.pin.logAxis
		}
	}
}

func (v *view) hasPath() bool { return len(v.path.points) > 0 }

func (v *view) last() int { return len(v.path.points) - 1 }

// inSteps reports whether x is constant between breakpoints.
func (v *view) inSteps() bool { return v.instance.Kind.InSteps() }

// isCurved reports whether x is known only on a grid, and not straight between its points.
func (v *view) isCurved() bool { return v.instance.Kind.LossTraits().Path == samples.Curved }

// hasDual reports whether each step has a dual half, with a y of its own.
func (v *view) hasDual() bool { return v.instance.Kind.InTube() }

func (v *view) symbol() string { return v.instance.Kind.Letter() }

func (v *view) Findings() job.Findings { return job.Findings{Path: v.path.points} }

// withPath lists the problems that this view can show.
func withPath() []*job.Kind {
	return slices.DeleteFunc(problems.List(), func(k *job.Kind) bool { return !k.HasPath() })
}
