//go:build !purego

package kernel

import (
	"golang.org/x/sys/cpu"
)

// HasAVX reports whether the processor can run the assembly kernels.
func HasAVX() bool { return cpu.X86.HasAVX2 && cpu.X86.HasFMA }

func dot(x, y []float64) float64 {
	if HasAVX() {
		return dotAVX(x, y)
	}
	return dotPlain(x, y)
}

func axpy(dst []float64, a float64, x []float64) {
	if HasAVX() {
		axpyAVX(dst, a, x)
	} else {
		axpyPlain(dst, a, x)
	}
}

func mix(dst []float64, a float64, x []float64, b float64, y []float64) {
	if HasAVX() {
		mixAVX(dst, a, x, b, y)
	} else {
		mixPlain(dst, a, x, b, y)
	}
}

func maxAbs(x []float64) float64 {
	if HasAVX() {
		return maxAbsAVX(x)
	}
	return maxAbsPlain(x)
}

func sumAbs(x []float64) float64 {
	if HasAVX() {
		return sumAbsAVX(x)
	}
	return sumAbsPlain(x)
}

func addCombination(dst []float64, rows [][]float64, c []float64, from int) {
	if !HasAVX() {
		addCombinationPlain(dst, rows, c, from)
		return
	}
	for ; len(rows) >= 8; rows, c = rows[8:], c[8:] {
		combine8AVX(dst, rows, c, from)
	}
	for ; len(rows) >= 4; rows, c = rows[4:], c[4:] {
		combine4AVX(dst, rows, c, from)
	}
	for i, row := range rows {
		axpyAVX(dst, c[i], row[from:])
	}
}

func dots(dst []float64, rows [][]float64, x []float64) {
	if !HasAVX() {
		dotsPlain(dst, rows, x)
		return
	}
	for ; len(rows) >= 4; rows, dst = rows[4:], dst[4:] {
		dots4AVX(dst, rows, x)
	}
	// dotAVX rounds differently. A Team cuts at multiples of four rows, so the
	// same rows are left for it on any number of threads.
	for i, row := range rows {
		dst[i] = dotAVX(x, row)
	}
}

func rank1(rows [][]float64, u, v []float64) {
	if !HasAVX() {
		rank1Plain(rows, u, v)
		return
	}
	for i, row := range rows {
		axpyAVX(row[:len(v)], u[i], v)
	}
}

func multiply(dst, x []float64) {
	if HasAVX() {
		multiplyAVX(dst, x)
	} else {
		multiplyPlain(dst, x)
	}
}

func addSquares(dst []float64, a float64, x []float64) {
	if HasAVX() {
		addSquaresAVX(dst, a, x)
	} else {
		addSquaresPlain(dst, a, x)
	}
}

func enclose(least, most, x []float64) {
	if HasAVX() {
		encloseAVX(least, most, x)
	} else {
		enclosePlain(least, most, x)
	}
}

func firstBeyond(x, dx []float64, skip []bool, t, now, then float64) int {
	if HasAVX() {
		return firstBeyondAVX(x, dx, skip, t, now, then)
	}
	return firstBeyondPlain(x, dx, skip, t, now, then)
}

func markNotBelow(x []float64, bound float64, cleared, flipped uint64) uint64 {
	if HasAVX() && len(x) == 64 {
		return markNotBelowAVX((*[64]float64)(x), bound, cleared, flipped)
	}
	return markNotBelowPlain(x, bound, cleared, flipped)
}

func clearance(dst, least, most, down, up, scale []float64) {
	if HasAVX() {
		clearanceAVX(dst, least, most, down, up, scale)
	} else {
		clearancePlain(dst, least, most, down, up, scale)
	}
}

func combineGroups(dst *[Group]float64, groups []float64, stride int, index []int32, c []float64) (inside bool) {
	if HasAVX() {
		return combineGroupsAVX(dst, groups, stride, index, c) == len(c)
	}
	return combineGroupsPlain(dst, groups, stride, index, c)
}

// hasAVX512 doubles the speed of [AddProducts] and [EnclosePanel], and changes no bit.
// The other kernels wait for memory, and gain too little.
var hasAVX512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL

func addProducts(dst, c, rows [][]float64, first, from int) {
	if !HasAVX() {
		addProductsPlain(dst, c, rows, first, from)
		return
	}
	n := len(dst[0])
	for ; hasAVX512 && len(dst) >= 8; dst, first = dst[8:], first+8 {
		tiles8AVX512(dst, c, rows, first, from, 0, n)
		if n%8 != 0 {
			tiles4AVX(dst, c, rows, first, from, n&^7, n)
			tiles4AVX(dst[4:], c, rows, first+4, from, n&^7, n)
		}
	}
	for ; len(dst) >= 4; dst, first = dst[4:], first+4 {
		tiles4AVX(dst, c, rows, first, from, 0, n)
	}
	for p := range dst {
		tiles1AVX(dst[p:], c, rows, first+p, from, 0, n)
	}
}

func pack(dst []int32, first, second, scale []float64) {
	if HasAVX() {
		packAVX(dst, first, second, scale)
	} else {
		packPlain(dst, first, second, scale)
	}
}

func enclosePanel(sums *PanelSums, panel, vectors []int32) {
	switch {
	case hasAVX512 && cpu.X86.HasAVX512VNNI:
		enclosePanelAVX512(sums, panel, vectors)
	case HasAVX():
		enclosePanelAVX(sums, panel, vectors)
	default:
		enclosePanelPlain(sums, panel, vectors)
	}
}
