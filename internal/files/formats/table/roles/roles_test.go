package roles_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func TestGapsAreDroppedKeptOrRefused(t *testing.T) {
	for _, spelling := range []string{"", "NA", "N/A", "NaN", "null", "?", ".", "#N/A", "None"} {
		content := strings.ReplaceAll("a,b,y\n_,_,1\n2,3,4\n5,6,_\n7,_,8\n9,1,2\n", "_", spelling)
		table := tableOf(t, content, plain)
		expect.Features(t, table, "a|b", 2, 3, 9, 1)
		expect.Equal(t, table.Values, 4, 2)
		expect.Noted(t, table.Features.Notes, `1 row without a value of the target "y"`)
		expect.Noted(t, table.Features.Notes, `2 rows of 4, for 3 gaps in "a" (1), "b" (2); --missing mean`)

		table = tableOf(t, content, prepared)
		expect.Features(t, table, "a|b", gap, gap, 2, 3, 7, gap, 9, 1)
		expect.Equal(t, []int{table.Uses[0].Gaps, table.Uses[1].Gaps, table.Uses[2].Gaps, len(table.Features.Notes)}, 1, 2, 1, 1)

		_, err := piped(content).Table("-", data.Query{Target: "y", Missing: data.RefuseGaps})
		expect.Refused(t, err, "line 2, column 1: ")
		expect.Refused(t, err, "--missing drop leave out the 2 rows")
	}
	_, err := piped("a,b,y\n1,,1\n,2,3\n").Table("-", plain)
	expect.Refused(t, err, `no row is complete, with 2 gaps in "a" (1), "b" (1); fill them with --missing mean`)
	_, err = piped("a,y\n1,NA\n2,\n").Table("-", prepared)
	expect.Refused(t, err, "has no value in any row")
}

func TestCategoriesStandWhereTheirColumnsDo(t *testing.T) {
	const content = "smoker,age,drv,wall,y\nno,54,f,None,1\nyes,45,4,,2\nno,40,r,brick,3\nyes,30,4,,4\nno,20,f,None,5\nno,25,r,brick,6\n"
	table := tableOf(t, content, prepared)
	expect.Features(t, table, "smoker=yes|age|drv=4|drv=f|drv=r|wall=(missing)|wall=None|wall=brick",
		0, 54, 0, 1, 0, 0, 1, 0,
		1, 45, 1, 0, 0, 1, 0, 0,
		0, 40, 0, 0, 1, 0, 0, 1,
		1, 30, 1, 0, 0, 1, 0, 0,
		0, 20, 0, 1, 0, 0, 1, 0,
		0, 25, 0, 0, 1, 0, 0, 1)
	expect.Equal(t, []int{table.Uses[2].First, table.Uses[3].First, table.Uses[3].Gaps, len(table.Features.RowNames)}, 2, 5, 2, 0)
	expect.Noted(t, table.Features.Notes, "")
	table = tableOf(t, content, data.Query{Target: "y", Encode: true})
	expect.Noted(t, table.Features.Notes, `categories: "smoker" (2 levels), "drv" (3 levels)`)
	expect.Features(t, tableOf(t, content, data.Query{Target: "y", Prepare: true}), "age", 54, 45, 40, 30, 20, 25)

	_, err := piped(content).Table("-", plain)
	expect.Refused(t, err, "--exclude drv, or add --categories encode")
	table = tableOf(t, content, data.Query{Target: "y", Exclude: []string{"drv"}})
	expect.Noted(t, table.Features.Notes, `("smoker") as row names, not as data; --categories encode`)
	expect.Noted(t, table.Features.Notes, `--categories encode uses "wall"`)
	expect.Equal(t, []string{table.Uses[2].Reason}, "excluded")
}

func TestLevelsAreThoseOfTheKeptRows(t *testing.T) {
	table := tableOf(t, "c,d,x,y\na,u,1,1\nb,u,2,2\nc,v,,3\nd,w,4,\n", data.Query{Target: "y", Encode: true})
	expect.Features(t, table, "c=b|x", 0, 1, 1, 2)
}

func TestLevelsThatDifferInCaseAreNoted(t *testing.T) {
	expect.Noted(t, tableOf(t, beside(9, "c", "north", "North", "south"), prepared).Features.Notes, `both "North" and "north"`)
}

func TestALevelIsNoColumn(t *testing.T) {
	_, err := piped(beside(9, "sex", "female", "male")).Table("-", data.Query{Target: "male", Encode: true})
	expect.Refused(t, err, `unknown column "male"`)
}

func TestWhatAColumnIsTakenFor(t *testing.T) {
	const identifier, label, dates = "an identifier", "row names", "dates or times"
	want := map[string]string{
		beside(100, "c", series("L%d", 0, 1, 50)...):                   "category",
		beside(200, "c", series("L%d", 0, 1, 51)...):                   label,
		beside(19, "c", series("L%d", 0, 1, 10)...):                    label,
		beside(3, "c", "a", "b"):                                       "category",
		beside(40, "c", "0", "1", "2", "3", "4+"):                      "category",
		beside(40, "c", "10-19", "20-29", "1-2", "3:1"):                "category",
		beside(40, "c", "Jan", "May", "Sun"):                           "category",
		beside(40, "c", "$5", "€5", "£5"):                              "category",
		beside(9, "c", "a"):                                            "one value only",
		beside(9, "c", "a", ""):                                        "category",
		beside(9, "c", "NA", ""):                                       "empty",
		beside(20, "c", series("%d", 1, 1, 20)...):                     "a row counter",
		beside(20, "c", series("%d.0", 0, 1, 20)...):                   "a row counter",
		beside(20, "year", series("%d", 1950, 1, 20)...):               "number",
		beside(20, "id", "1", "2", "3"):                                "number",
		beside(20, "id", series("%d.5", 1, 3, 20)...):                  "number",
		beside(20, "id", append(series("%d", 70, 3, 19), "C7")...):     identifier,
		beside(20, "micros", series("%d", 1700000000000000, 1, 20)...): "number",
	}
	for _, name := range []string{
		"id", "ID", "PID", "Order", "customer_id", "PassengerId", "userid", "Order No.", "district", "ID number",
	} {
		want[beside(20, name, series("%d", 80106, 59, 20)...)] = identifier
	}
	for _, name := range []string{"paid", "PAID", "width", "acid", "orders", "price index", "students", "idle"} {
		want[beside(20, name, series("%d", 80106, 59, 20)...)] = "number"
	}
	for _, form := range []string{
		"2024-01-%d", "%d/1/2024", "%d.01.24", "2024-01-02T%d:00:00Z", "2024-01-02 %d:00:00+01:00", "%d:30", "%d:30 PM",
		`"Jan %d, 2024"`, "%d March 2024", "%d-Jan-24", "Jan-%d", "2024-%d", "1/%d/2024 9:05",
	} {
		want[beside(20, "c", series(form, 10, 1, 2)...)] = dates
	}
	for content, want := range want {
		if use := tableOf(t, content, prepared).Uses[0]; use.Reason != want && string(use.Role) != want {
			t.Errorf("%.60q: got %+v, want %s", content, use, want)
		}
		query := prepared
		query.Include = []string{"1"}
		if !strings.Contains(content, "C7") && tableOf(t, content, query).Uses[0].Entries() == 0 {
			t.Errorf("%.60q: was not included", content)
		}
	}
}

func TestIdentifiersGetAWarningUnlessPrepared(t *testing.T) {
	table := tableOf(t, beside(20, "customer id", series("%d", 80106, 59, 20)...), plain)
	expect.Equal(t, table.Features.ColumnNames, "customer id", "x")
	expect.Noted(t, table.Features.Notes, "looks like an identifier; add --exclude 'customer id'")
	counter := beside(20, "n", series("%d", 1, 1, 20)...)
	expect.Noted(t, tableOf(t, counter, plain).Features.Notes, "only numbers the rows; add --exclude n")
	expect.Equal(t, tableOf(t, strings.Replace(counter, ",25\n", ",NA\n", 1), prepared).Features.ColumnNames, "x")

	query := prepared
	query.Exclude = []string{"x"}
	expect.Equal(t, tableOf(t, counter, query).Features.ColumnNames, "n")
}

func TestATypingErrorIsNoLevel(t *testing.T) {
	for _, n := range []int{4, 30} {
		for _, format := range []string{"%d.5", "%d%%", "$%d"} {
			content := beside(10*n, "c", series(format, 1, 1, n*n)...)
			_, err := piped(content+"1O,1,1\n").Table("-", prepared)
			expect.Refused(t, err, fmt.Sprintf(`line %d, column 1: "1O" is not a number`, 10*n+2))
		}
	}
	_, err := piped(beside(30, "c", "a", "b")+"a,1,oops\n").Table("-", prepared)
	expect.Refused(t, err, `line 32, column 3: "oops"`)
	_, err = piped("x,y\n1,2\ninf,3\n2,5\n").Table("-", prepared)
	expect.Refused(t, err, `line 3, column 1: "inf" is not a finite`)
}

func TestTextGivesTheNumbersThatAWorkbookStores(t *testing.T) {
	day := time.Date(2024, 1, 2, 0, 0, 0, 0, time.UTC)
	book := bookOf(t, []any{"on", "rate", "cost", "day", "y"},
		[]any{true, 0.03, 1234.5, day, 12.5}, []any{false, 0.123, -5, day, 1000}, []any{nil, 0, -7, day.AddDate(0, 0, 1), 0})
	for _, content := range []string{
		book,
		"on,rate,cost,day,y\nTrue,3%,\"$1,234.50\",2024-01-02,£12.50\nfalse,12.3 %,-$5,2024-01-02,\"£1,000\"\n,0,($7),2024-01-03, £ -  \n",
		"on;rate;cost;day;y\nTRUE;3%;1.234,50 €;2.1.2024;12,50 €\nFALSE;12,3%;-5 €;2.1.2024;1.000 €\nNA;0%;−7\u00a0€;3.1.2024;0 €\n",
	} {
		table := tableOf(t, content, prepared)
		expect.Features(t, table, "on|rate|cost", 1, 0.03, 1234.5, 0, 0.123, -5, gap, 0, -7)
		expect.Equal(t, table.Values, 12.5, 1000, 0)
		expect.Equal(t, []string{table.Uses[3].Reason, table.Uses[0].Unit}, "dates or times", "")

		table = tableOf(t, content, data.Query{Target: "on", Either: true, Encode: true})
		expect.Equal(t, strings.Fields(strings.ToUpper(strings.Join(table.Labels, " "))), "TRUE", "FALSE")
	}
	for cells, want := range map[string]float64{
		`"$1,250"`: 1250,
		"1.250 €":  1250,
		"$3.459":   3.459,
		"USD 7":    7,
		"$(2.50)":  -2.5,
		"$-.5":     -0.5,
	} {
		expect.Features(t, tableOf(t, "c,y\n"+cells+",1\n", prepared), "c", want)
	}
	const percent = "rate,cost,x,y\n3%,$1,1,2\n7%,$2,2,3\n9%,$4,4,3\n"
	table := tableOf(t, percent, prepared)
	expect.Equal(t, []string{table.Uses[0].Unit, table.Uses[1].Unit}, "%", "$")
	expect.Noted(t, tableOf(t, percent, plain).Features.Notes, `--categories encode uses "rate", "cost"`)
	_, err := piped(percent).Table("-", data.Query{Target: "rate"})
	expect.Refused(t, err, "--categories encode")
	expect.Features(t, tableOf(t, book, data.Query{Target: "y", Exclude: []string{"2", "3"}}), "on", 1, 0)
}

func TestEitherTakesTextOrTwoValuesForClasses(t *testing.T) {
	for cells, want := range map[string]string{
		"No Yes No":       "[No Yes No] []",
		"1 0 1.0":         "[1 0 1] []",
		"1 2 3":           "[] [1 2 3]",
		"a b c":           "[a b c] []",
		"None mild NA":    "[None mild] []",
		"1 2 None 4":      "[] [1 2 4]",
		"True FALSE true": "[True FALSE True] []",
		"5 5":             "[] [5 5]",
	} {
		table := tableOf(t, "x,y\n0.5,"+strings.ReplaceAll(cells, " ", "\n1.5,"), prepared)
		expect.Equal(t, []string{fmt.Sprint(table.Labels, table.Values)}, want)
	}
}

func TestTablesWithFewNumbers(t *testing.T) {
	const rows = "red,s,yes\nblue,s,no\nred,l,no\nblue,l,yes\n"
	for _, separator := range []string{",", ";", "\t", " "} {
		for top, target := range map[string]string{"c,d,y\n": "y", "Survey\n\nc,d,y\n": "3", "y\nc,d,y\n": "y", "": "3"} {
			if separator == " " && target == "3" {
				continue
			}
			query := prepared
			query.Target = target
			table := tableOf(t, strings.ReplaceAll(top+rows, ",", separator), query)
			expect.Matrix(t, &table.Features, 4, 1, 1, 0, 1, 1, 0, 0, 0)
			expect.Equal(t, table.Labels, "yes", "no", "no", "yes")
		}
	}
	_, err := piped("c,d,y\n"+rows).Table("-", data.Query{Target: "y", Classes: true})
	expect.Refused(t, err, "--categories encode")
	_, err = piped("c,y\na,1\nb,2\n").Table("-", plain)
	expect.Refused(t, err, "--categories encode")

	// The first rows have words where the others have numbers, as a row of units does.
	for _, top := range []string{"a,b,c\n", ""} {
		table := tableOf(t, top+"f,x,no\n4,2,yes\n4,2,no\nf,2,yes\n4,x,no\n", data.Query{Target: "3", Either: true, Encode: true})
		expect.Matrix(t, &table.Features, 5, 1, 1, 0, 0, 0, 0, 1, 0, 0, 1)
	}
	for _, top := range []string{"y,x,a,b\n", ""} {
		table := tableOf(t, top+"1,2,,\n3,4,,\n5,6,,\n7,8,9,u\n", data.Query{Target: "1", Encode: true, Missing: data.KeepGaps})
		expect.Equal(t, []string{fmt.Sprint(table.Features.Dense)}, "[2 NaN 0 4 NaN 0 6 NaN 0 8 9 1]")
	}
	table := tableOf(t, "unit,x,y\nA0,1,1\n#1,,2\n#2,3,3\nA3,4,5\n", prepared)
	expect.Equal(t, table.Features.RowNames, "A0", "#1", "#2", "A3")
}

func TestWeightsAndGroups(t *testing.T) {
	query := data.Query{Target: "1", Weights: "2", Groups: "3", Categorical: []string{"5"}}
	values := []float64{1, 2, 7, 10, 3, 2, 0, 8, 20, 4, gap, 1, 8, 30, 4, 4, 0.5, 9, 40, 5, 5, 1, 7, 50, 3, 6, 1, 7, gap, 6}
	text := ""
	for k := 0; k < len(values); k += 5 {
		text += strings.Trim(fmt.Sprint(values[k:k+5]), "[]") + "\n"
	}
	market := "%%MatrixMarket matrix coordinate real general\n6 5 30\n"
	for k, v := range values {
		market += fmt.Sprintln(k/5+1, k%5+1, v)
	}
	for _, content := range []string{text, npyOf(t, 6, values...), market} {
		table := tableOf(t, content, query)
		expect.Features(t, table, "column 4|column 5=5", 10, 0, 40, 1, 50, 0)
		expect.Equal(t, table.Values, 1, 4, 5)
		expect.Equal(t, table.Weights, 2, 0.5, 1)
		expect.Equal(t, table.Groups, 0, 1, 0)
		expect.Noted(t, table.Features.Notes, "1 row of weight 0")
		expect.Equal(t, []bool{table.Features.Dense == nil}, content == market)

		table = tableOf(t, content, data.Query{Target: "5", Exclude: []string{"2", "3"}})
		expect.Features(t, table, "column 1|column 4", 1, 10, 2, 20, 4, 40, 5, 50)
	}
	for cells, want := range map[string]string{
		"-1,a":  `line 3, column 3: the weight "-1" is negative`,
		",a":    "line 3, column 3: the weight is missing",
		"inf,a": `line 3, column 3: "inf" is not a finite`,
		"x,a":   `line 3, column 3: "x" is not a number`,
		"1,NA":  "line 3, column 4: the group is missing",
		"0,a":   "every weight",
	} {
		_, err := piped("x,y,w,g\n1,2,0,a\n3,4,"+cells).Table("-", data.Query{Target: "y", Weights: "w", Groups: "g"})
		expect.Refused(t, err, want)
	}
	table := tableOf(t, "x,y,g\n1,2,9007199254740992\n3,4,9007199254740993\n", data.Query{Target: "y", Groups: "g"})
	expect.Equal(t, table.Groups, 0, 1)
}

func TestContradictoryQueries(t *testing.T) {
	x := []string{"x"}
	for want, query := range map[string]data.Query{
		`"y" is the target, so it cannot be the weights`: {Target: "y", Weights: "Y"},
		`"x" is the weights, so it cannot be the groups`: {Target: "y", Weights: "x", Groups: "2"},
		`"x" is excluded, so it cannot be included`:      {Target: "y", Exclude: x, Include: x},
		`"x" is the target, so it cannot be a category`:  {Target: "x", Categorical: x},
		`unknown column "z"`:                             {Target: "y", Groups: "z"},
	} {
		_, err := piped(beside(3, "c", "1")).Table("-", query)
		expect.Refused(t, err, want)
	}
}
