package model

// sparseCost is about how many entries of a dense matrix take the time, in a product, of one of a sparse matrix.
const sparseCost = 4

// concatenate returns the matrices of some operators one above the other, or nil unless each has one.
// The result is dense if a part is, and if the zeros that this adds cost less than indices would.
func concatenate(parts []Operator) Operator {
	matrices := make([]Operator, len(parts))
	var rows, columns, stored int
	anyDense := false
	for k, part := range parts {
		matrices[k] = Matrix(part)
		m, n := part.Dims()
		if !hasDims(matrices[k], m, n) {
			return nil
		}
		switch matrix := matrices[k].(type) {
		case *Dense:
			stored += m * n
			anyDense = true
		case *Sparse:
			stored += len(matrix.value)
		default:
			return nil
		}
		rows += m
		columns = n
	}
	switch {
	case len(matrices) == 1:
		return matrices[0]
	case anyDense && rows*columns <= sparseCost*stored:
		return concatenateDense(matrices, columns)
	}
	return concatenateSparse(matrices, columns, stored)
}

func hasDims(a Operator, m, n int) bool {
	if isNil(a) {
		return false
	}
	rows, columns := a.Dims()
	return rows == m && columns == n
}

// concatenateDense shares the rows of the dense parts.
func concatenateDense(matrices []Operator, columns int) *Dense {
	whole := &Dense{cols: columns, norm: newNormCache()}
	for _, matrix := range matrices {
		switch matrix := matrix.(type) {
		case *Dense:
			whole.rows = append(whole.rows, matrix.rows...)
		case *Sparse:
			first := len(whole.rows)
			m, _ := matrix.Dims()
			for range m {
				whole.rows = append(whole.rows, make([]float64, columns))
			}
			matrix.DoNonZero(func(i, j int, v float64) { whole.rows[first+i][j] += v })
		}
	}
	return whole
}

func concatenateSparse(matrices []Operator, columns, stored int) *Sparse {
	whole := emptySparse(columns, stored)
	for _, matrix := range matrices {
		switch matrix := matrix.(type) {
		case *Dense:
			for _, row := range matrix.rows {
				for j, v := range row {
					whole.addEntry(j, v)
				}
				whole.endRow()
			}
		case *Sparse:
			m, _ := matrix.Dims()
			for i := range m {
				indices, values := matrix.Row(i)
				whole.column = append(whole.column, indices...)
				whole.value = append(whole.value, values...)
				whole.endRow()
			}
		}
	}
	return whole
}
