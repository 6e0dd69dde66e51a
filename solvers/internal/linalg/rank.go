package linalg

import (
	"math"

	"gapscope/model"
)

// dependent is the relative change of a matrix's entries that counts as their
// rounding. Columns that so small a change makes dependent count as dependent.
const dependent = 1e-13

// Rank tells the entries of Aᵀy that are zero but for the rounding of A itself.
type Rank struct {
	// factor is the X of XᵀX, and the scales are then X's. Otherwise it is nil.
	factor                model.Operator
	rowScale, columnScale []float64
}

// NewRank prepares the test for a.
func NewRank(a model.Operator) *Rank {
	if gram, ok := a.(*model.Gram); ok {
		return &Rank{factor: gram.Factor(), columnScale: ColumnScales(gram.Factor())}
	}
	columnScale := ColumnScales(a)
	return &Rank{rowScale: RowScales(a, columnScale), columnScale: columnScale}
}

// Vanishing returns the test for h = (Aᵀy)ⱼ. For XᵀX it judges X and not the
// product, in which columns that differ in their seventh digit look equal.
func (r *Rank) Vanishing(y []float64) func(j int, h float64) bool {
	size := Largest(y, r.rowScale)
	if r.factor != nil {
		m, _ := r.factor.Dims()
		xy := make([]float64, m)
		r.factor.Apply(xy, y)
		size = Norm(xy)
		if size <= dependent*Largest(y, r.columnScale) {
			return func(int, float64) bool { return true }
		}
	}
	return func(j int, h float64) bool { return math.Abs(h) <= dependent*size*r.columnScale[j] }
}
