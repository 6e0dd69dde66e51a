package array

import (
	"errors"
	"math"

	"gapscope/internal/files/formats/input"
)

var errIndices = errors.New("the sparse matrix's indices do not fit its size; save it again")

// NewSparse returns a sparse matrix with room for the given number of entries.
func NewSparse(rows, cols, entries int) (*Array, error) {
	if err := input.CheckMemory(3*input.NumberBytes*entries, entries, "entries"); err != nil {
		return nil, err
	}
	return &Array{
		Shape:  []int{rows, cols},
		Sparse: true,
		I:      make([]int, 0, entries),
		J:      make([]int, 0, entries),
		Values: make([]float64, 0, entries),
	}, nil
}

// CheckSparse holds a sparse matrix's size to the limits.
func CheckSparse(rows, cols, entries int) error {
	if min(rows, cols) < 0 {
		return input.ErrCutShort
	}
	if _, err := input.Count(input.MaxEntries, "rows or columns", max(rows, cols)); err != nil {
		return err
	}
	_, err := input.Count(input.MaxEntries, "entries", entries)
	return err
}

// Add appends an entry to a sparse matrix.
func (a *Array) Add(i, j int, v float64) {
	a.I = append(a.I, i)
	a.J = append(a.J, j)
	a.Values = append(a.Values, v)
}

// CheckStored refuses a sparse matrix unless its three stored lists fit in memory,
// with the two lists of indices that are made of them.
func CheckStored(entries int) error {
	return input.CheckMemory(5*input.NumberBytes*entries, entries, "entries")
}

// Coordinates builds a sparse matrix from 0-based indices as a file stores them,
// and takes over the values.
func Coordinates(rows, cols int, i, j, values []float64) (*Array, error) {
	if len(i) != len(values) || len(j) != len(values) {
		return nil, errIndices
	}
	if err := CheckSparse(rows, cols, len(values)); err != nil {
		return nil, err
	}
	if err := input.CheckMemory(2*input.NumberBytes*len(values), len(values), "entries"); err != nil {
		return nil, err
	}
	a := &Array{Shape: []int{rows, cols}, Sparse: true, I: make([]int, len(i)), J: make([]int, len(j)), Values: values}
	for k := range values {
		if !IsIndex(i[k], rows) || !IsIndex(j[k], cols) {
			return nil, errIndices
		}
		a.I[k], a.J[k] = int(i[k]), int(j[k])
	}
	return a, nil
}

// CompressedRows builds a sparse matrix whose row r has the entries from
// starts[r] up to starts[r+1]. Spare room after the last row is ignored.
func CompressedRows(rows, cols int, starts, j, values []float64) (*Array, error) {
	if len(starts) != rows+1 || rows < 0 || starts[0] != 0 {
		return nil, errIndices
	}
	room := min(len(j), len(values))
	i, err := Zeros(room)
	if err != nil {
		return nil, err
	}
	i = i[:0]
	for r, end := range starts[1:] {
		if !IsIndex(end, room+1) || int(end) < len(i) {
			return nil, errIndices
		}
		for len(i) < int(end) {
			i = append(i, float64(r))
		}
	}
	return Coordinates(rows, cols, i, j[:len(i)], values[:len(i)])
}

// CompressedColumns is CompressedRows with rows and columns exchanged.
func CompressedColumns(rows, cols int, starts, i, values []float64) (*Array, error) {
	a, err := CompressedRows(cols, rows, starts, i, values)
	if err != nil {
		return nil, err
	}
	a.Shape = []int{rows, cols}
	a.I, a.J = a.J, a.I
	return a, nil
}

// IsIndex reports whether v is one of 0, 1, …, n−1.
func IsIndex(v float64, n int) bool {
	return v >= 0 && v < float64(n) && v == math.Trunc(v)
}
