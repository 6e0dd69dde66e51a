package roles

import (
	"maps"
	"slices"

	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// census says what the kept cells of a column hold.
type census struct {
	// form is the one that most values have, and fitting counts those.
	form    string
	fitting int
	// misfits counts the other values, and bare the numbers without a unit.
	misfits, bare int
}

// count takes the column's census, and counts its gaps.
func (r *reading) count(c *column) {
	c.census = census{bare: r.kept}
	c.Gaps = 0
	others := map[string]int{}
	for i := range r.oddRows(c) {
		if cell := r.cell(i, c.j); parse.IsMissing(cell) {
			c.Gaps++
			c.bare--
		} else if form := parse.FormOf(cell); form != parse.FormBare {
			c.bare--
			if form != parse.FormText {
				others[form]++
			}
		}
	}
	c.fitting = c.bare
	for _, form := range slices.Sorted(maps.Keys(others)) {
		n := others[form]
		if form == parse.FormPercent {
			n += r.countZeros(c)
		} else if form != parse.FormTruth {
			n += c.bare
		}
		if n > c.fitting {
			c.form, c.fitting = form, n
		}
	}
	c.misfits = r.kept - c.Gaps - c.fitting
}

func (r *reading) countZeros(c *column) (zeros int) {
	for i := range r.rows {
		if cell := r.cell(i, c.j); isZero(cell) && parse.IsNumber(cell) {
			zeros++
		}
	}
	return zeros
}

// fits reports whether the cell is a gap or a value in the given form. A bare number may
// be an amount, but among percentages only zero has one meaning.
func fits(cell, form string) bool {
	own := parse.FormOf(cell)
	switch {
	case own == form, parse.IsMissing(cell):
		return true
	case own != parse.FormBare, form == parse.FormTruth:
		return false
	}
	return form != parse.FormPercent || isZero(cell)
}

func isZero(cell string) bool {
	for _, digit := range []byte(cell) {
		if digit != '0' && digit != '.' && digit != ',' {
			return false
		}
	}
	return true
}

func (c census) isNumeric() bool { return c.fitting > 0 && c.misfits == 0 }

// unit returns the form if it is a unit.
func (c census) unit() string {
	if c.form == parse.FormTruth {
		return ""
	}
	return c.form
}

// manyValues is more than a scale of grades has, or a count whose last level is "10+".
const manyValues = 12

// isMistyped reports whether a column with text in it is meant as numbers: nearly all of
// it is numbers, and they have many different values.
func (r *reading) isMistyped(c *column) (bool, error) {
	hasLoneMisfit := c.misfits == 1 && c.fitting >= 2
	isNearlyNumeric := hasLoneMisfit || nearlyAll(c.fitting, c.fitting+c.misfits)
	if c.misfits == 0 || c.form == parse.FormTruth || !isNearlyNumeric {
		return false, nil
	}
	found, err := r.codeCategory(c)
	return found == nil || found.values() > manyValues, err
}

// holdsDates reports whether most of a column's values are dates or times. In text, the
// first few speak for all.
func (r *reading) holdsDates(c *column) bool {
	if 2*c.dated > r.kept-c.Gaps {
		return true
	}
	dates, seen := 0, 0
	for i := range r.rows {
		cell := r.cell(i, c.j)
		if parse.IsMissing(cell) || cell == "NaT" {
			continue
		}
		if parse.IsDate(cell) {
			dates++
		}
		seen++
		if seen == sheet.SampleRows {
			break
		}
	}
	return 2*dates > seen
}
