package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
)

// indexName matches what pandas and R call a column of row names after reading
// it back.
var indexName = regexp.MustCompile(`^(Unnamed: 0(\.\d+)*|\.\.\.1|[Rr]ow\.?names)$`)

// Matrix returns the columns of numbers.
func (s *Sheet) Matrix() (*data.Matrix, error) {
	l, err := s.layout()
	if err != nil {
		return nil, err
	}
	return l.matrix()
}

// Vector returns the only row or column of numbers, or the column that was named.
func (s *Sheet) Vector() (*data.Vector, error) {
	l, err := s.layout()
	if err != nil {
		return nil, err
	}
	var columns []int
	if s.want.Named {
		columns, err = nameList(l.names()).find(s.want.Target)
		if err == nil {
			err = checkSingle(s.want.Target, columns)
		}
		if err != nil {
			return nil, err
		}
	} else if columns, _ = l.sortColumns(); len(columns) == 2 && l.isCounter(columns[0]) {
		l.note("left out %s, which numbers the rows", l.title(columns[0]))
		columns = columns[1:]
	}
	values, err := l.values(columns)
	if err != nil {
		return nil, err
	}
	if len(columns) > 1 && len(l.body) > 1 {
		advice := ""
		if !l.isWorkbook() {
			advice = fmt.Sprintf("; pick a column by adding :%d, or its name, to the file's name", columns[len(columns)-1]+1)
		}
		return nil, fmt.Errorf("the table is %s, and one row or one column is needed%s", input.Shape(len(l.body), len(columns)), advice)
	}
	return &data.Vector{Values: values, Notes: l.notes}, nil
}

// isCounter reports whether a named column numbers the rows. Of a single row,
// only its name can tell.
func (l *layout) isCounter(j int) bool {
	return l.header != nil && (counts(l.body, j) || len(l.body) == 1 && strings.EqualFold(l.header.cell(j), "index"))
}

// matrix reads the columns of numbers.
func (l *layout) matrix() (*data.Matrix, error) {
	columns, labels := l.sortColumns()
	m := &data.Matrix{Rows: len(l.body), Cols: len(columns)}
	if l.header != nil {
		names := l.names()
		for _, j := range columns {
			m.ColumnNames = append(m.ColumnNames, names[j])
		}
	}
	if labels >= 0 {
		if err := l.checkNames(labels); err != nil {
			return nil, err
		}
		m.RowNames = make([]string, len(l.body))
		for i, r := range l.body {
			m.RowNames[i] = name(r.cell(labels))
		}
	}
	var err error
	m.Dense, err = l.values(columns)
	if err != nil {
		return nil, err
	}
	m.Notes = l.notes
	return m, nil
}

// names returns a name for every column.
func (l *layout) names() []string {
	names := numbered(l.width)
	for j := range names {
		if l.header != nil && l.header.cell(j) != "" {
			names[j] = name(l.header.cell(j))
		}
	}
	return names
}

// numbered returns the names of columns that have none.
func numbered(n int) []string {
	names := make([]string, n)
	for j := range names {
		names[j] = unnamed(j)
	}
	return names
}

const unnamedPrefix = "column "

func unnamed(j int) string { return unnamedPrefix + strconv.Itoa(j+1) }

// title names a column in a note.
func (l *layout) title(j int) string {
	if l.header != nil && l.header.cell(j) != "" {
		return fmt.Sprintf("%s (%s)", l.column(j), input.Quote(l.header.cell(j)))
	}
	return l.column(j)
}

// sortColumns returns the columns that hold numbers and the one, or −1, that
// holds row names. It notes all that it leaves out.
func (l *layout) sortColumns() (columns []int, labels int) {
	labels = -1
	// A lone row cannot show that a column is text throughout.
	lone := len(l.body) == 1 && (l.header == nil || l.want.Vector)
	var dropped []string
	for j := range l.width {
		cell := l.body[0].cell(j)
		isIndex := len(columns) == 0 && l.isIndex(j)
		hasNumbers := !isIndex && l.hasNumbers(j)
		switch {
		case isIndex, j == 0 && !hasNumbers && isWord(cell):
			l.note("took %s as row names, not as data", l.title(j))
			labels = j
		case hasNumbers, lone && (cell != "" || j < l.width-1 || l.header != nil):
			columns = append(columns, j)
		default:
			dropped = append(dropped, l.title(j))
		}
	}
	if dropped != nil {
		l.note("left out what holds no numbers: %s", input.List(dropped))
	}
	return columns, labels
}

// isIndex reports whether the header marks column j as row names.
func (l *layout) isIndex(j int) bool {
	return l.header != nil && l.width > 1 && (j == 0 && l.header.cell(0) == "" || indexName.MatchString(l.header.cell(j)))
}

func (l *layout) hasNumbers(j int) bool {
	return slices.ContainsFunc(l.body, func(r row) bool { return isNumber(r.cell(j)) || isInfinite(r.cell(j)) })
}

// values parses the given columns, row by row, which uses the cells up.
func (l *layout) values(columns []int) ([]float64, error) {
	if len(columns) == 0 {
		return nil, errNoColumns
	}
	if _, err := l.scan(); err != nil {
		return nil, err
	}
	marks, err := l.marks(columns, nil)
	if err != nil {
		return nil, err
	}
	if j := columns[0]; l.want.Named && !isMissing(l.body[0].cell(j)) && !l.hasNumbers(j) {
		return nil, l.fault(l.body[0], j, "%s; the whole column is text, so pick one with numbers", notNumber(l.body[0].cell(j)))
	}
	fields, dropped := make([]field, len(columns)), make([]bool, len(l.body))
	for k, j := range columns {
		fields[k] = field{int32(j), int32(k), marks[k]}
	}
	values := l.storage(dropped, len(l.body), len(columns))
	if values == nil {
		values, err = zeros(len(l.body), len(columns), nil)
		if err != nil {
			return nil, err
		}
	}
	return values, fill(values, len(columns), dropped, func(dst []float64, i, _ int) error { return l.body[i].numbers(dst, fields, l.value) })
}

// value reads a cell that must be a number.
func (l *layout) value(r row, j int, decimal mark) (float64, error) {
	v, ok := parse(r.cell(j), decimal)
	if !ok {
		v = infinity(r.cell(j))
		if v == 0 || !l.want.Infinite {
			return 0, l.badCell(r, j)
		}
	}
	return v, nil
}

var errNoColumns = errors.New("no column of numbers is left to use")

func (l *layout) badCell(r row, j int) error {
	cell, advice := r.cell(j), "remove the row or fill it in"
	switch {
	case isMissing(cell), isInfinite(cell):
	case isNumber(cell), l.want.Rich:
		return l.fault(r, j, "%s has another decimal mark than the rest of its column; use one mark throughout", input.Quote(cell))
	case l.header == nil && r.line == l.body[0].line && len(l.body) > 1:
		advice = "correct it or, if this row is the header, give every column a name that is not a number"
	}
	return l.fault(r, j, "%s; %s", notNumber(cell), advice)
}
