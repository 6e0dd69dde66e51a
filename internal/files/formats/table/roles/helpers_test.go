package roles_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"gapscope/internal/data"
	"gapscope/internal/files/formats"
	"gapscope/internal/files/formats/expect"
)

var (
	gap      = math.NaN()
	plain    = data.Query{Target: "y"}
	prepared = data.Query{Target: "y", Either: true, Encode: true, Prepare: true, Missing: data.KeepGaps}
)

func tableOf(t *testing.T, content string, query data.Query) *data.Table {
	t.Helper()
	table, err := piped(content).Table("-", query)
	expect.NoError(t, err)
	return table
}

// beside makes a table of n rows, with a column that repeats the cells before x and y.
func beside(n int, name string, cells ...string) string {
	content := name + ",x,y\n"
	for i := range n {
		content += fmt.Sprintf("%s,%d.5,%d\n", cells[i%len(cells)], i%7, i*i)
	}
	return content
}

func series(format string, first, step, n int) (cells []string) {
	for i := range n {
		cells = append(cells, fmt.Sprintf(format, first+i*step))
	}
	return cells
}

// bookOf writes rows of cells as a workbook.
func bookOf(t *testing.T, rows ...[]any) string {
	book := excelize.NewFile()
	for i, row := range rows {
		expect.NoError(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	file, err := book.WriteToBuffer()
	expect.NoError(t, err)
	return file.String()
}

func npyOf(t *testing.T, rows int, values ...float64) string {
	var file strings.Builder
	expect.NoError(t, formats.WriteNPY(&file, []int{rows, len(values) / rows}, values))
	return file.String()
}

func piped(content string) *formats.Files { return &formats.Files{Stdin: strings.NewReader(content)} }
