package table

import (
	"maps"
	"slices"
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
	c.census, c.Gaps = census{bare: r.kept}, 0
	others := map[string]int{}
	for i := range r.oddRows(c) {
		if cell := r.cell(i, c.j); isMissing(cell) {
			c.Gaps++
			c.bare--
		} else if form := formOf(cell); form != formBare {
			c.bare--
			if form != formText {
				others[form]++
			}
		}
	}
	c.fitting = c.bare
	for _, form := range slices.Sorted(maps.Keys(others)) {
		n := others[form]
		if form == formPercent {
			n += r.countZeros(c)
		} else if form != formTruth {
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
		if cell := r.cell(i, c.j); isZero(cell) && isNumber(cell) {
			zeros++
		}
	}
	return zeros
}

// fits reports whether the cell is a gap or a value in the given form. A bare number may
// be an amount, but among percentages only zero has one meaning.
func fits(cell, form string) bool {
	own := formOf(cell)
	return own == form || isMissing(cell) || own == formBare && form != formTruth && (form != formPercent || isZero(cell))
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
	if c.form == formTruth {
		return ""
	}
	return c.form
}

// manyValues is more than a scale of grades has, or a count whose last level is "10+".
const manyValues = 12

// isMistyped reports whether a column with text in it is meant as numbers: nearly all of
// it is numbers, and they have many different values.
func (r *reading) isMistyped(c *column) (bool, error) {
	if c.misfits == 0 || c.form == formTruth || !nearlyAll(c.fitting, c.fitting+c.misfits) && (c.misfits > 1 || c.fitting < 2) {
		return false, nil
	}
	found, err := r.codeCategory(c)
	return found == nil || found.values() > manyValues, err
}
