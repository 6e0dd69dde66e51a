package parse

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"gapscope/internal/files/formats/input"
)

// Notation is what a cell of text means if it stands among numbers.
type Notation struct {
	// Number is the cell without the rest, or "" for a placeholder.
	Number    string
	Unit      string
	IsBound   bool // as <0.01 is
	IsNegated bool // as an accountant's (702) or 702- is
	IsWord    bool // as the placeholder "missing" is
}

// longestUnit is the most characters that a unit has, as in "µg/m³" or "mg/100 ml".
const longestUnit = 12

// NotationOf reads the notation of a cell that is neither a gap nor a quantity. It reports false for ordinary text.
func NotationOf(cell string) (n Notation, ok bool) {
	if len(cell) > longestAmount {
		return n, false
	}
	if strings.Trim(cell, "-‐‑‒–—―−_.…:*/? ") == "" {
		return n, true
	}
	if isPlaceholderWord(cell) {
		return Notation{IsWord: true}, true
	}
	if rest := strings.TrimLeft(cell, "<>≤≥"); rest != cell {
		n.IsBound = true
		cell = Trim(strings.TrimPrefix(rest, "="))
	}
	if inner, opens := strings.CutPrefix(cell, "("); opens && strings.Contains(inner, ")") {
		n.IsNegated = true
		cell = "-" + Trim(strings.Replace(inner, ")", "", 1))
	} else if size, ends := strings.CutSuffix(cell, "-"); ends && IsNumber(size) {
		n.IsNegated = true
		cell = "-" + size
	}
	if form := FormOf(cell); form != FormText {
		n.Number = cell
		return n, form != FormTruth
	}
	end := strings.IndexFunc(cell, startsUnit)
	// An e that digits follow is an exponent.
	if end > 0 && cell[end]|lowerCase == 'e' && StartsLikeNumber(cell[end+1:]) {
		end += 1 + strings.IndexFunc(cell[end+1:], startsUnit)
	}
	if end <= 0 {
		return n, false
	}
	n.Number, n.Unit = Trim(cell[:end]), cell[end:]
	return n, IsNumber(n.Number) && isUnit(n.Unit)
}

// isPlaceholderWord reports whether the cell is a word for no value, other than those that are gaps everywhere.
func isPlaceholderWord(cell string) bool {
	words := []string{
		"missing", "unknown", "not available", "no data", "null", "nan", "na", "n/a", "n.a", "nd", "n.d.", "n/d", "k.a.", `\n`,
	}
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(cell, word) })
}

func startsUnit(r rune) bool {
	return unicode.IsLetter(r) || strings.ContainsRune(`°‰℃℉″"/`, r) || unicode.Is(unicode.Sc, r)
}

// isUnit takes the likes of kg, m2, °C, km/h, sq ft and €/m², but no dates, times or codes.
func isUnit(unit string) bool {
	if utf8.RuneCountInString(unit) > longestUnit || strings.Count(unit, " ") > 1 {
		return false
	}
	// A digit may be a last power, or belong to what follows a slash.
	before, _, _ := strings.Cut(unit, "/")
	hasDigit := strings.ContainsFunc(strings.TrimRight(before, "123"), isDigit)
	return !hasDigit && (unit[0] != '/' || !strings.ContainsFunc(unit, isDigit))
}

// IsMultiplier reports whether a unit may be a factor, as in 900 and 5k.
func IsMultiplier(unit string) bool {
	return slices.Contains([]string{"k", "m", "b", "t", "mn", "bn", "mio", "million", "billion"}, strings.ToLower(unit))
}

// IsGapAmongNumbers reports whether a cell would be a gap in a column of numbers.
func IsGapAmongNumbers(cell string) bool {
	n, ok := NotationOf(cell)
	return IsMissing(cell) || ok && n.Number == ""
}

// subheading matches what printed tables have below their header: a column's number, as (2), or a multiple, as ($000).
var subheading = input.LazyRegexp(`^\((\d\d?|\D?1?0+)\)$`)

// IsBracketedOrBound reports whether a cell is like (7.5) or <0.01. It starts like a word, but is data.
func IsBracketedOrBound(cell string) bool {
	n, ok := NotationOf(cell)
	return ok && n.Unit == "" && (n.IsBound || n.IsNegated && !subheading().MatchString(cell))
}
