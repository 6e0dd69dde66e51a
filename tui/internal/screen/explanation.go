package screen

import (
	"charm.land/lipgloss/v2"

	"gapscope/tui/internal/theme"
)

// Explanation is what e shows of a view. Its text is plain prose, which the page wraps.
// The problem itself, with F, G, A, x and the parameter, is explained beside it.
type Explanation struct {
	Sections []Section
	// Glossary defines every other symbol and term on the view.
	Glossary []Definition
}

// Add appends a section.
func (e *Explanation) Add(heading, text string) {
	e.Sections = append(e.Sections, Section{Heading: heading, Text: text})
}

// Define appends a term to the glossary.
func (e *Explanation) Define(term, meaning string) {
	e.Glossary = append(e.Glossary, Definition{Term: term, Meaning: meaning})
}

// Section is a paragraph under a heading, which is best a question.
type Section struct{ Heading, Text string }

// Lines returns the heading and the wrapped text.
func (s Section) Lines(t theme.Theme, width int) []string {
	return append([]string{" " + theme.Bold(t.Good, t.Spell(s.Heading))}, t.Wrap(lipgloss.NoColor{}, s.Text, width)...)
}

// Definition is a symbol or a term, and its meaning.
type Definition struct{ Term, Meaning string }
