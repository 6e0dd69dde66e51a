package model

import "slices"

// Mask is the [Operator] that keeps the entries at which it is true, and sets the others to zero.
type Mask []bool

// Dims implements [Operator].
func (k Mask) Dims() (m, n int) { return len(k), len(k) }

// Apply implements [Operator].
func (k Mask) Apply(dst, x []float64) {
	mustFit(k, x, dst)
	for i, kept := range k {
		dst[i] = 0
		if kept {
			dst[i] = x[i]
		}
	}
}

// Adjoint is Apply.
func (k Mask) Adjoint(dst, y []float64) { k.Apply(dst, y) }

// Norm returns 1, or 0 if nothing is kept.
func (k Mask) Norm() float64 {
	if slices.Contains(k, true) {
		return 1
	}
	return 0
}

// Matrix implements [Explicit].
func (k Mask) Matrix() Operator {
	matrix := emptySparse(len(k), len(k))
	for i, kept := range k {
		if kept {
			matrix.addEntry(i, 1)
		}
		matrix.endRow()
	}
	return matrix
}
