package linalg

import (
	"gapscope/internal/numeric/blur"
	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// Products are those of an operator.
type Products interface {
	Apply(dst, x []float64)
	Adjoint(dst, y []float64)
}

// Concurrent is [Threaded] that also takes a convolution, for one goroutine at a time.
func Concurrent(a model.Operator, team *kernel.Team) Products {
	if c, ok := a.(*model.Convolution); ok {
		return blur.New(blur.Of(c.Parts()), team)
	}
	return Threaded(a, team)
}

// Repeated is [Concurrent] for products that are taken at every step. It keeps a sparse matrix
// by columns as well, so that each entry of a product is one thread's.
func Repeated(a model.Operator, team *kernel.Team) Products {
	s, ok := a.(*model.Sparse)
	if !ok {
		return Concurrent(a, team)
	}
	m, n := s.Dims()
	return bothWays{newShared(s, m, team), newShared(newTranspose(s), n, team)}
}

// bothWays is a sparse matrix and its transpose.
type bothWays struct{ rows, columns *shared }

func (b bothWays) Apply(dst, x []float64)   { b.rows.multiply(dst, x) }
func (b bothWays) Adjoint(dst, y []float64) { b.columns.multiply(dst, y) }
