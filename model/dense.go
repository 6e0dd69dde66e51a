package model

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
)

// Dense is the [Operator] of a dense matrix.
type Dense struct {
	rows [][]float64
	cols int
	norm normCache
}

// NewDense returns the operator of a. It shares the storage of a [mat.Dense],
// which must not change afterwards, and copies any other matrix.
func NewDense(a mat.Matrix) *Dense {
	stored, ok := a.(*mat.Dense)
	if !ok {
		stored = mat.DenseCopyOf(a)
	}
	m, n := stored.Dims()
	d := &Dense{rows: make([][]float64, m), cols: n, norm: newNormCache()}
	for i := range d.rows {
		d.rows[i] = stored.RawRowView(i)
	}
	return d
}

// Rows returns the rows themselves, which must not be changed.
func (d *Dense) Rows() [][]float64 { return d.rows }

// Dims implements [Operator].
func (d *Dense) Dims() (m, n int) { return len(d.rows), d.cols }

// Apply implements [Operator].
func (d *Dense) Apply(dst, x []float64) {
	mustFit(d, x, dst)
	kernel.Dots(dst, d.rows, x)
}

// Adjoint implements [Operator].
func (d *Dense) Adjoint(dst, y []float64) {
	mustFit(d, dst, y)
	kernel.Combine(dst, d.rows, y)
}

// Norm returns [NormBound], computed on first use.
func (d *Dense) Norm() float64 { return d.norm.get(context.Background(), d) }

// Matrix implements [Explicit].
func (d *Dense) Matrix() Operator { return d }
