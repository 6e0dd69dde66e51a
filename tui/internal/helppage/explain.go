package helppage

import (
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// The bounds on the width of a column of explanation, where there are two.
	narrowestColumn, widestColumn = 60, 78
	// widestTerm is the most room that the glossary gives its terms.
	widestTerm = 16
)

// Explain opens the page that explains a view and the problem: their prose beside the
// view's glossary, or above it on a narrow screen.
func Explain(host *dialog.Host, viewName string, view, problem screen.Explanation) {
	host.ShowPage("the "+viewName+" view, explained", func(width int) string {
		t := host.State.Theme
		columns := min(2, max(1, width/narrowestColumn))
		width = min(width/columns, widestColumn)
		words := theme.Stack(
			prose(t, view.Sections, width),
			"",
			prose(t, problem.Sections, width),
			glossary(t, problem.Glossary, width),
		)
		terms := theme.Stack(theme.Bold(t.Good, " On this view"), glossary(t, view.Glossary, width))
		if columns == 1 {
			return theme.Stack(words, "", terms)
		}
		return lipgloss.JoinHorizontal(lipgloss.Top, theme.Fit(words, width, lipgloss.Height(words)), terms)
	})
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
			// A long term has a line to itself.
			lines = append(lines, " "+theme.Paint(t.Accent, term))
			term = ""
		}
		for _, line := range t.Wrap(lipgloss.NoColor{}, d.Meaning, width-column-2) {
			lines = append(lines, " "+theme.Paint(t.Accent, theme.Line(term, column+1))+line)
			term = ""
		}
	}
	return theme.Stack(lines...)
}
