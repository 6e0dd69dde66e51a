package solutionview

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// The widths of a number, of the marks after a row, and the usual one for a name.
const numberWidth, marksWidth, usualName = 10, 3, 24

// The widths of a model's two columns of numbers.
const coefficientWidth, effectWidth = 12, 15

// swatchWidth is what the square of an entry's colour takes, with its spaces.
const swatchWidth = 3

// The widths from which the truth, and a model's effects, leave room for the names.
const truthFrom, effectsFrom = 32, 60

// alwaysIn marks an entry of weight zero.
const alwaysIn = "+"

// sparsity counts the entries that are not zero, without the tiny ones that a splitting method leaves in their place.
func (v *view) sparsity() string {
	p := v.shown()
	counts := text.Count(p.notZero) + " of " + text.Count(len(p.X))
	switch {
	case v.showsModel() && p.notZero == 0:
		return "the model is a constant"
	case v.showsModel():
		return "the model uses " + counts + " features"
	case p.notZero < len(p.X) && p.X[p.ranked[p.notZero]] != 0:
		return "clearly not zero: " + counts
	}
	return "not zero: " + counts
}

// listed is how many entries fit a table of some height. A model's intercept takes a line.
func (v *view) listed(height int) int {
	if v.showsModel() {
		height--
	}
	return max(0, height-1)
}

func (v *view) tablePane() screen.Pane {
	return screen.Pane{Name: "coefficients", Title: v.sparsity(), Draw: v.table, SizedCaption: func(_, height int) string {
		var parts []string
		if more := v.shown().notZero - v.scrolled - v.listed(height); more > 0 {
			parts = append(parts, "↓ "+text.Count(more)+" more")
		}
		if table := v.instance.Table(); table != nil && table.Labels != nil {
			parts = append(parts, "a score above 0 is "+text.Plain(table.Labels[1]))
		}
		if v.instance.Input.Keep != nil {
			parts = append(parts, alwaysIn+" always in")
		}
		return v.muted(strings.Join(parts, " · "))
	}}
}

// shortestBars is the least room that is worth a bar for each entry.
const shortestBars = 4

// bar is a share of the longest bar, and at least one cell.
func bar(share float64, longest int) string {
	return strings.Repeat("━", max(1, int(share*float64(longest))))
}

// numbers is a column of the table.
type numbers struct {
	head  string
	width int
	// at writes the number for entry j, which has that rank by size.
	at func(rank, j int) string
}

func (n numbers) cell(s string) string { return fmt.Sprintf("%*s", n.width, s) }

func (v *view) numberColumns(width int) []numbers {
	in, p := v.instance, v.shown()
	if v.showsModel() {
		columns := []numbers{{"coefficient", coefficientWidth, func(_, j int) string { return text.Figure(p.original[j], 4) }}}
		if width < effectsFrom {
			return columns
		}
		return append(columns, numbers{"per std. dev.", effectWidth, func(rank, _ int) string {
			if rank >= len(p.effects) {
				return ""
			}
			return text.Figure(p.effects[rank], 3)
		}})
	}
	columns := []numbers{{"value", numberWidth, func(_, j int) string { return text.Number(p.original[j], 4) }}}
	if in.Subject.Scale() != nil {
		columns[0].head = "per unit"
	}
	if in.Truth != nil && width >= truthFrom {
		truth := func(_, j int) string { return v.muted(fmt.Sprintf("%*s", numberWidth, text.Number(in.Truth[j], 4))) }
		columns = append(columns, numbers{"truth", numberWidth, truth})
	}
	return columns
}

// table lists the entries of x in the user's units, those that matter most first.
func (v *view) table(width, height int) string {
	in, p := v.instance, v.shown()
	columns := v.numberColumns(width)
	shown := p.ranked[min(v.scrolled, len(p.X)):min(len(p.X), v.scrolled+v.listed(height))]
	var head string
	for _, c := range columns {
		head += c.cell(c.head)
	}
	names := usualName
	if v.showsModel() {
		names = len(interceptName)
		for _, j := range slices.Concat(shown, p.ranked[:min(p.notZero, mostPicked)]) {
			names = max(names, ansi.StringWidth(text.Plain(in.ColumnName(j))))
		}
	}
	room := width - swatchWidth - len(head) - marksWidth
	names = max(1, min(names, room))
	// What is left goes to a bar for the size of each entry.
	longestBar := room - names - 1
	if longestBar+1 >= len("effect") && in.Subject.Scale() != nil {
		head += strings.Repeat(" ", marksWidth) + "effect"
	}
	lines := []string{v.muted("   " + theme.Line("column", names) + head)}
	for k, j := range shown {
		rank := v.scrolled + k
		entry := theme.Line(ansi.Truncate(text.Plain(in.ColumnName(j)), names, "…"), names)
		for _, c := range columns {
			entry += c.cell(c.at(rank, j))
		}
		line := "   " + v.muted(entry)
		if rank < p.notZero {
			line = theme.Paint(v.colour(j), " ■ ") + entry
		}
		line += theme.Line(v.marksOf(j), marksWidth)
		if longestBar >= shortestBars && rank < p.notZero {
			line += theme.Paint(v.colour(j), bar(math.Abs(p.X[j]/p.X[p.ranked[0]]), longestBar))
		}
		lines = append(lines, line)
	}
	intercept := slices.IndexFunc(p.figures, func(f job.Figure) bool { return f.Key == "intercept" })
	if intercept >= 0 && v.showsModel() {
		// The intercept comes after what the model uses, and is always in view.
		at := 1 + max(0, min(len(shown), p.notZero-v.scrolled))
		value := columns[0].cell(text.Figure(p.figures[intercept].Value, 4))
		lines = slices.Insert(lines, at, "   "+theme.Line(interceptName, names)+value)
	}
	return theme.Stack(lines...)
}

const interceptName = "(intercept)"

func (v *view) marksOf(j int) string {
	marks := " "
	for _, strip := range v.strips() {
		if _, found := slices.BinarySearch(strip.Indices, j); found {
			marks += theme.Paint(strip.Color, string(strip.Sign))
		}
	}
	if v.instance.Penalty(j) == 0 {
		marks += theme.Paint(v.c.Theme.Good, alwaysIn)
	}
	return marks
}
