// Package linalg has the linear algebra under the solvers: factorisations that
// can be updated, regularised least squares, and access to an operator's rows
// and columns.
package linalg

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
)

// Cholesky is the factor L of a positive definite G = LLᵀ that gains and
// loses one row and column at a time, in O(k²). The zero value is 0×0.
type Cholesky struct {
	// Row i of L has i+1 entries.
	rows [][]float64
}

// Forward overwrites v with L⁻¹v.
func (c *Cholesky) Forward(v []float64) {
	for i, row := range c.rows {
		v[i] = (v[i] - kernel.Dot(row[:i], v[:i])) / row[i]
	}
}

// Backward overwrites v with L⁻ᵀv.
func (c *Cholesky) Backward(v []float64) {
	for i, row := range slices.Backward(c.rows) {
		v[i] /= row[i]
		kernel.Axpy(v[:i], -v[i], row[:i])
	}
}

// Solve overwrites v with G⁻¹v.
func (c *Cholesky) Solve(v []float64) {
	c.Forward(v)
	c.Backward(v)
}

// Append adds a last row and column (g, γ) to G, given l = L⁻¹g and
// pivot = γ − ‖l‖², which is positive.
func (c *Cholesky) Append(l []float64, pivot float64) {
	row := make([]float64, len(l)+1)
	copy(row, l)
	row[len(l)] = math.Sqrt(pivot)
	c.rows = append(c.rows, row)
}

// Remove deletes row and column p of G. Each later row of L then has one
// entry too many, which a Givens rotation folds into its neighbour.
func (c *Cholesky) Remove(p int) {
	c.rows = slices.Delete(c.rows, p, p+1)
	for i := p; i < len(c.rows); i++ {
		r := math.Hypot(c.rows[i][i], c.rows[i][i+1])
		cos, sin := c.rows[i][i]/r, c.rows[i][i+1]/r
		for _, row := range c.rows[i:] {
			row[i], row[i+1] = cos*row[i]+sin*row[i+1], cos*row[i+1]-sin*row[i]
		}
		c.rows[i] = c.rows[i][:i+1]
	}
}
