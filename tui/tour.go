package tui

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// guide goes on to the next lesson, or ends the tour after the last.
func (e *explorer) guide() {
	if e.lesson < len(lessons()) {
		e.goToLesson(e.lesson + 1)
		return
	}
	e.leaveTour()
	e.notice.words = "That was the tour. In any view, e explains it and ? lists its keys. i lists the other instances."
	if e.options.Files != nil {
		e.notice.words += " o opens your own data."
	}
}

func (e *explorer) leaveTour() {
	e.lesson = 0
	e.c.Picked = ""
	e.c.Enlarged = false
}

func (e *explorer) goToLesson(number int) {
	l, in := lessons()[number-1], e.c.Instance.Input
	// Staying on the instance keeps the last run on the chart.
	e.recall(opening)
	if in.Problem == l.spec.Problem && in.Instance == l.spec.Instance {
		e.change(l.spec.Settings)
	} else {
		e.open(l.spec)
	}
	e.switchTo(l.tab)
	e.lesson = number
	e.pending = l.keys
	e.c.Picked = l.pane
	e.c.Enlarged = l.pane != ""
}

// perform presses the keys that the lesson still owes.
func (e *explorer) perform() {
	if e.pending == nil {
		return
	}
	if e.lesson == 0 || e.front != lessons()[e.lesson-1].tab {
		e.pending = nil
	}
	if len(e.errands) == 0 && (e.front == 0 || !e.view().Busy()) {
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
	return append([]string{rule}, t.Wrap(lipgloss.NoColor{}, all[e.lesson-1].words, e.width)...)
}
