package samples

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Random folds measure a model fairly only if a held-out row is new to it. The tests here find rows that are not.
const (
	// fewDuplicates is the share of the rows up to which duplicates hardly move the error.
	fewDuplicates = 0.04
	// beyondChance is how many times more duplicates there must be than independent columns would give.
	beyondChance = 10
	// leastSerial is the fewest rows in which a serial correlation can be told from chance.
	leastSerial = 30
	// serialTarget and serialError are the correlations of neighbouring rows from which they give each other
	// away. Rows that are sorted by a feature have the first, but not the second.
	serialTarget, serialError = 0.5, 0.3
)

// Duplicates counts the rows that repeat an earlier one, target and all, and may fall in another fold than it.
// It returns 0 if they are few, or if the columns have so few values that rows would repeat by chance.
func (t Table) Duplicates() int {
	rows := float64(len(t.Target))
	// Measured targets seldom repeat, which spares the pass over the table.
	if float64(mostRepeats(t.Target)) <= fewDuplicates*rows {
		return 0
	}
	first := make(map[uint64]int, len(t.Target))
	var count int
	for i, target := range t.Target {
		key := mix(t.rows.fingerprint(i), target)
		twin, seen := first[key]
		if !seen {
			first[key] = i
		} else if !t.shareFold(i, twin) {
			count++
		}
	}
	if float64(count) <= fewDuplicates*rows {
		return 0
	}
	// Pairs of equal rows are this many if the columns are independent.
	expected := rows * (rows - 1) / 2 * agreement(t.Target, 0)
	for column, zeros := range t.rows.eachColumn {
		expected *= agreement(column, zeros)
		if beyondChance*expected < float64(count) {
			return count
		}
	}
	return 0
}

// shareFold reports whether two rows are always held out together.
func (t Table) shareFold(i, j int) bool {
	sameGroup := t.Groups != nil && t.Groups[i] == t.Groups[j]
	sameTime := t.Times != nil && t.Times[i] == t.Times[j]
	return sameGroup || sameTime
}

// mostRepeats bounds the number of values that repeat an earlier one. It marks their hashes in a set of bits,
// and so overcounts by about one value in 128.
func mostRepeats(values []float64) (count int) {
	seen := make([]uint64, len(values))
	for _, v := range values {
		place, _ := bits.Mul64(mix(0, v), 64*uint64(len(seen)))
		word := place / 64
		bit := uint64(1) << (place % 64)
		if seen[word]&bit != 0 {
			count++
		}
		seen[word] |= bit
	}
	return count
}

// mix adds a value to a hash, by Fibonacci hashing. Adding 0 turns −0 into 0.
func mix(hash uint64, v float64) uint64 {
	hash = (hash ^ math.Float64bits(v+0)) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

// agreement returns the chance that two draws from some values, and so many further zeros, are equal.
func agreement(values []float64, zeros int) (chance float64) {
	counts := map[uint64]int{0: zeros}
	for _, v := range values {
		counts[math.Float64bits(v+0)]++
	}
	total := float64(len(values) + zeros)
	var pairs int
	for _, count := range counts {
		pairs += count * count
	}
	return float64(pairs) / (total * total)
}

// SerialCorrelation returns that of each row's target with the next row's, if it suggests that the rows are in
// time: the errors of the fit x run on from row to row too, and the table is not just sorted by its target.
// Otherwise it returns 0.
func (d *Design) SerialCorrelation(x []float64) float64 {
	t := d.table
	randomFolds := t.Times == nil && t.Groups == nil
	if !randomFolds || len(t.Target) < leastSerial || isMonotone(t.Target) {
		return 0
	}
	serial := correlationWithNext(t.Target)
	if !(serial >= serialTarget) {
		return 0
	}
	beta := d.Original(x)
	centre := d.Centre()
	scores := make([]float64, len(t.Target))
	for i := range scores {
		scores[i] = t.rows.score(i, beta, centre)
	}
	// A classifier's score has no unit, so the errors are those of the best line through the scores.
	_, slope := stat.LinearRegression(scores, t.Target, nil, false)
	if math.IsNaN(slope) {
		return 0 // A constant has learnt nothing from any row.
	}
	errors := scores
	for i, target := range t.Target {
		errors[i] = target - slope*scores[i]
	}
	if !(correlationWithNext(errors) >= serialError) {
		return 0
	}
	return serial
}

// correlationWithNext returns the correlation of each value with the next.
func correlationWithNext(values []float64) float64 {
	return stat.Correlation(values[:len(values)-1], values[1:], nil)
}

func isMonotone(values []float64) bool {
	return slices.IsSorted(values) || slices.IsSortedFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
}
