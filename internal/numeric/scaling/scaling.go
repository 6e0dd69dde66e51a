// Package scaling centres and scales the columns of a table.
package scaling

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
)

// lastDigits is the spread, relative to its values, up to which a column varies by
// rounding alone: four units in the last place.
const lastDigits = 0x1p-50

// Centring subtracts the columns' means. A mean is kept in two parts, because a
// single float64 would lose the digits in which timestamps differ.
type Centring struct {
	// first is the first row, and shift the mean difference from it.
	first, shift []float64
	// Constant marks the columns that do not vary. They are centred to zero.
	Constant []bool
}

// NewCentring measures the columns of some rows.
func NewCentring(rows [][]float64) Centring {
	n := len(rows[0])
	c := Centring{first: rows[0], shift: make([]float64, n), Constant: make([]bool, n)}
	spread := make([]float64, n)
	for _, row := range rows {
		for j, v := range row {
			d := v - c.first[j]
			if c.shift[j] += d; math.Abs(d) > spread[j] {
				spread[j] = math.Abs(d)
			}
		}
	}
	for j, v := range c.first {
		c.shift[j] /= float64(len(rows))
		c.Constant[j] = spread[j] <= lastDigits*math.Abs(v)
	}
	return c
}

// Subtract sets dst to row less the means.
func (c Centring) Subtract(dst, row []float64) {
	kernel.Mix(dst, 1, row, -1, c.first)
	kernel.Axpy(dst, -1, c.shift)
}

// Centred returns the rows less the means, with the constant columns zero.
func (c Centring) Centred(rows [][]float64) *mat.Dense {
	a := mat.NewDense(len(rows), len(c.first), nil)
	for i, row := range rows {
		centred := a.RawRowView(i)
		c.Subtract(centred, row)
		for j, constant := range c.Constant {
			if constant {
				centred[j] = 0
			}
		}
	}
	return a
}

// MeanTimes returns ⟨means, beta⟩.
func (c Centring) MeanTimes(beta []float64) float64 {
	return kernel.Dot(c.first, beta) + kernel.Dot(c.shift, beta)
}

// Normalize scales the columns of a to length one and returns their lengths, with
// one for a column of zeros.
func Normalize(a *mat.Dense) []float64 {
	m, n := a.Dims()
	lengths := make([]float64, n)
	for i := range m {
		for j, v := range a.RawRowView(i) {
			lengths[j] += v * v
		}
	}
	for j, square := range lengths {
		if lengths[j] = math.Sqrt(square); square == 0 {
			lengths[j] = 1
		}
	}
	divide(a, lengths)
	return lengths
}

// divide divides the columns of a by their scales.
func divide(a *mat.Dense, scales []float64) {
	factors := make([]float64, len(scales))
	for j, scale := range scales {
		factors[j] = 1 / scale
	}
	for i := range a.RawMatrix().Rows {
		floats.Mul(a.RawRowView(i), factors)
	}
}

// Stack copies rows to a matrix.
func Stack(rows [][]float64) *mat.Dense {
	a := mat.NewDense(len(rows), len(rows[0]), nil)
	for i, row := range rows {
		a.SetRow(i, row)
	}
	return a
}

// Between returns the centring on the point halfway between the means of two sets of
// rows, and the difference of those means. A difference that is rounding is zero.
func Between(from, to Centring) (middle Centring, difference []float64) {
	n := len(from.first)
	difference = floats.SubTo(make([]float64, n), to.first, from.first)
	floats.Add(difference, to.shift)
	floats.Sub(difference, from.shift)
	for j, d := range difference {
		if from.Constant[j] && to.Constant[j] && math.Abs(d) <= 2*lastDigits*math.Abs(from.first[j]) {
			difference[j] = 0
		}
	}
	return Centring{first: from.first, shift: floats.AddScaledTo(make([]float64, n), from.shift, 0.5, difference)}, difference
}
