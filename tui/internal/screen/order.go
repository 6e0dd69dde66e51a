package screen

import (
	"image/color"
	"slices"

	"gapscope/tui/internal/theme"
)

// Order is the order in which indices first appear along a path. A column's place in it
// fixes its colour, so that it has the same one in every pane of every view.
type Order struct {
	// Indices only ever grows.
	Indices []int
}

// Add appends those of the indices that are new.
func (o *Order) Add(indices []int) {
	for _, i := range indices {
		if len(o.Indices) < mostOrdered && !slices.Contains(o.Indices, i) {
			o.Indices = append(o.Indices, i)
		}
	}
}

// mostOrdered is how many get a colour. More could not be told apart.
const mostOrdered = 64

// Color returns the colour of an index, or nil if it has none.
func (o Order) Color(t theme.Theme, i int) color.Color {
	if k := slices.Index(o.Indices, i); k >= 0 {
		return t.Series(k)
	}
	return nil
}
