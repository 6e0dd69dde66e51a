package output

import (
	"cmp"
	"slices"

	"gapscope/model"
)

// entry is an entry of a row or a column.
type entry struct {
	index int
	value float64
}

// columnsOf returns a function that lists the entries of a column that are not zero.
// For a sparse matrix, its time follows their number and not the matrix's size.
func columnsOf(a model.Operator) func(j int) []entry {
	switch a := a.(type) {
	case *model.Dense:
		return func(j int) []entry {
			column := make([]float64, len(a.Rows()))
			for i, row := range a.Rows() {
				column[i] = row[j]
			}
			return nonzeros(column)
		}
	case *model.Sparse:
		_, columns := linesOf(a)
		return func(j int) []entry { return added(columns[j]) }
	case *model.Gram:
		return gramColumns(a.Factor())
	}
	m, n := a.Dims()
	return func(j int) []entry {
		unit, column := make([]float64, n), make([]float64, m)
		unit[j] = 1
		a.Apply(column, unit)
		return nonzeros(column)
	}
}

// gramColumns is columnsOf for XᵀX, whose column j is Xᵀxⱼ.
func gramColumns(x model.Operator) func(j int) []entry {
	if sparse, ok := x.(*model.Sparse); ok {
		rows, columns := linesOf(sparse)
		return func(j int) []entry {
			var products []entry
			for _, left := range columns[j] {
				for _, right := range rows[left.index] {
					products = append(products, entry{right.index, left.value * right.value})
				}
			}
			return added(products)
		}
	}
	m, n := x.Dims()
	column := columnsOf(x)
	return func(j int) []entry {
		dense, product := make([]float64, m), make([]float64, n)
		for _, e := range column(j) {
			dense[e.index] = e.value
		}
		x.Adjoint(product, dense)
		return nonzeros(product)
	}
}

// linesOf returns the rows and the columns of a that have entries.
func linesOf(a *model.Sparse) (rows, columns map[int][]entry) {
	rows, columns = map[int][]entry{}, map[int][]entry{}
	a.DoNonZero(func(i, j int, v float64) {
		rows[i] = append(rows[i], entry{j, v})
		columns[j] = append(columns[j], entry{i, v})
	})
	return rows, columns
}

func nonzeros(dense []float64) (entries []entry) {
	for i, v := range dense {
		if v != 0 {
			entries = append(entries, entry{i, v})
		}
	}
	return entries
}

// added sorts entries, adds up those in one place, and drops the zeros.
func added(entries []entry) (sums []entry) {
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.index, b.index) })
	for _, e := range entries {
		if last := len(sums) - 1; last >= 0 && sums[last].index == e.index {
			sums[last].value += e.value
		} else {
			sums = append(sums, e)
		}
	}
	return slices.DeleteFunc(sums, func(e entry) bool { return e.value == 0 })
}
