package parse

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"gapscope/internal/files/formats/input"
)

// DateOrder is the order of a date's numbers where the date itself does not tell it, as in 01/02/03.
type DateOrder string

// The orders that are in use.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

// String returns the order in words.
func (o DateOrder) String() string {
	return map[DateOrder]string{DayFirst: "day first", MonthFirst: "month first", YearFirst: "year first"}[o]
}

var (
	// clockParts matches a time of day, with its hours, minutes, seconds, half of the day and offset.
	clockParts = input.LazyRegexp(`t?(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?` +
		`(?:z|utc|gmt|[a-z]{1,3}t)? ?(?:([-+]\d\d):?(\d\d)?)?`)
	// packedDate matches 20240131T0930, with or without seconds.
	packedDate = input.LazyRegexp(`^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)?z?$`)
	dateWord   = input.LazyRegexp(`\d+|[a-z]+`)
)

// lastCentury is the year of two digits from which on it is taken as 19…, as POSIX does.
const lastCentury = 69

// Moment returns the seconds since 1970 of a cell that passes [IsDate]. It reports false if the cell is no
// date with its numbers in that order.
func Moment(cell string, order DateOrder) (seconds float64, ok bool) {
	cell = strings.ToLower(cell)
	if parts := packedDate().FindStringSubmatch(cell); parts != nil {
		cell = strings.Join(parts[1:4], "-") + " " + strings.TrimSuffix(strings.Join(parts[4:], ":"), ":")
	}
	if parts := clockParts().FindStringSubmatch(cell); parts != nil {
		seconds = timeOfDay(parts[1:])
		cell = strings.Replace(cell, parts[0], " ", 1)
	}
	day, ok := calendarDay(dateWord().FindAllString(cell, -1), order)
	return float64(day.Unix()) + seconds, ok
}

// timeOfDay returns the seconds since midnight in Greenwich, given the groups of [clockParts].
func timeOfDay(parts []string) float64 {
	number := func(k int) float64 {
		v, _ := Float(strings.Replace(parts[k], ",", ".", 1))
		return v
	}
	const hour, minute, second, halfOfDay, zoneHour, zoneMinute = 0, 1, 2, 3, 4, 5
	hours, half := number(hour), parts[halfOfDay]
	if half != "" && hours == 12 {
		hours = 0
	}
	if half == "p" {
		hours += 12
	}
	offset := 60*number(zoneHour) + number(zoneMinute)
	if strings.HasPrefix(parts[zoneHour], "-") {
		offset = 60*number(zoneHour) - number(zoneMinute)
	}
	return 60*(60*hours+number(minute)-offset) + number(second)
}

// calendarDay reads the words and numbers of a date. A part that it lacks is the first.
func calendarDay(words []string, order DateOrder) (day time.Time, ok bool) {
	parts := map[byte]int{}
	var loose []int // the numbers whose part only the order tells
	weeks := 0
	for k, word := range words {
		number, err := strconv.Atoi(word)
		switch {
		case err != nil:
			if month := monthNumber(word); month > 0 {
				parts['m'] = month
			}
		case k > 0 && words[k-1] == "q":
			parts['m'] = 3*number - 2
		case k > 0 && words[k-1] == "w":
			weeks = number - 1
		case len(word) == 4:
			parts['y'] = number
			if k == 0 {
				order = YearFirst
			}
		default:
			loose = append(loose, number)
		}
	}
	open := slices.DeleteFunc([]byte(order), func(part byte) bool { return parts[part] > 0 })
	if len(loose) < len(open) && parts['m'] == 0 {
		// A year goes with a month, not with a day.
		open = slices.DeleteFunc(open, func(part byte) bool { return part == 'd' })
	}
	if len(loose) > len(open) {
		return day, false
	}
	for k, number := range loose {
		parts[open[k]] = number
	}
	return validDay(parts, weeks)
}

func monthNumber(word string) int {
	return 1 + slices.IndexFunc(strings.Fields("jan feb mar apr may jun jul aug sep oct nov dec"), func(month string) bool {
		return strings.HasPrefix(word, month)
	})
}

// validDay returns the day with these parts, so many weeks on, and reports whether the calendar has it.
func validDay(parts map[byte]int, weeks int) (time.Time, bool) {
	or := func(part byte, first int) int {
		if number, given := parts[part]; given {
			return number
		}
		return first
	}
	year := or('y', 0)
	month := or('m', 1)
	day := or('d', 1)
	switch {
	case year < lastCentury:
		year += 2000
	case year < 100:
		year += 1900
	}
	found := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return found.AddDate(0, 0, 7*weeks), int(found.Month()) == month && found.Day() == day
}
