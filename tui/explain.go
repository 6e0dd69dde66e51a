package tui

import (
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// proseWidth is the widest that a column of explanation gets.
	proseWidth = 78
	// widestTerm is the most room that the glossary gives its terms.
	widestTerm = 16
)

// explain opens the page that explains the view in front: its prose beside the
// glossary, or above it on a narrow screen.
func (e *explorer) explain() {
	problem, own := e.problemSection(), e.view().Explain()
	e.page = &page{title: "the " + e.tabs[e.front].name + " view, explained", layout: func(width int) string {
		t := e.c.Theme
		columns := min(2, max(1, width/60))
		width = min(width/columns, proseWidth)
		words := theme.Stack(prose(t, own.Sections, width), "", prose(t, problem.Sections, width), glossary(t, problem.Glossary, width))
		terms := theme.Stack(theme.Bold(t.Good, " On this view"), glossary(t, own.Glossary, width))
		if columns == 1 {
			return theme.Stack(words, "", terms)
		}
		return lipgloss.JoinHorizontal(lipgloss.Top, theme.Fit(words, width, lipgloss.Height(words)), terms)
	}}
}

func prose(t theme.Theme, sections []screen.Section, width int) string {
	paragraphs := make([]string, len(sections))
	for i, s := range sections {
		paragraphs[i] = theme.Stack(s.Lines(t, width)...)
	}
	return strings.Join(paragraphs, "\n\n")
}

func glossary(t theme.Theme, definitions []screen.Definition, width int) string {
	var column int
	for _, d := range definitions {
		column = max(column, min(widestTerm, ansi.StringWidth(t.Spell(d.Term))))
	}
	var lines []string
	for _, d := range definitions {
		term := t.Spell(d.Term)
		if ansi.StringWidth(term) > column {
			lines, term = append(lines, " "+theme.Paint(t.Accent, term)), ""
		}
		for _, line := range t.Wrap(lipgloss.NoColor{}, d.Meaning, width-column-2) {
			lines = append(lines, " "+theme.Paint(t.Accent, theme.Line(term, column+1))+line)
			term = ""
		}
	}
	return theme.Stack(lines...)
}
