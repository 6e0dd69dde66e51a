package dialog

import (
	"slices"
	"strings"
)

// Choice is a row of a prompt's list.
type Choice struct {
	Label, Note string
	// Take is called once the prompt has closed.
	Take func()
	// Completed is what tab makes of the typed text, if anything.
	Completed string
}

// filter returns the choices that hold every typed word: first one that is exactly what
// was typed, then those that hold the words in their label, then those that need their note.
func filter(all []Choice, typed string) []Choice {
	words := strings.Fields(strings.ToLower(typed))
	holdsWords := func(s string) bool {
		s = strings.ToLower(s)
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(s, word) })
	}
	var exact, byLabel, byNote []Choice
	for _, c := range all {
		switch {
		case c.Label == typed:
			exact = append(exact, c)
		case holdsWords(c.Label):
			byLabel = append(byLabel, c)
		case holdsWords(c.Label + " " + c.Note):
			byNote = append(byNote, c)
		}
	}
	return slices.Concat(exact, byLabel, byNote)
}
