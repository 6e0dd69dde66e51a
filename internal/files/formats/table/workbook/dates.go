package workbook

import (
	"math"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"

	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// literals are the parts of a number format that are shown as they stand. The
// group keeps a duration's unit, as in [h].
var literals = regexp.MustCompile(`"[^"]*"|\[(?i:(h+|m+|s+))\]|\[[^\]]*\]|[\\_*].|(?i:general)`)

// Built-in number formats. That of text leaves a number's digits alone.
const (
	formatDate = 14
	formatText = 49
)

// shownRounding is above the relative error of a number shown without a format.
const shownRounding = 1e-12

// keepDateFormats turns off every other number format, so that only a date is
// shown as anything but its number. It reports whether any is left.
func keepDateFormats(f *excelize.File) (dated bool) {
	if f.Styles == nil || f.Styles.CellXfs == nil {
		return false
	}
	// A file may give its own meaning to the number of a built-in format.
	codes := map[int]string{}
	if f.Styles.NumFmts != nil {
		for _, format := range f.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = literals.ReplaceAllString(format.FormatCode, "$1")
		}
	}
	for k, style := range f.Styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		id := *style.NumFmtID
		code, custom := codes[id]
		switch {
		case strings.ContainsAny(code, "ymdhsYMDHS"), !custom && isDateFormat(id):
			dated = true
		case !custom && isEastAsianDateFormat(id):
			dated = true
			f.Styles.CellXfs.Xf[k].NumFmtID = new(formatDate)
		default:
			f.Styles.CellXfs.Xf[k].NumFmtID = new(formatText)
		}
	}
	return dated
}

// isDateFormat reports whether a built-in format shows a date or a time.
func isDateFormat(id int) bool { return id >= 14 && id <= 22 || id >= 45 && id <= 47 }

// isEastAsianDateFormat reports whether a built-in format shows a date in a way that depends on a language, which the file does not name.
func isEastAsianDateFormat(id int) bool { return id >= 27 && id <= 36 || id >= 50 && id <= 58 }

// show replaces the numbers that stand for dates, and for truth values if those are wanted.
func (b *workbook) show(s *sheet.Sheet, line int32, cells []string, shown *excelize.Rows) error {
	texts, err := shown.Columns()
	for j, text := range texts[:min(len(texts), len(cells))] {
		isTruth := text == "TRUE" || text == "FALSE"
		if isTruth && s.Want.Truths {
			cells[j] = text
		}
		if text == cells[j] || isTruth || !b.dated {
			continue
		}
		stored, ok := parse.Float(cells[j])
		if !ok || showsNumber(text, stored) {
			continue
		}
		s.Dated[j]++
		if s.Want.Serials {
			s.Serials[sheet.Place{Line: line, Column: int32(j)}] = stored
		}
		// A date shown as 2024 or 03.2024 must not pass for that number.
		cells[j] = text
		if parse.IsNumber(parse.Trim(text)) {
			cells[j] = "date " + text
		}
	}
	return err
}

// showsNumber reports whether a text is the stored number, but for rounding.
func showsNumber(text string, stored float64) bool {
	v, ok := parse.Float(text)
	return ok && math.Abs(v-stored) <= shownRounding*math.Abs(stored)
}
