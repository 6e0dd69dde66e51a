// Package parse tells what one cell of a table means: a number with either decimal mark, a gap, a
// percentage or an amount, a number with a unit, or a date. It knows nothing of rows and columns.
//
// A [Decimal] is the fast path, which every cell of a large file takes. The methods of [Style] that
// test one are small enough to be inlined in other packages, and must stay so.
package parse

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

// Trim takes off white space and the invisible characters that exports leave.
func Trim(cell string) string {
	isVisible := func(b byte) bool { return b > ' ' && b < utf8.RuneSelf }
	if cell == "" || isVisible(cell[0]) && isVisible(cell[len(cell)-1]) {
		return cell
	}
	return strings.Trim(cell, " \t\n\r\v\f\x00\u00a0\u202f\u3000\u200b\ufeff")
}

// IsMissing reports whether the cell is one of the usual ways to write no value.
func IsMissing(cell string) bool {
	switch cell {
	case "", "NA", "na", "N/A", "n/a", "N.A.", "n.a.", "<NA>", "NaN", "nan", "NAN", "-nan", "null", "NULL", "None", "?", ".":
		return true
	}
	return IsSheetError(cell)
}

// IsSheetError reports whether text starts with a spreadsheet's error value.
func IsSheetError(text string) bool {
	return strings.HasPrefix(text, "#") && sheetError.MatchString(text)
}

// sheetError matches #N/A and, in any language, the likes of #DIV/0! and #NAME?.
var sheetError = regexp.MustCompile(`^#(N/A|NV|N/D|\p{Lu}[\p{Lu}/0]+[!?])($|[,;|\s])`)

// IsWord reports whether the cell is text that no one meant as a value.
func IsWord(cell string) bool {
	return !StartsLikeNumber(cell) && !IsMissing(cell) && !IsInfinite(cell)
}
