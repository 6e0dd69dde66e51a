package roles

import (
	"cmp"
	"fmt"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/sheet"
)

// rectangle is a grid that has a cell in every place.
type rectangle interface {
	// numbers reads the fields of row i into their entries of dst.
	numbers(dst []float64, i int, fields []sheet.Field) error
	// storage returns the grid's own memory for a matrix of the rows that are not dropped, or
	// nil. No row of that matrix may reach into the cells of a later one.
	storage(dropped []bool, rows, cols int) []float64
}

// denseTable reads the table with its features as a dense matrix, which uses the grid up.
func (r *reading) denseTable(g rectangle) (*data.Table, error) {
	t, err := r.table()
	if err != nil {
		return nil, err
	}
	m := &t.Features
	fields := make([]sheet.Field, 0, len(r.features))
	for _, c := range r.features {
		c.First = m.Cols
		m.Cols += c.Entries()
		if c.Role == data.Number {
			fields = append(fields, sheet.Field{Column: int32(c.j), Entry: int32(c.First), Mark: c.mark})
		}
	}
	categories := r.withRole(data.Category)
	m.Dense = g.storage(r.dropped, m.Rows, m.Cols)
	if m.Dense == nil {
		m.Dense, err = newFeatures(m.Rows, m.Cols, categories)
		if err != nil {
			return nil, err
		}
	}
	m.ColumnNames = make([]string, 0, m.Cols)
	for _, c := range r.features {
		m.ColumnNames = append(m.ColumnNames, c.EntryNames()...)
	}
	err = sheet.Fill(m.Dense, m.Cols, r.dropped, func(dst []float64, i, k int) error {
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

// newFeatures allocates the features, if they fit. If not, it blames a category that makes up most of them.
func newFeatures(rows, cols int, categories []*column) ([]float64, error) {
	matrix, err := sheet.NewMatrix(rows, cols)
	if err == nil || len(categories) == 0 {
		return matrix, err
	}
	largest := slices.MaxFunc(categories, func(a, b *column) int { return cmp.Compare(a.Entries(), b.Entries()) })
	if 2*largest.Entries() <= cols {
		return nil, err
	}
	return nil, fmt.Errorf("as a category, %s has %s, which make the table too large (%s); leave it out",
		input.Quote(largest.Name), counted(len(largest.Levels), "level"), err.Error())
}
