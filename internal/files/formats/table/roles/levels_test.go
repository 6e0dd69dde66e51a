package roles_test

import (
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func levelled(levels ...string) data.Query {
	return data.Query{Layout: []data.Use{{Name: "a", Role: data.Category, Levels: levels}}}
}

func TestAmongWordsLevelsAreText(t *testing.T) {
	expect.Equal(t, tableOf(t, beside(12, "a", "3.10", "dev", "3.1", "3.9"), prepared).Uses[0].Levels, "3.1", "3.10", "3.9", "dev")
	numbers := data.Query{Target: "y", Categorical: []string{"a"}}
	expect.Equal(t, tableOf(t, beside(12, "a", "3.1", "3.10", "4"), numbers).Uses[0].Levels, "3.1", "4")
}

func TestARowToPredictFindsTheNearestSpelling(t *testing.T) {
	table := tableOf(t, "a,b\n3.10,1\n3.1,1\n2.0,1\nDEV,1\n3.100,1\n", levelled("2", "3.1", "3.10", "dev"))
	expect.Features(t, table, "a=2|a=3.1|a=3.10|a=dev", 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0)
	expect.Noted(t, table.Features.Notes, `has not seen ("3.100")`)
}

func TestNAIsALevelWhereGapsAreSpeltOtherwise(t *testing.T) {
	table := tableOf(t, beside(12, "a", "EU", "NA", "", "AS"), prepared)
	expect.Equal(t, table.Uses[0].Levels, "", "AS", "EU", "NA")
	expect.Noted(t, table.Features.Notes, `took "NA" in column 1 ("a") as a level`)
	expect.Equal(t, tableOf(t, beside(12, "a", "EU", "NA", "AS"), prepared).Uses[0].Levels, "", "AS", "EU")

	const row = "a,b\nNA,1\n"
	expect.Features(t, tableOf(t, row, levelled("", "EU", "NA")), "a=(missing)|a=EU|a=NA", 0, 0, 1)
	expect.Features(t, tableOf(t, row, levelled("", "AS", "EU")), "a=(missing)|a=AS|a=EU", 1, 0, 0)
}

func TestTwoClassesAreFoundInTheirSpellings(t *testing.T) {
	for cells, want := range map[string]string{
		"EU|NA|EU|NA":      "EU|NA|EU|NA",
		"EU|NA||NA":        "EU|NA|NA",
		"yes|NA|no||no":    "yes|no|no",
		"yes|No|Yes|NO":    "yes|No|yes|No",
		"0|-|1|1":          "0|1|1",
		"<=50K|>50K|>50K":  "<=50K|>50K|>50K",
		"a|A|a":            "a|A|a",
		"a|A|b|c":          "a|A|b|c",
		"3.1|3.10|dev|dev": "3.1|3.10|dev|dev",
	} {
		list := strings.Split(cells, "|")
		for _, query := range []data.Query{{Target: "a", Classes: true}, {Target: "a", Either: true, Encode: true}} {
			expect.Equal(t, []string{strings.Join(tableOf(t, beside(len(list), "a", list...), query).Labels, "|")}, want)
		}
	}
}

func TestTheLimitOnLevelsFollowsTheRows(t *testing.T) {
	for _, c := range []struct{ rows, levels, entries int }{{100, 50, 50}, {254, 51, 0}, {255, 51, 51}, {3000, 500, 500}, {3000, 501, 0}} {
		table := tableOf(t, beside(c.rows, "a", series("s%d", 0, 1, c.levels)...), prepared)
		if got := table.Uses[0].Entries(); got != c.entries {
			t.Errorf("%+v: %d entries", c, got)
		}
	}
}

func TestANameWithACommaIsFoundInAList(t *testing.T) {
	const content = "a,\"mass, kg\",\"a,b\",b,y\n1,2,3,4,5\n"
	expect.Features(t, tableOf(t, content, data.Query{Target: "y", Exclude: []string{"a", "Mass", "kg"}}), "a,b|b", 3, 4)
	expect.Features(t, tableOf(t, content, data.Query{Target: "y", Exclude: []string{"a", "b"}}), "mass, kg|a,b", 2, 3)
}

func TestTheTableOfAFitCanBePredicted(t *testing.T) {
	query := data.Query{Target: "y", Layout: []data.Use{{Name: "x", Role: data.Number}}}
	table := tableOf(t, "x,y\n1,2\nrefused,\ninf,-\n3,4\n", query)
	expect.Features(t, table, "x", 1, gap, gap, 3)
	expect.Noted(t, table.Features.Notes, `took 2 cells like "refused" as gaps`)
	for _, content := range []string{"x,y\n1,2\nrefused,3\n", "x,y\n1,\nrefused,\n"} {
		_, err := piped(content).Table("-", query)
		expect.Refused(t, err, `"refused" is not a number`)
	}
}

func TestRowNamesMayStartWithADigit(t *testing.T) {
	const content = "name,x,y\n12 High St,1,2\nOld Mill,2,3\n3 Low Rd,4,4\n"
	for _, query := range []data.Query{plain, prepared, {Layout: []data.Use{{Name: "x", Role: data.Number}}}} {
		expect.Equal(t, tableOf(t, content, query).Features.RowNames, "12 High St", "Old Mill", "3 Low Rd")
	}
}
