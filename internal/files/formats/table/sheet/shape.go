package sheet

import (
	"cmp"
	"slices"
	"strconv"

	"gapscope/internal/files/formats/table/parse"
)

// SampleRows is how many rows at the top of a table speak for all.
const SampleRows = 100

// Top returns the first few rows.
func Top(rows []Row) []Row { return rows[:min(len(rows), SampleRows)] }

// Shape is what the usual row with numbers looks like, near the top of a table.
type Shape struct {
	// Width is the number of columns.
	Width int
	// Numeric tells which columns mostly hold numbers.
	Numeric []bool
	// NumericCount counts them.
	NumericCount int
}

// Of very long rows, the shape is learnt from fewer: sampleCells cells, but at least leastSampled rows.
const (
	sampleCells  = 1 << 18
	leastSampled = 5
)

// ShapeOf learns the shape of the rows that have a value. It reports false if there are none.
func ShapeOf(rows []Row, want *Want) (s Shape, found bool) {
	var sample []Row
	rowsOfWidth := map[int]int{}
	cells := 0
	for _, r := range rows {
		if len(sample) == SampleRows || len(sample) >= leastSampled && cells > sampleCells {
			break
		}
		if !r.Has(want.IsValue) {
			continue
		}
		sample = append(sample, r)
		cells += r.Len()
		// The most frequent width wins, and of two such the greater.
		width := r.Width()
		rowsOfWidth[width]++
		if cmp.Or(rowsOfWidth[width]-rowsOfWidth[s.Width], width-s.Width) > 0 {
			s.Width = width
		}
	}
	if sample == nil {
		return s, false
	}
	numbers := make([]int, s.Width)
	for _, r := range sample {
		if r.Width() != s.Width {
			continue
		}
		for j := range numbers {
			if r.IsDecimal(j) || want.IsValue(r.Text(j)) {
				numbers[j]++
			}
		}
	}
	// At least the fullest column counts, however many gaps it has.
	enough := min((rowsOfWidth[s.Width]+1)/2, slices.Max(numbers))
	s.Numeric = make([]bool, s.Width)
	for j, n := range numbers {
		s.Numeric[j] = n >= enough
		if s.Numeric[j] {
			s.NumericCount++
		}
	}
	return s, true
}

// InNumeric counts the row's cells in numeric columns that pass a test.
func (s *Shape) InNumeric(r Row, test func(string) bool) int {
	n := 0
	for j := range min(r.Len(), len(s.Numeric)) {
		if s.Numeric[j] && test(r.Cell(j)) {
			n++
		}
	}
	return n
}

// NumbersRows reports whether column j numbers the rows, from 0 or from 1.
func NumbersRows(rows []Row, j int) bool {
	start := 0
	if rows[0].Cell(j) == "1" {
		start = 1
	}
	for i, r := range rows {
		if r.Cell(j) != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(rows) > 1
}

// StartWithDates reports whether most rows start with a digit, as with a date or
// a time. A mark in front of one of these comments the row out.
func StartWithDates(rows []Row) bool {
	dated := 0
	for _, r := range rows {
		if parse.StartsLikeNumber(r.Cell(0)) {
			dated++
		}
	}
	return 2*dated > len(rows)
}

// Merge returns the rows of both lists in the order of their lines.
func Merge(a, b []Row) []Row {
	all := slices.Concat(a, b)
	slices.SortFunc(all, func(a, b Row) int { return cmp.Compare(a.Line, b.Line) })
	return all
}
