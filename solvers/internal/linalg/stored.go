package linalg

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// Stored is a matrix A whose entries are at hand, so that one pass over them serves many
// vectors. No result depends on the number of threads.
type Stored interface {
	// Norms returns the lengths of the columns.
	Norms() []float64
	// Images returns the matrix whose column t is A·xs[t]. It lasts until the next call.
	Images(xs []Vector) [][]float64
	// Enclose finds Aᵀu + Σ terms for each column of u, in which a nil row is zero. It widens
	// the envelope by all of these but the last, which it keeps.
	Enclose(e *Envelope, u [][]float64, terms ...Term)
	// Products sets dst[p][q] to the product of the columns some[p] and all[q].
	Products(dst [][]float64, some, all []int)
	// Rounding bounds the error of such a product, as a share of the two lengths.
	Rounding() float64
	// Cost is the time of a pass, in that of one entry of a dense matrix.
	Cost() int
}

// NewStored returns nil unless a is a dense or a sparse matrix.
func NewStored(a model.Operator, team *kernel.Team) Stored {
	if rows := storedRows(a); rows != nil {
		return &denseStored{rows: rows, team: team, scratch: make([]workspace, team.Size())}
	} else if parts := sparseParts(a); parts != nil {
		return newSparseStored(parts, team)
	}
	return nil
}

// Envelope holds some vectors between Least and Most, and one more in Last.
type Envelope struct{ Least, Most, Last []float64 }

// Term adds Weights[t]·Line to product t.
type Term struct{ Line, Weights []float64 }

// Vector lists the entries that are not zero, by rising index.
type Vector struct {
	Index []int
	Value []float64
}

// NonZero returns the entries of dense that are not zero, of which there are about count.
func NonZero(dense []float64, count int) Vector {
	v := Vector{Index: make([]int, 0, count), Value: make([]float64, 0, count)}
	for i, value := range dense {
		if value != 0 {
			v.Index, v.Value = append(v.Index, i), append(v.Value, value)
		}
	}
	return v
}

// Union returns the members of two sorted sets, sorted.
func Union(a, b []int) []int {
	all := make([]int, 0, len(a)+len(b))
	for _, v := range a {
		for ; len(b) > 0 && b[0] <= v; b = b[1:] {
			if b[0] < v {
				all = append(all, b[0])
			}
		}
		all = append(all, v)
	}
	return append(all, b...)
}

// Support returns the indices at which any of the vectors has an entry.
func Support(xs []Vector) (support []int) {
	for t, x := range xs {
		if t == 0 || !slices.Equal(x.Index, xs[t-1].Index) {
			support = Union(support, x.Index)
		}
	}
	return support
}

// Tabulate calls set for each entry of the vectors, with the position of its index in a sorted
// list that has them all.
func Tabulate(xs []Vector, list []int, set func(position, t int, v float64)) {
	for t, x := range xs {
		position := 0
		for k, j := range x.Index {
			for list[position] != j {
				position++
			}
			set(position, t, x.Value[k])
		}
	}
}

// workspace is a matrix whose storage is kept from one use to the next.
type workspace struct {
	entries []float64
	rows    [][]float64
}

// zeros returns m rows of n zeros.
func (w *workspace) zeros(m, n int) [][]float64 {
	if m*n > len(w.entries) {
		w.entries = kernel.NewVector(max(m*n, len(w.entries)*3/2))
	} else {
		clear(w.entries[:m*n])
	}
	w.rows = slices.Grow(w.rows[:0], m)[:m]
	for i := range w.rows {
		w.rows[i] = w.entries[i*n : (i+1)*n : (i+1)*n]
	}
	return w.rows
}

// inRanges cuts 0…n into ranges of about a size, and has the team call work for each. A part is
// one thread's at a time, and there are no more of those than threads.
func inRanges(team *kernel.Team, n, size int, work func(part, begin, end int)) {
	ranges := (n + size - 1) / size
	parts := min(team.Size(), ranges)
	team.Run(parts, func(part int) {
		for k := part * ranges / parts; k < (part+1)*ranges/parts; k++ {
			work(part, k*size, min(n, (k+1)*size))
		}
	})
}
