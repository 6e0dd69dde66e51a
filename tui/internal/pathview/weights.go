package pathview

import (
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers"
)

// weights are those of the entries of x in F, or the widths of the rows. They are nil if all are 1.
type weights []float64

func (w weights) at(i int) float64 {
	if w == nil {
		return 1
	}
	return w[i]
}

// norm returns Σ wᵢ|vᵢ|.
func (w weights) norm(v solvers.SparseVector) (sum float64) {
	if w == nil {
		return kernel.SumAbs(v.Value)
	}
	for k, i := range v.Index {
		sum += w.at(i) * math.Abs(v.Value[k])
	}
	return sum
}

// normName names that norm of a vector.
func (w weights) normName(vector string) string {
	return w.either("", "weighted ") + "‖" + vector + "‖₁"
}

// either picks the words that are true without weights, or those that are true with them.
func (w weights) either(without, with string) string {
	if w == nil {
		return without
	}
	return with
}

// zeros lists the free columns, or the equalities.
func (w weights) zeros() (indices []int) {
	for i, weight := range w {
		if weight == 0 {
			indices = append(indices, i)
		}
	}
	return indices
}

// wall writes where the wall of row or column i is, in a unit: 1, δ or λ. side is +, − or ±.
func (w weights) wall(i int, side, unit string) string {
	switch weight := w.at(i); {
	case weight == 0:
		return "0"
	case weight == 1:
		return side + unit
	case unit == "1":
		return side + number(weight)
	default:
		return side + number(weight) + unit
	}
}

// divide puts values in units of their weights, so that all walls lie at ±limit. A value within
// rounding of its wall is put on it. One that has passed a wall of weight zero is off any scale.
func (w weights) divide(values []float64, limit, rounding float64) {
	const offScale = 1e3
	for i, value := range values {
		switch weight := w.at(i); {
		case weight == 0 && math.Abs(value) <= rounding:
			values[i] = 0
		case weight == 0:
			values[i] = math.Copysign(offScale*limit, value)
		case math.Abs(math.Abs(value)-weight*limit) <= rounding*max(1, weight):
			values[i] = math.Copysign(limit, value)
		default:
			values[i] = value / weight
		}
	}
}

// rowWalls and columnWalls say where the walls of all rows, and of all columns, are.
func (v *view) rowWalls() string { return "±δ" + v.widths.either("", "·width") }

func (v *view) columnWalls() string {
	if v.hasDual() {
		return v.penalty.either("±1", "±weight")
	}
	return "±λ" + v.penalty.either("", "·weight")
}

func (v *view) normName() string  { return v.penalty.normName("x") }
func (v *view) slopeName() string { return v.widths.normName("y") }

// norm returns the weighted ‖x‖₁ at a point. It is linear on a segment, because only an
// entry of weight zero changes its sign there.
func (v *view) norm(b blend) float64 {
	return b.mix(v.penalty.norm(b.upper.X), v.penalty.norm(b.lower.X))
}

// slope returns the weighted ‖y‖₁ at the cursor, by which that norm grows as δ falls.
func (v *view) slope() float64 { return v.widths.norm(v.segment().Y) }
