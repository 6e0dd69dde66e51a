package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
	l.tidy(r)
	l.dropTotals(r)
	if r.Layout != nil {
		l.excuseUnanswered(r)
	}
	return r.denseTable(sheetGrid{l})
}

// Columns returns the names of the columns.
func (s *Sheet) Columns() ([]string, error) {
	l, err := s.layout()
	if err != nil {
		return nil, err
	}
	return l.names(), nil
}

// reading describes the columns.
func (l *layout) reading(names []string, query data.Query) (*reading, error) {
	columns, err := newColumns(names)
	if err != nil {
		return nil, err
	}
	odd, err := l.scan()
	if err != nil {
		return nil, err
	}
	for j, c := range columns {
		c.odd, c.index, c.dated = odd.byColumn[j], l.isIndex(j), l.dated[l.margin+j]
		c.unnamed = l.header != nil && !l.header.isFilled(j)
	}
	return newReading(sheetGrid{l}, len(l.body), columns, query, &l.notes), nil
}

// scan finds in one pass the columns with commas, and returns the odd rows of each column.
func (l *layout) scan() (*oddities, error) {
	odd := newOddities(l.width)
	l.commas = make([]bool, l.width)
	for i, r := range l.body {
		styles := r.styles()[:min(r.len(), l.width)]
		for j, s := range styles {
			if s&hasComma == 0 { // Text has every bit of a style set.
				continue
			}
			if s != asText {
				l.commas[j] = true
			} else if cell := r.text(j); !isPlain(cell) {
				odd.add(i, j)
				l.commas[j] = l.commas[j] || strings.Contains(cell, ",")
			}
		}
		for j := len(styles); j < l.width; j++ {
			odd.add(i, j)
		}
	}
	return odd, odd.err
}

// sheetGrid is the body of a sheet.
type sheetGrid struct{ *layout }

func (g sheetGrid) cell(i, j int) string { return g.body[i].cell(j) }

func (g sheetGrid) fault(i, j int, format string, args ...any) error {
	return g.layout.fault(g.body[i], j, format, args...)
}

func (g sheetGrid) findMarks(columns []*column) error {
	all, units := make([]int, len(columns)), map[int]string{}
	for k, c := range columns {
		all[k] = c.j
		if c.unit() != "" {
			units[c.j] = c.unit()
		}
	}
	marks, err := g.marks(all, units)
	for k, decimal := range marks {
		columns[k].decimal = decimal
	}
	return err
}

func (g sheetGrid) number(i int, c *column) (float64, error) {
	if d := g.body[i].decimal(c.j); d.style.suits(c.decimal) {
		return d.value(), nil
	}
	return g.quantity(g.body[i], c.j, c.decimal)
}

func (g sheetGrid) numbers(dst []float64, i int, fields []field) error {
	return g.body[i].numbers(dst, fields, g.quantity)
}

func (g sheetGrid) quantity(r row, j int, decimal mark) (float64, error) {
	cell := r.cell(j)
	if isMissing(cell) {
		return math.NaN(), nil
	}
	if v, ok := quantity(cell, decimal); ok {
		return v, nil
	}
	return 0, g.badCell(r, j)
}

// numbers reads the fields into their entries of dst. What is no decimal with the
// field's mark is left to other.
func (r row) numbers(dst []float64, fields []field, other func(r row, j int, decimal mark) (float64, error)) (err error) {
	styles, words := r.styles(), r.words()
	for _, f := range fields {
		if j := int(f.j); j < len(styles) && styles[j].suits(f.decimal) {
			dst[f.entry] = decimal{math.Float64bits(words[j]), styles[j]}.value()
		} else if dst[f.entry], err = other(r, j, f.decimal); err != nil {
			return err
		}
	}
	return nil
}

// storage starts the matrix as late in the pool as it can, so that the least memory is touched.
// It declines a matrix that is far smaller than the pool, which it would keep in memory.
func (l *layout) storage(dropped []bool, rows, cols int) []float64 {
	n, k := rows*cols, 0
	start := len(l.pool) - n
	for i, r := range l.body {
		if dropped[i] {
			continue
		}
		if r.store.pooled {
			start = min(start, r.store.offset+int(r.start)-k*cols)
		}
		k++
	}
	if start < 0 || 3*n < len(l.pool) {
		return nil
	}
	return slices.Clip(l.pool[start : start+n])
}
