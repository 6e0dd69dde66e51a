package tabular

import (
	"fmt"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
)

// listedUses is how many columns a line on the preparation names.
const listedUses = 6

// Preparation says what was done to the columns, in a line for each kind of thing.
func (t *Table) Preparation() (lines []string) {
	var leftOut, categories, filled, gapLevels, percentages, weights, groups, order []string
	for _, u := range t.Instance.Uses {
		withGaps := u.Name + " (" + text.Count(u.Gaps) + ")"
		switch u.Role {
		case data.Ignored:
			leftOut = append(leftOut, u.Name+" ("+u.Reason+")")
		case data.Category:
			categories = append(categories, fmt.Sprintf("%s (%d levels)", u.Name, len(u.Levels)))
			if slices.Contains(u.Levels, "") {
				gapLevels = append(gapLevels, withGaps)
			}
		case data.Number:
			if u.Gaps > 0 && t.Samples.HasGaps() {
				filled = append(filled, withGaps)
			}
		case data.Weight:
			weights = append(weights, u.Name+" (a fold holds out a row with all its weight)")
		case data.Group:
			groups = append(groups, u.Name)
		case data.Order:
			order = append(order, u.Name)
		}
		if u.Unit == "%" && u.Role != data.Ignored {
			percentages = append(percentages, u.Name)
		}
	}
	tell := func(what string, columns []string) {
		columns = slices.DeleteFunc(columns, func(name string) bool { return name == "" })
		if rest := len(columns) - listedUses; rest > 1 {
			columns = append(columns[:listedUses], text.Count(rest)+" more")
		}
		if len(columns) > 0 {
			lines = append(lines, what+": "+text.List(columns, "and"))
		}
	}
	tell("left out", leftOut)
	tell("categories", categories)
	tell("gaps filled with the mean", filled)
	tell("gaps taken as a level", gapLevels)
	tell("percentages, read as fractions", percentages)
	tell("rows weighted by", weights)
	tell("folds kept apart by", groups)
	tell("folds predicted from earlier rows, by", order)
	return lines
}
