package text

import (
	"fmt"
	"strings"
)

// listedChoices is how many choices an error spells out.
const listedChoices = 12

// Unknown is the error for a name that is not among the choices. It suggests
// the nearest one, if any is near, and lists them.
func Unknown(what, name string, choices []string) error {
	list := strings.Join(choices[:min(len(choices), listedChoices)], ", ")
	if len(choices) > listedChoices {
		list += ", …"
	}
	hint := ";"
	if near := Nearest(name, choices); near != "" {
		hint = fmt.Sprintf("; did you mean %q?", near)
	}
	return fmt.Errorf("unknown %s %q%s the choices are %s", what, name, hint, Plain(list))
}

// Nearest returns the choice that name most likely misspells, or "".
func Nearest(name string, choices []string) string {
	typed := []rune(strings.ToLower(name))
	// A choice is near if it is one edit away, and one more for every four letters typed.
	best, least := "", 2+len(typed)/4
	for _, choice := range choices {
		known := strings.ToLower(choice)
		distance := edits(typed, []rune(known))
		if len(typed) > 2 && strings.HasPrefix(known, string(typed)) {
			distance = min(distance, 1)
		}
		if distance < least && distance < len(typed) {
			best, least = choice, distance
		}
	}
	return best
}

// edits counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func edits(a, b []rune) int {
	// Row i of the table has the distances from a[:i] to each prefix of b. Only the last three rows are kept.
	older := make([]int, len(b)+1)
	old := make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		spare := older
		older, old = old, row
		row = spare
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
