package roles

import (
	"fmt"
	"math"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/table/layout"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// sheetGrid is the body of a sheet.
type sheetGrid struct{ *layout.Layout }

// FromSheet splits the columns of a sheet into the target and the features, which uses its cells up.
func FromSheet(l *layout.Layout, query data.Query) (*data.Table, error) {
	g := sheetGrid{l}
	names := l.Names()
	r, err := g.reading(names, query)
	if err != nil {
		return nil, err
	}
	if err := r.applyQuery(names); err != nil {
		if l.Header == nil {
			err = fmt.Errorf("there is no header, so columns go by number: %w", err)
		}
		return nil, err
	}
	g.respellNotations(r)
	g.dropTotals(r)
	if r.Layout != nil {
		g.clearRowsWithoutTarget(r)
	}
	return r.denseTable(g)
}

// reading describes the columns.
func (g sheetGrid) reading(names []string, query data.Query) (*reading, error) {
	columns, err := newColumns(names)
	if err != nil {
		return nil, err
	}
	odd, err := g.Scan()
	if err != nil {
		return nil, err
	}
	for j, c := range columns {
		c.odd = odd.ByColumn[j]
		c.index = g.IsIndex(j)
		c.dated = g.Dated[g.Margin+j]
		c.unnamed = g.Header != nil && !g.Header.IsFilled(j)
	}
	return newReading(g, len(g.Body), columns, query, &g.Notes), nil
}

func (g sheetGrid) cell(i, j int) string { return g.Body[i].Cell(j) }

func (g sheetGrid) title(j int) string { return g.Title(j) }

func (g sheetGrid) storage(dropped []bool, rows, cols int) []float64 {
	return g.Storage(g.Body, dropped, rows, cols)
}

func (g sheetGrid) fault(i, j int, format string, args ...any) error {
	return g.Fault(g.Body[i], j, format, args...)
}

func (g sheetGrid) findMarks(columns []*column) error {
	all := make([]int, len(columns))
	units := map[int]string{}
	for k, c := range columns {
		all[k] = c.j
		if c.unit() != "" {
			units[c.j] = c.unit()
		}
	}
	marks, err := g.Marks(all, units)
	for k, mark := range marks {
		columns[k].mark = mark
	}
	return err
}

func (g sheetGrid) number(i int, c *column) (float64, error) {
	if d := g.Body[i].Decimal(c.j); d.Style.Suits(c.mark) {
		return d.Value(), nil
	}
	return g.quantity(g.Body[i], c.j, c.mark)
}

func (g sheetGrid) numbers(dst []float64, i int, fields []sheet.Field) error {
	return g.Body[i].Numbers(dst, fields, g.quantity)
}

func (g sheetGrid) quantity(r sheet.Row, j int, mark parse.Mark) (float64, error) {
	cell := r.Cell(j)
	if parse.IsMissing(cell) {
		return math.NaN(), nil
	}
	if v, ok := parse.Quantity(cell, mark); ok {
		return v, nil
	}
	return 0, g.BadCell(r, j)
}
