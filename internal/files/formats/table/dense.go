package table

import (
	"cmp"
	"fmt"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
)

// rectangle is a grid that has a cell in every place.
type rectangle interface {
	// numbers reads the fields of row i into their entries of dst.
	numbers(dst []float64, i int, fields []field) error
	// storage returns the grid's own memory for a matrix of the rows that are not dropped, or
	// nil. No row of that matrix may reach into the cells of a later one.
	storage(dropped []bool, rows, cols int) []float64
}

// field is a column of numbers, and its entry in a row of a matrix.
type field struct {
	j, entry int32
	decimal  mark
}

// denseTable reads the table with its features as a dense matrix, which uses the grid up.
func (r *reading) denseTable(g rectangle) (*data.Table, error) {
	t, err := r.table()
	if err != nil {
		return nil, err
	}
	m, fields := &t.Features, make([]field, 0, len(r.features))
	for _, c := range r.features {
		c.First, m.Cols = m.Cols, m.Cols+c.Entries()
		if c.Role == data.Number {
			fields = append(fields, field{int32(c.j), int32(c.First), c.decimal})
		}
	}
	categories := r.withRole(data.Category)
	m.Dense = g.storage(r.dropped, m.Rows, m.Cols)
	if m.Dense == nil {
		m.Dense, err = zeros(m.Rows, m.Cols, categories)
		if err != nil {
			return nil, err
		}
	}
	m.ColumnNames = make([]string, 0, m.Cols)
	for _, c := range r.features {
		m.ColumnNames = append(m.ColumnNames, c.EntryNames()...)
	}
	err = fill(m.Dense, m.Cols, r.dropped, func(dst []float64, i, k int) error {
		for _, c := range categories {
			clear(dst[c.First:][:c.Entries()])
			if c.entries[k] >= 0 {
				dst[c.First+int(c.entries[k])] = 1
			}
		}
		return g.numbers(dst, i, fields)
	})
	if err != nil {
		return nil, err
	}
	return r.finish(t), nil
}

// batchNumbers is how many numbers a worker reads at a time.
const batchNumbers = input.BlockSize / input.NumberBytes

// batch is the rows of a grid from i up to end, which are those of a matrix from k on.
type batch struct {
	i, end, k int
	values    []float64
	err       error
}

// fill sets the rows of a matrix from those of a grid that are not dropped: read makes row i
// of the grid row k of the matrix. A row is stored only when it and all before it have been
// read, so the matrix may lie in the grid's storage.
func fill(matrix []float64, cols int, dropped []bool, read func(dst []float64, i, k int) error) error {
	i, k := 0, 0
	take := func(b *batch) bool {
		for b.i, b.k = i, k; i < len(dropped) && (k-b.k)*cols < batchNumbers; i++ {
			if !dropped[i] {
				k++
			}
		}
		n := (k - b.k) * cols
		b.end, b.values = i, reuse(b.values, n)[:n]
		return n > 0
	}
	work := func(b *batch) {
		for i, done := b.i, 0; i < b.end && b.err == nil; i++ {
			if !dropped[i] {
				b.err = read(b.values[done*cols:][:cols], i, b.k+done)
				done++
			}
		}
	}
	return pipeline(take, work, func(b *batch) error {
		copy(matrix[b.k*cols:], b.values)
		return b.err
	})
}

// zeros allocates the features, if they fit. If not, it blames a category that is too large.
func zeros(rows, cols int, categories []*column) ([]float64, error) {
	n, err := input.Count(input.MaxValues, "numbers", rows, cols)
	if err == nil {
		err = input.CheckMemory(input.NumberBytes*n+nameBytes*cols, n, "cells")
	}
	if err == nil {
		return input.NewNumbers(n), nil
	}
	if len(categories) > 0 {
		if c := slices.MaxFunc(categories, func(a, b *column) int { return cmp.Compare(a.Entries(), b.Entries()) }); 2*c.Entries() > cols {
			return nil, fmt.Errorf("as a category, %s has %s, which make the table too large (%s); leave it out", input.Quote(c.Name), counted(len(c.Levels), "level"), err.Error())
		}
	}
	return nil, err
}
