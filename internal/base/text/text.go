// Package text makes names and numbers fit to show.
package text

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Plain returns s with nothing in it that a terminal would obey: white space
// controls become a space, and other controls, direction overrides and
// invalid bytes become U+FFFD.
func Plain(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t', r == '\n', r == '\r', r == '\u2028', r == '\u2029':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == 0xfffe, r == 0xffff:
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// Number writes v to the given significant digits, with a short exponent
// (1e-4), ∞ for infinity and n/a for what is not a number.
func Number(v float64, digits int) string {
	switch {
	case math.IsNaN(v):
		return "n/a"
	case math.IsInf(v, 1):
		return "∞"
	case math.IsInf(v, -1):
		return "-∞"
	case v == 0:
		return "0"
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	if power >= -3 && power < max(digits, 6) {
		rounded, _ := strconv.ParseFloat(mantissa+"e"+exponent, 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	return mantissa + "e" + strconv.Itoa(power)
}

// Figure is [Number], except for a large value, as of a price: from 1,000 on, and once all the digits stand
// before the point, it is written as a whole number with its thousands marked. From 1e12 on it is a Number again.
func Figure(v float64, digits int) string {
	size := math.Abs(v)
	if size >= max(1000, math.Pow10(digits-1)) && size < 1e12 {
		return Count(int(math.Round(v)))
	}
	return Number(v, digits)
}

// Count writes n with commas between the thousands.
func Count(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Duration writes d to three digits, in s, ms or µs.
func Duration(d time.Duration) string {
	switch {
	case d >= time.Second:
		return Number(d.Seconds(), 3) + " s"
	case d >= 100*time.Microsecond:
		return Number(1e3*d.Seconds(), 3) + " ms"
	}
	return Number(1e6*d.Seconds(), 3) + " µs"
}

// Round returns v to so many significant digits.
func Round(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return rounded
}

// Bytes writes a size to two digits, in MB or GB.
func Bytes(n float64) string {
	if n >= 1e9 {
		return Number(n/1e9, 2) + " GB"
	}
	return Number(n/1e6, 2) + " MB"
}

// Interruption says why a context has ended.
func Interruption(err error) string {
	switch {
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case errors.Is(err, context.DeadlineExceeded):
		return "the time limit was reached"
	}
	return err.Error()
}

// List joins words as a sentence does: "a, b and c" for the conjunction "and".
func List(words []string, conjunction string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
	}
	return strings.Join(words, "")
}
