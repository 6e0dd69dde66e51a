package table

import (
	"fmt"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/layout"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// numeric is a table that is read for its numbers alone, so that its columns have no roles.
type numeric struct{ *layout.Layout }

// vector reads the only row or column of numbers, or the column that was named.
func (n numeric) vector() (*data.Vector, error) {
	columns, err := n.vectorColumns()
	if err != nil {
		return nil, err
	}
	values, err := n.values(columns)
	if err != nil {
		return nil, err
	}
	if len(columns) > 1 && len(n.Body) > 1 {
		advice := ""
		if !n.IsWorkbook() {
			advice = fmt.Sprintf("; pick a column by adding :%d, or its name, to the file's name", columns[len(columns)-1]+1)
		}
		return nil, fmt.Errorf("the table is %s, and one row or one column is needed%s", input.Shape(len(n.Body), len(columns)), advice)
	}
	return &data.Vector{Values: values, Notes: n.Notes}, nil
}

// vectorColumns returns the column that was named, or else those of numbers. Of two, the first may only number the rows.
func (n numeric) vectorColumns() ([]int, error) {
	if n.Want.Named {
		columns, err := sheet.FindColumns(n.Names(), n.Want.Target)
		if err != nil {
			return nil, err
		}
		return columns, sheet.CheckSingle(n.Want.Target, columns)
	}
	columns, _ := n.sortColumns()
	if len(columns) == 2 && n.isCounter(columns[0]) {
		n.Note("left out %s, which numbers the rows", n.Title(columns[0]))
		columns = columns[1:]
	}
	return columns, nil
}

// isCounter reports whether a named column numbers the rows. Of a single row,
// only its name can tell.
func (n numeric) isCounter(j int) bool {
	return n.Header != nil && (sheet.NumbersRows(n.Body, j) || len(n.Body) == 1 && strings.EqualFold(n.Header.Cell(j), "index"))
}

// matrix reads the columns of numbers.
func (n numeric) matrix() (*data.Matrix, error) {
	columns, labels := n.sortColumns()
	m := &data.Matrix{Rows: len(n.Body), Cols: len(columns)}
	if n.Header != nil {
		names := n.Names()
		for _, j := range columns {
			m.ColumnNames = append(m.ColumnNames, names[j])
		}
	}
	if labels >= 0 {
		if err := n.checkNames(labels); err != nil {
			return nil, err
		}
		m.RowNames = make([]string, len(n.Body))
		for i, r := range n.Body {
			m.RowNames[i] = sheet.Name(r.Cell(labels))
		}
	}
	var err error
	m.Dense, err = n.values(columns)
	if err != nil {
		return nil, err
	}
	m.Notes = n.Notes
	return m, nil
}

// sortColumns returns the columns that hold numbers and the one, or −1, that
// holds row names. It notes all that it leaves out.
func (n numeric) sortColumns() (columns []int, labels int) {
	labels = -1
	// A lone row cannot show that a column is text throughout.
	lone := len(n.Body) == 1 && (n.Header == nil || n.Want.Vector)
	var dropped []string
	for j := range n.Width {
		cell := n.Body[0].Cell(j)
		endsRow := cell == "" && j == n.Width-1 && n.Header == nil
		isIndex := len(columns) == 0 && n.IsIndex(j)
		hasNumbers := !isIndex && n.hasNumbers(j)
		switch {
		case isIndex, j == 0 && !hasNumbers && parse.IsWord(cell):
			n.Note("took %s as row names, not as data", n.Title(j))
			labels = j
		case hasNumbers, lone && !endsRow:
			columns = append(columns, j)
		default:
			dropped = append(dropped, n.Title(j))
		}
	}
	if dropped != nil {
		n.Note("left out what holds no numbers: %s", input.List(dropped))
	}
	return columns, labels
}

func (n numeric) hasNumbers(j int) bool {
	return slices.ContainsFunc(n.Body, func(r sheet.Row) bool { return parse.IsNumber(r.Cell(j)) || parse.IsInfinite(r.Cell(j)) })
}

// values parses the given columns, row by row, which uses the cells up.
func (n numeric) values(columns []int) ([]float64, error) {
	if len(columns) == 0 {
		return nil, sheet.ErrNoColumns
	}
	if _, err := n.Scan(); err != nil {
		return nil, err
	}
	marks, err := n.Marks(columns, nil)
	if err != nil {
		return nil, err
	}
	if j := columns[0]; n.Want.Named && !parse.IsMissing(n.Body[0].Cell(j)) && !n.hasNumbers(j) {
		return nil, n.Fault(n.Body[0], j, "%s; the whole column is text, so pick one with numbers", sheet.NotNumber(n.Body[0].Cell(j)))
	}
	dropped := make([]bool, len(n.Body))
	fields := make([]sheet.Field, len(columns))
	for k, j := range columns {
		fields[k] = sheet.Field{Column: int32(j), Entry: int32(k), Mark: marks[k]}
	}
	values := n.Storage(n.Body, dropped, len(n.Body), len(columns))
	if values == nil {
		values, err = sheet.NewMatrix(len(n.Body), len(columns))
		if err != nil {
			return nil, err
		}
	}
	readRow := func(dst []float64, i, _ int) error { return n.Body[i].Numbers(dst, fields, n.value) }
	return values, sheet.Fill(values, len(columns), dropped, readRow)
}

// value reads a cell that must be a number.
func (n numeric) value(r sheet.Row, j int, mark parse.Mark) (float64, error) {
	v, ok := parse.Number(r.Cell(j), mark)
	if !ok {
		v = parse.Infinity(r.Cell(j))
		if v == 0 || !n.Want.Infinite {
			return 0, n.BadCell(r, j)
		}
	}
	return v, nil
}

// checkNames refuses a column whose cells would not fit as names.
func (n numeric) checkNames(j int) error {
	need := 0
	for _, r := range n.Body {
		need += sheet.NameBytes + len(r.Cell(j))
	}
	return input.CheckMemory(need, len(n.Body), "rows")
}
