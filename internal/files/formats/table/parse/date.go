package parse

import "gapscope/internal/files/formats/input"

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

var date = input.LazyRegexp(`(?i)^(` + weekday + `(` + calendar + `)((t|,? +)` + clock + `( \d{4})?)?|` + clock + `|\d{8}t\d{4,6}z?)$`)

// IsDate reports whether the cell is written like a date or a time. It does not consult the calendar.
func IsDate(cell string) bool { return date().MatchString(cell) }
