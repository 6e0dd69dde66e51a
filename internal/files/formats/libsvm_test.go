package formats

import (
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

const labelled = "# made by hand\n+1 qid:7 1:0.5 3:-2 # first\n-1 qid:7 3:4 2:1e1\n\n1 qid:9\n"

func TestLIBSVMIsASparseTable(t *testing.T) {
	for name, content := range map[string]string{"a.svm": labelled, "a": labelled, "a.txt.gz": gzipped(t, labelled)} {
		table, err := new(Files).Table(saved(t, name, content), data.Query{Either: true})
		expect.NoError(t, err)
		expect.Features(t, table, "feature 1|feature 2|feature 3", 0.5, 0, -2, 0, 10, 4, 0, 0, 0)
		expect.Equal(t, append(table.Labels, table.Target), "+1", "-1", "+1", "label")
		expect.Equal(t, []int{len(table.Features.V), len(table.Features.Dense), len(table.Uses)}, 4, 0, 2)
	}
	table := tableOf(t, labelled, data.Query{Exclude: []string{"2", "Feature 1"}, Groups: "qid"})
	expect.Features(t, table, "feature 3", -2, 4, 0)
	expect.Equal(t, table.Values, 1, -1, 1)
	expect.Equal(t, table.Groups, 0, 0, 1)
	expect.Features(t, tableOf(t, "5 0:1\n6 1:2\n", data.Query{}), "feature 0|feature 1", 1, 0, 0, 2)
	expect.Features(t, tableOf(t, "5 1:1 2:3\n6 1:2\n", data.Query{Target: "1"}), "label|feature 2", 5, 3, 6, 0)
	expect.Features(t, tableOf(t, "5 1:nan 2:3\n6 1:2\n", data.Query{}), "feature 1|feature 2", 2, 0)
}

func TestLIBSVMAsOtherProgramsPassItOn(t *testing.T) {
	for _, content := range []string{
		"```svm\n5 1:1 2:3\n6 1:2\n```\n", "\"5 1:1 2:3\"\r\n\"6 1:2\"\r\n", "5 1:1 2:3,\n6 1:2,\n", "5 1:1 2:3;;\n6 1:2;;\n",
		"\ufeff5 1:1 2:3\n\ufeff6 1:2\n",
	} {
		table := tableOf(t, content, data.Query{})
		expect.Features(t, table, "feature 1|feature 2", 1, 3, 2, 0)
		expect.Equal(t, table.Values, 5, 6)
	}
	_, err := piped("Sales report\n5 1:1 2:3\n6 1:2\n").Table("-", data.Query{})
	expect.Refused(t, err, `line 1: "Sales report" is no row of data; if it is a title`)
}

func TestAVeryWideTableTakesLittleMemory(t *testing.T) {
	for content, last := range map[string]string{
		"1 1:1 2:1\n2 60000000:1\n": "feature 60000000",
		"%%MatrixMarket matrix coordinate real general\n2 60000000 2\n1 1 1\n2 2 1\n": "column 60000000",
	} {
		used := allocated(func() {
			table := tableOf(t, content, data.Query{Target: "2", Exclude: []string{"5"}})
			expect.Equal(t, table.Features.ColumnNames)
			expect.Equal(t, []string{table.EntryName(table.Features.Cols - 1)}, last)
		})
		if used > 1e6 {
			t.Errorf("%s took %d bytes", last, used)
		}
	}
}

func TestBadLIBSVMNamesThePlace(t *testing.T) {
	for line, want := range map[string]string{
		"1 2:x":           `line 3: the value of "2:x"`,
		"1 2:inf":         "line 3: the value",
		"1 2":             `line 3: "2" is not index:value`,
		"1 -2:1":          "line 3",
		"1 2:1 1:1 2:3":   "line 3: feature 2 is given twice",
		"1,2 1:1":         "line 3: \"1,2\" is a list of labels",
		"1 99999999999:1": "over the limit",
		"one 1:1":         `line 3, label: "one" is not a number`,
	} {
		_, err := piped("1 1:1\n2 2:1\n"+line).Table("-", data.Query{})
		expect.Refused(t, err, want)
	}
	_, err := piped(labelled).Table("-", data.Query{Exclude: []string{"4"}})
	expect.Refused(t, err, "the choices are label and feature 1 to feature 3")
	_, err = piped(labelled).Matrix("-")
	expect.Refused(t, err, "with --data")
}

func TestATimeOfDayIsNoFeature(t *testing.T) {
	m, err := piped("5.5 09:30\n7 10:00\n").Matrix("-")
	expect.NoError(t, err)
	expect.Matrix(t, m, 2, 5.5, 7)
}
