// Package tour leads the user through a list of lessons. It is no dialog: the view keeps its keys,
// and the lesson's words stand under it.
package tour

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/spec"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/operation"
	"gapscope/tui/internal/theme"
)

// Lesson is one stop of a tour: what to open, and what to look for.
type Lesson struct {
	Title string
	// Words fit three lines of 80 columns.
	Words string
	Spec  spec.Spec
	// Tab is the index of the view. Its Pane, if one is named, gets the whole screen.
	Tab  int
	Pane string
	// Keys are pressed for the user, once the view is ready.
	Keys []rune
}

// Controls are what a tour may do to the explorer.
type Controls struct {
	// Open switches to another instance, and Change sets the settings of the current one.
	Open   func(spec.Spec)
	Change func(spec.Settings)
	// SwitchTo brings a tab to the front. Front returns that tab, and whether it is ready for a lesson's keys.
	SwitchTo func(tab int)
	Front    func() (tab int, ready bool)
	// Press acts as a key of the view does.
	Press func(tea.KeyPressMsg)
}

// Tour is a list of lessons, and the user's place in it.
type Tour struct {
	host     *dialog.Host
	controls Controls
	lessons  []Lesson
	closing  string
	// number is the current lesson, from 1, or 0 outside the tour.
	number int
	// pending are the keys that the lesson has yet to press.
	pending []rune
}

// New returns a tour that has not begun. It shows the closing words after its last lesson.
func New(host *dialog.Host, controls Controls, lessons []Lesson, closing string) *Tour {
	return &Tour{host: host, controls: controls, lessons: lessons, closing: closing}
}

// Active reports whether a lesson is on the screen.
func (t *Tour) Active() bool { return t.number > 0 }

// Next begins the tour, goes on to the next lesson, or ends the tour after the last.
func (t *Tour) Next() {
	if t.number < len(t.lessons) {
		t.goTo(t.number + 1)
		return
	}
	t.leave()
	t.host.Say(t.closing)
}

// Handles reports whether a key is the tour's own now, whatever the view would do with it.
func (t *Tour) Handles(k tea.KeyPressMsg) bool {
	return t.Active() && (k.String() == "esc" || k.String() == "G")
}

// Press takes such a key.
func (t *Tour) Press(k tea.KeyPressMsg) {
	if k.String() == "esc" {
		t.leave()
	} else {
		t.goTo(max(1, t.number-1))
	}
}

// Stop ends the tour, and leaves the view as it is.
func (t *Tour) Stop() {
	t.number = 0
	t.pending = nil
	t.host.State.Touring = false
}

// leave also takes back the lesson's enlarged pane.
func (t *Tour) leave() {
	t.Stop()
	t.host.State.Picked = ""
	t.host.State.Enlarged = false
}

func (t *Tour) goTo(number int) {
	lesson, c := t.lessons[number-1], t.host.State
	t.host.Operations.Cancel(operation.Opening)
	if now := c.Instance.Input; now.Problem == lesson.Spec.Problem && now.Instance == lesson.Spec.Instance {
		// Staying on the instance keeps the last run on the chart.
		t.controls.Change(lesson.Spec.Settings)
	} else {
		t.controls.Open(lesson.Spec)
	}
	t.controls.SwitchTo(lesson.Tab)
	t.number = number
	t.pending = lesson.Keys
	c.Touring = true
	c.Picked = lesson.Pane
	c.Enlarged = lesson.Pane != ""
}

// Tick presses the lesson's keys once its instance has opened and its view is ready.
// They are dropped if the user has gone to another view.
func (t *Tour) Tick() {
	if t.pending == nil {
		return
	}
	tab, ready := t.controls.Front()
	if tab != t.lessons[t.number-1].Tab {
		t.pending = nil
		return
	}
	if !ready || t.host.Operations.Busy() {
		return
	}
	for _, code := range t.pending {
		t.controls.Press(tea.KeyPressMsg{Code: code})
		t.host.ClearNotice()
	}
	t.pending = nil
}

// Lines returns the lesson under its title, or nothing outside the tour.
func (t *Tour) Lines(width int) []string {
	if !t.Active() {
		return nil
	}
	lesson, look := t.lessons[t.number-1], t.host.State.Theme
	title := look.Spell(fmt.Sprintf("━ tour %d/%d · %s ", t.number, len(t.lessons), lesson.Title))
	rule := theme.Bold(look.Good, title+strings.Repeat("━", max(0, width-ansi.StringWidth(title))))
	return append([]string{rule}, look.Wrap(lipgloss.NoColor{}, lesson.Words, width)...)
}

// Footer is the line of the tour's keys.
func (t *Tour) Footer() string {
	return dialog.HintLine(t.host.State.Theme,
		dialog.Hint("g", "next"),
		dialog.Hint("G", "back"),
		dialog.Hint("esc", "leave the tour"),
		dialog.Hint("e", "explain"),
		dialog.QuitHint(),
	)
}
