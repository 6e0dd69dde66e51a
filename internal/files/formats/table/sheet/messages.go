package sheet

import (
	"fmt"
	"strconv"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
)

// Note tells the user of something that was assumed or left out.
func (s *Sheet) Note(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

// NoteRestored tells of lines that start like comments, but were read as rows.
func (s *Sheet) NoteRestored(lines []int32) {
	s.Note("read %s as data, taking the comment mark for part of a row name; to leave a row out, delete it", s.LineNames(lines...))
}

// LineNames names lines as the user's editor or spreadsheet does.
func (s *Sheet) LineNames(numbers ...int32) string {
	word := "line"
	if s.IsWorkbook() {
		word = "row"
	}
	if len(numbers) > 1 {
		word += "s"
	}
	return word + " " + input.ListOf(len(numbers), func(k int) string { return strconv.Itoa(int(numbers[k])) })
}

// ColumnName names a column as the user's editor or spreadsheet does.
func (s *Sheet) ColumnName(j int) string {
	const lastLettered = 1 << 14 // XFD
	number := s.Margin + j + 1
	if !s.IsWorkbook() || number > lastLettered {
		return "column " + strconv.Itoa(number)
	}
	letters := ""
	for ; number > 0; number = (number - 1) / 26 {
		letters = string(rune('A'+(number-1)%26)) + letters
	}
	return "column " + letters
}

// Fault is an error at a cell.
func (s *Sheet) Fault(r Row, j int, format string, args ...any) error {
	place := s.LineNames(r.Line) + ", " + s.ColumnName(j)
	if s.IsWorkbook() {
		place = "sheet " + input.Quote(s.Tab) + ", " + place
	}
	return input.At(place, fmt.Errorf(format, args...))
}

// Describe names a row and quotes its start.
func (s *Sheet) Describe(r Row) string {
	glue := ", "
	if s.Separator == ' ' {
		glue = " "
	}
	return fmt.Sprintf("%s (%s)", s.LineNames(r.Line), input.Quote(strings.Join(r.Filled(), glue)))
}

// NotNumber says what is wrong with a cell.
func NotNumber(cell string) string {
	switch {
	case cell == "":
		return "the cell is empty"
	case parse.IsInfinite(cell):
		return input.Quote(cell) + " is not a finite number"
	}
	return input.Quote(cell) + " is not a number"
}
