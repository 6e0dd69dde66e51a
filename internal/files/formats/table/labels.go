package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// commentMarks are the characters that comment a line out.
const commentMarks = "#%/"

// spacedComment matches a comment mark, a space and a word, which is how editors
// comment out a row that has a name.
var spacedComment = regexp.MustCompile(`^(#+|//+)\s+\pL`)

// mayBeLabel reports whether a cell that starts like a comment could name a row,
// as #1, #ff0000, % fat and # of rooms do.
func mayBeLabel(cell string, separator byte) bool {
	if separator == ' ' {
		return strings.TrimLeft(cell, commentMarks) != ""
	}
	return !spacedComment.MatchString(cell) || strings.HasPrefix(cell, "# of ")
}

// restoreLabelled moves the comments that are whole rows of the table, with a
// mark at the start of their row name, back among the rows. It returns their lines.
func (s *Sheet) restoreLabelled() (lines []int32) {
	marked := s.labelledRows()
	if len(marked) == 0 {
		return nil
	}
	for _, r := range marked {
		lines = append(lines, r.line)
	}
	s.rows = merge(s.rows, marked)
	s.comments = slices.DeleteFunc(s.comments, func(r row) bool {
		_, restored := slices.BinarySearch(lines, r.line)
		return restored
	})
	return lines
}

// labelledRows returns the marked rows below the header that have every number
// of the table, provided that its first column holds names.
func (s *Sheet) labelledRows() []row {
	if len(s.marked) == 0 {
		return nil
	}
	header := s.headerLine()
	below := func(rows []row) []row {
		return slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.line < header || !hasNumber(r) })
	}
	plain, marked := below(s.rows), below(s.marked)
	shape := &layout{Sheet: &Sheet{lists: lists{rows: plain}, want: s.want}}
	if len(plain) == 0 {
		// Only the marked rows can tell the shape. Among them #1 is a name, and #1.5 is not.
		if header == 0 && len(s.rows) > 0 || slices.ContainsFunc(marked, startsWithMarkedValue) {
			return nil
		}
		shape.rows = marked
	}
	if !shape.survey() || shape.numeric[0] || startWithDates(plain) {
		return nil
	}
	widest := slices.MaxFunc(shape.rows, func(a, b row) int { return cmp.Compare(a.len(), b.len()) }).len()
	return slices.DeleteFunc(marked, func(r row) bool {
		return r.len() < shape.width || r.width() > widest || shape.inNumeric(r, shape.isValue) < shape.numerics
	})
}

// headerLine returns the line of the first row without numbers that stands right
// above a row of numbers and is as long, or 0. R leaves out the header's first cell.
func (s *Sheet) headerLine() int32 {
	top := merge(s.rows[:min(len(s.rows), sampleRows)], s.marked)
	for k := 1; k < len(top); k++ {
		names, numbers := top[k-1], top[k]
		extra := numbers.len() - names.len()
		if !hasNumber(names) && hasNumber(numbers) && (extra == 0 || extra == 1 && names.len() > 1) {
			return names.line
		}
	}
	return 0
}

func hasNumber(r row) bool { return r.has(isNumber) }

// startWithDates reports whether most rows start with a digit, as with a date or
// a time. A mark in front of one of these comments the row out.
func startWithDates(rows []row) bool {
	dated := 0
	for _, r := range rows {
		if startsLikeNumber(r.cell(0)) {
			dated++
		}
	}
	return 2*dated > len(rows)
}

// startsWithMarkedValue reports whether the mark is followed by a number with a
// space, a sign or a fraction.
func startsWithMarkedValue(r row) bool {
	rest := strings.TrimLeft(r.cell(0), commentMarks)
	return strings.ContainsAny(rest, " -.,") && isNumber(trim(rest))
}

// merge returns the rows of both lists in the order of their lines.
func merge(a, b []row) []row {
	all := slices.Concat(a, b)
	slices.SortFunc(all, func(a, b row) int { return cmp.Compare(a.line, b.line) })
	return all
}
