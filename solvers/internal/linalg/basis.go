package linalg

import (
	"context"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// A basis is made only if it has at most basisEntries, or no more than the matrix, and takes at
// most basisWork multiplications.
const (
	basisEntries = 1 << 24
	basisWork    = 5e10
)

// Basis is A[:,Columns] = QR, where Q has orthonormal columns and R is upper triangular.
type Basis struct {
	// Columns are those of the given ones that do not depend on earlier ones; see [Rank].
	Columns []int
	// Q lists its columns.
	Q [][]float64
	// factor is Rᵀ.
	factor Cholesky
}

// NewBasis orthogonalises some columns of a matrix. It returns nil if a is no matrix, if they are
// too many, or if ctx ends.
func NewBasis(ctx context.Context, a model.Operator, columns []int) *Basis {
	m, _ := a.Dims()
	entries := Entries(a)
	size := m * min(m, len(columns))
	tooLarge := size > max(basisEntries, entries)
	tooSlow := float64(size)*float64(len(columns)) > basisWork
	if entries == 0 || tooLarge || tooSlow {
		return nil
	}
	b := new(Basis)
	fill := Column(a)
	scratch := make([]float64, m)
	for _, j := range columns {
		if ctx.Err() != nil {
			return nil
		}
		q := make([]float64, m)
		fill(q, j)
		length := Norm(q)
		coordinates := Orthogonalise(q, b.Q, scratch)
		remainder := Norm(q)
		if remainder > max(dependent*length, scaling.LeastLength) {
			b.factor.appendRow(coordinates, remainder)
			b.Columns = append(b.Columns, j)
			b.Q = append(b.Q, Scaled(q, 1/remainder, q))
		}
	}
	return b
}

// Orthogonalise takes from v its part in the span of the orthonormal vectors q, by Gram–Schmidt done
// twice, and returns that part's coordinates. scratch has the length of v.
func Orthogonalise(v []float64, q [][]float64, scratch []float64) []float64 {
	coordinates, change := make([]float64, len(q)), make([]float64, len(q))
	for range 2 {
		kernel.Dots(change, q, v)
		kernel.Combine(scratch, q, change)
		kernel.Axpy(v, -1, scratch)
		kernel.Axpy(coordinates, 1, change)
	}
	return coordinates
}

// Expand sets x to the point, zero outside Columns, for which Ax = Qu. It overwrites u.
func (b *Basis) Expand(x, u []float64) {
	b.factor.Backward(u)
	Scatter(x, u, b.Columns)
}

// Coordinates returns Qᵀy, given g = Aᵀy. From an accurate g it is accurate, however
// ill-conditioned A is.
func (b *Basis) Coordinates(g []float64) []float64 {
	u := make([]float64, len(b.Columns))
	for p, j := range b.Columns {
		u[p] = g[j]
	}
	b.factor.Forward(u)
	return u
}
