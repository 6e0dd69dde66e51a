package roles

import (
	"fmt"
	"math"
	"strconv"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/sheet"
)

// FromArray treats a matrix as a table whose columns go by number. NaN is a gap.
func FromArray(a *array.Array, query data.Query) (*data.Table, error) {
	m, err := a.Unchecked()
	if err != nil {
		return nil, err
	}
	if a.Sparse {
		return (&sparseGrid{Matrix: m, prefix: sheet.UnnamedPrefix, offset: 1}).table(query)
	}
	if err := input.CheckMemory(m.Cols*columnBytes+m.Rows, len(m.Dense), "cells"); err != nil {
		return nil, err
	}
	names := sheet.NumberedNames(m.Cols)
	columns, err := newColumns(names)
	if err != nil {
		return nil, err
	}
	odd := sheet.NewOddCells(m.Cols)
	for k, v := range m.Dense {
		if !isFinite(v) {
			odd.Add(k/m.Cols, k%m.Cols)
		}
	}
	if odd.Err != nil {
		return nil, odd.Err
	}
	for j, c := range columns {
		c.odd = odd.ByColumn[j]
	}
	r := newReading(denseGrid{m}, m.Rows, columns, query, &m.Notes)
	if err := r.applyQuery(names); err != nil {
		return nil, byNumber(err)
	}
	return r.denseTable(denseGrid{m})
}

func byNumber(err error) error { return fmt.Errorf("an array's columns go by number: %w", err) }

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// spell writes a number of an array as a cell. Adding 0 turns −0 into 0.
func spell(v float64) string { return strconv.FormatFloat(v+0, 'g', -1, 64) }

// denseGrid is a dense array.
type denseGrid struct{ *data.Matrix }

func (g denseGrid) cell(i, j int) string    { return spell(g.Dense[i*g.Cols+j]) }
func (denseGrid) findMarks([]*column) error { return nil }
func (denseGrid) title(j int) string        { return sheet.Unnamed(j) }

func (g denseGrid) fault(i, j int, format string, args ...any) error {
	return input.At(fmt.Sprintf("row %d, %s", i+1, sheet.Unnamed(j)), fmt.Errorf(format, args...))
}

func (g denseGrid) number(i int, c *column) (float64, error) {
	var v [1]float64
	err := g.numbers(v[:], i, []sheet.Field{{Column: int32(c.j)}})
	return v[0], err
}

func (g denseGrid) numbers(dst []float64, i int, fields []sheet.Field) error {
	row := g.Dense[i*g.Cols:][:g.Cols]
	for _, f := range fields {
		dst[f.Entry] = row[f.Column]
		if math.IsInf(row[f.Column], 0) {
			return g.fault(i, int(f.Column), "%w", input.NotFinite(row[f.Column], "remove it or fill it in"))
		}
	}
	return nil
}

func (g denseGrid) storage(_ []bool, rows, cols int) []float64 {
	if cols > g.Cols {
		return nil
	}
	return g.Dense[:rows*cols]
}
