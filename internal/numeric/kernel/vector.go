// Package kernel holds the vector loops that the solvers spend their time in,
// and a [Team] that spreads them over cores.
//
// Each loop exists in AVX2+FMA assembly, used where the processor has both, and
// in plain Go, used elsewhere and under the build tag purego. The two agree up
// to rounding. Lengths that do not fit cause a panic.
package kernel

import (
	"math/bits"
)

//go:generate go run ./gen -out avx_amd64.s

// Dot returns ⟨x, y⟩.
func Dot(x, y []float64) float64 {
	mustMatch(len(x), len(y))
	return dot(x, y)
}

// Axpy adds a·x to dst.
func Axpy(dst []float64, a float64, x []float64) {
	mustMatch(len(dst), len(x))
	axpy(dst, a, x)
}

// Mix sets dst = a·x + b·y. dst may be x or y, but not a shifted view of them.
func Mix(dst []float64, a float64, x []float64, b float64, y []float64) {
	mustMatch(len(dst), len(x))
	mustMatch(len(dst), len(y))
	mix(dst, a, x, b, y)
}

// Multiply multiplies each dstⱼ by xⱼ.
func Multiply(dst, x []float64) {
	mustMatch(len(dst), len(x))
	multiply(dst, x)
}

// AddSquares adds a·xⱼ² to each dstⱼ.
func AddSquares(dst []float64, a float64, x []float64) {
	mustMatch(len(dst), len(x))
	addSquares(dst, a, x)
}

// Enclose lowers leastⱼ and raises mostⱼ to hold each xⱼ that is not NaN.
func Enclose(least, most, x []float64) {
	mustMatch(len(least), len(x))
	mustMatch(len(most), len(x))
	enclose(least, most, x)
}

// FirstBeyond returns the first j that lacks |xⱼ| < now or |xⱼ + t·dxⱼ| < then, or else len(x).
func FirstBeyond(x, dx []float64, t, now, then float64) int {
	mustMatch(len(x), len(dx))
	return firstBeyond(x, dx, t, now, then)
}

// AtLeast lists the indices j that lack |xⱼ| < size.
func AtLeast(x []float64, size float64) []int {
	// A word has a bit for each of 64 entries.
	type word struct {
		first int
		marks uint64
	}
	words, count := make([]word, 0, 32), 0
	for first := 0; first < len(x); first += 64 {
		if marks := markAtLeast(x[first:min(first+64, len(x))], size); marks != 0 {
			words, count = append(words, word{first, marks}), count+bits.OnesCount64(marks)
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

// MaxAbs returns ‖x‖∞: 0 if x is empty, and NaN if any entry is NaN.
func MaxAbs(x []float64) float64 { return maxAbs(x) }

// SumAbs returns ‖x‖₁.
func SumAbs(x []float64) float64 { return sumAbs(x) }

func mustMatch(m, n int) {
	if m != n {
		panic("kernel: lengths differ")
	}
}
