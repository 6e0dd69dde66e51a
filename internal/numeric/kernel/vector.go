// Package kernel holds the vector loops that the solvers spend their time in,
// and a [Team] that spreads them over cores.
//
// Each loop exists in AVX2+FMA assembly, used where the processor has both, and
// in plain Go, used elsewhere and under the build tag purego. The two agree up
// to rounding. Lengths that do not fit cause a panic.
package kernel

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

// FirstBeyond returns the first j, not skipped, at which |xⱼ| ≥ now or |xⱼ + t·dxⱼ| ≥ then, or else len(x).
// A NaN counts as beyond.
func FirstBeyond(x, dx []float64, skip []bool, t, now, then float64) int {
	mustMatch(len(x), len(dx))
	mustMatch(len(x), len(skip))
	return firstBeyond(x, dx, skip, t, now, then)
}

// Clearance sets dstⱼ to (min(upⱼ − mostⱼ, downⱼ + leastⱼ) − dstⱼ)·scaleⱼ.
func Clearance(dst, least, most, down, up, scale []float64) {
	for _, v := range [][]float64{least, most, down, up, scale} {
		mustMatch(len(dst), len(v))
	}
	clearance(dst, least, most, down, up, scale)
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
