package table

import (
	"math"
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
)

// restoreMarkedHeader brings back a header whose first name starts like a comment, as
// "% fat" does.
func (l *layout) restoreMarkedHeader() {
	anchors := l.want.anchors()
	for _, r := range top(l.worded) {
		if anchors[strings.ToLower(name(r.cell(0)))] && (len(l.rows) == 0 || r.line < l.rows[0].line) {
			l.rows = merge(l.rows, []row{r})
			return
		}
	}
}

// restoreMarkedRows brings back the rows that [Sheet.restoreLabelled] passes over because
// they lack numbers.
func (l *layout) restoreMarkedRows() error {
	if l.header == nil || l.numeric[0] || len(l.marked)+len(l.worded) == 0 || startWithDates(l.body) {
		return nil
	}
	commented := map[int32]bool{}
	for _, r := range l.comments {
		commented[r.line] = true
	}
	var lines []int32
	rows := slices.DeleteFunc(merge(l.marked, l.worded), func(r row) bool {
		isText := func(cell string) bool { return !isMissing(cell) && !l.isValue(cell) }
		return r.line <= l.header.line || !commented[r.line] || r.len() != l.header.len() || l.inNumeric(r, isText) > 0
	})
	if len(rows) == 0 {
		return nil
	}
	for _, r := range rows {
		lines, commented[r.line] = append(lines, r.line), false
	}
	l.comments = slices.DeleteFunc(l.comments, func(r row) bool { return !commented[r.line] })
	l.noteRestored(lines)
	return l.addRows(rows)
}

// restoreBlankRows makes a row of each line that has separators and no values, so that
// every row gets a prediction. In a workbook and in a single column such a row is just
// blank, and counts if data follow it.
func (l *layout) restoreBlankRows(footer int32) error {
	if l.header == nil && len(l.body) == 0 {
		return nil
	}
	first, last, lines := int32(0), footer, l.hollow
	if l.header != nil {
		first = l.header.line
	} else if l.body[0].line != l.rows[0].line || l.isWorkbook() {
		first = l.body[0].line
	}
	if isBare := l.isWorkbook() || l.width == 1 && (l.header == nil || l.header.len() == 1); isBare || footer < math.MaxInt32 {
		last = first
		if len(l.body) > 0 {
			last = l.body[len(l.body)-1].line
		}
		if isBare {
			lines = l.blanks
		}
	}
	var rows []row
	empty, restored := newRow(make([]string, len(l.numeric)), 0), map[int32]bool{}
	for _, line := range lines {
		if line > first && line < last {
			empty.line = line
			rows, restored[line] = append(rows, empty), true
		}
	}
	l.blanks = slices.DeleteFunc(l.blanks, func(line int32) bool { return restored[line] })
	return l.addRows(rows)
}

func (l *layout) addRows(rows []row) error {
	if len(rows) == 0 {
		return nil
	}
	n := len(l.body) + len(rows)
	if err := input.CheckMemory(rowBytes*n, n, "rows"); err != nil {
		return err
	}
	l.body = merge(l.body, rows)
	return nil
}
