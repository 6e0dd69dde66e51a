// Package samples turns the rows of a table into the matrix that is fitted to them, and
// cross-validates such a fit along its path. Gaps, means and scales are learned from the
// rows at hand, so that a fold knows nothing of the rows that it holds out.
//
// A [Loss] makes the [Design] of a [Table], and measures its fits on the rows that are [HeldOut].
// The paths themselves come from the caller, through a [Plan].
package samples

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// Table is samples with their targets. The target of two classes is ±1.
type Table struct {
	// Weights are positive. Groups count from 0, and so do Times, in their order. Each may be nil.
	Target, Weights []float64
	Groups, Times   []int

	// given is the matrix that the table was made from, and nil in a part of one.
	given model.Operator
	rows  storage
	// gaps is set if a dense matrix has a NaN for a missing value.
	gaps bool
	// buffer, which may be nil, is for the entries of a dense design.
	buffer *[]float64
}

// storage is the rows of a dense or a sparse matrix.
type storage interface {
	columns() int
	// bytes is the memory that a copy takes.
	bytes() float64
	subset(index []int) storage
	// moments returns the weighted means, and the sums of squares about them.
	moments(weights []float64) (means scaling.Centring, squares []float64)
	// addDeviations adds to lengths[k] the weighted differences of columns[k] from its mean.
	addDeviations(lengths []scaling.Length, columns []int, means scaling.Centring, weights []float64)
	// operator returns the matrix of the rows in other units.
	operator(u units) model.Operator
	// fingerprint is a hash of row i.
	fingerprint(i int) uint64
	// eachColumn yields the entries of each column that are stored, and the number of further zeros.
	eachColumn(yield func(values []float64, zeros int) bool)
	// score returns the product of row i, less a centre, with beta. A gap adds nothing.
	score(i int, beta, centre []float64) float64
}

// Dense returns the table of a dense matrix, in which NaN is a gap.
func Dense(a *model.Dense, target []float64) Table {
	gaps := slices.ContainsFunc(a.Rows(), func(row []float64) bool { return math.IsNaN(kernel.MaxAbs(row)) })
	return Table{Target: target, given: a, rows: dense(a.Rows()), gaps: gaps}
}

// Sparse returns the table of a sparse matrix. No design of it is dense.
func Sparse(a *model.Sparse, target []float64) Table {
	return Table{Target: target, given: a, rows: newSparse(a)}
}

// Given returns the matrix that the table was made from.
func (t Table) Given() model.Operator { return t.given }

// DenseRows returns the rows of that matrix if it is dense, and else nil.
func (t Table) DenseRows() [][]float64 {
	if dense, ok := t.given.(*model.Dense); ok {
		return dense.Rows()
	}
	return nil
}

// The memory that a design takes beside its matrix: targets, weights, scores and lists for a row, and moments for a column.
const bytesPerRow, bytesPerColumn = 160, 64

// Bytes is about the memory that one design takes.
func (t Table) Bytes() float64 {
	return t.rows.bytes() + bytesPerRow*float64(len(t.Target)) + bytesPerColumn*float64(t.rows.columns())
}

// Subset returns the table of some rows.
func (t Table) Subset(index []int) Table {
	return Table{
		Target:  Pick(t.Target, index),
		Weights: Pick(t.Weights, index),
		Groups:  Pick(t.Groups, index),
		Times:   Pick(t.Times, index),
		rows:    t.rows.subset(index),
		gaps:    t.gaps,
	}
}

// Pick returns the entries of a list at some indices, or nil if the list is.
func Pick[T any](list []T, index []int) []T {
	if list == nil {
		return nil
	}
	picked := make([]T, len(index))
	for k, i := range index {
		picked[k] = list[i]
	}
	return picked
}

func (t Table) weight(i int) float64 { return scaling.Weight(t.Weights, i) }

// TotalWeight is the number of rows, each counted by its weight.
func (t Table) TotalWeight() float64 {
	if t.Weights == nil {
		return float64(len(t.Target))
	}
	return floats.Sum(t.Weights)
}

// rootWeights are the factors on rows that make a sum of squares a weighted one.
func (t Table) rootWeights() []float64 {
	roots := slices.Clone(t.Weights)
	for i, w := range roots {
		roots[i] = math.Sqrt(w)
	}
	return roots
}

// mean is the weighted mean of a function of the rows.
func (t Table) mean(of func(i int) float64) (sum float64) {
	for i := range t.Target {
		sum += t.weight(i) * of(i)
	}
	return sum / t.TotalWeight()
}

func (t Table) targetMean() scaling.Centring {
	return scaling.WeightedCentring(slices.Collect(slices.Chunk(t.Target, 1)), t.Weights)
}

// lessMean returns a copy of some targets with their mean taken off.
func lessMean(values []float64, mean scaling.Centring) []float64 {
	centred := make([]float64, len(values))
	for i, v := range values {
		centred[i] = mean.Less(0, v)
	}
	return centred
}

// HasGaps reports whether any value is missing.
func (t Table) HasGaps() bool { return t.gaps }
