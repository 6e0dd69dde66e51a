// Package gapview is the Gap view: one solve, its duality gap and its controls.
package gapview

import (
	"slices"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
)

// View implements [screen.View].
type View struct {
	c      *screen.Context
	change func(spec.Settings)

	// instance and settings are those that run was started with.
	instance *job.Instance
	settings spec.Settings
	run      *run
	// now stays that of the last run until the new one has published.
	now      snapshot
	fresh    bool
	busy     bool
	previous []solvers.Sample

	pace                 pace
	paused, hidden, warm bool
	picked               string
	// box is what b brings back.
	box spec.Box
	cut cut
	// aside has the settings that the current solver does not take, for the next that does.
	aside spec.Settings

	board  screen.Board
	lesson lesson
	// touched is set once the user has picked a control.
	touched bool
	// The controls were last drawn from firstControl on, with their values at valueColumn.
	firstControl, valueColumn int
	subject                   subject
}

// New returns the view. It calls change with the settings that the user asks for.
func New(change func(spec.Settings)) *View { return &View{change: change, picked: "τ"} }

// Show restarts the run if the instance or the settings have changed.
func (v *View) Show(c *screen.Context) {
	v.c, v.hidden = c, false
	if c.Instance != v.instance || c.Settings.Frame != v.settings.Frame {
		v.cut.work.Drop()
		v.cut.wanted = false
	}
	switch {
	case c.Instance != v.instance:
		v.now = snapshot{}
		v.fresh = false
		v.previous = nil
		v.box = spec.Box{}
		v.paused = false
		v.pace = watch
		v.lesson.work.Drop()
		v.lesson, v.touched = lesson{none: v.weighted()}, false
		v.aside = (spec.Settings{})
		if len(c.Instance.Input.Files()) > 0 {
			v.pace = full
		}
		v.restart(false)
	case c.Settings != v.settings:
		v.restart(v.warm)
	default:
		v.order(0)
	}
}

// Follow is Show while another view is in front. The run is held, and a change of the
// parameter alone, which may come with every key, starts no new one until it is seen.
func (v *View) Follow(c *screen.Context) {
	same := c.Settings
	same.Param = v.settings.Param
	if c.Instance != v.instance || same != v.settings {
		v.Show(c)
	}
	v.Hide()
}

// solver returns the row of the solver that is set.
func (v *View) solver() job.Solver { return job.SolverNamed(v.c.Settings.Solver) }

func (v *View) restart(warm bool) {
	if v.run != nil {
		v.run.cancel()
	}
	// A run without a finite gap has no line to compare with.
	if v.fresh && len(v.now.history) > 1 && !infinite(v.now.Sample.Gap()) {
		v.previous = v.now.trace()
	}
	var from *job.Point
	if warm && v.now.X != nil && v.now.Sample.Status != solvers.Diverged && !v.solver().Exact {
		from = new(v.now.Whole)
	}
	v.instance = v.c.Instance
	v.settings = v.c.Settings
	v.fresh = false
	v.busy = true
	v.run = start(v.c, from, orders{pace: v.pace, held: v.paused})
}

func (v *View) order(steps int) {
	v.run.order(v.pace, v.paused || v.hidden, steps)
	v.read()
}

// Hide holds the run where it is.
func (v *View) Hide() {
	v.hidden = true
	v.order(0)
}

// Busy reports whether the run has more to show.
func (v *View) Busy() bool { return v.busy || v.lessonBehind() || v.cut.wanted }

// FlatOut reports whether the run is under way at full speed.
func (v *View) FlatOut() bool { return v.busy && v.fresh && v.pace == full && !v.paused }

// Tick takes over what the run, and the search for a box, have published.
func (v *View) Tick() {
	v.tickCut()
	v.read()
}

func (v *View) read() {
	var s snapshot
	s, v.busy = v.run.read()
	if s.X != nil || s.failed {
		v.now, v.fresh = s, true
	}
	v.tickLesson()
}

// Latest returns the point on the screen.
func (v *View) Latest() screen.Point {
	p := v.now.Point
	p.Paused, p.Message = v.paused, v.now.message
	return p
}

// Trace returns the samples of the run, thinned.
func (v *View) Trace() []solvers.Sample { return v.now.trace() }

// Findings are none: this view's figure is the gap.
func (*View) Findings() job.Findings { return job.Findings{} }

// Keys lists the bindings.
func (v *View) Keys() []screen.Binding {
	controls, at := v.controls()
	shortcuts := v.Shortcuts()
	// The box leads the footer.
	return slices.Concat(shortcuts[:1], []screen.Binding{
		screen.UpDown("pick", func(direction int) { v.pick(controls[(at+len(controls)+direction)%len(controls)].name) }),
		screen.LeftRight("change", controls[at].step),
		screen.Key("enter", "type", func() { v.c.Ask(controls[at].name+" (now "+controls[at].value+")", controls[at].set) }),
	}, v.Transport(), shortcuts[1:], []screen.Binding{screen.Key("c", "warm or cold start", func() { v.warm = !v.warm })})
}

// Shortcuts are the keys that change the settings, which work in every view.
func (v *View) Shortcuts() []screen.Binding {
	return []screen.Binding{
		screen.Pair("b", "box", "b", "B", func(direction int) {
			if direction > 0 {
				v.askBox()
			} else {
				v.toggleBox()
			}
		}),
		screen.Pair("t T", "τ down, up", "t", "T", func(direction int) { v.nudge("τ", direction) }),
		screen.Pair("s S", "σ down, up", "s", "S", func(direction int) { v.nudge("σ", direction) }),
		screen.Pair("{ }", "move box; B types it", "{", "}", v.resizeBox),
	}
}

// Transport is the keys that hold and advance the run, which work wherever it shows.
func (v *View) Transport() []screen.Binding {
	pause := "pause"
	if v.paused {
		pause = "resume"
	}
	return []screen.Binding{
		screen.Key("space", pause, func() {
			v.paused = !v.paused
			v.order(0)
		}),
		screen.Key(".", "one iteration", func() {
			v.paused = true
			v.order(1)
		}),
		screen.Key("r", "restart", func() { v.restart(false) }),
	}
}

func (v *View) nudge(name string, direction int) {
	controls, _ := v.controls()
	for _, c := range controls {
		if c.name == name {
			v.pick(name)
			c.step(direction)
			return
		}
	}
	v.c.Say(v.c.Settings.Solver + " has no τ or σ. The solvers " + job.SolversWith(func(s job.Solver) bool { return s.Steps }, "and") + " have.")
}

// Click picks a pane, and passes a click on the controls on to them.
func (v *View) Click(x, y int, dragged bool) {
	if name, at := v.board.Pick(v.c, x, y); name == v.controlPane().Name {
		v.clickControl(at.X, at.Y, dragged)
	}
}
