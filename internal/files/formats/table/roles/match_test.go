package roles_test

import (
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func number(name string) data.Use { return data.Use{Name: name, Role: data.Number, First: 9} }

func category(name string, levels ...string) data.Use {
	return data.Use{Name: name, Role: data.Category, Levels: levels}
}

func laidOut(uses ...data.Use) data.Query { return data.Query{Layout: append([]data.Use{}, uses...)} }

func TestALayoutFindsItsColumnsByName(t *testing.T) {
	query := laidOut(number("size"), category("grade", "", "1", "Average"), number("% fat"))
	for name, content := range map[string]string{
		"in order": "size,grade,% fat\n1,1,0.5\n,,\nNA,new,1\n,Average,\n",
		"reversed": "% fat,GRADE,size\n50%,1.0,TRUE\n,NA,\n$1,new,\n?,Average,?\n",
		"extras":   "Houses\n\ny,size,when,grade,% fat\n,1,oops,1,0.5\n,,,,\n3,,inf,new,1\nx,,,Average,\n\nSource: a survey\n",
		"spaces":   "grade size \"% fat\"\n1 1 0.5\nNA NA NA\nnew NA 1\nAverage NA NA\n",
		"units":    "grade;size;% fat\n;(m);(g)\n1;1;0,5\n;;\nnew;;1\nAverage;;\nTotal;1;1,5\n",
		"workbook": bookOf(t, []any{"grade", "size", "% fat"}, []any{1, true, 0.5}, nil, []any{"new", nil, 1}, []any{"Average"}),
	} {
		t.Run(name, func(t *testing.T) {
			table := tableOf(t, content, query)
			expect.Features(t, table, "size|grade=(missing)|grade=1|grade=Average|% fat",
				1, 0, 1, 0, 0.5,
				gap, 1, 0, 0, gap,
				gap, 0, 0, 0, 1,
				gap, 0, 0, 1, gap)
			expect.Noted(t, table.Features.Notes, `in 1 row, "grade" has a value that the model has not seen ("new")`)
			expect.Noted(t, table.Features.Notes, "5 gaps in")
			expect.Equal(t, table.Features.RowNames)
		})
	}
}

func TestEveryRowOfALayoutCounts(t *testing.T) {
	x, city := number("x"), category("city", "#1", "Room 12")
	for _, c := range []struct {
		content string
		query   data.Query
		names   string
		want    []float64
	}{
		{"x\n5", laidOut(x), "x", []float64{5}},
		{"x\nNA\n", laidOut(x), "x", []float64{gap}},
		{"x\n\n1,5\n\"\"\n\n2 €\n\n", laidOut(x), "x", []float64{gap, 1.5, gap, gap, 2}},
		{"x,z\n,\n", laidOut(x), "x", []float64{gap}},
		{"x,z\n,1\n\n,2\n,\n", laidOut(x), "x", []float64{gap, gap, gap}},
		{"city\nRoom 12\n#1\nRoom 12\n", laidOut(city), "city=Room 12", []float64{1, 0, 1}},
		{"city,x\n#1,\nRoom 12,2\n", laidOut(x, city), "x|city=Room 12", []float64{gap, 0, 2, 1}},
		{"400,410\n0,1\n", laidOut(number("410"), number("400")), "410|400", []float64{1, 0}},
		{"# x z\n1 2\n3 4\n", laidOut(x), "x", []float64{1, 3}},
		{"x,x\n1,2\n", laidOut(x, x), "x|x", []float64{1, 2}},
		{"0,1,2\n3,05,5\n", laidOut(number("column 3"), number("column 1")), "column 3|column 1", []float64{2, 0, 5, 3}},
		{",1\n,\n,3\n", laidOut(number("column 1"), number("column 2")), "column 1|column 2", []float64{gap, 1, gap, gap, gap, 3}},
		{"M,\nF,2\n", laidOut(category("column 1", "F", "M"), number("column 2")), "column 1=M|column 2", []float64{1, gap, 0, 2}},
		{"Shells,\n,\nM,2\n", laidOut(number("column 2")), "column 2", []float64{2}},
		{"Ann,\nBo,2\n", laidOut(number("column 2")), "column 2", []float64{gap, 2}},
		{"new\nm\nM\n", laidOut(category("column 1", "F", "M")), "column 1=M", []float64{0, 1, 1}},
		{"a,b\nf,new\n4,4\n", laidOut(category("a", "4", "f"), category("b", "4", "r")), "a=f|b=r", []float64{1, 0, 0, 0}},
		{"M,,\n", laidOut(number("column 3")), "column 3", []float64{gap}},
		{
			npyOf(t, 2, 1, gap, 3, 4), laidOut(number("column 2"), category("column 1", "1.0", "3.0")),
			"column 2|column 1=3.0", []float64{gap, 0, 4, 1},
		},
		{bookOf(t, []any{"c"}, []any{true}, []any{false}), laidOut(category("c", "False", "True")), "c=True", []float64{1, 0}},
	} {
		t.Run(c.names, func(t *testing.T) { expect.Features(t, tableOf(t, c.content, c.query), c.names, c.want...) })
	}
	for _, content := range []string{
		"a,b\n1,2\n,\n3,4\n", "a,b\nu,v\nu,w\nt,v\n", "a\nu\nv\nw\n", "1\n2\n3\n", npyOf(t, 3, 1, 2, 3), "1 1:1\n2\n3 2:1\n",
	} {
		m := tableOf(t, content, laidOut()).Features
		expect.Equal(t, []int{m.Rows, m.Cols}, 3, 0)
	}
	for _, content := range []string{"name,x\nAnn,1\nBo,\n", ",x\nAnn,1\nBo,2\n", "x\n\"Ann\",1\n\"Bo\",2\n", "x,rownames\n1,Ann\n2,Bo\n"} {
		expect.Equal(t, tableOf(t, strings.Replace(content, "x", `"x"`, 1), laidOut(x)).Features.RowNames, "Ann", "Bo")
	}
}

func TestWhatALayoutRefuses(t *testing.T) {
	query := laidOut(number("a"), data.Use{Name: "b", Role: data.Number, Unit: "$"}, number("A"))
	for content, want := range map[string]string{
		"a,z\n1,2\n":               `lacks 2 columns that the model needs: "b", "A"`,
		"1,2,3\n":                  `lacks 3 columns`,
		"u,v\nw,x\n":               `lacks 3 columns`,
		"a,b,A\n":                  "no rows of data after line 1",
		"a,b,A\none,two,3\n":       `line 2, column 1: "one" is not a number`,
		"a,b,A\n1,5 €,3\n":         `line 2, column 2: "5 €" is not in $`,
		"a,b,A\n1,2,-inf\n":        `line 2, column 3: "-inf" is not a finite`,
		"a,b,A\n1,2,3,4\n":         "line 2, column 4: the row has 4 cells",
		"a,b,A\n1,2,3\n1,2,3\n4\n": "line 4, column 2: the row ends",
		"a,b,A,b\n1,2,3,4\n":       `columns 2 and 4 are both called "b"`,
	} {
		_, err := piped(content).Table("-", query)
		expect.Refused(t, err, want)
	}
}

func TestALayoutOfLIBSVMFeatures(t *testing.T) {
	query := laidOut(number("feature 3"), number("feature 9"), number("feature 0"))
	for _, content := range []string{"0 1:1 3:2\n0\n", "1:1 3:2\n1:nan\n"} {
		table := tableOf(t, content, query)
		expect.Features(t, table, "feature 3|feature 9|feature 0", 2, 0, 0, 0, 0, 0)
		expect.Equal(t, table.Features.V, 2)
	}
	_, err := piped("+1 qid:7 1:0.5 3:-2\n-1 qid:7 3:4 2:1e1\n").Table("-", laidOut(number("age")))
	expect.Refused(t, err, `needs: "age"`)
}
