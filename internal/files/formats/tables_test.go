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
	"gapscope/internal/files/formats/expect"
)

const clean = "größe,dose,y\n1.5,2000,-3\n4,0.25,6\n"

func TestEverySpellingGivesTheCleanTable(t *testing.T) {
	encode := func(e encoding.Encoding) string {
		encoded, err := e.NewEncoder().String(clean)
		expect.NoError(t, err)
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
			expect.NoError(t, err)
			expect.Matrix(t, &table.Features, 2, 1.5, 2000, 4, 0.25)
			expect.Equal(t, append(table.Features.ColumnNames, table.Target), "größe", "dose", "y")
			expect.Equal(t, table.Values, -3, 6)
			expect.Noted(t, table.Features.Notes, c.note)

			m, err := piped(c.content).Matrix("-")
			expect.NoError(t, err)
			expect.Matrix(t, m, 2, 1.5, 2000, -3, 4, 0.25, 6)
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
			expect.NoError(t, err)
			expect.Equal(t, v.Values, 1.5, -2, 3)
			expect.Noted(t, v.Notes, note)
		})
	}
	v, err := piped("0\n1.5\n2.0\n").Vector("-")
	expect.NoError(t, err)
	expect.Equal(t, v.Values, 0, 1.5, 2)
	expect.Noted(t, v.Notes, "pandas")

	_, err = piped(clean).Vector("-")
	expect.Refused(t, err, "2×3, and one row or one column is needed")
	v, err = piped(clean).Vector("-:Dose")
	expect.NoError(t, err)
	expect.Equal(t, v.Values, 2000, 0.25)
}

func TestOnlyBoundsMayBeInfinite(t *testing.T) {
	for _, content := range []string{"-inf\nInf\n", "lower\n-Infinity\n+inf\n", "-inf,inf", "-inf inf"} {
		v, err := piped(content).Bounds("-")
		expect.NoError(t, err)
		expect.Equal(t, v.Values, math.Inf(-1), math.Inf(1))
		_, err = piped(content).Vector("-")
		expect.Refused(t, err, "line ")
	}
	_, err := piped("1\nnan\n").Bounds("-")
	expect.Refused(t, err, "line 2")
}

func TestQueries(t *testing.T) {
	const content = "id,Y,y,kind,gaps\n7,1,2,a,NA\n9,3,4,b,5\n"
	table, err := piped(content).Table("-", data.Query{Target: "y", Exclude: []string{"ID", "gaps"}})
	expect.NoError(t, err)
	expect.Equal(t, table.Values, 2, 4)
	expect.Matrix(t, &table.Features, 2, 1, 3)

	table, err = piped(content).Table("-", data.Query{Target: "KIND", Exclude: []string{"gaps"}, Classes: true})
	expect.NoError(t, err)
	expect.Equal(t, table.Labels, "a", "b")
	expect.Equal(t, table.Features.ColumnNames, "id", "Y", "y")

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
		expect.Refused(t, err, want)
	}
	table, err = piped(clean).Table("-", data.Query{Target: "gr\xf6\xdfe"})
	expect.NoError(t, err)
	expect.Equal(t, table.Values, 1.5, 4)

	_, err = piped("a,a,b\n1,2,3\n").Table("-", data.Query{Target: "a"})
	expect.Refused(t, err, "both called")
}

func TestAnUnnamedIndexIsNotedAnywhere(t *testing.T) {
	table, err := piped("y,x,\n5,7,0\n6,3,1\n").Table("-", data.Query{Target: "y"})
	expect.NoError(t, err)
	expect.Noted(t, table.Features.Notes, "column 3 only numbers the rows")
}

func TestTablesFromOtherPrograms(t *testing.T) {
	for _, path := range fixtures(t, "tables/*") {
		t.Run(path, func(t *testing.T) {
			table, err := new(Files).Table(path, data.Query{Target: "y"})
			expect.NoError(t, err)
			expect.Matrix(t, &table.Features, 3, 1.72, 1234.5, 1.805, 20000, 1.6, 0.25)
			expect.Equal(t, table.Values, -0.5, 2.25, 3)
			expect.Noted(t, table.Features.Notes, `("when")`)
			if strings.Contains(path, "gnumeric") {
				expect.Equal(t, table.Features.RowNames, "Anna", "Björn", "Cleo")
			}
		})
	}
}
