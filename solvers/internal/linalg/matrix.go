package linalg

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// IsStored reports whether the entries of a are at hand: it is a dense or a sparse matrix, or XᵀX for one.
func IsStored(a model.Operator) bool {
	if gram, ok := a.(*model.Gram); ok {
		return IsStored(gram.Factor())
	}
	return sparseParts(a) != nil || storedRows(a) != nil
}

// Entries returns how many stored entries a product with a reads, or 0 unless a [IsStored].
func Entries(a model.Operator) (count int) {
	if gram, ok := a.(*model.Gram); ok {
		return 2 * Entries(gram.Factor())
	}
	m, n := a.Dims()
	if storedRows(a) != nil {
		return m * n
	}
	c := sparseParts(a)
	if c == nil {
		return 0
	}
	for i := range m {
		columns, _ := c.Sparse.Row(i)
		count += len(columns)
	}
	return count + m + n
}

// ColumnNorms returns the lengths of the columns of a dense or a sparse matrix, and nil for any
// other operator. Entries of a sparse one that share a place count apart.
func ColumnNorms(a model.Operator) []float64 {
	_, n := a.Dims()
	sparse, isSparse := a.(*model.Sparse)
	if !isSparse && storedRows(a) == nil {
		return nil
	}
	norms := make([]float64, n)
	if isSparse {
		sparse.DoNonZero(func(_, j int, v float64) { norms[j] += v * v })
	}
	for _, row := range storedRows(a) {
		for j, v := range row {
			norms[j] += v * v
		}
	}
	for j, square := range norms {
		norms[j] = math.Sqrt(square)
	}
	return norms
}

// Rescaled returns a copy of a matrix that has [ColumnNorms], with each entry times factor(i, j).
func Rescaled(a model.Operator, factor func(i, j int) float64) model.Operator {
	m, n := a.Dims()
	if sparse, ok := a.(*model.Sparse); ok {
		var rows, columns []int
		var values []float64
		sparse.DoNonZero(func(i, j int, v float64) {
			rows = append(rows, i)
			columns = append(columns, j)
			values = append(values, v*factor(i, j))
		})
		scaled, _ := model.NewSparse(m, n, rows, columns, values) // The indices fit.
		return scaled
	}
	scaled := mat.NewDense(m, n, nil)
	for i, row := range storedRows(a) {
		dst := scaled.RawRowView(i)
		for j, v := range row {
			dst[j] = v * factor(i, j)
		}
	}
	return model.NewDense(scaled)
}

// TimesDiagonal is Rescaled for column j times d[j].
func TimesDiagonal(a model.Operator, d []float64) model.Operator {
	return Rescaled(a, func(_, j int) float64 { return d[j] })
}

// Centred returns a dense matrix less the means of its columns, and any other operator as it is.
func Centred(a model.Operator) model.Operator {
	if rows := storedRows(a); rows != nil {
		return model.NewDense(scaling.NewCentring(rows).Centred(rows))
	}
	return a
}
