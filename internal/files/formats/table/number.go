package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// mark is the character before a number's fraction.
type mark byte

const (
	point mark = '.'
	comma mark = ','
)

// longestNumber is above the length of any float64 written out in full.
const longestNumber = 1100

var (
	fortranExponent = regexp.MustCompile(`^([-+]?\d*\.\d*)[dD]([-+]?\d+)$`)
	// grouped matches thousands once their separator has become an underscore.
	grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(_\d{3})+(\.\d*)?$`)
)

// parse reads a finite number with the given decimal mark. The other mark, a
// space or an apostrophe may separate thousands.
func parse(cell string, decimal mark) (float64, bool) {
	if !startsLikeNumber(cell) || len(cell) > longestNumber || !mayBeNumber(cell) {
		return 0, false
	}
	if decimal == point {
		if v, ok := parsePlain(cell); ok {
			return v, true
		}
	}
	cell = strings.Map(func(r rune) rune {
		switch r {
		case rune(decimal):
			return '.'
		case '.', ',', ' ', '\u00a0', '\u202f', '\u2009', '\'', '’':
			return '_'
		case '−':
			return '-'
		}
		return r
	}, cell)
	switch {
	case strings.Contains(cell, "_") && grouped.MatchString(cell):
		cell = strings.ReplaceAll(cell, "_", "")
	case strings.ContainsAny(cell, "dD"):
		cell = fortranExponent.ReplaceAllString(cell, "${1}e$2")
	}
	return parsePlain(cell)
}

// parsePlain is strconv.ParseFloat without Go's own spellings: hexadecimal,
// underscores, infinity and NaN.
func parsePlain(cell string) (float64, bool) {
	v, err := strconv.ParseFloat(cell, 64)
	return v, err == nil && !math.IsInf(v, 0) && !math.IsNaN(v) && strings.IndexByte(cell, '_') < 0 &&
		(len(cell) < 3 || cell[1]|0x20 != 'x' && cell[2]|0x20 != 'x')
}

func isSign(r rune) bool { return r == '+' || r == '-' || r == '−' }

func startsLikeNumber(cell string) bool {
	if cell != "" && cell[0] >= '0' && cell[0] <= '9' {
		return true
	}
	rest := strings.TrimLeftFunc(cell, func(r rune) bool { return isSign(r) || r == '.' || r == ',' })
	return rest != "" && rest[0] >= '0' && rest[0] <= '9'
}

// mayBeNumber is a quick test that every number passes, and few dates, times and codes do.
func mayBeNumber(cell string) bool {
	for i, b := range []byte(cell) {
		switch {
		case b-'0' <= 9, b >= utf8.RuneSelf:
		case b == '-' || b == '+':
			if i > 0 && cell[i-1] <= '9' {
				return false
			}
		case strings.IndexByte(".,eEdD '_", b) < 0:
			return false
		}
	}
	return true
}

// isNumber reports whether the cell is a finite number with either mark.
func isNumber(cell string) bool {
	_, ok := parse(cell, point)
	if !ok {
		_, ok = parse(cell, comma)
	}
	return ok
}

// infinity returns ±∞ for a cell that spells it, and otherwise 0.
func infinity(cell string) float64 {
	word := strings.TrimLeftFunc(cell, isSign)
	switch sign := cell[:len(cell)-len(word)]; {
	case !strings.EqualFold(word, "inf") && !strings.EqualFold(word, "infinity") && word != "∞":
		return 0
	case sign == "", sign == "+":
		return math.Inf(1)
	case sign == "-", sign == "−":
		return math.Inf(-1)
	}
	return 0
}

func isInfinite(cell string) bool { return infinity(cell) != 0 }

// isMissing reports whether the cell is one of the usual ways to write no value.
func isMissing(cell string) bool {
	switch cell {
	case "", "NA", "na", "N/A", "n/a", "N.A.", "n.a.", "<NA>", "NaN", "nan", "NAN", "-nan", "null", "NULL", "None", "?", ".":
		return true
	}
	return isSheetError(cell)
}

// isSheetError reports whether text starts with a spreadsheet's error value.
func isSheetError(text string) bool {
	return strings.HasPrefix(text, "#") && sheetError.MatchString(text)
}

// sheetError matches #N/A and, in any language, the likes of #DIV/0! and #NAME?.
var sheetError = regexp.MustCompile(`^#(N/A|NV|N/D|\p{Lu}[\p{Lu}/0]+[!?])($|[,;|\s])`)

// counts reports whether column j numbers the rows, from 0 or from 1.
func counts(rows []row, j int) bool {
	start := 0
	if rows[0].cell(j) == "1" {
		start = 1
	}
	for i, r := range rows {
		if r.cell(j) != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(rows) > 1
}

// isPlain is a quick test that most numbers with a decimal point pass, and nothing else.
// Its limits on the length and the exponent keep them finite.
func isPlain(cell string) bool {
	start := skipSign(cell, 0)
	i := skipDigits(cell, start)
	if i < len(cell) && cell[i] == '.' {
		start, i = start+1, skipDigits(cell, i+1)
	}
	if i == start || i > 100 {
		return false
	}
	if i < len(cell) && cell[i]|0x20 == 'e' {
		start = skipSign(cell, i+1)
		i = skipDigits(cell, start)
		if i == start || i > start+2 {
			return false
		}
	}
	return i == len(cell)
}

func skipSign(cell string, i int) int {
	if i < len(cell) && (cell[i] == '-' || cell[i] == '+') {
		i++
	}
	return i
}

func skipDigits(cell string, i int) int {
	for i < len(cell) && cell[i]-'0' <= 9 {
		i++
	}
	return i
}
