package tui

import (
	"fmt"

	"gapscope/internal/spec"
)

// lesson is one stop of the tour: what to open, and what to look for.
type lesson struct {
	words string
	spec  spec.Spec
	tab   int
}

func lessons() []lesson {
	shapes := func(s spec.Settings) spec.Spec {
		return spec.Spec{Input: spec.Input{Problem: "l1tv", Instance: "shapes"}, Settings: s}
	}
	return []lesson{
		{words: "No box: the picture clears, but the gap stays ∞.", spec: shapes(spec.Settings{Box: spec.Box{Mode: spec.BoxNone}})},
		{words: "Pixels lie in 0…1. Say so, and the gap is finite.", spec: shapes(spec.Settings{})},
		{words: "A box too tight solves another problem.", spec: shapes(spec.Settings{Box: spec.Bounds(0.3, 0.6)})},
		{words: "Steps too large: the gap stops falling.", spec: shapes(spec.Settings{Tau: 1, Sigma: 1})},
		{words: "Safe steps with σ/τ = 100: far fewer iterations.", spec: shapes(spec.Settings{Tau: 0.035, Sigma: 3.5})},
		{words: "An exact path. Press → for one Houdini step.", spec: spec.Spec{Input: spec.Input{Problem: "linf", Instance: "tiny"}}, tab: 1},
	}
}

// guide performs the next lesson, or ends the tour after the last.
func (e *explorer) guide() {
	all := lessons()
	if e.lesson = (e.lesson + 1) % (len(all) + 1); e.lesson == 0 {
		return
	}
	l, in := all[e.lesson-1], e.c.Instance.Input
	// Staying on the instance keeps the last run on the chart.
	if e.stopLoading(); in.Problem == l.spec.Problem && in.Instance == l.spec.Instance {
		e.change(l.spec.Settings)
	} else {
		e.open(l.spec)
	}
	e.switchTo(l.tab)
}

func (e *explorer) tourLine() string {
	all := lessons()
	return e.hint(fmt.Sprintf("%d/%d", e.lesson, len(all)), "") + all[e.lesson-1].words + " " + e.hint("g", "next") + e.hint("esc", "leave")
}
