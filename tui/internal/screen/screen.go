// Package screen is what the explorer's root model and its views share.
package screen

import (
	"context"
	"sync"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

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
	// Key offers a key before the root looks at it.
	Key(k tea.KeyPressMsg) (handled bool)
	// Click gives a mouse press or drag, in the view's own cells.
	Click(x, y int)
	// Render draws exactly width × height cells, for any size from 1×1.
	Render(width, height int) string
	// Keys lists the view's own bindings, most useful first.
	Keys() []key.Binding
}

// Context is the explorer's state as views see it. The root owns it and changes
// it on the Update goroutine only, where its functions must be called too.
type Context struct {
	Theme    theme.Theme
	Instance *job.Instance
	// Settings are the user's: zero fields are still defaults.
	Settings spec.Settings
	// Pins are settings kept for comparison on this instance.
	Pins   []spec.Settings
	Budget *job.Budget
	Tasks  *Tasks

	// Latest returns the Gap view's current point, which is never written again.
	Latest func() Point
	// Adopt makes s the settings and shows the Gap view.
	Adopt func(s spec.Settings)
	// Open switches to a built-in instance and stays on the view.
	Open func(in spec.Input)
	// Ask prompts for a value. If done returns an error, the prompt shows it.
	Ask func(prompt, initial string, done func(text string) error)
}

// Point is a snapshot of a run. X is nil before the first.
type Point struct {
	// Settings are resolved.
	Settings spec.Settings
	Sample   solvers.Sample
	X, Y     []float64
}

// Tasks owns an explorer's goroutines.
type Tasks struct {
	ctx    context.Context
	cancel context.CancelFunc
	mu     sync.Mutex
	group  sync.WaitGroup
}

// NewTasks returns tasks that end with ctx at the latest.
func NewTasks(ctx context.Context) *Tasks {
	t := new(Tasks)
	t.ctx, t.cancel = context.WithCancel(ctx)
	return t
}

// Go runs work until it returns or cancel is called. A panic in it goes to
// failed instead of ending the process, which other visitors may share.
func (t *Tasks) Go(work func(ctx context.Context), failed func(reason string)) (cancel func()) {
	ctx, cancel := context.WithCancel(t.ctx)
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.ctx.Err() == nil {
		t.group.Go(func() {
			defer func() {
				if recover() != nil {
					failed("an internal error stopped this run")
				}
			}()
			work(ctx)
		})
	}
	return cancel
}

// Stop cancels every task and waits for them.
func (t *Tasks) Stop() {
	t.mu.Lock()
	t.cancel()
	t.mu.Unlock()
	t.group.Wait()
}

// Bindings makes help entries from pairs of a key's label and its action.
func Bindings(pairs ...string) []key.Binding {
	var bindings []key.Binding
	for i := 0; i+1 < len(pairs); i += 2 {
		bindings = append(bindings, key.NewBinding(key.WithKeys(pairs[i]), key.WithHelp(pairs[i], pairs[i+1])))
	}
	return bindings
}
