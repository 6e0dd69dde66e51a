package roles

import (
	"cmp"
	"math"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/layout"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// The reasons to leave a column out.
const (
	reasonExcluded = "excluded"
	reasonRowNames = "row names"
	reasonLabel    = "a label, with too many different values"
	reasonMixed    = "a mix of text and numbers, with too many different values"
	reasonUnits    = "numbers that do not share one unit; convert them to use them"
	reasonEmpty    = "empty"
	reasonOneValue = "one value only"
	reasonCategory = "a category"
	reasonText     = "not plain numbers"
)

// measurement matches a number with or without a short unit, such as 51.9 kg.
var measurement = input.LazyRegexp(`^[-+]?\d+([.,]\d+)?( ?%| \S{1,6}|\pL{1,3})?$`)

// codeName matches the name of a column of postal or other codes.
var codeName = input.LazyRegexp(`(?i)(^|[^\pL])(zip|zipcode|postcode|code|plz|fips)$`)

func (c *column) ignore(reason string) { c.Role, c.Reason = data.Ignored, reason }

// assignRoles decides which columns are numbers. Text is a category for now, until the
// rows are settled and its levels can be counted.
func (r *reading) assignRoles() error {
	numbersBefore := false
	count := func(c *column) error {
		r.count(c)
		return nil
	}
	return r.each(r.withRole(""), count, func(c *column) error {
		// Saved experiments rely on an index that follows a feature being one too.
		c.index = c.index && (r.isRich() || !numbersBefore)
		err := r.assignRole(c)
		numbersBefore = numbersBefore || c.Role == data.Number
		return err
	})
}

func (r *reading) assignRole(c *column) error {
	forced := c.request == included
	mistyped, err := r.isMistyped(c)
	switch {
	case err != nil:
		return err
	case c.request == excluded:
		c.ignore(reasonExcluded)
	case c.request == categorical:
		c.Role = data.Category
	case c.index && !forced && (c.fitting > 0 || !r.Encode):
		c.ignore(reasonRowNames)
		r.rowNames = c
	case c.isNumeric() && (c.form == parse.FormBare || forced || r.isRich()):
		return r.takeNumbers(c)
	case c.bare > 0 && !forced && !r.isRich() && !mistyped:
		advice := "the column mixes text and numbers, so correct it, leave it out with " + c.flagExclude() + ", or add " + layout.FlagEncode
		return r.misfit(c, parse.FormBare, advice)
	case mistyped && r.Prepare && !forced && isIdentifierName(c.Name):
		c.ignore(reasonIdentifier)
	case mistyped && (c.bare > 0 || forced || r.isRich()):
		return r.misfit(c, c.form, "correct it, empty the cell, leave the column out with "+c.flagExclude()+", or name it in --categorical")
	default:
		c.Role = data.Category
	}
	return nil
}

// takeNumbers makes a feature of a column of numbers, unless it only tells the rows apart.
func (r *reading) takeNumbers(c *column) error {
	c.Role = data.Number
	c.Unit = cmp.Or(c.unit(), c.suffix)
	if c.request == included {
		return r.checkFinite(c)
	}
	reason, err := r.numbering(c)
	switch {
	case err != nil:
		return err
	case reason == "":
		if r.Prepare && (isIdentifierName(c.Name) || codeName().MatchString(c.Name)) {
			r.note("%s is fitted as a quantity; if its numbers are codes, name it in --categorical, --groups or --exclude", r.title(c.j))
		}
	case r.Prepare:
		c.ignore(reason)
		return nil
	case reason == reasonCounter:
		r.note("%s only numbers the rows; add %s unless it is meant as a feature", r.title(c.j), c.flagExclude())
	default:
		r.note("%s looks like an identifier; add %s unless it is meant as a feature", r.title(c.j), c.flagExclude())
	}
	return r.checkFinite(c)
}

func (r *reading) checkFinite(c *column) error {
	if i := r.firstOdd(c, parse.IsInfinite); i >= 0 {
		return r.fault(i, c.j, "%s; remove the row or fill it in", sheet.NotNumber(r.cell(i, c.j)))
	}
	return nil
}

// settleCategories encodes the categories, and leaves out the text that is none.
func (r *reading) settleCategories() error {
	err := r.each(r.withRole(data.Category), r.settleCategory, func(c *column) error {
		if c.Role == data.Category {
			r.noteCase(c)
			if c.keepsNA {
				r.note(`took "NA" in %s as a level, since the column's gaps are spelt otherwise`, r.title(c.j))
			}
		} else if r.namesRows(c) {
			if r.rowNames == nil {
				r.rowNames = c
			}
			if !r.isRich() || c.Reason == reasonLabel {
				c.Reason = reasonRowNames
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	// With nothing else to go by, a counter is meant: it is the x of a series.
	if r.implied+len(r.withRole(data.Number, data.Category)) == 0 {
		if k := slices.IndexFunc(r.columns, func(c *column) bool { return c.Reason == reasonCounter }); k >= 0 {
			r.columns[k].Role, r.columns[k].Reason = data.Number, ""
		}
	}
	return nil
}

func (r *reading) settleCategory(c *column) (err error) {
	var found *coding
	c.keepsNA = r.isLevelNA(c)
	if c.request != noRequest {
		found, err = r.code(c, math.MaxInt)
	} else if r.holdsDates(c) {
		c.ignore(data.ReasonDates)
		return nil
	} else {
		found, err = r.codeCategory(c)
	}
	switch {
	case err != nil:
		return err
	case c.request == noRequest && c.isNumeric():
		c.ignore(reasonText)
		c.encodable = true
	case found == nil && c.fitting > c.misfits:
		c.ignore(reasonMixed)
	case found == nil && r.holdsMeasurements(c):
		c.ignore(reasonUnits)
	case found == nil:
		c.ignore(reasonLabel)
	case found.values() == 0 && c.request != included:
		c.ignore(reasonEmpty)
	case len(found.levels) == 1 && c.request != included:
		c.ignore(reasonOneValue)
	case c.request == noRequest && !r.Encode:
		c.ignore(reasonCategory)
		c.encodable = true
	default:
		c.Levels = found.sorted()
		c.encode(found)
	}
	return nil
}

// holdsMeasurements reports whether all of a column's values are numbers, with or without some unit.
func (r *reading) holdsMeasurements(c *column) bool {
	return r.first(c, func(cell string) bool { return !parse.IsMissing(cell) && !measurement().MatchString(cell) }) < 0
}

// namesRows reports whether a column of text that is no feature gives the rows' names.
func (r *reading) namesRows(c *column) bool {
	switch {
	case c.index:
		return true
	case c.j != 0 || c.sparse || c.request != noRequest:
		return false
	case r.isRich():
		return c.Reason == reasonLabel
	}
	return c.Reason == reasonLabel || parse.IsWord(r.cell(slices.Index(r.dropped, false), 0))
}
