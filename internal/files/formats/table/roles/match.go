package roles

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

const reasonUnused = "not in the model"

// matchLayout finds the layout's columns by name: as it is spelt, or else in any letter
// case. Columns that share a name are taken in order.
func (r *reading) matchLayout(names nameList) error {
	wanted := map[string]int{}
	for _, use := range r.Layout {
		wanted[use.Name]++
	}
	exact, folded := map[string][]int{}, map[string][]int{}
	for j, name := range names {
		if lower := strings.ToLower(name); wanted[name] > 0 {
			exact[name] = append(exact[name], j)
		} else {
			folded[lower] = append(folded[lower], j)
		}
		r.columns[j].ignore(reasonUnused)
	}
	var missing []string
	for _, use := range r.Layout {
		list, key := exact, use.Name
		if _, ok := exact[key]; !ok {
			list, key = folded, strings.ToLower(key)
		}
		found := list[key]
		switch {
		case len(found) == 0:
			missing = append(missing, use.Name)
		case len(found) > wanted[use.Name]:
			return fmt.Errorf("columns %d and %d are both called %s; rename the one that the model does not use",
				found[0]+1, found[1]+1, input.Quote(use.Name))
		default:
			r.use(r.columns[found[0]], use)
			list[key] = found[1:]
			wanted[use.Name]--
		}
	}
	return lacking(missing)
}

// use makes the column the next feature, as a layout describes it.
func (r *reading) use(c *column, use data.Use) {
	c.Use = data.Use{Name: use.Name, Role: use.Role, Unit: use.Unit, Levels: use.Levels}
	r.features = append(r.features, c)
}

// lacking is the error for the columns that a layout needs and the file lacks, if any.
func lacking(names []string) error {
	const shown = 100
	if names == nil {
		return nil
	}
	var quoted []string
	for _, name := range names[:min(len(names), shown)] {
		quoted = append(quoted, input.Quote(name))
	}
	if len(names) > shown {
		quoted = append(quoted, "…")
	}
	return fmt.Errorf("the table lacks %s that the model needs: %s; add or rename columns, with empty cells for what is unknown",
		counted(len(names), "column"), strings.Join(quoted, ", "))
}

// followLayout checks the numbers and encodes the categories that were matched.
func (r *reading) followLayout() error {
	for _, c := range r.features {
		if c.Role == data.Number {
			if err := r.checkNumbers(c); err != nil {
				return err
			}
			continue
		}
		c.keepsNA = slices.ContainsFunc(c.Levels, isNA)
		found, err := r.codeBy(textLevelOf, c, math.MaxInt)
		if err != nil {
			return err
		}
		if unseen, rows := c.encode(found); rows > 0 {
			r.note("in %s, %s has a value that the model has not seen (%s), which counts as none of the known ones",
				counted(rows, "row"), input.Quote(c.Name), input.List(unseen))
		}
	}
	if columns := r.withGaps(); len(columns) > 0 {
		r.note("filled %s with the mean that the model has for the column", gapsIn(columns))
	}
	if k := slices.IndexFunc(r.columns, r.isRowNames); k >= 0 {
		r.rowNames = r.columns[k]
	}
	return r.findMarks(r.withRole(data.Number))
}

// checkNumbers takes numbers in any form, except in another unit than the layout has.
func (r *reading) checkNumbers(c *column) error {
	// A workbook stores a percentage as a bare fraction, so either form can be meant.
	r.count(c)
	if c.Unit == parse.FormPercent && r.first(c, isOverOne) >= 0 {
		r.note("the model has %s as a percentage, so a bare 5 there is 500%%; write 5%% or 0.05 if that is meant", input.Quote(c.Name))
	} else if c.Unit == "" && c.form == parse.FormPercent {
		r.note("read the percentages in %s as fractions, though the model has it as plain numbers", input.Quote(c.Name))
	}
	i := r.firstOdd(c, c.refuses)
	if i < 0 {
		return r.checkFinite(c)
	}
	cell := r.cell(i, c.j)
	n, ok := parse.NotationOf(cell)
	hasOtherUnit := ok && n.Unit != "" && c.Unit != ""
	if hasOtherUnit || parse.FormOf(cell) != parse.FormText {
		return r.fault(i, c.j, "%s is not in %s, as %s is in the model; convert it", input.Quote(cell), c.Unit, input.Quote(c.Name))
	}
	return r.fault(i, c.j, "%s, and the model needs one for %s; correct it or empty the cell", sheet.NotNumber(cell), input.Quote(c.Name))
}

// refuses reports whether a cell is text, or in another unit than the layout has for the column.
func (c *column) refuses(cell string) bool {
	form := parse.FormOf(cell)
	hasOtherUnit := c.Unit != "" && form != parse.FormBare && form != c.Unit
	return !parse.IsMissing(cell) && (form == parse.FormText || hasOtherUnit)
}

func isOverOne(cell string) bool {
	v, ok := parse.Float(cell)
	return ok && math.Abs(v) > 1
}

// isRowNames reports whether a column that the layout does not use is an index, or comes
// first and is text that is mostly different.
func (r *reading) isRowNames(c *column) bool {
	if c.Role != data.Ignored || c.index {
		return c.Role == data.Ignored
	}
	if c.j != 0 || c.odd == nil || strings.EqualFold(c.Name, r.Target) {
		return false
	}
	r.count(c)
	if c.misfits <= c.fitting || r.holdsDates(c) || r.holdsMeasurements(c) {
		return false
	}
	found, err := r.code(c, min(usualLevels, r.kept/2))
	return found == nil && err == nil
}

// clearRowsWithoutTarget empties the cells that are no numbers in the rows without a target, if other rows have one.
// Such a row took no part in the fit, so this may well be the table that the model was fitted to.
func (g sheetGrid) clearRowsWithoutTarget(r *reading) {
	k := slices.IndexFunc(r.columns, func(c *column) bool { return c.Role == data.Ignored && c.Name == r.Target })
	if k < 0 || r.first(r.columns[k], func(cell string) bool { return !parse.IsMissing(cell) }) < 0 {
		return
	}
	var emptied example
	for _, c := range r.withRole(data.Number) {
		for i := range r.oddRows(c) {
			cell := r.cell(i, c.j)
			isUnusable := parse.IsInfinite(cell) || c.refuses(cell)
			if isUnusable && parse.IsGapAmongNumbers(r.cell(i, k)) {
				emptied.add(cell, "")
				g.Body[i].Set(c.j, "")
			}
		}
	}
	if emptied.count > 0 {
		r.note("in rows without a value of %s, took %s like %s as gaps",
			input.Quote(r.Target), counted(emptied.count, "cell"), input.Quote(emptied.cell))
	}
}
