package suggest

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
)

// Names that a target often has, in lower case and without punctuation.
var (
	targetNames  = []string{"y", "target", "label", "class", "outcome", "response"}
	outcomeNames = []string{"price", "saleprice", "sales", "salary", "wage", "charges", "cost", "revenue", "profit", "survived", "churn", "diagnosis"}
)

// forTable offers the columns that can be predicted from the others. Of those that look
// most like a target, the last comes first.
func forTable(c *data.Contents) (o Opening) {
	regression, classifier := kindNamed("lasso"), kindNamed("slda")
	features, named := 0, map[string]int{}
	for _, column := range c.Columns {
		if named[column.Name]++; column.Numeric || column.Category {
			features++
		}
	}
	if features < 2 && c.Target == "" {
		return o
	}
	best := 0
	for j, column := range c.Columns {
		kind, values := regression, "numbers"
		if smaller := min(column.Classes[0], column.Classes[1]); smaller >= job.SmallestClass {
			kind, values = classifier, "two classes"
		} else if !column.Numeric && c.Target == "" {
			continue
		}
		use := Use{column.Name, values + ", by " + kind.Name, spec.Input{Problem: kind.Name, Data: c.Name, Target: column.Name, Standardize: kind.Takes("standardize")}}
		if named[column.Name] > 1 {
			use.Target = strconv.Itoa(j + 1)
		}
		if score := likeness(column, c.Name); score >= best {
			o.Likeliest, best = len(o.Uses), score
		}
		o.Uses = append(o.Uses, use)
	}
	return o
}

// likeness ranks a column as the target of a file. A file may be named after its target.
func likeness(column data.Column, file string) int {
	name := letters(column.Name)
	stem, _, _ := strings.Cut(filepath.Base(file), ".")
	switch stem = letters(stem); {
	case slices.Contains(targetNames, name):
		return 3
	case slices.Contains(outcomeNames, name), len(name) > 1 && (stem == name || stem == name+"s"):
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
