package sheet

import (
	"math"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/table/parse"
)

// Want says what the table is read for, which settles some doubtful layouts.
type Want struct {
	// Vector expects one row or one column; Infinite allows ±inf in it.
	Vector, Infinite bool
	// Named expects columns with names, of which Target is one.
	Named  bool
	Target string
	// Rich takes text for data too: categories, truth values, percentages and amounts.
	Rich bool
	// Truths spells a workbook's truth values as TRUE and FALSE, which are otherwise 1 and 0.
	Truths bool
	// Serials keeps the numbers behind a workbook's dates.
	Serials bool
	// Layout, if not nil, lists the columns that a fitted model needs. Every row then counts.
	Layout []data.Use
}

// IsValue reports whether the cell is a number, in a form that is wanted.
func (w *Want) IsValue(cell string) bool {
	return parse.IsNumber(cell) || w.Infinite && parse.IsInfinite(cell) || w.Rich && parse.IsQuantity(cell)
}

// ByPosition reports whether the columns that a model needs come from a table without a header.
func (w *Want) ByPosition() bool {
	hasName := func(use data.Use) bool {
		return !strings.HasPrefix(use.Name, UnnamedPrefix) || Position(use.Name, math.MaxInt) < 0
	}
	return len(w.Layout) > 0 && !slices.ContainsFunc(w.Layout, hasName)
}
