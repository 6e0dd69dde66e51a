// Package solutionview shows an answer in detail. The instance's subject supplies the status and the panes,
// and the view lays them out.
package solutionview

import (
	"slices"

	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
)

type view struct {
	// Solution is that of the instance.
	screen.Solution
	instance *job.Instance
	c        *screen.Context
	board    screen.Board
}

// New returns the Solution view.
func New() screen.View { return new(view) }

func (v *view) Show(c *screen.Context) {
	if v.instance != c.Instance {
		if v.Solution != nil {
			v.Close()
		}
		*v = view{Solution: c.Subject.NewSolution(c), instance: c.Instance, c: c}
	}
	c.Validate()
	v.Tick()
}

// Hide may come before the first Show.
func (v *view) Hide() {
	if v.Solution != nil {
		v.Solution.Hide()
	}
}

func (v *view) Keys() []screen.Binding {
	keys := v.Solution.Keys()
	if v.c.Enlarged {
		return append(keys, screen.Key("enter", "next pane", v.enlargeNext))
	}
	return append(keys, screen.Key("enter", "enlarge", func() { v.c.Enlarged = true }))
}

func (v *view) enlargeNext() {
	panes := v.Panes()
	at := max(0, slices.IndexFunc(panes, func(p screen.Pane) bool { return p.Name == v.c.Picked }))
	v.c.Picked = panes[(at+1)%len(panes)].Name
}

// Click picks a pane, and works it as if it had the whole screen.
func (v *view) Click(x, y int, dragged bool) {
	picked := v.c.Picked
	name, at := v.board.Pick(v.c, x, y)
	if dragged && name != picked {
		v.c.Picked = picked
		return
	}
	for _, pane := range v.Panes() {
		if pane.Name == name && pane.Click != nil {
			pane.Click(at.X, at.Y, dragged)
		}
	}
}

func (v *view) Findings() job.Findings {
	result, _ := v.c.Validation.Latest()
	return job.Findings{Validation: result}
}
