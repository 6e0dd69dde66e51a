package linalg

import (
	"context"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
	"gapscope/model"
)

// Stored is a matrix A whose entries are at hand, so that one pass over them serves many
// vectors. No result depends on the number of threads.
type Stored interface {
	// Norms returns the lengths of the columns.
	Norms() []float64
	// Correlations returns Aᵀb, from the same pass as Norms if it comes first.
	Correlations(b []float64) []float64
	// Gradient sets misfit to Ax − b, and dst to Aᵀ times that.
	Gradient(dst, misfit, x, b []float64)
	// Images returns the matrix whose column t is A·xs[t]. It lasts until the next call.
	Images(xs []Vector) [][]float64
	// Enclose finds Aᵀu + Σ terms for each column of u, which Images has returned. It widens
	// the envelope by all of these but the last, which it keeps.
	Enclose(e *Envelope, u [][]float64, terms ...Term)
	// Products sets dst[p][q] to the product of the columns some[p] and all[q]. If ctx ends, dst
	// means nothing.
	Products(ctx context.Context, dst [][]float64, some, all []int)
	// Rounding bounds the error of such a product, as a share of the two lengths.
	Rounding() float64
	// Cost is the time of a pass, where an entry of a dense matrix costs 1.
	Cost() int
	// ProductsCost is that of Products, for lists of these lengths.
	ProductsCost(some, all int) int
	// Release hands the storage on. Nothing that was made from this Stored may be used afterwards.
	Release()
	// arrays returns that storage.
	arrays() *storage
	// perColumn is how many entries Products keeps for each column of a set of some size.
	perColumn(size int) int
}

// NewStored returns nil unless a is a dense matrix, or a sparse one with the memory for two more copies.
func NewStored(a model.Operator, team *kernel.Team) Stored {
	if dense := NewDense(a, team); dense != nil {
		return dense
	}
	if parts := sparseParts(a); parts != nil && Fits(3*Entries(a)) {
		return newSparseStored(parts, team)
	}
	return nil
}

// Envelope holds some vectors entry by entry between Least and Most, and one more in Last.
type Envelope struct{ Least, Most, Last []float64 }

// Term adds Weights[t]·Line to product t.
type Term struct{ Line, Weights []float64 }

// Vector lists the entries that are not zero, by rising index.
type Vector struct {
	Index []int
	Value []float64
}

// NonZero returns the entries of dense that are not zero.
func NonZero(dense []float64) Vector {
	index := kernel.AtLeast(dense, math.SmallestNonzeroFloat64)
	return Vector{index, samples.Pick(dense, index)}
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

// inRanges cuts 0…n into ranges of a size, and has the team call work for each. part is below the
// number of threads, and no two calls with the same part run at once, so it can index a workspace.
func inRanges(team *kernel.Team, n, size int, work func(part, begin, end int)) {
	ranges := (n + size - 1) / size
	parts := min(team.Size(), ranges)
	team.Run(parts, func(part int) {
		for k := part * ranges / parts; k < (part+1)*ranges/parts; k++ {
			work(part, k*size, min(n, (k+1)*size))
		}
	})
}
