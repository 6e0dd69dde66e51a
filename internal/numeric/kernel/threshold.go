package kernel

import (
	"math"
	"math/bits"
)

// signBit is that of a float64.
const signBit = 1 << 63

// AtLeast lists the indices j at which |xⱼ| ≥ size, or either is NaN.
func AtLeast(x []float64, size float64) []int { return notBelow(x, size, signBit, 0) }

// AtMost lists the indices j at which xⱼ ≤ bound, or either is NaN.
func AtMost(x []float64, bound float64) []int { return notBelow(x, -bound, 0, signBit) }

// notBelow lists the entries that are not below a bound once some of their bits are cleared, and some
// flipped. Clearing the sign bit takes the absolute value, and flipping it negates.
func notBelow(x []float64, bound float64, cleared, flipped uint64) []int {
	// A word has a bit for each of 64 entries.
	type word struct {
		first int
		marks uint64
	}
	// The marks are counted first, so that the list is allocated once.
	words := make([]word, 0, 32)
	count := 0
	for first := 0; first < len(x); first += 64 {
		marks := markNotBelow(x[first:min(first+64, len(x))], bound, cleared, flipped)
		if marks != 0 {
			words = append(words, word{first, marks})
			count += bits.OnesCount64(marks)
		}
	}
	index := make([]int, 0, count)
	for _, w := range words {
		for ; w.marks != 0; w.marks &= w.marks - 1 {
			index = append(index, w.first+bits.TrailingZeros64(w.marks))
		}
	}
	return index
}

func markNotBelowPlain(x []float64, bound float64, cleared, flipped uint64) (marks uint64) {
	for j, v := range x {
		if !(math.Float64frombits(math.Float64bits(v)&^cleared^flipped) < bound) {
			marks |= 1 << j
		}
	}
	return marks
}
