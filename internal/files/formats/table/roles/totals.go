package roles

import (
	"iter"
	"math"
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/layout"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// A row of totals is found by its numbers, since its label may be any word in any column, or none.
const (
	// summedColumns is how many columns are added up. So many matches are no chance.
	summedColumns = 8
	// sumSlack is the share by which a total may differ from the sum of its rounded parts.
	sumSlack = 1e-3
	// manyParts make a sum that one row is most unlikely to equal by chance. With fewer than fewParts, or
	// fewSubtotalParts in each of several stretches, a match counts for nothing.
	manyParts        = 10
	fewParts         = 3
	fewSubtotalParts = 2
)

// tally adds up a column over some rows.
type tally struct {
	// extreme is the value of the greatest size.
	sum, extreme float64
	// parts counts the values that are not zero.
	parts int
}

// addRow adds the values of a row, of which NaN is none, to the tallies of their columns.
func addRow(tallies []tally, values []float64) {
	for k, v := range values {
		if t := &tallies[k]; math.Abs(v) > 0 {
			t.sum += v
			t.parts++
			if math.Abs(v) > math.Abs(t.extreme) {
				t.extreme = v
			}
		}
	}
}

// mayHoldTotal reports whether the extreme value is the sum of the rest. It may stand twice, above and below them.
func (t tally) mayHoldTotal() bool {
	slack := sumSlack * math.Abs(t.extreme)
	return t.parts > fewParts && (math.Abs(t.sum-2*t.extreme) <= slack || math.Abs(t.sum-3*t.extreme) <= slack)
}

// evidence is how a row compares with the tallies of others.
type evidence struct {
	// filled counts its numbers, and matches those that are the sum.
	filled, matches int
	// telling counts the matches that are larger than any of their parts, and strong those of them with many parts.
	telling, strong int
}

// compare weighs the values of a row as the totals of others, which must have at least so many parts.
func compare(values []float64, others []tally, leastParts int) (e evidence) {
	for k, v := range values {
		if math.IsNaN(v) {
			continue
		}
		e.filled++
		t := others[k]
		size, largest := math.Abs(v), math.Abs(t.extreme)
		if math.Abs(v-t.sum) > sumSlack*size {
			continue
		}
		e.matches++
		// The last of a series that doubles is the sum of the rest as well.
		doubles := t.parts >= manyParts && math.Abs(size-2*largest) <= sumSlack*size
		if size > largest && t.parts >= leastParts && !doubles {
			e.telling++
			if t.parts >= manyParts {
				e.strong++
			}
		}
	}
	return e
}

// totals looks for the rows of a sheet that sum up others.
type totals struct {
	*layout.Layout
	fields []sheet.Field
	values []float64
}

// dropTotals leaves out the subtotals, if there are any, and the row that is the sum of all others.
func (g sheetGrid) dropTotals(r *reading) {
	if r.AllRows {
		return
	}
	t := totals{Layout: g.Layout, fields: g.summed(r)}
	if len(t.fields) == 0 {
		return
	}
	t.values = make([]float64, len(t.fields))
	all, subtotals := t.tally()
	var lines []int32
	for _, i := range subtotals {
		lines = append(lines, g.Body[i].Line)
		r.dropRow(i)
	}
	if subtotals != nil {
		r.note("skipped %s, which sum up the rows above them", g.LineNames(lines...))
		all = t.tallyRows(r.rows)
	}
	for k, column := range all {
		if column.mayHoldTotal() && t.dropIfTotal(r, k, column.extreme) {
			return
		}
	}
}

// dropIfTotal drops the one or two rows with some value in the k-th summed column, if they sum up the others.
func (t *totals) dropIfTotal(r *reading, k int, value float64) bool {
	var suspects []int
	others := make([]tally, len(t.fields))
	for i := range r.rows {
		if values := t.read(i); values[k] == value {
			suspects = append(suspects, i)
		} else {
			addRow(others, values)
		}
	}
	if len(suspects) > 2 || slices.ContainsFunc(suspects, func(i int) bool { return !t.isTotal(i, others) }) {
		return false
	}
	for _, i := range suspects {
		r.note("skipped %s, which sums up the others", t.Describe(t.Body[i]))
		r.dropRow(i)
	}
	return true
}

// summed returns the first columns that hold numbers near the top, the target before all.
func (g sheetGrid) summed(r *reading) (fields []sheet.Field) {
	columns := slices.Clone(r.columns)
	if k := slices.IndexFunc(columns, func(c *column) bool { return strings.EqualFold(c.Name, r.Target) }); k > 0 {
		columns[0], columns[k] = columns[k], columns[0]
	}
	for _, c := range columns {
		if len(fields) == summedColumns {
			break
		}
		numbers := 0
		for _, row := range sheet.Top(g.Body) {
			if row.IsDecimal(c.j) || parse.FormOf(row.Text(c.j)) != parse.FormText {
				numbers++
			}
		}
		if !c.index && 2*numbers > len(sheet.Top(g.Body)) {
			fields = append(fields, sheet.Field{Column: int32(c.j), Mark: g.LikelyMark(c.j)})
		}
	}
	return fields
}

// read returns the numbers of row i, with NaN for any other cell. They last until the next call.
func (t *totals) read(i int) []float64 {
	r := t.Body[i]
	for k, f := range t.fields {
		if d := r.Decimal(int(f.Column)); d.Style.Suits(f.Mark) {
			t.values[k] = d.Value()
		} else if v, ok := parse.Quantity(r.Cell(int(f.Column)), f.Mark); ok {
			t.values[k] = v
		} else {
			t.values[k] = math.NaN()
		}
	}
	return t.values
}

// tally adds up all rows, and lists the subtotals: two or more rows that each sum up those since the one
// before, and leave no row over but a grand total.
func (t *totals) tally() (all []tally, subtotals []int) {
	all, stretch := make([]tally, len(t.fields)), make([]tally, len(t.fields))
	for i := range t.Body {
		values := t.read(i)
		e := compare(values, stretch, fewSubtotalParts)
		isSubtotal := e.telling > 0 && 2*e.matches > e.filled && (e.strong > 0 || t.standsOut(i))
		addRow(all, values)
		if isSubtotal {
			subtotals = append(subtotals, i)
			clear(stretch)
		} else {
			addRow(stretch, values)
		}
	}
	if len(subtotals) < 2 || subtotals[len(subtotals)-1] < len(t.Body)-2 {
		return all, nil
	}
	return all, subtotals
}

// totalWord matches a label like "North total" or "Subtotal".
var totalWord = input.LazyRegexp(`(?i)total|\bsum|gesamt|\ball\b`)

// standsOut reports whether a row below others looks like a total, as the third of 1, 2, 3 does not.
func (t *totals) standsOut(i int) bool {
	return t.Body[i].CountFilled() < t.Body[i-1].CountFilled() || t.Body[i].Has(totalWord().MatchString)
}

func (t *totals) tallyRows(rows iter.Seq[int]) []tally {
	all := make([]tally, len(t.fields))
	for i := range rows {
		addRow(all, t.read(i))
	}
	return all
}

// isTotal judges row i, given the tallies of the others. Some of its columns may hold an average, a year or a number of their own.
func (t *totals) isTotal(i int, others []tally) bool {
	e := compare(t.read(i), others, fewParts)
	// In a small table of nothing but numbers, such as x = 1, 2, 3, 6 and y = 2x, it takes a label or a gap too.
	hasText := t.Body[i].Len() < t.Width || t.Body[i].Has(func(cell string) bool { return !parse.IsNumber(cell) })
	switch {
	case e.strong > 1:
		return true
	case e.strong == 1 && 2*e.matches >= e.filled:
		return true
	}
	return e.telling > 1 && 2*e.matches > e.filled && hasText
}
