package pathview

import (
	"cmp"
	"image/color"
	"slices"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// longestName keeps one long column name from crowding out the others.
const longestName = 18

// side is the columns of A, which belong to x, or its rows, which belong to y.
type side struct {
	entries
	noun  string
	label func(int) string
	// own returns an index's colour, or nil if it has none; other is used then.
	own   func(int) color.Color
	other color.Color
	// zero is the word for one of weight zero, and bounded is set if a box holds them.
	weights weights
	zero    string
	bounded bool
}

func (v *view) columns() side {
	t := v.c.Theme
	return side{
		entries: v.path.x,
		noun:    "column",
		label:   v.instance.ColumnName,
		weights: v.penalty,
		zero:    "free",
		bounded: v.hasBox(),
		own:     func(j int) color.Color { return v.path.x.order.Color(t, j) },
		other:   t.Muted,
	}
}

// rows have the colours of the columns whose names they share. Other rows take the
// palette from its far end, to differ from the first columns.
func (v *view) rows() side {
	t, in := v.c.Theme, v.instance
	rows := side{
		entries: v.path.y,
		noun:    "row",
		label:   in.RowName,
		weights: v.widths,
		zero:    "equality",
		own:     v.columns().own,
		other:   t.Muted,
	}
	if len(in.RowNames) == 0 || !slices.Equal(in.RowNames, in.ColumnNames) {
		rows.own = func(i int) color.Color {
			if k := slices.Index(v.path.y.order.Indices, i); k >= 0 {
				return t.Series(theme.Colours - 1 - k%theme.Colours)
			}
			return nil
		}
	}
	return rows
}

func (s side) name(i int) string { return ansi.Truncate(text.Plain(s.label(i)), longestName, "…") }

func (s side) colour(i int) color.Color { return cmp.Or(s.own(i), s.other) }

func (s side) painted(i int) string {
	return theme.Paint(s.colour(i), s.name(i))
}

// clause says what some rows or columns do: one by its name, more by their number.
func (s side) clause(indices []int, one, many string) []string {
	switch len(indices) {
	case 0:
		return nil
	case 1:
		return []string{s.noun + " " + s.name(indices[0]) + " " + one}
	}
	return []string{text.Count(len(indices)) + " " + s.noun + "s " + many}
}

// number writes a figure as the view shows most of them.
func number(value float64) string { return text.Number(value, 4) }
