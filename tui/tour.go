package tui

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/core/spec"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// lesson is one stop of the tour: what to open, and what to look for.
type lesson struct {
	title, words string
	spec         spec.Spec
	tab          int
	// keys are pressed for the user, once the view has come to rest.
	keys []rune
}

func lessons() []lesson {
	shapes := func(s spec.Settings) spec.Spec {
		return spec.Spec{Input: spec.Input{Problem: "l1tv", Instance: "shapes"}, Settings: s}
	}
	return []lesson{
		{title: "The infinite gap", spec: shapes(spec.Settings{Box: spec.Box{Mode: spec.BoxNone}}),
			words: "The box is off. The picture clears, but the gap stays ∞, so nothing proves that we are done."},
		{title: "The box", spec: shapes(spec.Settings{}), keys: []rune{'P'},
			words: "Pixels lie in 0…1. Saying so changes no answer, but now the gap is finite, and it stops the run."},
		{title: "A box too tight", spec: shapes(spec.Settings{Box: spec.Bounds(0.3, 0.6)}),
			words: "With 0.3…0.6 the gap falls too, but for another problem: the picture has lost its contrast."},
		{title: "Steps too large", spec: shapes(spec.Settings{Tau: 1, Sigma: 1}),
			words: "With τ = σ = 1 the product is far beyond 4/3. The iterates never settle, and the gap stalls."},
		{title: "A better σ/τ", spec: shapes(spec.Settings{Tau: 0.035, Sigma: 3.5}),
			words: "Safe steps again, with σ/τ = 100: a few hundred iterations in place of thousands. Key 4 maps all steps."},
		{title: "One Houdini step", spec: spec.Spec{Input: spec.Input{Problem: "linf", Instance: "tiny"}}, tab: 1, keys: []rune{tea.KeyHome, '.'},
			words: "No iterations here: as δ falls, x moves in a straight line to the next corner. Press → for another."},
	}
}

// guide performs the next lesson, or ends the tour after the last.
func (e *explorer) guide() {
	all := lessons()
	if e.lesson = (e.lesson + 1) % (len(all) + 1); e.lesson == 0 {
		e.notice.words = "That was the tour. Press i for the other instances, and ? for all keys."
		return
	}
	l, in := all[e.lesson-1], e.c.Instance.Input
	// Staying on the instance keeps the last run on the chart.
	if e.recall(opening); in.Problem == l.spec.Problem && in.Instance == l.spec.Instance {
		e.change(l.spec.Settings)
	} else {
		e.open(l.spec)
	}
	e.switchTo(l.tab)
	e.pending = l.keys
}

// perform presses the keys that the lesson still owes.
func (e *explorer) perform() {
	if e.pending == nil {
		return
	}
	if e.lesson == 0 || e.front != lessons()[e.lesson-1].tab {
		e.pending = nil
	}
	if len(e.errands) == 0 && !e.view().Busy() {
		for _, code := range e.pending {
			screen.Press(append(e.viewKeys(), e.commonKeys()...), tea.KeyPressMsg{Code: code})
			e.notice = notice{}
		}
		e.pending = nil
	}
}

// tourLines is the lesson under its title, above the footer.
func (e *explorer) tourLines() []string {
	if e.lesson == 0 {
		return nil
	}
	t, all := e.c.Theme, lessons()
	title := t.Spell(fmt.Sprintf("━ tour %d/%d · %s ", e.lesson, len(all), all[e.lesson-1].title))
	rule := theme.Bold(t.Good, title+strings.Repeat("━", max(0, e.width-ansi.StringWidth(title))))
	return append([]string{rule}, t.Wrap(t.Good, all[e.lesson-1].words, e.width)...)
}
