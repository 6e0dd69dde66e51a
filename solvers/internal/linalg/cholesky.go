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

// CopyFrom makes c a copy of another factor.
func (c *Cholesky) CopyFrom(other *Cholesky) { c.rows = copyRows(c.rows, other.rows) }

// panel is how many rows of L share a pass over the vector.
const panel = 8

// Forward overwrites v with L⁻¹v.
func (c *Cholesky) Forward(v []float64) { c.ForwardFrom(v, 0) }

// ForwardFrom is Forward for a v whose entries before from are done.
func (c *Cholesky) ForwardFrom(v []float64, from int) {
	var sums [panel]float64
	for ; from < len(c.rows); from += panel {
		rows := c.rows[from:min(from+panel, len(c.rows))]
		kernel.Dots(sums[:len(rows)], rows, v[:from])
		part := v[from:][:len(rows)]
		for p, row := range rows {
			rest := part[p] - sums[p]
			for q, l := range row[from:][:p] {
				rest -= l * part[q]
			}
			part[p] = rest * (1 / row[from+p]) // A reciprocal can be computed while the sum is under way.
		}
	}
}

// Backward overwrites v with L⁻ᵀv.
func (c *Cholesky) Backward(v []float64) {
	var weights [panel]float64
	for end := len(c.rows); end > 0; end -= panel {
		from := max(0, end-panel)
		rows, part := c.rows[from:end], v[from:end]
		for p, row := range slices.Backward(rows) {
			part[p] *= 1 / row[from+p]
			weights[p] = -part[p]
			for q, l := range row[from:][:p] {
				part[q] += l * weights[p]
			}
		}
		kernel.AddCombination(v[:from], rows, weights[:len(rows)])
	}
}

// Solve overwrites v with G⁻¹v.
func (c *Cholesky) Solve(v []float64) {
	c.Forward(v)
	c.Backward(v)
}

// Append adds a last row and column (g, γ) to G, given l = L⁻¹g and
// pivot = γ − ‖l‖², which is positive.
func (c *Cholesky) Append(l []float64, pivot float64) { c.appendRow(l, math.Sqrt(pivot)) }

// appendRow adds a last row to L.
func (c *Cholesky) appendRow(l []float64, diagonal float64) {
	row := make([]float64, len(l)+1)
	copy(row, l)
	row[len(l)] = diagonal
	c.rows = append(c.rows, row)
}

// Remove deletes row and column p of G. Each later row of L then has one
// entry too many, which a Givens rotation folds into its neighbour.
func (c *Cholesky) Remove(p int) {
	c.rows = slices.Delete(c.rows, p, p+1)
	// A few rows at a time stay in the cache while they take all the rotations so far.
	rotations := make([]rotation, 0, len(c.rows)-p)
	for from := p; from < len(c.rows); from += panel {
		rows := c.rows[from:min(from+panel, len(c.rows))]
		for k, r := range rotations {
			r.apply(rows, p+k)
		}
		for k, row := range rows {
			i := from + k
			length := math.Hypot(row[i], row[i+1])
			rotations = append(rotations, rotation{row[i] / length, row[i+1] / length})
			rotations[i-p].apply(rows[k:], i)
			rows[k] = row[:i+1]
		}
	}
}

type rotation struct{ cos, sin float64 }

// apply rotates the entries i and i+1 of some rows.
func (t rotation) apply(rows [][]float64, i int) {
	for _, row := range rows {
		pair := row[i : i+2]
		pair[0], pair[1] = t.cos*pair[0]+t.sin*pair[1], t.cos*pair[1]-t.sin*pair[0]
	}
}
