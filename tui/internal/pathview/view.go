// Package pathview steps through the breakpoints of a solution path.
package pathview

import (
	"slices"
	"time"

	"gapscope/internal/core/job"
	"gapscope/problems"
	"gapscope/tui/internal/screen"
)

type control int

const (
	breakpointControl control = iota
	paramControl
	axisControl
	controls
)

const (
	// A breakpoint plays for slowestStep, or less if the path would outlast longestPlay.
	slowestStep = 700 * time.Millisecond
	longestPlay = 25 * time.Second
	// notches is how many key presses take the parameter across the axis.
	notches = 50
)

type view struct {
	c    *screen.Context
	now  func() time.Time
	room int
	session
}

// session is what starts afresh with each instance.
type session struct {
	instance *job.Instance
	frame    int
	stream   *stream
	path     path

	// The cursor is at param, on the segment that ends in breakpoint at.
	at    int
	param float64
	// following keeps the cursor on the last breakpoint as more arrive.
	following bool
	// ahead counts the steps that were asked for before their breakpoints arrived.
	ahead  int
	picked control
	// logAxis suits itself to the path until the user chooses.
	logAxis, axisChosen bool
	playing             bool
	stepped             time.Time

	bars  bars
	spots []spot
}

// spot is a place on the last screen drawn that answers a click.
type spot struct {
	x, y, width, height int
	click               func(column int)
}

// New returns the Path view.
func New() screen.View { return &view{now: time.Now, room: room} }

func (v *view) Show(c *screen.Context) {
	v.c = c
	if c.Instance != v.instance || c.Settings.Frame != v.frame {
		if v.stream != nil {
			v.stream.cancel()
		}
		v.session = session{instance: c.Instance, frame: c.Settings.Frame}
		if c.Instance.Kind.Path != nil {
			v.stream = startStream(c, v.room)
		}
	}
	if v.stream != nil {
		v.stream.setPaused(false)
	}
}

func (v *view) Hide() {
	v.playing = false
	if v.stream != nil {
		v.stream.setPaused(true)
	}
}

func (v *view) Busy() bool { return v.stream != nil && (!v.path.done || v.playing) }

func (v *view) Tick() {
	v.refresh()
	if !v.playing {
		return
	}
	pace := min(slowestStep, longestPlay/time.Duration(len(v.path.points)))
	steps := v.now().Sub(v.stepped) / pace
	if steps > 0 {
		v.stepped = v.stepped.Add(steps * pace)
		v.jump(v.at + int(steps))
		v.playing = !v.path.done || v.at < v.last()
	}
}

// refresh takes in the breakpoints that have arrived.
func (v *view) refresh() {
	if v.stream == nil || v.path.done {
		return
	}
	first := len(v.path.points) == 0
	if v.path = v.stream.latest(); len(v.path.points) == 0 {
		return
	}
	if v.following {
		v.jump(v.last())
	} else if first || v.ahead > 0 {
		v.step(0)
	}
	if points := v.path.points; !v.axisChosen {
		// A linear axis would crowd half of the breakpoints into its last twentieth.
		end := points[v.last()].Param
		v.logAxis = len(points) > 8 && points[len(points)/2].Param-end < (points[0].Param-end)/20
	}
}

func (v *view) last() int { return len(v.path.points) - 1 }

// hasDual reports whether each step has a dual half, with a y of its own.
func (v *view) hasDual() bool { return v.instance.Kind.InTube() }

func (v *view) symbol() string { return v.instance.Kind.Letter() }

// between reports whether the cursor is inside a segment.
func (v *view) between() bool { return v.param > v.path.points[v.at].Param }

func (v *view) jump(k int) {
	v.at = min(max(k, 0), v.last())
	v.param = v.path.points[v.at].Param
}

func (v *view) seek(param float64) {
	v.param = min(max(param, v.path.points[v.last()].Param), v.path.points[0].Param)
	v.at = v.path.segment(v.param)
}

// hold stops whatever moves the cursor by itself.
func (v *view) hold() { v.playing, v.following, v.ahead = false, false, 0 }

func (v *view) Findings() job.Findings { return job.Findings{Path: v.path.points} }

// withPath lists the problems that this view can show.
func withPath() []*job.Kind {
	return slices.DeleteFunc(problems.List(), func(k *job.Kind) bool { return !k.HasPath() })
}
