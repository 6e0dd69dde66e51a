package roles_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

// firstColumn returns the values of a table's first feature.
func firstColumn(table *data.Table) (values []float64) {
	for row := range slices.Chunk(table.Features.Dense, table.Features.Cols) {
		values = append(values, row[0])
	}
	return values
}

func TestNumbersWrittenForPeopleAreNumbers(t *testing.T) {
	for _, c := range []struct {
		cells, unit, note string
		want              []float64
	}{
		{"1.5|-|2.5|–|—|3", "", `3 cells like "-" as gaps`, []float64{1.5, gap, 2.5, gap, gap, 3}},
		{"--|..|4|:|5|***", "", "as gaps", []float64{gap, gap, 4, gap, 5, gap}},
		{"5%|-|7%|8%", "%", "as gaps", []float64{0.05, gap, 0.07, 0.08}},
		{"75.9 kg|80 kg|-|61.25 kg", "kg", `"75.9 kg" is 75.9`, []float64{75.9, 80, gap, 61.25}},
		{"-3.5°C|0°C|12°C|7", "°C", "in °C", []float64{-3.5, 0, 12, 7}},
		{"70 m2|1e2 m2|85 m2", "m2", "in m2", []float64{70, 100, 85}},
		{"3 eV|4eV|5e1eV", "eV", "in eV", []float64{3, 4, 50}},
		{`"1,200.5 sq ft"|800 sq ft|950 sq ft`, "sq ft", "in sq ft", []float64{1200.5, 800, 950}},
		{`(702)|"3,687.5"|"(1,303.25)"|12`, "", `"(702)" is -702`, []float64{-702, 3687.5, -1303.25, 12}},
		{"12.5-|3|4", "", `"12.5-" is -12.5`, []float64{-12.5, 3, 4}},
		{"<0.01|0.5|> 100|≤2|<=3|7", "", `"<0.01" is 0.01`, []float64{0.01, 0.5, 100, 2, 3, 7}},
		{"<0.1 mg/l|2 mg/l|(3 mg/l)", "mg/l", "at the limit", []float64{0.1, 2, -3}},
	} {
		t.Run(c.cells, func(t *testing.T) {
			table := tableOf(t, beside(len(c.want), "a", strings.Split(c.cells, "|")...), prepared)
			if got := firstColumn(table); fmt.Sprint(got) != fmt.Sprint(c.want) || table.Uses[0].Unit != c.unit {
				t.Errorf("got %v in %q", got, table.Uses[0].Unit)
			}
			expect.Noted(t, table.Features.Notes, c.note)
		})
	}
}

func TestNotationsAreLevelsWhereTheColumnIsNoNumbers(t *testing.T) {
	for cells, want := range map[string]string{
		"+|-":                 "a=-|x",
		"1|-":                 "a=-|x",
		"low|-|high":          "a=-|a=high|a=low|x",
		"36 months|60 months": "a=60 months|x",
		"1|2|unknown":         "a=1|a=2|a=unknown|x",
		"1st|2nd|3rd":         "a=1st|a=2nd|a=3rd|x",
		"(1)|(2)|(3)":         "a=(1)|a=(2)|a=(3)|x",
		"900|2k|5k|7k":        "a=900|a=2k|a=5k|a=7k|x",
		"5 kg|6 lb|7 kg":      "a=5 kg|a=6 lb|a=7 kg|x",
		"<5|5-10|>10":         "a=5-10|a=<5|a=>10|x",
	} {
		table := tableOf(t, beside(24, "a", strings.Split(cells, "|")...), prepared)
		expect.Equal(t, []string{strings.Join(table.Features.ColumnNames, "|")}, want)
	}
	table := tableOf(t, beside(6, "a", "1", "2", "-"), data.Query{Target: "y", Categorical: []string{"a"}})
	expect.Equal(t, table.Uses[0].Levels, "1", "2", "-")
}

func TestAWordIsAGapAmongManyNumbers(t *testing.T) {
	table := tableOf(t, beside(20, "a", append(series("%d.5", 1, 3, 15), "Missing")...), prepared)
	expect.Equal(t, []int{table.Uses[0].Gaps, table.Features.Cols}, 1, 2)
}

func TestAMistakeAmongNotationsIsNamed(t *testing.T) {
	_, err := piped(beside(22, "a", append(series("%d kg", 1, 3, 20), "-", "9 lb")...)).Table("-", prepared)
	expect.Refused(t, err, `line 23, column 1: "9 lb"`)
}

func TestUnitsWaitForCategoriesToBeEncodedButGapsDoNot(t *testing.T) {
	table := tableOf(t, "x,mass,z,y\n1,5 kg,-,2 m\n2,6 kg,4,3 m\n3,7 kg,5,5 m\n", plain)
	expect.Features(t, table, "x|z", 2, 4, 3, 5)
	expect.Equal(t, table.Values, 3, 5)
	expect.Noted(t, table.Features.Notes, `--categories encode uses "mass"`)
}

func TestRowsToPredictMayUseTheNotations(t *testing.T) {
	query := data.Query{Layout: []data.Use{{Name: "a", Role: data.Number, Unit: "kg"}}}
	expect.Features(t, tableOf(t, "a,b\n5 kg,1\n-,1\n6,1\n<2 kg,1\n", query), "a", 5, gap, 6, 2)
	_, err := piped("a,b\n5 lb,1\n").Table("-", query)
	expect.Refused(t, err, `"5 lb" is not in kg`)
}

func TestNotationsAreReadInWorkbooksAndWithDecimalCommas(t *testing.T) {
	book := bookOf(t, []any{"a", "y"}, []any{1.5, 1}, []any{"-", 2}, []any{"(2.5)", 4}, []any{4, 9})
	expect.Features(t, tableOf(t, book, prepared), "a", 1.5, gap, -2.5, 4)
	expect.Features(t, tableOf(t, "a;y\n1,5 kg;1\n2,25 kg;2\n<0,1 kg;4\n", prepared), "a", 1.5, 2.25, 0.1)
}

func TestAFirstRowInBracketsIsNoRowOfUnitsUnlessItNumbersTheColumns(t *testing.T) {
	for _, query := range []data.Query{plain, prepared} {
		expect.Equal(t, tableOf(t, "x,y\n(0.5),(2.5)\n1,2\n3,7\n", query).Values, -2.5, 2, 7)
		for _, below := range []string{"(1),(2)", "(000),(1000)", "(kg),(2020)"} {
			expect.Equal(t, tableOf(t, "x,y\n"+below+"\n1,2\n3,7\n4,8\n", query).Values, 2, 7, 8)
		}
	}
}
