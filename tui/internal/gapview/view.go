// Package gapview is the Gap view: one solve, its duality gap and its controls.
package gapview

import (
	"image"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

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

	// controlArea is where the controls were drawn, from firstControl on.
	controlArea  image.Rectangle
	firstControl int
	input        string
	inputSize    image.Point
}

// New returns the view. It calls change with the settings that the user asks for.
func New(change func(spec.Settings)) *View { return &View{change: change, picked: "τ"} }

// Show restarts the run if the instance or the settings have changed.
func (v *View) Show(c *screen.Context) {
	v.c, v.hidden, v.input = c, false, ""
	switch {
	case c.Instance != v.instance:
		v.now, v.fresh, v.previous, v.box, v.paused, v.pace = snapshot{}, false, nil, spec.Box{}, false, watch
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

func (v *View) restart(warm bool) {
	if v.run != nil {
		v.run.cancel()
	}
	// A run without a finite gap has no line to compare with.
	if v.fresh && len(v.now.history) > 1 && !infinite(v.now.Sample.Gap()) {
		v.previous = v.now.trace()
	}
	var from *job.Point
	if warm && v.now.X != nil && v.now.Sample.Status != solvers.Diverged && !job.Exact(v.c.Settings.Solver) {
		from = &job.Point{X: v.now.X, Y: v.now.Y}
	}
	v.instance, v.settings, v.fresh, v.busy = v.c.Instance, v.c.Settings, false, true
	v.run = start(v.c, from, orders{pace: v.pace, held: v.paused})
}

func (v *View) order(steps int) {
	v.run.order(v.pace, v.paused || v.hidden, steps)
	v.Tick()
}

// Hide holds the run where it is.
func (v *View) Hide() {
	v.hidden = true
	v.order(0)
}

// Busy reports whether the run has more to show.
func (v *View) Busy() bool { return v.busy }

// Tick takes over what the run has published.
func (v *View) Tick() {
	var s snapshot
	if s, v.busy = v.run.read(); s.X != nil || s.failed {
		v.now, v.fresh = s, true
	}
}

// Latest returns the point on the screen.
func (v *View) Latest() screen.Point { return v.now.Point }

// Trace returns the samples of the run, thinned.
func (v *View) Trace() []solvers.Sample { return v.now.trace() }

// Key handles the controls and the run's transport.
func (v *View) Key(k tea.KeyPressMsg) bool {
	controls, at := v.controls()
	switch name := k.String(); name {
	case "up", "k":
		v.picked = controls[(at+len(controls)-1)%len(controls)].name
	case "down", "j":
		v.picked = controls[(at+1)%len(controls)].name
	case "left", "h":
		controls[at].step(-1)
	case "right", "l":
		controls[at].step(1)
	case "enter":
		v.c.Ask(controls[at].name, "", controls[at].set)
	case "t", "T", "s", "S":
		v.nudge(map[string]string{"t": "τ", "T": "τ", "s": "σ", "S": "σ"}[name], map[bool]int{true: 1, false: -1}[name < "a"])
	case "b":
		v.toggleBox()
	case "space":
		v.paused = !v.paused
		v.order(0)
	case ".":
		v.paused = true
		v.order(1)
	case "r":
		v.restart(false)
	case "c":
		v.warm = !v.warm
	default:
		return false
	}
	return true
}

func (v *View) nudge(name string, direction int) {
	controls, _ := v.controls()
	for _, c := range controls {
		if c.name == name {
			v.picked = name
			c.step(direction)
		}
	}
}

// Click picks a control, or steps the picked one by its arrows.
func (v *View) Click(x, y int) {
	controls, at := v.controls()
	i := v.firstControl + y - v.controlArea.Min.Y
	switch {
	case !image.Pt(x, y).In(v.controlArea) || i >= len(controls):
	case i != at:
		v.picked = controls[i].name
	case x <= v.controlArea.Min.X+labelWidth+1:
		controls[i].step(-1)
	default:
		controls[i].step(1)
	}
}

// Keys lists the bindings.
func (v *View) Keys() []key.Binding {
	var keys []key.Binding
	for _, k := range [][2]string{
		{"b", "box"}, {"↑↓", "pick"}, {"←→", "change"}, {"enter", "type"}, {"space", "pause"}, {".", "one iteration"},
		{"r", "restart"}, {"t T", "τ down, up"}, {"s S", "σ down, up"}, {"c", "changes continue or restart"},
	} {
		keys = append(keys, key.NewBinding(key.WithKeys(k[0]), key.WithHelp(k[0], k[1])))
	}
	return keys
}
