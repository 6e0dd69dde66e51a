package table

// The parts of a date or a time.
const (
	monthName = `(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?`
	weekday   = `((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?`
	dayNumber = `\d\d?(st|nd|rd|th|\.)?`
	century   = `(19|20)\d\d`
	clock     = `\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.?m\.?)? ?(z|utc|gmt|[a-z]{1,3}t)? ?([-+]\d\d(:?\d\d)?)?`
	calendar  = `\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.] ?\d\d?[-/.] ?(\d\d){1,2}|\d{4}年\d\d?月(\d\d?日)?` +
		`|` + century + `[-/](0[1-9]|1[0-2])|\d\d?/` + century + `|` + century + `[- ]?(q[1-4]|w\d\d)|q[1-4][- ]` + century +
		`|(` + dayNumber + `[- /]?)?` + monthName + `[- /,]*(\d\d){1,2}|` + dayNumber + `[- ]` + monthName +
		`|` + monthName + `[- ]+` + dayNumber + `(,? \d{4})?|\d{4}[- ]` + monthName + `([- ]\d\d?)?`
)

var date = pattern(`(?i)^(` + weekday + `(` + calendar + `)((t|,? +)` + clock + `( \d{4})?)?|` + clock + `|\d{8}t\d{4,6}z?)$`)

// holdsDates reports whether most of a column's values are dates or times. In text, the
// first few speak for all.
func (r *reading) holdsDates(c *column) bool {
	if 2*c.dated > r.kept-c.Gaps {
		return true
	}
	dates, seen := 0, 0
	for i := range r.rows {
		cell := r.cell(i, c.j)
		if isMissing(cell) || cell == "NaT" {
			continue
		}
		if date().MatchString(cell) {
			dates++
		}
		seen++
		if seen == sampleRows {
			break
		}
	}
	return 2*dates > seen
}
