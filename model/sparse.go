package model

import (
	"context"
	"fmt"
	"math"
)

// Sparse is the [Operator] of a sparse matrix. Its memory, and the time of a
// product, are proportional to the number of entries.
type Sparse struct {
	cols int
	// Row i has the entries start[i] up to start[i+1].
	start  []int
	column []int32
	value  []float64
	norm   normCache
}

// NewSparse returns the m×n matrix with v[k] in row i[k] and column j[k].
// Entries in the same place add up.
func NewSparse(m, n int, i, j []int, v []float64) (*Sparse, error) {
	if m < 1 || n < 1 || n > math.MaxInt32 {
		return nil, fmt.Errorf("a sparse matrix cannot be %d×%d", m, n)
	}
	if len(i) != len(v) || len(j) != len(v) {
		return nil, fmt.Errorf("%d rows and %d columns are given for %d entries", len(i), len(j), len(v))
	}
	// A counting sort by row. start[r+2] first counts the entries of row r, and start[r+1] then marks its next free place.
	s := &Sparse{cols: n, start: make([]int, m+2), column: make([]int32, len(v)), value: make([]float64, len(v))}
	for k, row := range i {
		if row < 0 || row >= m || j[k] < 0 || j[k] >= n {
			return nil, fmt.Errorf("the entry at (%d, %d) lies outside a %d×%d matrix", row, j[k], m, n)
		}
		s.start[row+2]++
	}
	for row := range m {
		s.start[row+2] += s.start[row+1]
	}
	for k, row := range i {
		at := s.start[row+1]
		s.column[at], s.value[at] = int32(j[k]), v[k]
		s.start[row+1]++
	}
	s.start = s.start[:m+1]
	s.norm = newNormCache()
	return s, nil
}

// Dims implements [Operator].
func (s *Sparse) Dims() (m, n int) { return len(s.start) - 1, s.cols }

// Row returns the stored entries of row i, which must not be changed. They are in any order, and
// several may share a column.
func (s *Sparse) Row(i int) (columns []int32, values []float64) {
	from, to := s.start[i], s.start[i+1]
	return s.column[from:to], s.value[from:to]
}

// DoNonZero calls visit for each stored entry, row by row. Entries that were given
// for the same place come one by one.
func (s *Sparse) DoNonZero(visit func(i, j int, v float64)) {
	for i := range len(s.start) - 1 {
		columns, values := s.Row(i)
		for k, j := range columns {
			visit(i, int(j), values[k])
		}
	}
}

// Apply implements [Operator].
func (s *Sparse) Apply(dst, x []float64) {
	mustFit(s, x, dst)
	for i := range dst {
		var total float64
		columns, values := s.Row(i)
		for k, j := range columns {
			total += values[k] * x[j]
		}
		dst[i] = total
	}
}

// Adjoint implements [Operator].
func (s *Sparse) Adjoint(dst, y []float64) {
	mustFit(s, dst, y)
	clear(dst)
	for i, yi := range y {
		if yi == 0 {
			continue
		}
		columns, values := s.Row(i)
		for k, j := range columns {
			dst[j] += values[k] * yi
		}
	}
}

// Norm returns [NormBound], computed on first use.
func (s *Sparse) Norm() float64 { return s.norm.get(context.Background(), s) }

// Matrix implements [Explicit].
func (s *Sparse) Matrix() Operator { return s }

// emptySparse returns a matrix without rows, which has room for so many entries. addEntry and endRow fill it.
func emptySparse(columns, entries int) *Sparse {
	return &Sparse{
		cols:   columns,
		start:  []int{0},
		column: make([]int32, 0, entries),
		value:  make([]float64, 0, entries),
		norm:   newNormCache(),
	}
}

// addEntry puts v in column j of the row that is being filled.
func (s *Sparse) addEntry(j int, v float64) {
	if v != 0 {
		s.column = append(s.column, int32(j))
		s.value = append(s.value, v)
	}
}

func (s *Sparse) endRow() { s.start = append(s.start, len(s.value)) }
