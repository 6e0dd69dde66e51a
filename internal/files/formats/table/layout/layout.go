// Package layout finds the table within a sheet: it tells the header and the body from titles, rows of
// units and footers, checks the length of each row, and settles each column's decimal mark.
package layout

import (
	"errors"
	"fmt"
	"slices"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// Layout is a sheet whose header and data rows are known.
type Layout struct {
	*sheet.Sheet
	// The width of its shape ends up as the number of columns, while numeric keeps the length of the usual row.
	sheet.Shape
	Body []sheet.Row
	// Header is nil if there is none. It has a cell for each column.
	Header *sheet.Row
	// commas tells which columns have one, once the body has been scanned.
	commas []bool
}

// FlagEncode is the flag that makes categories of text, for the messages that point to it.
const FlagEncode = "--categories encode"

var errNoRows = errors.New("there are no rows of data")

// Find finds the header and the body of a sheet, and notes the lines that it skips.
func Find(s *sheet.Sheet) (*Layout, error) {
	// Where columns go by position, an empty first one is a column of gaps.
	if !s.Want.ByPosition() || s.IsWorkbook() {
		cutMargin(s)
	}
	l := &Layout{Sheet: s}
	if err := l.findBody(); err != nil {
		return nil, err
	}
	footer := l.cutFooter()
	if s.Want.Layout != nil {
		if err := l.restoreBlankRows(footer); err != nil {
			return nil, err
		}
	}
	if len(l.Body) == 0 {
		return nil, fmt.Errorf("%w after %s", errNoRows, s.Describe(*l.Header))
	}
	if err := l.checkWidths(); err != nil {
		return nil, err
	}
	l.noteSkippedLines()
	return l, nil
}

// findBody divides the rows into titles, the header and the body.
func (l *Layout) findBody() error {
	if l.Want.Rich {
		if found, err := l.findHeaderByNames(); found {
			return err
		}
	}
	if usual, found := sheet.ShapeOf(l.Rows, &l.Want); found {
		l.Shape = usual
		return l.findHeader()
	}
	if len(l.Rows) == 0 {
		return errNoRows
	}
	if r := l.Rows[0]; len(l.Rows) == 1 && !r.Has(func(cell string) bool { return !parse.IsWord(cell) }) {
		return fmt.Errorf("%w after %s", errNoRows, l.Describe(r))
	}
	advice := "check that this is the right file"
	if l.Want.Named && !l.Want.Vector && !l.Want.Rich {
		advice += ", or add " + FlagEncode + " for a table of text"
	}
	last := l.Rows[min(len(l.Rows), sheet.SampleRows)-1]
	j := max(0, last.Index(parse.StartsLikeNumber))
	return l.Fault(last, j, "%s is not a number, and no row of numbers comes before it; %s", input.Quote(last.Cell(j)), advice)
}

// cutMargin removes the empty columns on the left. In a lone line of text they
// are missing values.
func cutMargin(s *sheet.Sheet) {
	if len(s.Rows) == 0 || len(s.Rows) == 1 && !s.IsWorkbook() {
		return
	}
	margin := s.Rows[0].Len()
	for _, r := range s.Rows {
		margin = min(margin, max(0, r.Index(isFilled)))
		if margin == 0 {
			return
		}
	}
	s.Note("skipped the empty columns before %s", s.ColumnName(margin))
	for k := range s.Rows {
		s.Rows[k].CutLeft(margin)
	}
	s.Margin = margin
}

func (l *Layout) isValue(cell string) bool { return l.Want.IsValue(cell) }

// checkWidths settles the number of columns, and refuses a row with more or fewer cells.
func (l *Layout) checkWidths() error {
	// Empty cells at the end may be left out, but not between runs of spaces.
	least := len(l.Numeric)
	if l.IsWorkbook() {
		least = 0
	}
	if l.Header != nil {
		l.Width = max(l.Width, l.Header.Width())
	} else if l.Want.ByPosition() {
		l.Width = max(l.Width, l.Body[0].Len())
	} else if first := l.Body[0]; len(l.Body) == 1 && first.Len() > l.Width+1 {
		l.Width = first.Len() - 1 // One separator may end a row; more leave gaps.
	} else if first.Len() > l.Width && !l.IsWorkbook() {
		l.Width++ // An empty last column, which is noted when it is left out.
	}
	// Without a header, the last columns may be empty in most rows.
	most := 0
	if l.Header == nil && l.Want.Named {
		most = l.Body[0].Len()
	}
	for _, r := range l.Body {
		width := r.Width()
		if width > max(l.Width, most) && !l.IsWorkbook() {
			return l.Fault(r, l.Width, "the row has %d cells where the others have %d; "+
				"look for a stray separator, and put text that contains one in quotes", width, l.Width)
		}
		l.Width = max(l.Width, width)
		if n := r.Len(); n < least {
			return l.Fault(r, n, "the row ends after %d of %d cells; remove the row or fill it in", n, least)
		}
	}
	return nil
}

// noteSkippedLines reports the lines among the data that may have been rows.
func (l *Layout) noteSkippedLines() {
	first, last := l.Body[0].Line, l.Body[len(l.Body)-1].Line
	if l.Header != nil {
		first = l.Header.Line
	}
	blanks := slices.DeleteFunc(l.Blanks, func(line int32) bool { return line < first || line > last })
	if len(blanks) > 0 {
		l.Note("skipped the blank %s", l.LineNames(blanks...))
	}
	var hidden []int32
	for _, r := range l.Comments {
		if r.Line != first && r.Width() == len(l.Numeric) && l.InNumeric(r, l.isValue) > 0 {
			hidden = append(hidden, r.Line)
		}
	}
	advice := ""
	if !l.Numeric[0] {
		advice = "; to keep a row, put its name in quotes"
	}
	if hidden != nil {
		l.Note("skipped the commented-out %s%s", l.LineNames(hidden...), advice)
	}
}
