package systemui

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// The widths of a number, of the marks after a row, and the usual one for a name.
const numberWidth, marksWidth, usualName = 10, 3, 24

// swatchWidth is what the square of an entry's colour takes, with its spaces.
const swatchWidth = 3

// truthFrom is the width from which the truth leaves room for the names.
const truthFrom = 32

// alwaysIn marks an entry of weight zero.
const alwaysIn = "+"

// List describes the list of the entries of x.
type List struct {
	Title string
	// Columns returns those that suit a width.
	Columns func(width int) []Numbers
	// Constant, which may be nil, is always in view, after the entries that are not zero. With it the
	// names get the room that they need, and not the usual.
	Constant *Constant
	// Note, which may be empty, goes into the caption.
	Note string
}

// Constant is a line of a list that is no entry of x. Its value goes in the first column.
type Constant struct{ Name, Value string }

// Numbers is a column of a list.
type Numbers struct {
	Head  string
	Width int
	// At writes the number for entry j, which has that rank by size.
	At func(rank, j int) string
}

func (n Numbers) cell(s string) string { return fmt.Sprintf("%*s", n.Width, s) }

// entries is how many fit the list at some height, under its heading.
func (l List) entries(height int) int {
	if l.Constant != nil {
		height--
	}
	return max(0, height-1)
}

// List returns that of a system. Its title counts the entries that are not zero, without the tiny
// ones that a splitting method leaves in their place.
func (v *Answer) List() List {
	p := v.Shown()
	title := "not zero: " + text.Count(p.NotZero) + " of " + text.Count(len(p.X))
	if p.NotZero < len(p.X) && p.X[p.ranked[p.NotZero]] != 0 {
		title = "clearly " + title
	}
	return List{Title: title, Columns: v.numberColumns}
}

func (v *Answer) numberColumns(width int) []Numbers {
	in, p := v.Instance, v.Shown()
	columns := []Numbers{{"value", numberWidth, func(_, j int) string { return text.Number(p.Original[j], 4) }}}
	if in.Subject.Scale() != nil {
		columns[0].Head = "per unit"
	}
	if in.Truth != nil && width >= truthFrom {
		truth := func(_, j int) string { return v.Muted(fmt.Sprintf("%*s", numberWidth, text.Number(in.Truth[j], 4))) }
		columns = append(columns, Numbers{"truth", numberWidth, truth})
	}
	return columns
}

// ListPane draws a list.
func (v *Answer) ListPane(list List) screen.Pane {
	caption := func(_, height int) string {
		var parts []string
		if more := v.Shown().NotZero - v.scrolled - list.entries(height); more > 0 {
			parts = append(parts, "↓ "+text.Count(more)+" more")
		}
		if list.Note != "" {
			parts = append(parts, list.Note)
		}
		if v.Instance.Input.Keep != nil {
			parts = append(parts, alwaysIn+" always in")
		}
		return v.Muted(strings.Join(parts, " · "))
	}
	draw := func(width, height int) string { return v.drawList(list, width, height) }
	return screen.Pane{Name: "coefficients", Title: list.Title, Draw: draw, SizedCaption: caption}
}

// drawList lists the entries of x in the user's units, those that matter most first.
func (v *Answer) drawList(list List, width, height int) string {
	in, p := v.Instance, v.Shown()
	columns := list.Columns(width)
	shown := p.ranked[min(v.scrolled, len(p.X)):min(len(p.X), v.scrolled+list.entries(height))]
	var head string
	for _, c := range columns {
		head += c.cell(c.Head)
	}
	names := usualName
	if list.Constant != nil {
		names = len(list.Constant.Name)
		for _, j := range slices.Concat(shown, p.ranked[:min(p.NotZero, mostPicked)]) {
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
	lines := []string{v.Muted("   " + theme.Line("column", names) + head)}
	for k, j := range shown {
		rank := v.scrolled + k
		entry := theme.Line(ansi.Truncate(text.Plain(in.ColumnName(j)), names, "…"), names)
		for _, c := range columns {
			entry += c.cell(c.At(rank, j))
		}
		line := "   " + v.Muted(entry)
		if rank < p.NotZero {
			line = theme.Paint(v.colour(j), " ■ ") + entry
		}
		line += theme.Line(v.marksOf(j), marksWidth)
		if longestBar >= ShortestBars && rank < p.NotZero {
			line += theme.Paint(v.colour(j), Bar(math.Abs(p.X[j]/p.X[p.ranked[0]]), longestBar))
		}
		lines = append(lines, line)
	}
	if c := list.Constant; c != nil {
		at := 1 + max(0, min(len(shown), p.NotZero-v.scrolled))
		lines = slices.Insert(lines, at, "   "+theme.Line(c.Name, names)+columns[0].cell(c.Value))
	}
	return theme.Stack(lines...)
}

func (v *Answer) marksOf(j int) string {
	marks := " "
	for _, strip := range v.Strips() {
		if _, found := slices.BinarySearch(strip.Indices, j); found {
			marks += theme.Paint(strip.Color, string(strip.Sign))
		}
	}
	if v.Instance.Penalty(j) == 0 {
		marks += theme.Paint(v.C.Theme.Good, alwaysIn)
	}
	return marks
}
