package samples

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// A buffer has room for one row more in every spareRows, as the next fold may be a little larger.
const spareRows = 64

// dense is the [storage] of a dense matrix.
type dense [][]float64

func (d dense) columns() int               { return len(d[0]) }
func (d dense) bytes() float64             { return 8 * float64(len(d)) * float64(d.columns()) }
func (d dense) subset(index []int) storage { return dense(Pick(d, index)) }

func (d dense) moments(weights []float64) (means scaling.Centring, squares []float64) {
	squares = make([]float64, d.columns())
	means = scaling.Moments(d, weights, squares)
	return means, zeroConstant(squares, means)
}

func (d dense) addDeviations(lengths []scaling.Length, columns []int, means scaling.Centring, weights []float64) {
	for k, j := range columns {
		if means.Constant[j] {
			continue
		}
		for i, row := range d {
			lengths[k].Add(math.Sqrt(scaling.Weight(weights, i)) * means.Less(j, row[j]))
		}
	}
}

func (d dense) operator(u units) model.Operator {
	m, n := len(d)+len(u.extra), d.columns()
	entries := cmp.Or(u.buffer, new([]float64))
	if len(*entries) < m*n {
		*entries = kernel.NewVector((m + m/spareRows + 1) * n)
	}
	clear((*entries)[len(d)*n : m*n])
	a := mat.NewDense(m, n, (*entries)[:m*n])
	factors := u.columnFactors(n)
	for i, row := range d {
		class := u.classOf(i)
		for from := 0; from < n; from += scaling.Strip {
			out := a.RawRowView(i)[from:min(n, from+scaling.Strip)]
			if u.centres == nil {
				copy(out, row[from:])
			} else {
				u.centres[class].SubtractFrom(out, row, from)
			}
			kernel.Multiply(out, factors[class][from:][:len(out)])
			if u.factor != nil {
				floats.Scale(u.factor[i], out)
			}
		}
	}
	for k, row := range u.extra {
		for _, e := range row {
			a.Set(len(d)+k, e.column, e.value)
		}
	}
	return model.NewDense(a)
}

func (d dense) fingerprint(i int) (hash uint64) {
	for _, v := range d[i] {
		hash = mix(hash, v)
	}
	return hash
}

func (d dense) eachColumn(yield func(values []float64, zeros int) bool) {
	column := make([]float64, len(d))
	for j := range d.columns() {
		for i, row := range d {
			column[i] = row[j]
		}
		if !yield(column, 0) {
			return
		}
	}
}

func (d dense) score(i int, beta, centre []float64) (sum float64) {
	for j, v := range d[i] {
		if !math.IsNaN(v) {
			sum += beta[j] * (v - centre[j])
		}
	}
	return sum
}

// knownMeans returns the weighted mean of each column without its gaps, or 0 if it has nothing else.
func (d dense) knownMeans(weights []float64) []float64 {
	n := d.columns()
	// Summing differences from a column's first value keeps the digits of a mean that dwarfs the spread.
	first := make([]float64, n)
	shift := make([]float64, n)
	total := make([]float64, n)
	for i, row := range d {
		weight := scaling.Weight(weights, i)
		for j, v := range row {
			if math.IsNaN(v) {
				continue
			}
			if total[j] == 0 {
				first[j] = v
			}
			shift[j] += weight * (v - first[j])
			total[j] += weight
		}
	}
	for j, weight := range total {
		if weight > 0 {
			first[j] += shift[j] / weight
		}
	}
	return first
}

// Fill puts each column's mean in its gaps.
func Fill(rows [][]float64) {
	means := dense(rows).knownMeans(nil)
	for i, row := range dense(rows).filled(means) {
		copy(rows[i], row)
	}
}

// filled returns the rows with these values in their gaps. Only rows with a gap are copied.
func (d dense) filled(values []float64) dense {
	rows := slices.Clone(d)
	for i, row := range rows {
		if !math.IsNaN(kernel.MaxAbs(row)) {
			continue
		}
		rows[i] = slices.Clone(row)
		for j, v := range row {
			if math.IsNaN(v) {
				rows[i][j] = values[j]
			}
		}
	}
	return rows
}
