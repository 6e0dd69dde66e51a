package job

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
)

// lastDigits is the spread, relative to its values, up to which a column varies by
// rounding alone: four units in the last place.
const lastDigits = 0x1p-50

// centring subtracts the columns' means. A mean is kept in two parts, because a
// single float64 would lose the digits in which timestamps differ.
type centring struct {
	// first is the first row, and shift the mean difference from it.
	first, shift []float64
	// constant marks the columns that do not vary. They are centred to zero.
	constant []bool
}

func newCentring(rows [][]float64) centring {
	n := len(rows[0])
	c := centring{first: rows[0], shift: make([]float64, n), constant: make([]bool, n)}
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
		c.constant[j] = spread[j] <= lastDigits*math.Abs(v)
	}
	return c
}

// subtract sets dst to row less the means.
func (c centring) subtract(dst, row []float64) {
	kernel.Mix(dst, 1, row, -1, c.first)
	kernel.Axpy(dst, -1, c.shift)
}

// centred returns the rows less the means, with the constant columns zero.
func (c centring) centred(rows [][]float64) *mat.Dense {
	a := mat.NewDense(len(rows), len(c.first), nil)
	for i, row := range rows {
		centred := a.RawRowView(i)
		c.subtract(centred, row)
		for j, constant := range c.constant {
			if constant {
				centred[j] = 0
			}
		}
	}
	return a
}

// meanTimes returns ⟨means, beta⟩.
func (c centring) meanTimes(beta []float64) float64 {
	return kernel.Dot(c.first, beta) + kernel.Dot(c.shift, beta)
}

// normalize scales the columns of a to length one and returns their lengths, with
// one for a column of zeros.
func normalize(a *mat.Dense) []float64 {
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

func stack(rows [][]float64) *mat.Dense {
	a := mat.NewDense(len(rows), len(rows[0]), nil)
	for i, row := range rows {
		a.SetRow(i, row)
	}
	return a
}

// marked lists the indices that are set.
func marked(marks []bool) (indices []int) {
	for j, set := range marks {
		if set {
			indices = append(indices, j)
		}
	}
	return indices
}
