// Package delimited splits text into the cells of a sheet. It finds the separator, follows quotes
// across lines, and sets comments and blank lines apart from the rows.
//
// A file is read twice: once to count its cells, and once to split its blocks side by side into one pool.
// A block that turns out to start within quotes is split again, and blocks are joined in the file's order.
package delimited

import (
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/sheet"
)

// Hints is what the later steps of reading a table know, and splitting can use.
type Hints struct {
	// FindHeader returns the row that has the names which the sheet is read for, or −1.
	FindHeader func(*sheet.Sheet) int
	// MostLevels is the most levels that a category may have.
	MostLevels int
}

// Read reads a text to its end, and splits it.
func Read(text *input.TextReader, want sheet.Want, hints Hints) (*sheet.Sheet, error) {
	separator, declared := declaredSeparator(text)
	if !declared {
		separator = findSeparator(text, want, hints.FindHeader)
	}
	if !want.Rich {
		hints.MostLevels = 0
	}
	s, err := load(text, separator, hints.MostLevels)
	if err != nil {
		return nil, err
	}
	s.Want = want
	s.Notes = text.Notes()
	if s.Marked != nil { // Restoring them copies the list of rows twice.
		need := 2 * sheet.RowBytes * (len(s.Rows) + 2*len(s.Marked))
		if err := input.CheckMemory(need, len(s.Rows)+len(s.Marked), "rows"); err != nil {
			return nil, err
		}
	}
	if lines := restoreLabelled(s); lines != nil {
		s.NoteRestored(lines)
	}
	if separator == ',' && !needsSeveralColumns(want) {
		err = joinDecimals(s)
	}
	return s, err
}
