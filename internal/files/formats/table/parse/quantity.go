package parse

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A cell's form is one of these, or the sign of its currency.
const (
	FormBare    = ""
	FormPercent = "%"
	FormTruth   = "truth"
	FormText    = "text"
)

// longestAmount is above the length of any amount of money or percentage.
const longestAmount = 64

// isCurrency reports whether a unit is a currency's code, or its sign after up to three capitals.
func isCurrency(unit string) bool {
	switch unit {
	case "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "PLN", "CZK", "BRL", "MXN", "ZAR",
		"kr", "kr.", "zł", "Kč":
		return true
	}
	sign, size := utf8.DecodeLastRuneInString(unit)
	country := unit[:len(unit)-size]
	isNoCapital := func(r rune) bool { return r < 'A' || r > 'Z' }
	return len(country) <= 3 && unicode.Is(unicode.Sc, sign) && !strings.ContainsFunc(country, isNoCapital)
}

// mayHaveUnit is a quick test that every percentage and amount passes, and few names and dates do.
func mayHaveUnit(cell string) bool {
	capitals := 0
	for _, b := range []byte(cell) {
		if b == '%' || b == '$' || b == 'k' || b >= utf8.RuneSelf {
			return true
		}
		if b >= 'A' && b <= 'Z' {
			capitals++
		}
	}
	return capitals == 3
}

// truth reads true and false, in any letter case, as 1 and 0.
func truth(cell string) (v float64, ok bool) {
	if strings.EqualFold(cell, "true") {
		return 1, true
	}
	return 0, strings.EqualFold(cell, "false")
}

// IsTruth reports whether the cell is true or false, in any letter case.
func IsTruth(cell string) bool {
	_, ok := truth(cell)
	return ok
}

// CutUnit splits a percentage or an amount of money, such as ($1,234.50), into a signed
// number and its unit. It returns any other cell whole.
func CutUnit(cell string) (number, unit string) {
	if len(cell) > longestAmount || !mayHaveUnit(cell) {
		return cell, ""
	}
	before, after := cell, ""
	digits := "0"
	if first := strings.IndexFunc(cell, isDigit); first >= 0 {
		if first > 0 && (cell[first-1] == '.' || cell[first-1] == ',') {
			first--
		}
		end := strings.LastIndexFunc(cell, isDigit) + 1
		before, after = cell[:first], cell[end:]
		digits = cell[first:end]
	} else if !strings.Contains(cell, "-") { // Accountants write zero as "$ -".
		return cell, ""
	}
	// A 0 holds the number's place. If it is not trimmed off below, there was text on both sides.
	unit = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return -1
		}
		return r
	}, before+"0"+after)
	sign := ""
	if strings.Contains(before, "(") && strings.Contains(after, ")") {
		sign = "-"
		unit = strings.Replace(strings.Replace(unit, "(", "", 1), ")", "", 1)
	} else if k := strings.IndexAny(before, "-−+"); k >= 0 {
		sign = string([]rune(before[k:])[0])
		unit = strings.Replace(unit, sign, "", 1)
	}
	unit = strings.Trim(unit, "0")
	if unit == "" || unit != FormPercent && !isCurrency(unit) {
		return cell, ""
	}
	return sign + digits, unit
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// FormOf tells how a cell that is no gap writes its value.
func FormOf(cell string) string {
	if IsPlain(cell) || IsNumber(cell) || IsInfinite(cell) {
		return FormBare
	}
	if IsTruth(cell) {
		return FormTruth
	}
	if number, unit := CutUnit(cell); unit != "" && IsNumber(number) {
		return unit
	}
	return FormText
}

// IsQuantity reports whether the cell is a truth value, a percentage or an amount.
func IsQuantity(cell string) bool {
	form := FormOf(cell)
	return form != FormBare && form != FormText
}

// Quantity reads a finite number in any form. A percentage is a fraction.
func Quantity(cell string, mark Mark) (float64, bool) {
	if v, ok := Number(cell, mark); ok {
		return v, true
	}
	if v, ok := truth(cell); ok {
		return v, true
	}
	number, unit := CutUnit(cell)
	v, ok := Number(number, mark)
	if ok && unit == FormPercent {
		// Dividing would round twice, and miss the number that a workbook stores.
		return Float(strconv.FormatFloat(v, 'f', -1, 64) + "e-2")
	}
	return v + 0, ok // Adding 0 turns −0 into 0.
}
