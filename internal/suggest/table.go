package suggest

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/spec"
)

// Names that a target often has, in lower case and without punctuation.
var (
	targetNames  = []string{"y", "target", "label", "class", "outcome", "response"}
	outcomeNames = []string{
		"price", "saleprice", "sales", "salary", "wage", "charges", "cost", "revenue", "profit",
		"survived", "churn", "diagnosis",
	}
)

// forTable offers the columns that can be predicted from the others. The likeliest is the one that looks most like
// a target, and the last of them if several do. Columns of more than two classes close the list, with the reason
// why they cannot be predicted.
func forTable(c *data.Contents) (o Opening) {
	features := 0
	named := map[string]int{}
	var faulty []string
	for _, column := range c.Columns {
		if column.Faulty {
			faulty = append(faulty, column.Name)
		}
		named[column.Name]++
		if column.Numeric || column.Category {
			features++
		}
	}
	if features < 2 && c.Target == "" {
		return o
	}
	best := 0
	var manyClasses []Use
	for j, column := range c.Columns {
		// Without a problem, the target picks one as it does for the command fit.
		use := Use{column.Name, "numbers", spec.Input{Data: c.Name, Target: column.Name, Prepare: true}}
		if named[column.Name] > 1 {
			use.Target = strconv.Itoa(j + 1)
		}
		// A faulty column would keep the table from opening, and so from being mended in the list of columns.
		if !column.Faulty {
			use.Exclude = faulty
		}
		switch {
		case column.Faulty:
			use.Note = "numbers with some text, so no model uses it"
		case column.Classes[0] > 0:
			use.Note = "two classes"
		case column.Numeric || c.Target != "":
		case column.Category:
			use.Note = "more than two classes, which cannot be predicted"
			manyClasses = append(manyClasses, use)
			continue
		default:
			continue
		}
		if column.Gaps > 0 {
			use.Note += "; gaps: " + text.Count(column.Gaps)
		}
		if score := likeness(column, c.Name); score >= best {
			o.Likeliest, best = len(o.Uses), score
		}
		o.Uses = append(o.Uses, use)
	}
	if o.Uses != nil {
		o.Uses = append(o.Uses, manyClasses...)
	}
	return o
}

// likeness ranks a column as the target of a file. A file may be named after its target.
func likeness(column data.Column, file string) int {
	name := letters(column.Name)
	stem, _, _ := strings.Cut(filepath.Base(file), ".")
	stem = letters(stem)
	namesFile := len(name) > 1 && (stem == name || stem == name+"s")
	switch {
	case column.Faulty:
		return 0
	case slices.Contains(targetNames, name):
		return 3
	case slices.Contains(outcomeNames, name), namesFile:
		return 2
	case column.Numeric || column.Gaps == 0:
		return 1
	}
	return 0
}

// letters puts a name in lower case and takes out all but its letters and digits.
func letters(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}
