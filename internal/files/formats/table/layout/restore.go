package layout

import (
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// restoreMarkedHeader brings back a header whose first name starts like a comment, as
// "% fat" does.
func (l *Layout) restoreMarkedHeader() {
	required := requiredNames(l.Want)
	for _, r := range sheet.Top(l.MarkedText) {
		comesFirst := len(l.Rows) == 0 || r.Line < l.Rows[0].Line
		if comesFirst && required[strings.ToLower(sheet.Name(r.Cell(0)))] {
			l.Rows = sheet.Merge(l.Rows, []sheet.Row{r})
			return
		}
	}
}

// restoreMarkedRows brings back the rows whose name starts like a comment, and that the splitter
// left among the comments because they lack numbers.
func (l *Layout) restoreMarkedRows() error {
	if l.Header == nil || l.Numeric[0] || len(l.Marked)+len(l.MarkedText) == 0 || sheet.StartWithDates(l.Body) {
		return nil
	}
	commented := map[int32]bool{}
	for _, r := range l.Comments {
		commented[r.Line] = true
	}
	var lines []int32
	rows := slices.DeleteFunc(sheet.Merge(l.Marked, l.MarkedText), func(r sheet.Row) bool {
		isText := func(cell string) bool { return !parse.IsMissing(cell) && !l.isValue(cell) }
		return r.Line <= l.Header.Line || !commented[r.Line] || r.Len() != l.Header.Len() || l.InNumeric(r, isText) > 0
	})
	if len(rows) == 0 {
		return nil
	}
	for _, r := range rows {
		lines = append(lines, r.Line)
		commented[r.Line] = false
	}
	l.Comments = slices.DeleteFunc(l.Comments, func(r sheet.Row) bool { return !commented[r.Line] })
	l.NoteRestored(lines)
	return l.addRows(rows)
}

// restoreBlankRows makes a row of each line that has separators and no values, so that
// every row gets a prediction. In a workbook and in a single column such a row is just
// blank, and counts if data follow it.
func (l *Layout) restoreBlankRows(footer int32) error {
	if l.Header == nil && len(l.Body) == 0 {
		return nil
	}
	// Only the lines between first and last count.
	first, last := int32(0), footer
	if l.Header != nil {
		first = l.Header.Line
	} else if l.Body[0].Line != l.Rows[0].Line || l.IsWorkbook() {
		first = l.Body[0].Line
	}
	isOneColumn := l.Width == 1 && (l.Header == nil || l.Header.Len() == 1)
	lacksSeparators := l.IsWorkbook() || isOneColumn
	lines := l.EmptyRows
	if lacksSeparators {
		lines = l.Blanks
	}
	if lacksSeparators || footer != noFooter {
		last = first
		if len(l.Body) > 0 {
			last = l.Body[len(l.Body)-1].Line
		}
	}
	var rows []sheet.Row
	empty := sheet.NewRow(make([]string, len(l.Numeric)), 0)
	restored := map[int32]bool{}
	for _, line := range lines {
		if line > first && line < last {
			empty.Line = line
			rows = append(rows, empty)
			restored[line] = true
		}
	}
	l.Blanks = slices.DeleteFunc(l.Blanks, func(line int32) bool { return restored[line] })
	return l.addRows(rows)
}

func (l *Layout) addRows(rows []sheet.Row) error {
	if len(rows) == 0 {
		return nil
	}
	n := len(l.Body) + len(rows)
	if err := input.CheckMemory(sheet.RowBytes*n, n, "rows"); err != nil {
		return err
	}
	l.Body = sheet.Merge(l.Body, rows)
	return nil
}
