package tui

import (
	"fmt"
	"slices"

	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/instances"
	"gapscope/tui/internal/screen"
)

// The most changes that can be undone, and the most runs that can be pinned.
const maxUndo, maxPins = 100, 4

// settingsEditor makes every change to the settings, the shared parameter and the pins.
type settingsEditor struct {
	c       *screen.Context
	dialogs *dialog.Host
	table   columnHistory
	// changed shows the new state to the views.
	changed func()

	// undo are the earlier settings, the oldest first.
	undo []spec.Settings
	// lastMove is the settings after the last move of the parameter alone. A further move from there is no new step for undo.
	lastMove spec.Settings
	// wantsValidated is set while the user waits for the cross-validated parameter.
	wantsValidated bool
	search         lambdaSearch
}

// columnHistory is the changes to a table's columns, which are undone after those to its settings.
type columnHistory interface {
	WasReread() bool
	UndoReread()
}

// reset starts on a new instance. The views have yet to be shown it.
func (ed *settingsEditor) reset(s spec.Settings, undo []spec.Settings) {
	ed.undo = undo
	ed.lastMove = spec.Settings{}
	ed.wantsValidated = false
	ed.search.Drop()
	ed.search.wanted = false

	ed.c.Settings = s
	ed.c.Pins = nil
	ed.c.Choosing = ed.leavesParamToValidation()
	ed.c.Validation.Drop()
	if s.Param.Auto {
		// Until the choice is made, the views have the default.
		ed.c.Settings.Param = spec.Number{}
		ed.wantAutomatic()
	}
}

// change makes s the settings, as one step for undo.
func (ed *settingsEditor) change(s spec.Settings) {
	s = instances.Explorable(s)
	before := ed.c.Settings
	if s == before {
		return
	}
	ed.undo = append(newest(ed.undo, maxUndo-1), before)
	ed.c.Settings = s
	ed.c.Choosing = ed.c.Choosing && s.Param == before.Param
	ed.changed()
}

func (ed *settingsEditor) stepBack() {
	last := len(ed.undo) - 1
	if last < 0 {
		ed.table.UndoReread()
		return
	}
	ed.c.Settings = ed.undo[last]
	ed.undo = ed.undo[:last]
	ed.lastMove = spec.Settings{}
	ed.c.Choosing = ed.leavesParamToValidation()
	ed.changed()
}

// togglePin keeps the current run with its trace, or lets it go. A pin keeps its number;
// one too many takes the place of the oldest.
func (ed *settingsEditor) togglePin(trace []solvers.Sample) {
	defer ed.changed()
	pins := slices.Clone(ed.c.Pins)
	if i := slices.IndexFunc(pins, func(p screen.Pin) bool { return p.Settings == ed.c.Settings }); i >= 0 {
		ed.dialogs.Say(fmt.Sprintf("Pin %d is gone.", pins[i].Number))
		ed.c.Pins = slices.Delete(pins, i, i+1)
		return
	}
	pins = newest(pins, maxPins-1)
	number := 1
	for slices.ContainsFunc(pins, func(p screen.Pin) bool { return p.Number == number }) {
		number++
	}
	ed.c.Pins = append(pins, screen.Pin{Number: number, Settings: ed.c.Settings, Trace: trace})
	ed.dialogs.Say(fmt.Sprintf("Pinned as %d: its line stays on the chart, and its settings join the race.", number))
}

// partKeys pick the part that the runs and the path are of, if the parts have names.
func (ed *settingsEditor) partKeys() []screen.Binding {
	parts := ed.c.Instance.Subject.Parts()
	if !parts.Named() {
		return nil
	}
	return []screen.Binding{screen.Pair("< >", parts.Noun, "<", ">", func(direction int) {
		s := ed.c.Settings
		s.Frame = (s.Frame + direction + parts.Count) % parts.Count
		ed.change(s)
	})}
}

// newest returns at most the last n entries of a list.
func newest[T any](list []T, n int) []T { return list[max(0, len(list)-n):] }
