package model

import "gapscope/internal/numeric/dct"

// Cosine is the [Operator] that synthesises a signal from its orthonormal
// DCT-II coefficients, in O(n log n). It is orthogonal.
type Cosine struct {
	n    int
	plan *dct.Plan
}

// NewCosine returns the synthesis of n ≥ 1 samples.
func NewCosine(n int) *Cosine { return &Cosine{n: n, plan: dct.New(n)} }

// Dims implements [Operator].
func (c *Cosine) Dims() (m, n int) { return c.n, c.n }

// Apply implements [Operator].
func (c *Cosine) Apply(dst, x []float64) {
	mustFit(c, x, dst)
	c.plan.Inverse(dst, x)
}

// Adjoint implements [Operator].
func (c *Cosine) Adjoint(dst, y []float64) {
	mustFit(c, dst, y)
	c.plan.Forward(dst, y)
}

// Norm returns 1.
func (c *Cosine) Norm() float64 { return 1 }

// IsOrthogonal implements [Orthogonal].
func (c *Cosine) IsOrthogonal() bool { return true }
