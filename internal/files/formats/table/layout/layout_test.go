package layout_test

import (
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats"
	"gapscope/internal/files/formats/expect"
)

func TestDoubtfulMatricesAreNoted(t *testing.T) {
	for _, c := range []struct {
		content, note string
		rows          int
		want          []float64
	}{
		{"1,2,3", "", 1, []float64{1, 2, 3}},
		{"1\n2\n3", "", 3, []float64{1, 2, 3}},
		{"1,5\n2,25\n", "", 2, []float64{1, 5, 2, 25}},
		{"BMI,age,weight and height in all\n1,2,3\n", "", 1, []float64{1, 2, 3}},
		{"gdp,inf\n1,2\n", "", 1, []float64{1, 2}},
		{"1st,2nd\n1,2\n", "", 1, []float64{1, 2}},
		{"1,05\n2,25\n", "as one number", 2, []float64{1.05, 2.25}},
		{"1,2,\n3,4,\n", "no numbers: column 3", 2, []float64{1, 2, 3, 4}},
		{"1,2,", "no numbers: column 3", 1, []float64{1, 2}},
		{"My data\n5,2,1\n3,4,1\n", `"My data"`, 2, []float64{5, 2, 1, 3, 4, 1}},
		{"0,1,2\n3,4,5\n", "as data", 2, []float64{0, 1, 2, 3, 4, 5}},
		{"0,1,2\n3.0,4.5,5.0\n", "column numbers", 1, []float64{3, 4.5, 5}},
		{",2019,2020\na,1,2\nb,3,4\n", "as the header", 2, []float64{1, 2, 3, 4}},
		{"1,234;5\n", "decimal mark", 1, []float64{1.234, 5}},
		{"1.234;5\n", "decimal mark", 1, []float64{1.234, 5}},
		{"1.234;0,5\n", "thousands", 1, []float64{1234, 0.5}},
	} {
		t.Run(c.content, func(t *testing.T) {
			m, err := piped(c.content).Matrix("-")
			expect.NoError(t, err)
			expect.Matrix(t, m, c.rows, c.want...)
			expect.Noted(t, m.Notes, c.note)
		})
	}
}

func TestBadTablesNameThePlace(t *testing.T) {
	for content, want := range map[string]string{
		"a,b,c\n1,2,3\n\n4,5,n/a\n":      `standard input, line 4, column 3: "n/a" is not a number; remove the row or fill it in`,
		"a,b\n1,\n3,4\n":                 "line 2, column 2: the cell is empty",
		"a,b\n1,2\n3,inf\n":              `line 3, column 2: "inf" is not a finite`,
		"a,b\n1,2\n3,1e999\n":            "line 3, column 2",
		"a,b\n1,2\n3,0x1p2\n":            "line 3, column 2",
		"a,b\n1,2\n3,\x1b[2J\n":          "line 3, column 2",
		"a,b\nNA,NA\n1,2\n":              "line 2, column 1",
		"a,b\n1,2\na,b\n3,4\n":           "line 3, column 1",
		"n,a\n\"x\ny\",1\nz,?\n":         "line 4, column 2",
		"n,a\nx,oops\ny,1\nz,2\n":        `line 2, column 2: "oops"`,
		"1,oops,3\n4,5,6\n7,8,9\n":       `line 1, column 2: "oops"`,
		"oops 2 3\n4 5 6\n7 8 9\n":       `line 1, column 1: "oops"`,
		",2,3\n4.5,5,6\n7,8,9\n":         "line 1, column 1: the cell is empty",
		"1,2,\n4,5,6\n7,8,9\n":           "line 1, column 3: the cell is empty",
		"1,NA\n,NA\n3,4\n5,6\n7,8\n":     "line 1, column 2",
		"#N/A,2\n3,4\n5,6\n":             `line 1, column 1: "#N/A"`,
		"1,x,y,z\nx,2,y,z\nx,y,3,z\n":    "line 1, column 2",
		"about 1.5\n1\n2\n":              "line 1, column 1",
		"about 1.5 2 3\n1 2 3\n4 5 6\n":  "line 1, column 1",
		"1,2,oops":                       "line 1, column 3",
		"1,,3":                           "line 1, column 2",
		"NaN\n1\n2\n":                    "line 1, column 1",
		"1.2.3\n1\n2\n":                  "line 1, column 1",
		"y\nabout 1.5\n1\n2\n":           "line 2, column 1",
		"y\n1\n\"\"\n2\n":                "line 3, column 1",
		"1,2\n3,4,5\n6,7,8\n":            "line 1, column 3: the row ends after 2 of 3",
		"1 2\n3 4 5\n6 7\n":              "line 2, column 3: the row has 3 cells",
		"a,b,c\n1,2\n3,4\n":              "line 1, column 3: the header has 3 names",
		"a,b\n1,5,2,5\n":                 "the header has 2 names",
		"a,b\n1,\"2\n3,4\n":              "line 2, column 2: this quote is never closed",
		"n,a\n\"x,1\ny,2\n\"z\",3\n":     "line 2, column 1: this quote is never closed",
		"a\tb\n1,234\t5\n":               `line 2, column 1: "1,234" may have`,
		"a;b\n1,5;1\n2,5;1\n3.5;1\n":     "line 4, column 1: \"3.5\" has another decimal mark",
		"y\n1,5\n2,7\n":                  "may be a row number",
		"a,b\n":                          "no rows of data after line 1",
		"# nothing\n\n":                  "no rows of data",
		"Dear all,\nno numbers today.\n": "line 2, column 1",
	} {
		t.Run(content, func(t *testing.T) {
			_, err := piped(content).Matrix("-")
			expect.Refused(t, err, want)
		})
	}
}

func TestTablesWithoutPlainHeaders(t *testing.T) {
	for _, c := range []struct{ content, target, first string }{
		{"400,410,octane\n1,2,3\n4,5,6\n", "octane", "400"},
		{"country,2019,2020,2021\na,1,2,3\nb,4,5,6\n", "2021", "2019"},
		{"0,1,2\n1,2,3\n4,5,6\n", "2", "0"},
		{"1,2,3\n4,5,6\n", "3", "column 1"},
		{"\x1b[31ma,b,c\n1,2,3\n4,5,6\n", "c", "\ufffd[31ma"},
	} {
		table, err := piped(c.content).Table("-", data.Query{Target: c.target})
		expect.NoError(t, err)
		expect.Matrix(t, &table.Features, 2, 1, 2, 4, 5)
		expect.Equal(t, table.Values, 3, 6)
		expect.Equal(t, table.Features.ColumnNames[:1], c.first)
	}
	table, err := piped("x,class\n1,1\n2,1.0\n3,-1\n").Table("-", data.Query{Target: "class", Classes: true})
	expect.NoError(t, err)
	expect.Equal(t, table.Labels, "1", "1", "-1")
}

func piped(content string) *formats.Files { return &formats.Files{Stdin: strings.NewReader(content)} }
