package solutionview

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// The widths of a number, of the marks after a row, and the most for a name.
const numberWidth, marksWidth, widestName = 10, 3, 24

// truthFrom is the width from which the truth leaves room for the names.
const truthFrom = 32

// sparsity does not count the dust that a splitting method leaves in place of zeros.
func (v *view) sparsity() string {
	p := v.shown()
	words := "not zero: " + text.Count(p.notZero) + " of " + text.Count(len(p.X))
	if p.notZero < len(p.X) && p.X[p.ranked[p.notZero]] != 0 {
		return "clearly " + words
	}
	return words
}

func (v *view) tablePane() screen.Pane {
	return screen.Pane{Name: "coefficients", Title: v.sparsity(), Draw: v.table, SizedCaption: func(_, height int) string {
		if more := v.shown().notZero - v.scrolled - (height - 1); more > 0 {
			return v.muted("↓ " + text.Count(more) + " more")
		}
		return ""
	}}
}

// shortestBars is the least room that is worth a bar for each entry.
const shortestBars = 6

// table lists the entries of x in the user's units, those that matter most first.
func (v *view) table(width, height int) string {
	in, p := v.instance, v.shown()
	number := func(s string) string { return fmt.Sprintf("%*s", numberWidth, s) }
	head := number("value")
	if in.Subject.Scale() != nil {
		head = number("per unit")
	}
	withTruth := in.Truth != nil && width >= truthFrom
	if withTruth {
		head += number("truth")
	}
	names := max(1, min(widestName, width-3-len(head)-marksWidth))
	// What is left goes to a bar for the size of each entry.
	reach := width - 4 - names - len(head) - marksWidth
	if reach >= shortestBars && in.Subject.Scale() != nil {
		head += strings.Repeat(" ", marksWidth) + "effect"
	}
	lines := []string{v.muted("   " + theme.Line("column", names) + head)}
	for rank := v.scrolled; rank < min(len(p.X), v.scrolled+height-1); rank++ {
		j := p.ranked[rank]
		entry := theme.Line(text.Plain(in.ColumnName(j)), names) + number(text.Number(p.original[j], 4))
		line := "   " + v.muted(entry)
		if rank < p.notZero {
			line = theme.Paint(v.colour(j), " ■ ") + entry
		}
		if withTruth {
			line += v.muted(number(text.Number(in.Truth[j], 4)))
		}
		marks := " "
		for _, strip := range v.strips() {
			if _, found := slices.BinarySearch(strip.Indices, j); found {
				marks += theme.Paint(strip.Color, string(strip.Sign))
			}
		}
		if line += theme.Line(marks, marksWidth); reach >= shortestBars && rank < p.notZero {
			line += theme.Paint(v.colour(j), strings.Repeat("━", max(1, int(math.Abs(p.X[j]/p.X[p.ranked[0]])*float64(reach)))))
		}
		lines = append(lines, line)
	}
	return theme.Stack(lines...)
}
