package roles

import (
	"fmt"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// readTimes numbers the times of the rows from the earliest, or returns nil if no order is asked for.
func (r *reading) readTimes() ([]int, error) {
	if r.Order == "" {
		return nil, nil
	}
	if err := input.CheckMemory(timeBytes*r.kept, r.kept, "rows"); err != nil {
		return nil, err
	}
	columns := r.withRole(data.Order)
	if len(columns) == 0 {
		times := make([]int, r.kept)
		for k := range times {
			times[k] = k
		}
		return times, nil
	}
	c := columns[0]
	if i := r.firstOdd(c, parse.IsMissing); i >= 0 {
		return nil, r.fault(i, c.j, "the time is missing; remove the row or fill it in")
	}
	if serials := r.serials(c); serials != nil {
		return ranks(serials), nil
	}
	r.count(c)
	if !c.isNumeric() {
		return r.readDates(c)
	}
	if err := r.findMarks(columns); err != nil {
		return nil, err
	}
	values, err := r.numbersOf(c)
	if err != nil {
		return nil, err
	}
	return ranks(values), nil
}

// timeBytes is the memory for a row's time, its sorted copy, and its rank in each order of day, month and year.
const timeBytes = 6 * input.NumberBytes

// serials returns the numbers that a workbook stores for a column of dates, whose format may hide
// their year. It returns nil for any other column.
func (r *reading) serials(c *column) (values []float64) {
	g, isSheet := r.grid.(sheetGrid)
	if !isSheet || c.dated == 0 {
		return nil
	}
	for i := range r.rows {
		v, isDate := g.Serials[sheet.Place{Line: g.Body[i].Line, Column: int32(g.Margin + c.j)}]
		if !isDate {
			return nil
		}
		values = append(values, v)
	}
	return values
}

// readDates tries each order of day, month and year. If they put the rows in different orders, that of the file decides.
func (r *reading) readDates(c *column) ([]int, error) {
	const advice = "write the times as numbers or as dates like 2024-01-31, or take the rows as they stand with --order " + data.RowOrder
	if i := r.first(c, func(cell string) bool { return !parse.IsDate(cell) }); i >= 0 {
		return nil, r.fault(i, c.j, "%s is not a date, and the column is not all numbers; %s", input.Quote(r.cell(i, c.j)), advice)
	}
	var orders []parse.DateOrder
	var candidates [][]int
	furthest := 0
	for _, order := range []parse.DateOrder{parse.DayFirst, parse.MonthFirst, parse.YearFirst} {
		moments, failed := r.moments(c, order)
		furthest = max(furthest, failed)
		times := ranks(moments)
		if moments != nil && !slices.ContainsFunc(candidates, func(other []int) bool { return slices.Equal(times, other) }) {
			orders = append(orders, order)
			candidates = append(candidates, times)
		}
	}
	switch len(candidates) {
	case 0:
		return nil, r.fault(furthest, c.j, "%s is no date of the kind above it; %s", input.Quote(r.cell(furthest, c.j)), advice)
	case 1:
		return candidates[0], nil
	}
	example := input.Quote(r.cell(slices.Index(r.dropped, false), c.j))
	if k := slices.IndexFunc(candidates, isMonotone); k >= 0 {
		r.note("read the dates in %s, such as %s, %s, since the rows are then in order", r.title(c.j), example, orders[k])
		return candidates[k], nil
	}
	return nil, fmt.Errorf("the dates in %s, such as %s, may be %s or %s; %s", r.title(c.j), example, orders[0], orders[1], advice)
}

// moments reads a column of dates, or returns nil and the row that cannot be read in this order.
func (r *reading) moments(c *column, order parse.DateOrder) (values []float64, failed int) {
	var last string
	var seconds float64
	for i := range r.rows {
		// Rows of one time mostly stand together.
		if cell := r.cell(i, c.j); cell != last {
			var ok bool
			last = cell
			seconds, ok = parse.Moment(cell, order)
			if !ok {
				return nil, i
			}
		}
		values = append(values, seconds)
	}
	return values, 0
}

// ranks numbers the different values from the least.
func ranks(values []float64) []int {
	sorted := slices.Compact(slices.Sorted(slices.Values(values)))
	numbers := make([]int, len(values))
	for i, v := range values {
		numbers[i], _ = slices.BinarySearch(sorted, v)
	}
	return numbers
}

func isMonotone(times []int) bool {
	return slices.IsSorted(times) || slices.IsSortedFunc(times, func(a, b int) int { return b - a })
}

// takesRowOrder reports whether the query asks for the file's own order, and no column has that name.
func takesRowOrder(query data.Query, f finder) bool {
	if !strings.EqualFold(query.Order, data.RowOrder) {
		return false
	}
	_, err := f.find(query.Order)
	return err != nil
}
