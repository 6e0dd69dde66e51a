package homotopy

import (
	"math"
	"slices"

	"gapscope/model"
)

// Objective is Σ fⱼ(xⱼ) on a box, where fⱼ is zero at zero, with the slope Left[j] below
// and Right[j] above. Its kinks are zero and the bounds. Left ≤ Right, and each fⱼ has a minimum.
type Objective struct {
	Left, Right []float64
	Box         model.Box
}

// Weighted returns Σ cⱼ|xⱼ| on a box, for n entries. With neither it is nil, for ‖x‖₁.
func Weighted(n int, c []float64, box *model.Box) *Objective {
	if c == nil && box == nil {
		return nil
	}
	o := &Objective{Left: make([]float64, n), Right: orOnes(c, n)}
	for j, weight := range o.Right {
		o.Left[j] = -weight
	}
	if box != nil {
		o.Box = *box
	}
	return o
}

func orOnes(v []float64, n int) []float64 {
	if v == nil {
		return slices.Repeat([]float64{1}, n)
	}
	return v
}

func (o *Objective) value(j int, v float64) float64 { return max(o.Left[j]*v, o.Right[j]*v) }

// minimiser returns the minimiser of fⱼ that is nearest to zero.
func (o *Objective) minimiser(j int) float64 {
	lower, upper := o.Box.At(j)
	switch {
	case o.Left[j] > 0:
		return lower
	case o.Right[j] < 0:
		return upper
	}
	return min(max(0, lower), upper)
}

// slopes returns the ends of the subdifferential ∂fⱼ(v).
func (o *Objective) slopes(j int, v float64) (least, most float64) {
	least, most = o.Left[j], o.Right[j]
	if v > 0 {
		least = most
	} else if v < 0 {
		most = least
	}
	lower, upper := o.Box.At(j)
	if v <= lower {
		least = math.Inf(-1)
	}
	if v >= upper {
		most = math.Inf(1)
	}
	return least, most
}

// piece is an interval on which an fⱼ is linear.
type piece struct{ from, to float64 }

// end returns the lower end for the sign 1, whose constraint is x ≥ from, and else the upper.
func (p piece) end(sign int) float64 {
	if sign > 0 {
		return p.from
	}
	return p.to
}

// pieceAfter returns the piece, and its slope, that xⱼ is on once it leaves v in a
// direction. o may be nil, for ‖x‖₁.
func (o *Objective) pieceAfter(j int, v, direction float64) (p piece, slope float64) {
	lower, upper := math.Inf(-1), math.Inf(1)
	left, right := -1.0, 1.0
	if o != nil {
		lower, upper = o.Box.At(j)
		left, right = o.Left[j], o.Right[j]
	}
	switch {
	case left == right:
		return piece{lower, upper}, left
	case v > 0, v == 0 && direction > 0:
		return piece{max(lower, 0), upper}, right
	}
	return piece{lower, min(upper, 0)}, left
}

// slopeUnits returns the size against which each column's dual constraint is measured: its slope,
// or the typical size of Aᵀy for a column of its length if that is greater.
func (o *Objective) slopeUnits(columnScale []float64) []float64 {
	units := make([]float64, len(columnScale))
	// These list the slopes per unit of length, for functions with and without a kink at zero.
	var kinked, linear []float64
	for j, scale := range columnScale {
		units[j] = max(math.Abs(o.Left[j]), math.Abs(o.Right[j]))
		switch {
		case units[j] == 0 || scale == 0:
			// This column says nothing of the size of y.
		case o.Left[j] == o.Right[j]:
			linear = append(linear, units[j]/scale)
		default:
			kinked = append(kinked, units[j]/scale)
		}
	}
	ySize := 1.0
	if len(linear) > 0 {
		// Such slopes are data. Any may be an outlier, or zero but for rounding, so take the median.
		slices.Sort(linear)
		ySize = linear[len(linear)/2]
	} else if len(kinked) > 0 {
		ySize = slices.Min(kinked)
	}
	for j, scale := range columnScale {
		units[j] = max(units[j], ySize*scale, math.SmallestNonzeroFloat64)
	}
	return units
}
