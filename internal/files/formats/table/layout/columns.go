package layout

import (
	"fmt"
	"regexp"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// indexName matches what pandas and R call a column of row names after reading
// it back.
var indexName = regexp.MustCompile(`^(Unnamed: 0(\.\d+)*|\.\.\.1|[Rr]ow\.?names)$`)

// Names returns a name for every column.
func (l *Layout) Names() []string {
	names := sheet.NumberedNames(l.Width)
	for j := range names {
		if l.Header != nil && l.Header.Cell(j) != "" {
			names[j] = sheet.Name(l.Header.Cell(j))
		}
	}
	return names
}

// Title names a column in a note.
func (l *Layout) Title(j int) string {
	if l.Header != nil && l.Header.Cell(j) != "" {
		return fmt.Sprintf("%s (%s)", l.ColumnName(j), input.Quote(l.Header.Cell(j)))
	}
	return l.ColumnName(j)
}

// IsIndex reports whether the header marks column j as row names.
func (l *Layout) IsIndex(j int) bool {
	if l.Header == nil || l.Width < 2 {
		return false
	}
	return j == 0 && l.Header.Cell(0) == "" || indexName.MatchString(l.Header.Cell(j))
}

// BadCell is the error for a cell that should be a number.
func (l *Layout) BadCell(r sheet.Row, j int) error {
	cell := r.Cell(j)
	advice := "remove the row or fill it in"
	switch {
	case parse.IsMissing(cell), parse.IsInfinite(cell):
	case parse.IsNumber(cell), l.Want.Rich:
		return l.Fault(r, j, "%s has another decimal mark than the rest of its column; use one mark throughout", input.Quote(cell))
	case l.Header == nil && r.Line == l.Body[0].Line && len(l.Body) > 1:
		advice = "correct it or, if this row is the header, give every column a name that is not a number"
	}
	return l.Fault(r, j, "%s; %s", sheet.NotNumber(cell), advice)
}
