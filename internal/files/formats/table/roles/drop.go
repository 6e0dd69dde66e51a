package roles

import (
	"fmt"
	"math"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// drop leaves out the kept rows whose cell passes a test for gaps, and counts them.
func (r *reading) drop(c *column, test func(cell string) bool) (count int) {
	for i := range r.oddRows(c) {
		if test(r.cell(i, c.j)) {
			r.dropRow(i)
			count++
		}
	}
	return count
}

// dropWithoutTarget leaves out the rows without a target.
func (r *reading) dropWithoutTarget(c *column) error {
	isGap := parse.IsMissing
	r.count(c)
	if r.Classes || r.Either && c.misfits > c.fitting {
		c.keepsNA = r.isClassNA(c)
		isGap = c.lacksLevel
	}
	if c.keepsNA {
		r.note(`took "NA" as a class, since the target %s has only one other`, input.Quote(c.Name))
	}
	c.Gaps = r.drop(c, isGap)
	if r.kept == 0 {
		return fmt.Errorf("the target, %s, has no value in any row; pick another column", r.title(c.j))
	}
	if c.Gaps > 0 {
		r.note("left out %s without a value of the target %s", counted(c.Gaps, "row"), input.Quote(c.Name))
	}
	return nil
}

// dropWeightless leaves out the rows of weight 0. It returns a weight for every row of
// the grid, or nil if no column has them.
func (r *reading) dropWeightless() ([]float64, error) {
	columns := r.withRole(data.Weight)
	if len(columns) == 0 {
		return nil, nil
	}
	c := columns[0]
	r.count(c)
	if c.misfits > 0 {
		return nil, r.misfit(c, c.form, "give each row a weight of 0 or more")
	}
	if err := r.findMarks(columns); err != nil {
		return nil, err
	}
	if err := input.CheckMemory((1+sheet.Growth)*input.NumberBytes*len(r.dropped), len(r.dropped), "rows"); err != nil {
		return nil, err
	}
	weights := make([]float64, len(r.dropped))
	zeros := 0
	for i := range r.rows {
		w, err := r.number(i, c)
		switch {
		case err != nil:
			return nil, err
		case math.IsNaN(w):
			return nil, r.fault(i, c.j, "the weight is missing; fill it in, with 0 to leave the row out")
		case w < 0:
			return nil, r.fault(i, c.j, "the weight %s is negative; give each row a weight of 0 or more", input.Quote(r.cell(i, c.j)))
		case w == 0:
			r.dropRow(i)
			zeros++
		}
		weights[i] = w
	}
	c.Unit = c.unit()
	if r.kept == 0 {
		return nil, fmt.Errorf("every weight in %s is 0; pick another column of weights", r.title(c.j))
	}
	if zeros > 0 {
		r.note("left out %s of weight 0", counted(zeros, "row"))
	}
	return weights, nil
}

// withGaps returns the columns of numbers that have gaps.
func (r *reading) withGaps() []*column {
	return slices.DeleteFunc(r.withRole(data.Number), func(c *column) bool { return c.Gaps == 0 })
}

// dropGaps deals with the rows that have a gap in a column of numbers.
func (r *reading) dropGaps() error {
	columns := r.withGaps()
	if len(columns) == 0 {
		return nil
	}
	if r.Missing == data.KeepGaps {
		if !r.Prepare {
			r.note("filled %s with the column's mean", gapsIn(columns))
		}
		return nil
	}
	before := r.kept
	row, j := len(r.dropped), 0 // the place of the first gap
	for _, c := range columns {
		if i := r.firstOdd(c, parse.IsMissing); i >= 0 && i < row {
			row, j = i, c.j
		}
		r.drop(c, parse.IsMissing)
	}
	rows := counted(before-r.kept, "row")
	switch {
	case r.Missing == data.RefuseGaps:
		return r.fault(row, j, "%s; remove the row or fill it in, or let --missing drop leave out the %s with gaps, or %s fill them",
			sheet.NotNumber(r.cell(row, j)), rows, flagMean)
	case r.kept == 0:
		return fmt.Errorf("no row is complete, with %s; fill them with %s, or leave columns out with --exclude", gapsIn(columns), flagMean)
	}
	r.note("left out %s of %s, for %s; %s fills gaps instead", rows, text.Count(before), gapsIn(columns), flagMean)
	return nil
}
