package delimited_test

import (
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats"
	"gapscope/internal/files/formats/expect"
)

func TestRowNamesMayStartLikeComments(t *testing.T) {
	for _, names := range [][]string{
		{"A0", "#1", "A2"}, {"#1", "b", "#3"}, {"#1", "#2", "#3"}, {"#ff0000", "#000000", "#00e000"}, {"a", "b", "# 3"},
		{"%fat", "% water", "salt"}, {"//host/a", "b", "//host/c"}, {"# of rooms", "#", "area"}, {"a", "#N/A", "#NA"},
	} {
		for _, separator := range []string{",", ";", "\t", " "} {
			if separator == " " && strings.Contains(strings.Join(names, ""), " ") {
				continue
			}
			rows := names[0] + ",1,2\n" + names[1] + ",3,4\n" + names[2] + ",5,6\n"
			for _, top := range []string{"", "unit,x,y\n", "#seed,1,2\nRows,3\n\nunit,x,y\n#about,this,file\n"} {
				content := strings.ReplaceAll(top+rows, ",", separator)
				t.Run(content, func(t *testing.T) {
					m, err := piped(content).Matrix("-")
					expect.NoError(t, err)
					expect.Matrix(t, m, 3, 1, 2, 3, 4, 5, 6)
					expect.Equal(t, m.RowNames, names...)
					expect.Noted(t, m.Notes, "part of a row name")
				})
			}
		}
	}
}

func TestACommentedHeaderAboveMarkedNames(t *testing.T) {
	table, err := piped("# colour,x,y\n#ff0000,1,2\n#00ff00,3,4\n").Table("-", data.Query{Target: "y"})
	expect.NoError(t, err)
	expect.Matrix(t, &table.Features, 2, 1, 3)
	expect.Equal(t, table.Values, 2, 4)
}

func TestCommentedOutRowsStayOut(t *testing.T) {
	for content, note := range map[string]string{
		"x,y\n1,2\n#7,8\n3,4\n":                                    "commented-out line 3",
		"x,y\n1,2\n%7,8\n//7,8\n3,4\n":                             "commented-out lines 3, 4",
		"x,y\n1,2\n#NA,8\n3,4\n":                                   "commented-out line 3",
		"#seed,42\n1,2\n3,4\n":                                     "commented-out line 1",
		"n,x,y\na,1,2\n# b,7,8\nc,3,4\n":                           "line 3; to keep a row, put its name in quotes",
		"n,x,y\na,1,2\n#b,NA,8\nc,3,4\n":                           "commented-out line 3",
		"n,x,y\na,1,2\n#b,7\n#b,7,8,9\nc,3,4\n":                    "row names",
		"n x y\na 1 2\n# 7 8\nc 3 4\n":                             "row names",
		"t,x,y\n2024-01-01,1,2\n#2024-01-02,7,8\n2024-01-03,3,4\n": "commented-out line 3",
		"#a,10,20,30\n#b,10,20,30\n#c,10,20,30\n1 2\n3 4\n":        "",
	} {
		t.Run(content, func(t *testing.T) {
			m, err := piped(content).Matrix("-")
			expect.NoError(t, err)
			expect.Matrix(t, m, 2, 1, 2, 3, 4)
			expect.Noted(t, m.Notes, note)
		})
	}
	_, err := piped("x,y\n#1.5,2\n#3,4\n").Matrix("-")
	expect.Refused(t, err, "no rows of data")
}

func piped(content string) *formats.Files { return &formats.Files{Stdin: strings.NewReader(content)} }
