package samples

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sync"

	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// bytesPerEntry counts an entry in the lists that a [model.Sparse] is made from, and in that.
const bytesPerEntry = 64

type entry struct {
	column int
	value  float64
}

// sparse is the [storage] of a sparse matrix. It lists its rows only when they are first needed,
// as a matrix that is used as given never needs them.
type sparse struct {
	n    int
	rows func() [][]entry
}

func newSparse(a *model.Sparse) sparse {
	m, n := a.Dims()
	return sparse{n, sync.OnceValue(func() [][]entry {
		rows := make([][]entry, m)
		a.DoNonZero(func(i, j int, v float64) { rows[i] = append(rows[i], entry{j, v}) })
		for i, row := range rows {
			rows[i] = sumRepeats(row)
		}
		return rows
	})}
}

// sumRepeats sorts a row, and sums the entries that were given for one place.
func sumRepeats(row []entry) []entry {
	slices.SortStableFunc(row, func(a, b entry) int { return cmp.Compare(a.column, b.column) })
	sums := row[:0]
	for _, e := range row {
		if last := len(sums) - 1; last >= 0 && sums[last].column == e.column {
			sums[last].value += e.value
		} else {
			sums = append(sums, e)
		}
	}
	return sums
}

func (s sparse) columns() int { return s.n }

func (s sparse) bytes() (total float64) {
	for _, row := range s.rows() {
		total += bytesPerEntry * float64(len(row))
	}
	return total
}

func (s sparse) subset(index []int) storage {
	rows := Pick(s.rows(), index)
	return sparse{s.n, func() [][]entry { return rows }}
}

// full marks the columns that have an entry in every row.
func (s sparse) full() []bool {
	count := make([]int, s.n)
	full := make([]bool, s.n)
	for _, row := range s.rows() {
		for _, e := range row {
			count[e.column]++
			full[e.column] = count[e.column] == len(s.rows())
		}
	}
	return full
}

func (s sparse) moments(weights []float64) (means scaling.Centring, squares []float64) {
	// Differences are taken from a value of the column: zero, unless the column is full.
	first := make([]float64, s.n)
	full := s.full()
	for _, e := range s.rows()[0] {
		if full[e.column] {
			first[e.column] = e.value
		}
	}
	shift := make([]float64, s.n)
	spread := make([]float64, s.n)
	stored := make([]float64, s.n)
	var total float64
	for i, row := range s.rows() {
		weight := scaling.Weight(weights, i)
		total += weight
		for _, e := range row {
			j := e.column
			d := e.value - first[j]
			shift[j] += weight * d
			spread[j] = max(spread[j], math.Abs(d))
			stored[j] += weight
		}
	}
	squares = make([]float64, s.n)
	for j := range shift {
		shift[j] /= total
		if !full[j] {
			// The zeros that are not stored differ from the mean too.
			squares[j] = (total - stored[j]) * shift[j] * shift[j]
		}
	}
	means = scaling.FromDifferences(first, shift, spread)
	for i, row := range s.rows() {
		for _, e := range row {
			d := means.Less(e.column, e.value)
			squares[e.column] += scaling.Weight(weights, i) * d * d
		}
	}
	return means, zeroConstant(squares, means)
}

func (s sparse) addDeviations(lengths []scaling.Length, columns []int, means scaling.Centring, weights []float64) {
	// place is that of a column among those that vary, and stored the weight of the rows with an entry in it.
	place := map[int]int{}
	stored := make([]float64, len(columns))
	for k, j := range columns {
		if !means.Constant[j] {
			place[j] = k
		}
	}
	if len(place) == 0 {
		return
	}
	var total float64
	for i, row := range s.rows() {
		weight := scaling.Weight(weights, i)
		total += weight
		for _, e := range row {
			if k, varies := place[e.column]; varies {
				lengths[k].Add(math.Sqrt(weight) * means.Less(e.column, e.value))
				stored[k] += weight
			}
		}
	}
	for j, k := range place {
		lengths[k].Add(math.Sqrt(max(0, total-stored[k])) * means.Less(j, 0))
	}
}

// operator centres a full column in place, where its mean may dwarf its spread. The others
// keep their zeros, and their means go in a term of low rank.
func (s sparse) operator(u units) model.Operator {
	rows := s.rows()
	factors := u.columnFactors(s.n)
	full := s.full()
	centred := u.centres != nil && !u.keepZeros
	var is, js []int
	var values []float64
	store := func(i, j int, v float64) {
		is = append(is, i)
		js = append(js, j)
		values = append(values, v)
	}
	for i, row := range rows {
		class := u.classOf(i)
		for _, e := range row {
			v := e.value
			if centred && full[e.column] {
				v = u.centres[class].Less(e.column, v)
			}
			v *= factors[class][e.column] * scaling.Weight(u.factor, i)
			if v != 0 {
				store(i, e.column, v)
			}
		}
	}
	for k, row := range u.extra {
		for _, e := range row {
			store(len(rows)+k, e.column, e.value)
		}
	}
	m := len(rows) + len(u.extra)
	stored, _ := model.NewSparse(m, s.n, is, js, values) // The indices fit.
	if !centred {
		return stored
	}
	c := NewCentred(stored, nil, nil)
	for class, centre := range u.centres {
		left := make([]float64, m)
		for i := range rows {
			if u.classOf(i) == class {
				left[i] = scaling.Weight(u.factor, i)
			}
		}
		right := make([]float64, s.n)
		for j := range right {
			if !full[j] {
				right[j] = centre.Less(j, 0) * factors[class][j]
			}
		}
		c.Left = append(c.Left, left)
		c.Right = append(c.Right, right)
	}
	return c
}

func (s sparse) fingerprint(i int) (hash uint64) {
	for _, e := range s.rows()[i] {
		if e.value != 0 {
			hash = mix(mix(hash, float64(e.column)), e.value)
		}
	}
	return hash
}

func (s sparse) eachColumn(yield func(values []float64, zeros int) bool) {
	columns := map[int][]float64{}
	for _, row := range s.rows() {
		for _, e := range row {
			columns[e.column] = append(columns[e.column], e.value)
		}
	}
	for _, j := range slices.Sorted(maps.Keys(columns)) {
		if !yield(columns[j], len(s.rows())-len(columns[j])) {
			return
		}
	}
}

// score takes the centre of a sparse table to be zero, as it is.
func (s sparse) score(i int, beta, _ []float64) (sum float64) {
	for _, e := range s.rows()[i] {
		sum += beta[e.column] * e.value
	}
	return sum
}
