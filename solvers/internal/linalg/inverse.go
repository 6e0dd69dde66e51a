package linalg

import (
	"context"
	"math"

	"gapscope/internal/numeric/kernel"
)

// Inverse is N = M⁻¹ for a square M that gains, loses or swaps one row or
// column at a time. Each change is one rank-one update, O(k²) at the speed of
// a matrix–vector product, and is blind to the scaling of rows and columns.
// Rounding builds up, so the caller watches its residuals and calls Reset.
// The zero value is 0×0.
type Inverse struct {
	// rows[p][q] belongs to column p and row q of M.
	rows [][]float64
	// spare has the storage of deleted rows, and u and v are scratch.
	spare [][]float64
	u, v  []float64
}

// CopyFrom makes n a copy of another inverse.
func (n *Inverse) CopyFrom(other *Inverse) { n.rows = copyRows(n.rows, other.rows) }

// Solve sets dst to M⁻¹v.
func (n *Inverse) Solve(dst, v []float64) { kernel.Dots(dst, n.rows, v) }

// SolveTransposed sets dst to M⁻ᵀv.
func (n *Inverse) SolveTransposed(dst, v []float64) { kernel.Combine(dst, n.rows, v) }

// Row returns row p of N, valid until the next change.
func (n *Inverse) Row(p int) []float64 { return n.rows[p] }

// Grow adds a last column c and a last row r to M, given u = M⁻¹c, w = M⁻ᵀr
// and the Schur complement of the corner.
func (n *Inverse) Grow(u, w []float64, schur float64) {
	n.v = Scaled(n.v, 1/schur, w)
	kernel.Rank1(n.rows, u, n.v)
	for p := range n.rows {
		n.rows[p] = append(n.rows[p], -u[p]/schur)
	}
	var last []float64
	if k := len(n.spare); k > 0 {
		last, n.spare = n.spare[k-1], n.spare[:k-1]
	}
	n.rows = append(n.rows, append(Scaled(last, -1, n.v), 1/schur))
}

// ReplaceRow replaces row q of M by r, given w = M⁻ᵀr.
func (n *Inverse) ReplaceRow(q int, w []float64) {
	n.takeColumn(q, 1/w[q])
	n.v = Scaled(n.v, -1, w)
	kernel.Rank1(n.rows, n.u, n.v)
	for p, row := range n.rows {
		row[q] = n.u[p]
	}
}

// ReplaceColumn replaces column p of M by c, given u = M⁻¹c.
func (n *Inverse) ReplaceColumn(p int, u []float64) {
	n.v = Scaled(n.v, 1/u[p], n.rows[p])
	n.u = Scaled(n.u, -1, u)
	kernel.Rank1(n.rows, n.u, n.v)
	copy(n.rows[p], n.v)
}

// Shrink deletes column p and row q of M. The last ones take their places.
func (n *Inverse) Shrink(p, q int) {
	n.takeColumn(q, -1/n.rows[p][q])
	n.v = Scaled(n.v, 1, n.rows[p])
	kernel.Rank1(n.rows, n.u, n.v)
	n.spare = append(n.spare, n.rows[p])
	n.rows = SwapOut(n.rows, p)
	for i, row := range n.rows {
		n.rows[i] = SwapOut(row, q)
	}
}

// takeColumn sets u to column q of N, times a factor.
func (n *Inverse) takeColumn(q int, factor float64) {
	n.u = Resize(n.u, len(n.rows))
	for p, row := range n.rows {
		n.u[p] = factor * row[q]
	}
}

// Reset inverts M afresh, by Gauss–Jordan elimination on Mᵀ with partial
// pivoting. column writes column p of M, and scale(p) is its
// size. Reset reports false if M is singular or ctx ends.
func (n *Inverse) Reset(ctx context.Context, column func(dst []float64, p int), scale func(p int) float64) bool {
	k := len(n.rows)
	// Elimination in place turns t = Mᵀ, with its rows swapped, into its inverse.
	t := make([][]float64, k)
	order := Range(k)
	for p := range t {
		t[p] = make([]float64, k)
		column(t[p], p)
		for q := range k {
			t[p][q] /= scale(p)
		}
	}
	n.u = Resize(n.u, k)
	for q := range k {
		best := q
		for p := q + 1; p < k; p++ {
			if math.Abs(t[p][q]) > math.Abs(t[best][q]) {
				best = p
			}
		}
		t[q], t[best] = t[best], t[q]
		order[q], order[best] = order[best], order[q]
		pivot := t[q][q]
		if pivot == 0 || ctx.Err() != nil {
			return false
		}
		t[q][q] = 1
		n.v = Scaled(n.v, 1/pivot, t[q])
		for p, row := range t {
			n.u[p] = -row[q]
			row[q] = 0
		}
		kernel.Rank1(t, n.u, n.v)
		copy(t[q], n.v)
	}
	for at, p := range order {
		for q := range k {
			n.rows[p][q] = t[q][at] / scale(p)
		}
	}
	return true
}
