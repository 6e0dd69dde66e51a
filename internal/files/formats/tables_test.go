package formats

import (
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"gapscope/internal/data"
)

const clean = "größe,dose,y\n1.5,2000,-3\n4,0.25,6\n"

func TestEverySpellingGivesTheCleanTable(t *testing.T) {
	encode := func(e encoding.Encoding) string {
		encoded, err := e.NewEncoder().String(clean)
		check(t, err)
		return encoded
	}
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, c := range map[string]struct{ content, note string }{
		"clean":              {clean, ""},
		"byte-order mark":    {"\ufeff" + clean, ""},
		"UTF-16LE":           {encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), ""},
		"UTF-16BE":           {encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)), ""},
		"unmarked UTF-16LE":  {encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)), ""},
		"unmarked UTF-16BE":  {encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)), ""},
		"UTF-32":             {encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)), ""},
		"Windows-1252":       {encode(charmap.Windows1252), "Windows-1252"},
		"separate accents":   {replace("ö", "o\u0308"), ""},
		"CRLF":               {replace("\n", "\r\n") + "\x1a", ""},
		"CRCRLF":             {replace("\n", "\r\r\n"), ""},
		"CR":                 {replace("\n", "\r"), ""},
		"no last line end":   {strings.TrimSpace(clean), ""},
		"tabs":               {replace(",", "\t"), ""},
		"bars":               {replace(",", "|"), ""},
		"spaces":             {"  " + replace(",", " \t ", "\n", " \n "), ""},
		"padding":            {replace(",", " , "), ""},
		"semicolons":         {replace(",", ";"), ""},
		"decimal commas":     {replace(",", ";", ".", ","), ""},
		"commas and spaces":  {replace(",", " ", ".", ","), ""},
		"quoted commas":      {replace("1.5", `"1,5"`, "0.25", `"0,25"`), ""},
		"thousands commas":   {replace("2000", `"2,000"`), ""},
		"thousands points":   {replace(",", ";", ".", ",", "2000", "2.000"), ""},
		"thousands spaces":   {replace(",", ";", "2000", "2\u00a0000"), ""},
		"declared separator": {"sep=;\n" + replace(",", ";"), ""},
		"quotes":             {strings.TrimSuffix(`"`+replace(",", `","`, "\n", "\"\n\""), `"`), ""},
		"other spellings":    {replace("2000", "2.0D+03", "-3", "−3", "0.25", "+.25", "6", "6e0"), ""},
		"trailing separator": {replace("\n", ",\n") + ",,,\n\n", ""},
		"comments":           {"# a, \"b\n```\n" + replace("-3\n", "-3 # odd, isn't it\n% more\n") + "```\n", ""},
		"spaced comments":    {replace(",", " ", "-3\n", "-3 # odd\n"), ""},
		"commented header":   {"# " + replace(",", " "), "names from the comment on line 1"},
		"commented row":      {clean + "#7,8,9\n", "commented-out line 4"},
		"blank row":          {replace("-3\n", "-3\n \n,,\n"), "blank lines 3, 4"},
		"title":              {"Results, March 2024\n\n" + clean, `line 1 ("Results, March 2024") above`},
		"padded title":       {"Results,,\n" + clean, `line 1 ("Results") above`},
		"spaced title":       {"Results of 2024\n" + replace(",", " "), `line 1 ("Results of 2024") above`},
		"export details":     {"Rows,2\nBy,me\n" + clean, `line 2 ("By, me") above`},
		"group names":        {"in,in,out\n" + clean, "line 1"},
		"units":              {replace("y\n", "y\nm,mg,-\n"), `line 2 ("m, mg, -") below the header`},
		"totals":             {clean + "Total,2000.25,3\n", "line 4"},
		"footer":             {clean + "Source: a survey\n", "line 4"},
		"margin":             {",größe,dose,y\n,1.5,2000,-3\n,4,0.25,6\n", "before column 2"},
		"pandas":             {",größe,dose,y\n0,1.5,2000,-3\n1,4,0.25,6\n", "column 1 as row names"},
		"pandas twice":       {",Unnamed: 0,größe,dose,y\n0,7,1.5,2000,-3\n1,9,4,0.25,6\n", `"Unnamed: 0") as row names`},
		"write.csv":          {"\"\",\"größe\",\"dose\",\"y\"\n\"3\",1.5,2000,-3\n\"7\",4,0.25,6\n", "row names"},
		"write.table":        {"\"größe\" \"dose\" \"y\"\n\"3\" 1.5 2000 -3\n\"a \\\"b\\\" c\" 4 0.25 6\n", "row names"},
		"text with numbers":  {"room\tgröße\tdose\ty\nRoom 12\t1.5\t2000\t-3\nRoom 7\t4\t0.25\t6\n", "row names"},
		"text column":        {"größe,dose,y,remark\n1.5,2000,-3,\"a, \"\"b\"\"\nc\"\n4,0.25,6,\n", `no numbers: column 4 ("remark")`},
	} {
		t.Run(name, func(t *testing.T) {
			table, err := piped(c.content).Table("-", data.Query{Target: "Y"})
			check(t, err)
			holds(t, &table.Features, 2, 1.5, 2000, 4, 0.25)
			equal(t, append(table.Features.ColumnNames, table.Target), "größe", "dose", "y")
			equal(t, table.Values, -3, 6)
			noted(t, table.Features.Notes, c.note)

			m, err := piped(c.content).Matrix("-")
			check(t, err)
			holds(t, m, 2, 1.5, 2000, -3, 4, 0.25, 6)
		})
	}
}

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
			check(t, err)
			holds(t, m, c.rows, c.want...)
			noted(t, m.Notes, c.note)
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
			refused(t, err, want)
		})
	}
}

func TestVectors(t *testing.T) {
	for content, note := range map[string]string{
		"1.5\n-2\n3\n":                          "",
		"1.5,-2,3\n":                            "",
		"1.5 -2 3":                              "",
		"1,5;-2;3":                              "",
		"a,b,c\n1.5,-2,3\n":                     "",
		"b,1.5,-2,3\n":                          "row names",
		"b\n1.5\n-2\n3\n":                       `line 1 ("b") as the header`,
		"2024 results\nb\n1.5\n-2\n3\n":         "2024 results",
		"PM2.5\n1.5\n-2\n3\n":                   "as the header",
		"1,5\n-2\n3,0\n":                        "as one number",
		",0\n0,1.5\n1,-2\n2,3\n":                "row names",
		",0\n7,1.5\n3,-2\n5,3\n":                "row names",
		"index,b\n0,1.5\n1,-2\n2,3\n":           "numbers the rows",
		"\"x\"\n\"1\" 1.5\n\"2\" -2\n\"3\" 3\n": "row names",
	} {
		t.Run(content, func(t *testing.T) {
			v, err := piped(content).Vector("-")
			check(t, err)
			equal(t, v.Values, 1.5, -2, 3)
			noted(t, v.Notes, note)
		})
	}
	v, err := piped("0\n1.5\n2.0\n").Vector("-")
	check(t, err)
	equal(t, v.Values, 0, 1.5, 2)
	noted(t, v.Notes, "pandas")

	_, err = piped(clean).Vector("-")
	refused(t, err, "2×3, and one row or one column is needed")
	v, err = piped(clean).Vector("-:Dose")
	check(t, err)
	equal(t, v.Values, 2000, 0.25)
}

func TestOnlyBoundsMayBeInfinite(t *testing.T) {
	for _, content := range []string{"-inf\nInf\n", "lower\n-Infinity\n+inf\n", "-inf,inf", "-inf inf"} {
		v, err := piped(content).Bounds("-")
		check(t, err)
		equal(t, v.Values, math.Inf(-1), math.Inf(1))
		_, err = piped(content).Vector("-")
		refused(t, err, "line ")
	}
	_, err := piped("1\nnan\n").Bounds("-")
	refused(t, err, "line 2")
}

func TestQueries(t *testing.T) {
	const content = "id,Y,y,kind,gaps\n7,1,2,a,NA\n9,3,4,b,5\n"
	table, err := piped(content).Table("-", data.Query{Target: "y", Exclude: []string{"ID", "gaps"}})
	check(t, err)
	equal(t, table.Values, 2, 4)
	holds(t, &table.Features, 2, 1, 3)

	table, err = piped(content).Table("-", data.Query{Target: "KIND", Exclude: []string{"gaps"}, Classes: true})
	check(t, err)
	equal(t, table.Labels, "a", "b")
	equal(t, table.Features.ColumnNames, "id", "Y", "y")

	for want, query := range map[string]data.Query{
		"the choices are id, Y, y, kind, gaps":       {},
		`unknown column "knid"; did you mean "kind"`: {Target: "knid"},
		`did you mean "gaps"`:                        {Target: "y", Exclude: []string{"gap"}},
		"cannot be excluded":                         {Target: "id", Exclude: []string{"id"}},
		`line 2, column 5: "NA"`:                     {Target: "y", Missing: data.RefuseGaps},
		"the whole column is text":                   {Target: "kind"},
		"no column of numbers is left":               {Target: "y", Exclude: []string{"id", "Y", "gaps"}},
	} {
		_, err := piped(content).Table("-", query)
		refused(t, err, want)
	}
	table, err = piped(clean).Table("-", data.Query{Target: "gr\xf6\xdfe"})
	check(t, err)
	equal(t, table.Values, 1.5, 4)

	_, err = piped("a,a,b\n1,2,3\n").Table("-", data.Query{Target: "a"})
	refused(t, err, "both called")
}

func TestAnUnnamedIndexIsNotedAnywhere(t *testing.T) {
	table, err := piped("y,x,\n5,7,0\n6,3,1\n").Table("-", data.Query{Target: "y"})
	check(t, err)
	noted(t, table.Features.Notes, "column 3 only numbers the rows")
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
		check(t, err)
		holds(t, &table.Features, 2, 1, 2, 4, 5)
		equal(t, table.Values, 3, 6)
		equal(t, table.Features.ColumnNames[:1], c.first)
	}
	table, err := piped("x,class\n1,1\n2,1.0\n3,-1\n").Table("-", data.Query{Target: "class", Classes: true})
	check(t, err)
	equal(t, table.Labels, "1", "1", "-1")
}

func TestTablesFromOtherPrograms(t *testing.T) {
	for _, path := range fixtures(t, "tables/*") {
		t.Run(path, func(t *testing.T) {
			table, err := new(Files).Table(path, data.Query{Target: "y"})
			check(t, err)
			holds(t, &table.Features, 3, 1.72, 1234.5, 1.805, 20000, 1.6, 0.25)
			equal(t, table.Values, -0.5, 2.25, 3)
			noted(t, table.Features.Notes, `("when")`)
			if strings.Contains(path, "gnumeric") {
				equal(t, table.Features.RowNames, "Anna", "Björn", "Cleo")
			}
		})
	}
}
