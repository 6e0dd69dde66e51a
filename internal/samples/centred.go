package samples

import (
	"sync"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// Centred is the [model.Operator] Sparse + Σₖ Left[k]·Right[k]ᵀ: a sparse matrix less its
// means, with one term for each class of rows.
type Centred struct {
	Sparse      *model.Sparse
	Left, Right [][]float64
	norm        func() float64
}

// NewCentred returns that sum.
func NewCentred(sparse *model.Sparse, left, right [][]float64) *Centred {
	c := &Centred{Sparse: sparse, Left: left, Right: right}
	c.norm = sync.OnceValue(func() float64 { return model.NormBound(c) })
	return c
}

// Dims implements [model.Operator].
func (c *Centred) Dims() (m, n int) { return c.Sparse.Dims() }

// Apply implements [model.Operator].
func (c *Centred) Apply(dst, x []float64) {
	c.Sparse.Apply(dst, x)
	for k, left := range c.Left {
		kernel.Axpy(dst, kernel.Dot(c.Right[k], x), left)
	}
}

// Adjoint implements [model.Operator].
func (c *Centred) Adjoint(dst, y []float64) {
	c.Sparse.Adjoint(dst, y)
	for k, right := range c.Right {
		kernel.Axpy(dst, kernel.Dot(c.Left[k], y), right)
	}
}

// Norm implements [model.Operator].
func (c *Centred) Norm() float64 { return c.norm() }
