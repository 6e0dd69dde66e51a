package tui

import (
	"cmp"
	"fmt"
	"slices"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
)

const maxUndo, maxPins = 100, 4

func (e *explorer) change(s spec.Settings) {
	s = explorable(s)
	if s != e.c.Settings {
		e.undo = append(e.undo[max(0, len(e.undo)-maxUndo+1):], e.c.Settings)
		e.c.Settings, e.c.Choosing = s, e.c.Choosing && s.Param == e.c.Settings.Param
		e.show()
	}
}

// explorable opens on the solver whose σ and τ are the user's, and avoids one that
// cannot be watched.
func explorable(s spec.Settings) spec.Settings {
	s.Solver = cmp.Or(s.Solver, job.Plain)
	if job.SolverNamed(s.Solver).Blocking {
		return job.For(job.Plain, s)
	}
	return s
}

func (e *explorer) stepBack() {
	last := len(e.undo) - 1
	if last < 0 {
		e.undoColumns()
		return
	}
	e.c.Settings, e.undo, e.sliding = e.undo[last], e.undo[:last], spec.Settings{}
	e.c.Choosing = e.wantsChoice()
	e.show()
}

// pin keeps the current run, or lets it go. A pin keeps its number; one too many
// takes the place of the oldest.
func (e *explorer) pin() {
	pins := slices.Clone(e.c.Pins)
	defer e.show()
	if i := slices.IndexFunc(pins, func(p screen.Pin) bool { return p.Settings == e.c.Settings }); i >= 0 {
		e.notice.words = fmt.Sprintf("Pin %d is gone.", pins[i].Number)
		e.c.Pins = slices.Delete(pins, i, i+1)
		return
	}
	pins = pins[max(0, len(pins)-maxPins+1):]
	number := 1
	for slices.ContainsFunc(pins, func(p screen.Pin) bool { return p.Number == number }) {
		number++
	}
	e.c.Pins = append(pins, screen.Pin{Number: number, Settings: e.c.Settings, Trace: e.gap.Trace()})
	e.notice.words = fmt.Sprintf("Pinned as %d: its line stays on the chart, and its settings join the race.", number)
}
