package parse

import (
	"testing"
	"time"
)

func TestANumberIsReadWithItsMark(t *testing.T) {
	for _, c := range []struct {
		cell string
		mark Mark
		want float64
	}{
		{"1,234", Point, 1234},
		{"1,234", Comma, 1.234},
		{"1.234,5", Comma, 1234.5},
		{"1'234.5", Point, 1234.5},
		{"2\u00a0000", Comma, 2000},
		{"−3", Point, -3},
		{"2.0D+03", Point, 2000},
	} {
		if got, ok := Number(c.cell, c.mark); !ok || got != c.want {
			t.Errorf("%q with the mark %c is %v (%v), want %v", c.cell, c.mark, got, ok, c.want)
		}
	}
	for _, cell := range []string{"", "NaN", "inf", "1e999", "0x1p2", "-0x1p2", "1.2.3", "2024-01-02", "12:30", "5%"} {
		if IsNumber(cell) {
			t.Errorf("%q passes for a number", cell)
		}
	}
}

func TestAQuantityHasAFormAndAValue(t *testing.T) {
	for _, c := range []struct {
		cell, form string
		want       float64
	}{
		{"7", FormBare, 7},
		{"12.3 %", FormPercent, 0.123},
		{"True", FormTruth, 1},
		{"($1,234.50)", "$", -1234.5},
		{"£ -", "£", 0},
		{"7 USD", "USD", 7},
	} {
		got, ok := Quantity(c.cell, Point)
		if form := FormOf(c.cell); !ok || got != c.want || form != c.form {
			t.Errorf("%q is %v (%v) in the form %q, want %v in %q", c.cell, got, ok, form, c.want, c.form)
		}
	}
}

func TestNotations(t *testing.T) {
	for cell, want := range map[string]Notation{
		"–":         {},
		"Missing":   {IsWord: true},
		"5e1eV":     {Number: "5e1", Unit: "eV"},
		"(702)":     {Number: "-702", IsNegated: true},
		"12.5-":     {Number: "-12.5", IsNegated: true},
		"<0.1 mg/l": {Number: "0.1", Unit: "mg/l", IsBound: true},
	} {
		if got, ok := NotationOf(cell); !ok || got != want {
			t.Errorf("%q is %+v (%v), want %+v", cell, got, ok, want)
		}
	}
	for _, cell := range []string{"north", "Room 12", "5-10", "1/2/2024", "12 High Street North"} {
		if got, ok := NotationOf(cell); ok {
			t.Errorf("%q passes for %+v", cell, got)
		}
	}
}

func TestOneMomentInManySpellings(t *testing.T) {
	want := float64(time.Date(2024, time.February, 1, 13, 30, 0, 0, time.UTC).Unix())
	for cell, order := range map[string]DateOrder{
		"2024-02-01T14:30:00+01:00": DayFirst,
		"20240201T1330":             MonthFirst,
		"Feb 1st, 2024 1:30 PM":     YearFirst,
		"1.2.24 13:30":              DayFirst,
		"02/01/2024 13:30":          MonthFirst,
		"24/02/01 13:30":            YearFirst,
	} {
		if got, ok := Moment(cell, order); !IsDate(cell) || !ok || got != want {
			t.Errorf("%q, %s, is %v (%v), want %v", cell, order, got, ok, want)
		}
	}
	if _, ok := Moment("2024-02-30", YearFirst); ok {
		t.Error("February has a 30th")
	}
}
