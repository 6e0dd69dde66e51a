package delimited

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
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
func restoreLabelled(s *sheet.Sheet) (lines []int32) {
	marked := labelledRows(s)
	if len(marked) == 0 {
		return nil
	}
	for _, r := range marked {
		lines = append(lines, r.Line)
	}
	s.Rows = sheet.Merge(s.Rows, marked)
	s.Comments = slices.DeleteFunc(s.Comments, func(r sheet.Row) bool {
		_, restored := slices.BinarySearch(lines, r.Line)
		return restored
	})
	return lines
}

// labelledRows returns the marked rows below the header that have every number
// of the table, provided that its first column holds names.
func labelledRows(s *sheet.Sheet) []sheet.Row {
	if len(s.Marked) == 0 {
		return nil
	}
	header := headerLine(s)
	below := func(rows []sheet.Row) []sheet.Row {
		return slices.DeleteFunc(slices.Clone(rows), func(r sheet.Row) bool { return r.Line < header || !r.HasNumber() })
	}
	plain, marked := below(s.Rows), below(s.Marked)
	examples := plain
	if len(plain) == 0 {
		// Only the marked rows can tell the shape. Among them #1 is a name, and #1.5 is not.
		if header == 0 && len(s.Rows) > 0 || slices.ContainsFunc(marked, startsWithMarkedValue) {
			return nil
		}
		examples = marked
	}
	usual, found := sheet.ShapeOf(examples, &s.Want)
	if !found || usual.Numeric[0] || sheet.StartWithDates(plain) {
		return nil
	}
	widest := slices.MaxFunc(examples, func(a, b sheet.Row) int { return cmp.Compare(a.Len(), b.Len()) }).Len()
	return slices.DeleteFunc(marked, func(r sheet.Row) bool {
		return r.Len() < usual.Width || r.Width() > widest || usual.InNumeric(r, s.Want.IsValue) < usual.NumericCount
	})
}

// headerLine returns the line of the first row without numbers that stands right
// above a row of numbers and is as long, or 0. R leaves out the header's first cell.
func headerLine(s *sheet.Sheet) int32 {
	rows := sheet.Merge(sheet.Top(s.Rows), s.Marked)
	for k := 1; k < len(rows); k++ {
		names, numbers := rows[k-1], rows[k]
		extra := numbers.Len() - names.Len()
		isAsLong := extra == 0 || extra == 1 && names.Len() > 1
		if isAsLong && !names.HasNumber() && numbers.HasNumber() {
			return names.Line
		}
	}
	return 0
}

// startsWithMarkedValue reports whether the mark is followed by a number with a
// space, a sign or a fraction.
func startsWithMarkedValue(r sheet.Row) bool {
	rest := strings.TrimLeft(r.Cell(0), commentMarks)
	return strings.ContainsAny(rest, " -.,") && parse.IsNumber(parse.Trim(rest))
}

// comment splits a line with its mark and without. It need not be well-formed, and then
// it is no row or header.
func (p *splitter) comment(dst *portion, whole string) error {
	if len(whole) > input.BlockSize {
		cells := measure(whole, p.separator).cells
		if err := input.CheckMemory(2*sheet.Growth*(len(whole)+cells*sheet.CellBytes), cells, "cells"); err != nil {
			return err
		}
	}
	if dst.commentCells == nil {
		dst.commentCells = new(sheet.Store)
	}
	asRow := splitter{rest: whole, line: p.line, separator: p.separator, store: dst.commentCells}
	if r, err := asRow.row(); err == nil && mayBeLabel(r.Cell(0), p.separator) {
		r.AfterBlank = dst.blankPending
		if r.HasNumber() {
			dst.Marked = append(dst.Marked, r)
		} else {
			dst.MarkedText = append(dst.MarkedText, r)
		}
	}
	asRow.rest = parse.Trim(whole)
	if p.separator == ' ' || asRow.rest[0] == '#' {
		asRow.rest = strings.TrimLeft(asRow.rest, commentMarks)
	}
	if r, err := asRow.row(); err == nil {
		dst.Comments = append(dst.Comments, r)
	}
	return nil
}

func isComment(line string) bool {
	if line == "" || parse.IsSheetError(line) {
		return false
	}
	return line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "```")
}
