package roles_test

import (
	"strings"
	"testing"
	"time"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

var inTime = data.Query{Target: "y", Order: "t"}

func timed(cells string) string {
	list := strings.Split(cells, "|")
	return beside(len(list), "t", list...)
}

func TestTimesAreNumberedFromTheEarliest(t *testing.T) {
	// Each list has the latest first, then the earliest, and then one time twice.
	for _, cells := range []string{
		"10|-1.5|9|9.0", "2024-01-10|2023-12-31|2024-1-9|2024-01-09", "01/02/2024|31/12/2023|15/01/2024|15/01/2024",
		"02/01/2024|12/31/2023|01/15/2024|01/15/2024", "1.2.24|31.12.99|15.1.24|15.01.24",
		`"Feb 1, 2024"|31 December 2023|Mon 15-Jan-2024|"Jan 15th, 2024"`, "2024-02|2023-12|2024-01|2024-01",
		"Q1 2025|2024-Q2|2024Q4|Q4-2024",
		"2024-W10|2023-W52|2024-W09|2024W09", "Feb 2024|Dec 2023|Jan 2024|January 2024", "1:00 PM|12:30 AM|11:00 AM|11:00",
		"2024-01-01T10:00:00-05:00|2024-01-01T11:00:00+01:00|2024-01-01T12:00:00Z|20240101T1200", "0:00:10.5|0:00:09|0:00:10|0:00:10.0",
	} {
		t.Run(cells, func(t *testing.T) {
			table := tableOf(t, timed(cells), inTime)
			expect.Equal(t, table.Times, 2, 0, 1, 1)
			expect.Equal(t, table.Features.ColumnNames, "x")
		})
	}
}

func TestTheFilesOrderSettlesDoubtfulDates(t *testing.T) {
	table := tableOf(t, timed("01/02/2024|01/03/2024|02/01/2024"), inTime)
	expect.Equal(t, table.Times, 0, 1, 2)
	expect.Noted(t, table.Features.Notes, "month first")
	expect.Equal(t, tableOf(t, timed("soon|later|last"), data.Query{Target: "y", Order: "row"}).Times, 0, 1, 2)
	expect.Equal(t, tableOf(t, beside(3, "row", "5", "3", "4"), data.Query{Target: "y", Order: "row"}).Times, 2, 0, 1)
}

func TestAWorkbooksDatesGoByWhatItStores(t *testing.T) {
	day := func(month time.Month, day int) time.Time { return time.Date(2024, month, day, 0, 0, 0, 0, time.UTC) }
	book := bookOf(t, []any{"t", "x", "y"}, []any{day(1, 3), 1, 1}, []any{day(2, 2), 2, 4}, []any{day(1, 2), 3, 2})
	expect.Equal(t, tableOf(t, book, inTime).Times, 1, 2, 0)
}

func TestTimesThatCannotBeOrderedAreRefused(t *testing.T) {
	for cells, want := range map[string]string{
		"01/03/2024|02/04/2024|02/02/2024": "may be day first or month first",
		"1||3":                             "line 3, column 1: the time is missing",
		"2024-01-01|soon":                  `"soon" is not a date`,
		"2024-01-01|2024-02-30":            `line 3, column 1: "2024-02-30" is no date`,
	} {
		_, err := piped(timed(cells)).Table("-", inTime)
		expect.Refused(t, err, want)
	}
	_, err := piped(timed("1|2")).Table("-", data.Query{Target: "y", Order: "t", Groups: "x"})
	expect.Refused(t, err, "either --order or --groups")
}
