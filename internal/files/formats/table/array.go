package table

import (
	"fmt"
	"math"
	"strconv"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

// FromArray treats a matrix as a table whose columns go by number. NaN is a gap.
func FromArray(a *array.Array, query data.Query) (*data.Table, error) {
	m, err := a.Unchecked()
	if err != nil {
		return nil, err
	}
	if a.Sparse {
		return (&sparseGrid{Matrix: m, prefix: unnamedPrefix, offset: 1}).table(query)
	}
	if err := input.CheckMemory(m.Cols*columnBytes+m.Rows, len(m.Dense), "cells"); err != nil {
		return nil, err
	}
	names := numbered(m.Cols)
	columns, err := newColumns(names)
	if err != nil {
		return nil, err
	}
	odd := newOddities(m.Cols)
	for k, v := range m.Dense {
		if !isFinite(v) {
			odd.add(k/m.Cols, k%m.Cols)
		}
	}
	if odd.err != nil {
		return nil, odd.err
	}
	for j, c := range columns {
		c.odd = odd.byColumn[j]
	}
	r := newReading(denseGrid{m}, m.Rows, columns, query, &m.Notes)
	if err := r.ask(names); err != nil {
		return nil, byNumber(err)
	}
	return r.denseTable(denseGrid{m})
}

func byNumber(err error) error { return fmt.Errorf("an array's columns go by number: %w", err) }

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// spell writes a number of an array as a cell.
func spell(v float64) string { return strconv.FormatFloat(v+0, 'g', -1, 64) }

// denseGrid is a dense array.
type denseGrid struct{ *data.Matrix }

func (g denseGrid) cell(i, j int) string    { return spell(g.Dense[i*g.Cols+j]) }
func (denseGrid) findMarks([]*column) error { return nil }
func (denseGrid) title(j int) string        { return unnamed(j) }

func (g denseGrid) fault(i, j int, format string, args ...any) error {
	return input.At(fmt.Sprintf("row %d, %s", i+1, unnamed(j)), fmt.Errorf(format, args...))
}

func (g denseGrid) number(i int, c *column) (float64, error) {
	var v [1]float64
	err := g.numbers(v[:], i, []field{{j: int32(c.j)}})
	return v[0], err
}

func (g denseGrid) numbers(dst []float64, i int, fields []field) error {
	row := g.Dense[i*g.Cols:][:g.Cols]
	for _, f := range fields {
		dst[f.entry] = row[f.j]
		if math.IsInf(row[f.j], 0) {
			return g.fault(i, int(f.j), "%w", input.NotFinite(row[f.j], "remove it or fill it in"))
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
