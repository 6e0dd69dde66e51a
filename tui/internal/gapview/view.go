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
	// now is the snapshot on the screen. It stays that of the run before until run has
	// published one, which sets fresh.
	now   snapshot
	fresh bool
	// busy is set while run has more to publish.
	busy bool
	// previous is the trace of the run before, for the chart.
	previous []solvers.Sample

	pace   pace
	paused bool
	// hidden is set while another view is in front.
	hidden bool
	// warm is set if a change of the settings continues from the iterate.
	warm bool
	// picked is the name of a control.
	picked string
	// box is the one that was last turned off, which the key b turns on again.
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
		v.reset()
		v.restart(false)
	case c.Settings != v.settings:
		v.restart(v.warm)
	default:
		v.order(0)
	}
}

// reset forgets what belongs to the last instance. A built-in one is there to be watched,
// and the user's own data are solved at full speed.
func (v *View) reset() {
	v.now = snapshot{}
	v.fresh = false
	v.previous = nil
	v.box = spec.Box{}
	v.aside = spec.Settings{}
	v.touched = false
	v.lesson.work.Drop()
	v.lesson = lesson{none: v.weighted()}
	v.paused = false
	v.pace = watch
	if len(v.c.Instance.Input.Files()) > 0 {
		v.pace = full
	}
}

// Follow is Show while another view is in front, and holds the run. The parameter may change
// with every key there, so a change of that alone starts no run until this view is shown.
func (v *View) Follow(c *screen.Context) {
	same := c.Settings
	same.Param = v.settings.Param
	if c.Instance != v.instance || same != v.settings {
		v.Show(c)
	}
	v.Hide()
}

// solver describes the solver that is set, which a run may not have started with yet.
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
	hasIterate := v.now.X != nil && v.now.Sample.Status != solvers.Diverged
	if warm && hasIterate && !v.solver().Exact {
		from = new(v.now.Whole)
	}
	v.instance = v.c.Instance
	v.settings = v.c.Settings
	v.fresh = false
	v.busy = true
	v.run = start(v.c, from, orders{pace: v.pace, held: v.paused})
}

// order tells the run its pace and whether it is held, and asks for so many single steps.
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
func (v *View) Busy() bool { return v.busy || v.lessonPending() || v.cut.wanted }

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
	p.Paused = v.paused
	p.Message = v.now.message
	return p
}

// Trace returns the samples of the run, thinned.
func (v *View) Trace() []solvers.Sample { return v.now.trace() }

// Findings are none: this view's figure is the gap.
func (*View) Findings() job.Findings { return job.Findings{} }

// Keys lists the bindings.
func (v *View) Keys() []screen.Binding {
	controls, at := v.controls()
	picked := controls[at]
	panel := []screen.Binding{
		screen.UpDown("pick", func(direction int) { v.pick(controls[(at+len(controls)+direction)%len(controls)].name) }),
		screen.LeftRight("change", picked.step),
		screen.Key("enter", "type", func() { v.c.Ask(picked.name+" (now "+picked.value+")", picked.set) }),
	}
	warmStart := []screen.Binding{screen.Key("c", "warm or cold start", func() { v.warm = !v.warm })}
	// The first shortcut, for the box, leads the footer.
	shortcuts := v.Shortcuts()
	return slices.Concat(shortcuts[:1], panel, v.Transport(), shortcuts[1:], warmStart)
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

// nudge picks the control of τ or σ, and steps it.
func (v *View) nudge(name string, direction int) {
	controls, _ := v.controls()
	for _, c := range controls {
		if c.name == name {
			v.pick(name)
			c.step(direction)
			return
		}
	}
	others := job.SolversWith(func(s job.Solver) bool { return s.Steps }, "and")
	v.c.Say(v.c.Settings.Solver + " has no τ or σ. The solvers " + others + " have.")
}

// Click picks a pane, and passes a click on the controls on to them.
func (v *View) Click(x, y int, dragged bool) {
	name, at := v.board.Pick(v.c, x, y)
	if name == v.controlPane().Name {
		v.clickControl(at.X, at.Y, dragged)
	}
}
