package instances

import (
	"slices"

	"gapscope/internal/spec"
	"gapscope/tui/internal/operation"
)

// reading is a way to read a table, with those that came before it.
type reading struct {
	input   spec.Input
	earlier []spec.Input
}

// RequestedInput returns the input of the table on the screen, with any change that is still being read.
func (l *List) RequestedInput() spec.Input { return l.requested().input }

// Reread puts the table, read in another way, in the place of the one on the screen.
func (l *List) Reread(input spec.Input) {
	before := l.requested()
	l.reopen(reading{input: input, earlier: append(slices.Clip(before.earlier), before.input)})
}

// UndoReread takes back the last Reread.
func (l *List) UndoReread() {
	earlier := l.requested().earlier
	last := len(earlier) - 1
	if last < 0 {
		l.host.Say("Nothing to undo.")
		return
	}
	l.reopen(reading{input: earlier[last], earlier: earlier[:last]})
}

// WasReread reports whether the user has changed the columns of the table on the screen.
func (l *List) WasReread() bool { return len(l.shown().earlier) > 0 }

// requested lets a change build on one that is still under way.
func (l *List) requested() reading {
	if l.rereading != nil && l.host.Operations.Has(operation.Opening) {
		return *l.rereading
	}
	return reading{input: l.host.State.Instance.Input, earlier: l.shown().earlier}
}

func (l *List) reopen(r reading) {
	// The parameter and the steps suited the old columns.
	s := l.host.State.Settings
	s.Param = spec.Number{}
	s.Tau, s.Sigma = 0, 0
	l.load(request{Spec: spec.Spec{Input: r.input, Settings: s}, reading: &r})
}
