package sheet

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"gapscope/internal/base/text"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
)

// Name makes a cell, or a name that was typed, fit to show and to compare. It
// takes off the apostrophe that keeps a spreadsheet from seeing a formula.
func Name(cell string) string {
	if rest, ok := strings.CutPrefix(cell, "'"); ok && strings.IndexAny(strings.TrimSpace(rest), "=+-@") == 0 {
		cell = rest
	}
	if strings.ContainsFunc(cell, func(r rune) bool { return r < ' ' || r > '~' }) {
		cell = norm.NFC.String(text.Plain(parse.Trim(input.FromWindows(cell))))
	} else {
		cell = parse.Trim(cell)
	}
	// The copy lets go of the other cells' text.
	return strings.Clone(cell)
}

// UnnamedPrefix comes before the number in the name of a column that has no other.
const UnnamedPrefix = "column "

// Unnamed returns the name of column j if it has no other.
func Unnamed(j int) string { return UnnamedPrefix + strconv.Itoa(j+1) }

// NumberedNames returns the names of columns that have none.
func NumberedNames(n int) []string {
	names := make([]string, n)
	for j := range names {
		names[j] = Unnamed(j)
	}
	return names
}

// Position reads "3" or "column 3" as an index among n columns, or returns −1.
func Position(wanted string, n int) int {
	j, err := strconv.Atoi(strings.TrimPrefix(strings.ToLower(wanted), UnnamedPrefix))
	if err != nil || j < 1 || j > n {
		return -1
	}
	return j - 1
}

// FindColumns returns the columns with a name or, if there are none, with that number.
func FindColumns(names []string, wanted string) ([]int, error) {
	if found := input.Match(Name(wanted), names); found != nil {
		return found, nil
	}
	if j := Position(wanted, len(names)); j >= 0 {
		return []int{j}, nil
	}
	return nil, text.Unknown("column", Name(wanted), names)
}

// CheckSingle refuses a name that fits several columns.
func CheckSingle(wanted string, found []int) error {
	if len(found) > 1 {
		return fmt.Errorf("columns %d and %d are both called %s; rename one, or give its number",
			found[0]+1, found[1]+1, input.Quote(wanted))
	}
	return nil
}
