package roles

import (
	"cmp"
	"maps"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// A column of numbers may be written for people: with dashes for gaps, a unit in each cell, negatives in
// brackets, or limits of detection. Each of those is text by itself, and a level in a category. So the
// column is judged whole, and its cells are then respelt as the numbers and gaps that they stand for.

// notations says what the cells of a column hold.
type notations struct {
	// plain counts the quantities, and strays the text that is no notation.
	plain, strays int
	// words counts the placeholders that are words, and units the cells with each unit.
	words int
	units map[string]int
	// hasAny is set if there is a cell to respell.
	hasAny bool
}

// respellNotations respells the columns that are numbers but for their notation.
func (g sheetGrid) respellNotations(r *reading) {
	for _, c := range r.columns {
		switch {
		case c.odd == nil:
		case r.Layout != nil:
			if c.Role == data.Number {
				g.respell(r, c, c.Unit, true)
			}
		case c.request == asTarget, c.request == asWeights, c.request == included, c.request == noRequest && !c.index:
			g.respellIfNumeric(r, c)
		}
	}
}

func (g sheetGrid) respellIfNumeric(r *reading, c *column) {
	found := r.notationsOf(c)
	if !found.hasAny {
		return
	}
	unit, shared := found.sharedUnit()
	values := r.countValues(c, manyValues+1)
	hasMany := values > manyValues
	switch {
	case !shared, found.plain == 0 && unit == "":
	// With so few values, a category fits as well and assumes less.
	case values < 2, values < 3 && unit != "", found.words > 0 && !hasMany:
	// Stray text is then a mistake, which is reported later.
	case found.strays > 0 && !hasMany:
	case unit != "" && c.request == noRequest && !r.isRich():
		c.encodable = true
	default:
		c.suffix = sheet.Name(unit)
		g.respell(r, c, c.suffix, false)
	}
}

// notationsOf finds none in a column of which more than a tenth is other text.
func (r *reading) notationsOf(c *column) notations {
	found := notations{plain: r.kept, units: map[string]int{}}
	for i := range r.oddRows(c) {
		cell := r.cell(i, c.j)
		if !parse.IsMissing(cell) && parse.FormOf(cell) != parse.FormText {
			continue
		}
		found.plain--
		if parse.IsMissing(cell) {
			continue
		}
		n, ok := parse.NotationOf(cell)
		switch {
		case !ok:
			found.strays++
		case n.IsWord:
			found.words++
		case n.Unit != "":
			found.units[n.Unit]++
		}
		found.hasAny = found.hasAny || ok
		if found.strays > max(1, r.kept/10) || len(found.units) > manyValues {
			return notations{}
		}
	}
	return found
}

// sharedUnit returns the unit that the column's numbers have, which may be none. It reports false if they do
// not agree. A few numbers may lack the unit, or have another and then count as strays.
func (found *notations) sharedUnit() (unit string, shared bool) {
	if len(found.units) == 0 {
		return "", true
	}
	var withUnit int
	for _, other := range slices.Sorted(maps.Keys(found.units)) {
		withUnit += found.units[other]
		if found.units[other] > found.units[unit] {
			unit = other
		}
	}
	if found.units[unit] <= found.plain {
		found.strays += withUnit
		return "", nearlyAll(found.plain, found.plain+withUnit)
	}
	found.strays += withUnit - found.units[unit]
	return unit, nearlyAll(found.units[unit], withUnit) && (found.plain == 0 || !parse.IsMultiplier(unit))
}

// countValues counts a column's different numbers, up to most.
func (r *reading) countValues(c *column, most int) int {
	seen := map[level]bool{}
	for i := range r.rows {
		cell := r.cell(i, c.j)
		if parse.IsMissing(cell) {
			continue
		}
		if parse.FormOf(cell) == parse.FormText {
			n, ok := parse.NotationOf(cell)
			if !ok || n.Number == "" {
				continue
			}
			cell = n.Number
		}
		seen[levelOf(cell)] = true
		if len(seen) == most {
			break
		}
	}
	return len(seen)
}

// example counts the cells of some notation, and has the first.
type example struct {
	count         int
	cell, meaning string
}

func (e *example) add(cell, meaning string) {
	e.count++
	e.cell, e.meaning = cmp.Or(e.cell, cell), cmp.Or(e.meaning, meaning)
}

// respell replaces the notations in a column, except for numbers in another unit, and notes what it did.
// That a unit is expected goes without saying.
func (g sheetGrid) respell(r *reading, c *column, unit string, expected bool) {
	var gaps, units, negated, bounds example
	for i := range r.oddRows(c) {
		cell := r.cell(i, c.j)
		if parse.IsMissing(cell) || parse.FormOf(cell) != parse.FormText {
			continue
		}
		n, ok := parse.NotationOf(cell)
		if !ok || n.Unit != "" && n.Unit != unit && sheet.Name(n.Unit) != unit {
			continue
		}
		if n.Number == "" {
			gaps.add(cell, "")
		}
		if n.Unit != "" {
			units.add(cell, n.Number)
		}
		if n.IsNegated {
			negated.add(cell, n.Number)
		}
		if n.IsBound {
			bounds.add(cell, n.Number)
		}
		g.Body[i].Set(c.j, n.Number)
	}
	title := r.title(c.j)
	if gaps.count > 0 {
		r.note("in %s, took %s like %s as gaps", title, counted(gaps.count, "cell"), input.Quote(gaps.cell))
	}
	if units.count > 0 && !expected {
		r.note("read %s as numbers in %s: %s is %s", title, unit, input.Quote(units.cell), units.meaning)
	}
	if negated.count > 0 {
		r.note("in %s, took %s as negative: %s is %s",
			title, counted(negated.count, "number"), input.Quote(negated.cell), negated.meaning)
	}
	if bounds.count > 0 {
		r.note("in %s, took %s at the limit given: %s is %s",
			title, counted(bounds.count, "value"), input.Quote(bounds.cell), bounds.meaning)
	}
}
