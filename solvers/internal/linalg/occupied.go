package linalg

import (
	"gapscope/internal/samples"
	"gapscope/model"
)

// Occupied marks the rows and the columns of a sparse matrix that have an entry. It returns nil for
// any other operator.
func Occupied(a model.Operator) (rows, columns []bool) {
	c := sparseParts(a)
	if c == nil {
		return nil, nil
	}
	m, n := a.Dims()
	rows, columns = make([]bool, m), make([]bool, n)
	c.Sparse.DoNonZero(func(i, j int, _ float64) { rows[i], columns[j] = true, true })
	for k, left := range c.Left {
		MarkNonZero(rows, left)
		MarkNonZero(columns, c.Right[k])
	}
	return rows, columns
}

// MarkNonZero sets the marks where v is not zero.
func MarkNonZero(marks []bool, v []float64) {
	for i, value := range v {
		marks[i] = marks[i] || value != 0
	}
}

// Trimmed returns some sorted rows and columns of a sparse matrix, among them all that are [Occupied].
func Trimmed(a model.Operator, rows, columns []int) model.Operator {
	c := sparseParts(a)
	_, n := a.Dims()
	position := make([]int32, n)
	for q, j := range columns {
		position[j] = int32(q)
	}
	var is, js []int
	var values []float64
	for p, i := range rows {
		stored, entries := c.Sparse.Row(i)
		for k, j := range stored {
			is = append(is, p)
			js = append(js, int(position[j]))
			values = append(values, entries[k])
		}
	}
	trimmed, _ := model.NewSparse(len(rows), len(columns), is, js, values) // The indices fit.
	if c.Left == nil {
		return trimmed
	}
	var left, right [][]float64
	for k := range c.Left {
		left = append(left, samples.Pick(c.Left[k], rows))
		right = append(right, samples.Pick(c.Right[k], columns))
	}
	return samples.NewCentred(trimmed, left, right)
}
