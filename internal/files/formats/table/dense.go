package table

import (
	"cmp"
	"fmt"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
)

// denseTable reads the table with its features as a dense matrix. If the grid is an
// array, given as own, the features close up in it where they can.
func (r *reading) denseTable(own []float64) (*data.Table, error) {
	t, err := r.table()
	if err != nil {
		return nil, err
	}
	m := &t.Features
	for _, c := range r.features {
		c.First, m.Cols = m.Cols, m.Cols+c.Entries()
	}
	categories := r.withRole(data.Category)
	if own != nil && len(categories) == 0 && r.Layout == nil {
		m.Dense = own[:m.Rows*m.Cols]
	} else if m.Dense, err = zeros(m.Rows, m.Cols, categories); err != nil {
		return nil, err
	}
	m.ColumnNames = make([]string, 0, m.Cols)
	for _, c := range r.features {
		m.ColumnNames = append(m.ColumnNames, c.EntryNames()...)
	}
	k := 0
	for i := range r.rows {
		row := m.Dense[k*m.Cols:][:m.Cols]
		for _, c := range r.features {
			if c.Role == data.Number {
				if row[c.First], err = r.number(i, c); err != nil {
					return nil, err
				}
			} else if entry := c.entries[k]; entry >= 0 {
				row[c.First+int(entry)] = 1
			}
		}
		k++
	}
	return r.finish(t), nil
}

// zeros allocates the features, if they fit. If not, it blames a category that is too large.
func zeros(rows, cols int, categories []*column) ([]float64, error) {
	n, err := input.Count(input.MaxValues, "numbers", rows, cols)
	if err == nil {
		err = input.CheckMemory(input.NumberBytes*n+nameBytes*cols, n, "cells")
	}
	if err == nil {
		return make([]float64, n), nil
	}
	if len(categories) > 0 {
		if c := slices.MaxFunc(categories, func(a, b *column) int { return cmp.Compare(a.Entries(), b.Entries()) }); 2*c.Entries() > cols {
			return nil, fmt.Errorf("as a category, %s has %s, which make the table too large (%s); leave it out", input.Quote(c.Name), counted(len(c.Levels), "level"), err.Error())
		}
	}
	return nil, err
}
