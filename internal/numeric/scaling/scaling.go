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

// Strip is how many columns stay in the cache through several loops.
const Strip = 2048

// Centring subtracts the columns' means. A mean is kept in two parts, because a
// single float64 would lose the digits in which timestamps differ.
type Centring struct {
	// first is the first row, and shift the mean difference from it.
	first, shift []float64
	// Constant marks the columns that do not vary. They are centred to zero.
	Constant []bool
}

// NewCentring measures the columns of some rows.
func NewCentring(rows [][]float64) Centring { return WeightedCentring(rows, nil) }

// WeightedCentring is NewCentring with a positive weight for each row, or nil for ones.
func WeightedCentring(rows [][]float64, weights []float64) Centring {
	return Moments(rows, weights, nil)
}

// Moments is WeightedCentring that adds the weighted squares about the means to squares, unless that is nil.
func Moments(rows [][]float64, weights, squares []float64) Centring {
	first := rows[0]
	shift, spread := make([]float64, len(first)), make([]float64, len(first))
	var total float64
	for i := range rows {
		total += Weight(weights, i)
	}
	for from := 0; from < len(first); from += Strip {
		var differences, least, most [Strip]float64
		n := min(Strip, len(first)-from)
		for i, row := range rows {
			kernel.Mix(differences[:n], 1, row[from:from+n], -1, first[from:from+n])
			kernel.Axpy(shift[from:from+n], Weight(weights, i), differences[:n])
			kernel.Enclose(least[:n], most[:n], differences[:n])
		}
		for k := range n {
			shift[from+k] /= total
			spread[from+k] = max(most[k], -least[k])
		}
		if squares == nil {
			continue
		}
		centring := Centring{first: first, shift: shift}
		for i, row := range rows {
			centring.SubtractFrom(differences[:n], row, from)
			kernel.AddSquares(squares[from:from+n], Weight(weights, i), differences[:n])
		}
	}
	return FromDifferences(first, shift, spread)
}

// FromDifferences returns the centring of columns whose values differ from first by shift
// on average, and by spread at most.
func FromDifferences(first, shift, spread []float64) Centring {
	c := Centring{first: first, shift: shift, Constant: make([]bool, len(first))}
	for j, v := range first {
		c.Constant[j] = spread[j] <= max(lastDigits*math.Abs(v), LeastLength)
	}
	return c
}

// Weight returns that of row i, where nil stands for ones.
func Weight(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}

// Less returns v less the mean of column j.
func (c Centring) Less(j int, v float64) float64 { return v - c.first[j] - c.shift[j] }

// SubtractFrom sets dst to the entries of row from one on, less their means.
func (c Centring) SubtractFrom(dst, row []float64, from int) {
	to := from + len(dst)
	kernel.Mix(dst, 1, row[from:to], -1, c.first[from:to])
	kernel.Axpy(dst, -1, c.shift[from:to])
}

// Centred returns the rows less the means, with the constant columns zero.
func (c Centring) Centred(rows [][]float64) *mat.Dense {
	a := mat.NewDense(len(rows), len(c.first), nil)
	for i, row := range rows {
		centred := a.RawRowView(i)
		c.SubtractFrom(centred, row, 0)
		for j, constant := range c.Constant {
			if constant {
				centred[j] = 0
			}
		}
	}
	return a
}

// Normalize scales the columns of a to length one and returns their lengths, with
// one for a column of zeros.
func Normalize(a *mat.Dense) []float64 {
	m, n := a.Dims()
	lengths := make([]float64, n)
	rows := make([][]float64, m)
	for i := range m {
		rows[i] = a.RawRowView(i)
		for j, v := range rows[i] {
			lengths[j] += v * v
		}
	}
	divide(a, OrOne(RootsOfRows(lengths, rows, 0)))
	return lengths
}

// OrOne replaces the length of a column of zeros by one, so that each can be divided by.
func OrOne(lengths []float64) []float64 {
	for j, length := range lengths {
		if length == 0 {
			lengths[j] = 1
		}
	}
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

// Between returns the centring on the point halfway between the means of two sets of
// rows, and the difference of those means. A difference that is rounding is zero.
func Between(from, to Centring) (middle Centring, difference []float64) {
	n := len(from.first)
	difference = floats.SubTo(make([]float64, n), to.first, from.first)
	floats.Add(difference, to.shift)
	floats.Sub(difference, from.shift)
	for j, d := range difference {
		bothConstant := from.Constant[j] && to.Constant[j]
		if bothConstant && math.Abs(d) <= 2*lastDigits*math.Abs(from.first[j]) {
			difference[j] = 0
		}
	}
	shift := floats.AddScaledTo(make([]float64, n), from.shift, 0.5, difference)
	return Centring{first: from.first, shift: shift}, difference
}
