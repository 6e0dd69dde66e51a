package parse

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Mark is the character before a number's fraction.
type Mark byte

// The two decimal marks.
const (
	Point Mark = '.'
	Comma Mark = ','
)

// longestNumber is above the length of any float64 written out in full.
const longestNumber = 1100

var (
	fortranExponent = regexp.MustCompile(`^([-+]?\d*\.\d*)[dD]([-+]?\d+)$`)
	// grouped matches thousands once their separator has become an underscore.
	grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(_\d{3})+(\.\d*)?$`)
)

// Number reads a finite number with the given decimal mark. The other mark, a
// space or an apostrophe may separate thousands.
func Number(cell string, mark Mark) (float64, bool) {
	if !StartsLikeNumber(cell) || len(cell) > longestNumber || !mayBeNumber(cell) {
		return 0, false
	}
	if mark == Point {
		if v, ok := Float(cell); ok {
			return v, true
		}
	}
	cell = strings.Map(func(r rune) rune {
		switch r {
		case rune(mark):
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
	return Float(cell)
}

// Float is strconv.ParseFloat without Go's own spellings: hexadecimal,
// underscores, infinity and NaN.
func Float(cell string) (float64, bool) {
	v, err := strconv.ParseFloat(cell, 64)
	if err != nil || math.IsInf(v, 0) || math.IsNaN(v) {
		return v, false
	}
	// The x of 0x stands second, or third after a sign.
	isHexadecimal := len(cell) >= 3 && (cell[1]|lowerCase == 'x' || cell[2]|lowerCase == 'x')
	return v, !isHexadecimal && strings.IndexByte(cell, '_') < 0
}

func isSign(r rune) bool { return r == '+' || r == '-' || r == '−' }

// StartsLikeNumber reports whether a digit comes first, after any signs and marks.
func StartsLikeNumber(cell string) bool {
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

// IsNumber reports whether the cell is a finite number with either mark.
func IsNumber(cell string) bool {
	_, ok := Number(cell, Point)
	if !ok {
		_, ok = Number(cell, Comma)
	}
	return ok
}

// Infinity returns ±∞ for a cell that spells it, and otherwise 0.
func Infinity(cell string) float64 {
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

// IsInfinite reports whether the cell spells ±∞.
func IsInfinite(cell string) bool { return Infinity(cell) != 0 }

// IsPlain is a quick test that most numbers with a decimal point pass, and nothing else.
// Its limits on the length and the exponent keep them finite.
func IsPlain(cell string) bool {
	const longestMantissa, longestExponent = 100, 2
	start := skipSign(cell, 0)
	i := skipDigits(cell, start)
	if i < len(cell) && cell[i] == '.' {
		start++ // The mark is no digit.
		i = skipDigits(cell, i+1)
	}
	if i == start || i > longestMantissa {
		return false
	}
	if i < len(cell) && cell[i]|lowerCase == 'e' {
		start = skipSign(cell, i+1)
		i = skipDigits(cell, start)
		if i == start || i > start+longestExponent {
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
