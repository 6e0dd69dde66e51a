package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gapscope/internal/data"
)

// Table splits the columns into the target and the features.
func (s *Sheet) Table(query data.Query) (*data.Table, error) {
	l, err := s.layout()
	if err != nil {
		return nil, err
	}
	names := l.names()
	r, err := l.reading(names, query)
	if err != nil {
		return nil, err
	}
	if err := r.ask(names); err != nil {
		if l.header == nil {
			err = fmt.Errorf("there is no header, so columns go by number: %w", err)
		}
		return nil, err
	}
	return r.denseTable(nil)
}

// Columns returns the names of the columns.
func (s *Sheet) Columns() ([]string, error) {
	l, err := s.layout()
	if err != nil {
		return nil, err
	}
	return l.names(), nil
}

// reading describes the columns, and finds the plain ones in one pass over the rows.
func (l *layout) reading(names []string, query data.Query) (*reading, error) {
	columns, err := newColumns(names)
	if err != nil {
		return nil, err
	}
	plain := slices.Repeat([]bool{true}, len(columns))
	for _, r := range l.body {
		for j := range plain {
			if plain[j] && !isPlain(r.cell(j)) {
				plain[j] = false
			}
		}
	}
	for j, c := range columns {
		c.plain, c.index, c.dated = plain[j], l.isIndex(j), l.dated[l.margin+j]
		c.unnamed = l.header != nil && l.header.cell(j) == ""
	}
	return newReading(sheetGrid{l}, len(l.body), columns, query, &l.notes), nil
}

// sheetGrid is the body of a sheet.
type sheetGrid struct{ *layout }

func (g sheetGrid) cell(i, j int) string { return g.body[i].cell(j) }

func (g sheetGrid) fault(i, j int, format string, args ...any) error {
	return g.layout.fault(g.body[i], j, format, args...)
}

func (g sheetGrid) findMarks(columns []*column) error {
	var all, irregular []int
	units := map[int]string{}
	for _, c := range columns {
		if all = append(all, c.j); !c.plain {
			irregular, units[c.j] = append(irregular, c.j), c.unit()
		}
	}
	marks, err := g.marks(all, irregular, units)
	for k, decimal := range marks {
		columns[k].decimal = decimal
	}
	return err
}

func (g sheetGrid) number(i int, c *column) (float64, error) {
	cell := g.cell(i, c.j)
	if c.plain && c.decimal == point {
		return strconv.ParseFloat(cell, 64)
	}
	if v, ok := quantity(cell, c.decimal); ok {
		return v, nil
	}
	if isMissing(cell) {
		return math.NaN(), nil
	}
	return 0, g.badCell(g.body[i], c.j)
}
