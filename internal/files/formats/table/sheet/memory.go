package sheet

import (
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/internal/files/formats/input"
)

// The memory that the parts of a table take, in bytes.
const (
	RowBytes = 24
	// CellBytes is a word and a style. A cell that is no decimal has its text besides.
	CellBytes = input.NumberBytes + 2
	// StoreBytes is a store without its cells.
	StoreBytes = 112
	// NameBytes is a string's header and a short text of its own.
	NameBytes = 32
	// Growth is how many times its final size a list takes while it is appended to.
	Growth = 3
)

// TooManyCells is the error for a table that is over a limit.
func TooManyCells(limit int) error {
	return fmt.Errorf("the table is over the limit of %s cells; save it as a .npy file", text.Count(limit))
}
