// Package screen is what the explorer's root model and its views share.
package screen

import (
	"image"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/theme"
)

// View is one tab. Its work runs in goroutines that publish their latest state
// under a lock and never wait for the screen; the root redraws while it is Busy.
type View interface {
	// Show is called when the view comes to the front, and again when the
	// instance or the settings change while it is there.
	Show(c *Context)
	// Hide is called when it leaves the front. It stops competing for cores.
	Hide()
	// Busy reports whether the view is changing by itself.
	Busy() bool
	// Tick is called before each redraw of a busy view, and once more after.
	Tick()
	// Keys lists the view's own bindings, most useful first.
	Keys() []Binding
	// Click gives a mouse press or drag, in the view's own cells.
	Click(x, y int, dragged bool)
	// Render draws exactly width × height cells, for any size from 1×1.
	Render(width, height int) string
	// Panes lists the parts that can have the whole screen, the main one first.
	Panes() []Pane
	// Explain says what the view shows, with the instance's own numbers.
	Explain() Explanation
	// Findings are what a figure of the view would show. With none, it shows the gap.
	Findings() job.Findings
}

// Answerer is a [View] that may show another x than the Gap view's.
type Answerer interface {
	// ExactAnswer returns that x and its δ or λ, or nil.
	ExactAnswer() (x []float64, param float64)
}

// Context is the explorer's state as views see it. The root owns it and changes
// it on the Update goroutine only, where its functions must be called too.
type Context struct {
	Theme    theme.Theme
	Instance *job.Instance
	// Subject is how the instance is shown.
	Subject Subject
	// Settings are the user's: zero fields are still defaults.
	Settings spec.Settings
	Pins     []Pin
	// Picked names the pane that f enlarges; if there is none such, it is the first.
	// Enlarged is set while that pane has the whole screen.
	Picked   string
	Enlarged bool
	// Cell is the size of a cell in pixels while the enlarged pane's Canvas is drawn, and
	// otherwise zero.
	Cell image.Point
	// Touring is set while the tour is shown, whose words replace a view's own remarks.
	Touring bool
	// Validation is the instance's cross-validation, once [Context.Validate] has asked for it.
	Validation Background[*job.Validation]
	validating validating
	// Choosing is set while a table's parameter waits for its cross-validation.
	Choosing bool
	// Budget is not nil if the process is shared with other explorers.
	Budget *job.Budget
	Tasks  *Tasks

	// Latest returns the Gap view's current point, which is never written again.
	Latest func() Point
	// Param returns the δ or λ that all views share. It is not set while a default is
	// still being worked out.
	Param func() spec.Number
	// SetParam changes it and stays on the view, whose Show is called. A run of such
	// changes is one step for undo.
	SetParam func(value float64)
	// Adopt makes s the settings and shows the Gap view.
	Adopt func(s spec.Settings)
	// Open switches to a built-in instance and stays on the view.
	Open func(in spec.Input)
	// Ask prompts for a value. If done returns an error, the prompt shows it.
	Ask func(prompt string, done func(text string) error)
	// Say shows a remark until the next key.
	Say func(words string)
}

// Pin is a run on this instance that is kept for comparison.
type Pin struct {
	// Number names it on the screen, from 1.
	Number   int
	Settings spec.Settings
	Trace    []solvers.Sample
}

// Tag is the pin's mark at the end of its line.
func (p Pin) Tag() rune { return rune('0' + p.Number) }

// Point is a snapshot of a run. X is nil before the first.
type Point struct {
	// Settings are resolved.
	Settings spec.Settings
	Sample   solvers.Sample
	// Whole is the iterate or, once the run is optimal, the certified points. X and Y are the part of it that
	// is drawn: all, but for the scene beyond a picture's frame.
	Whole job.Point
	X, Y  []float64
	// Raw is the iterate in any case.
	Raw job.Point
	// Feasible is the best point known to meet the constraints, or nil.
	Feasible []float64
	// Paused is set while the user holds the run. Message says why it has ended or,
	// if X is nil, why it cannot start.
	Paused  bool
	Message string
}
