// Package sheet holds the cells of a table, as a reader leaves them for the later steps.
//
// A usual number is kept as a [parse.Decimal] and any other cell as text, so each can be spelt as it was
// written. The cells of a file lie in one pool, which [Fill] overwrites with the matrix at the end.
package sheet

// Sheet is the cells of a table, before its header and its body are known.
type Sheet struct {
	Want Want
	Lines
	// Pool has the words of most cells of a file, in their order, or is nil.
	Pool []float64
	// Dated counts, for each column of a workbook, the cells that are shown as dates.
	Dated map[int]int
	// Serials has the numbers behind those, if they are wanted.
	Serials map[Place]float64
	// Separator is 0 in a workbook, and a space for any white space.
	Separator byte
	// Tab is the sheet's name in a workbook.
	Tab string
	// Margin counts the empty columns that were cut off on the left.
	Margin int
	Notes  []string
}

// Lines are the lines of a table, sorted by what they are.
type Lines struct {
	Rows []Row
	// Comments are split into cells too: one may be the header, or a row.
	Comments []Row
	// Marked are the comments with numbers whose mark may be the start of a row name, as in #1. They keep that mark.
	Marked []Row
	// MarkedText are the like without numbers.
	MarkedText []Row
	// Blanks are the numbers of the lines without a value.
	Blanks []int32
	// EmptyRows are those of them that have separators.
	EmptyRows []int32
}

// Place is that of a cell in a workbook.
type Place struct{ Line, Column int32 }

// IsWorkbook reports whether the cells come from a workbook, not from text.
func (s *Sheet) IsWorkbook() bool { return s.Separator == 0 }
