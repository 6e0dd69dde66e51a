package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// measure benchmarks call, which reads the given number of entries.
func measure(b *testing.B, name string, entries int, call func()) {
	b.Run(name, func(b *testing.B) {
		b.SetBytes(int64(8 * entries))
		for b.Loop() {
			call()
		}
	})
}

func BenchmarkVector(b *testing.B) {
	const n = 1024
	rng := rand.New(rand.NewPCG(1, 2))
	x, y := noise(rng, n), noise(rng, n)
	dst := make([]float64, n)
	measure(b, "Dot/fast", 2*n, func() { dst[0] = Dot(x, y) })
	measure(b, "Dot/plain", 2*n, func() { dst[0] = dotPlain(x, y) })
	measure(b, "Dot/gonum", 2*n, func() { dst[0] = floats.Dot(x, y) })
	measure(b, "Axpy/fast", 2*n, func() { Axpy(dst, 0.5, x) })
	measure(b, "Axpy/plain", 2*n, func() { axpyPlain(dst, 0.5, x) })
	measure(b, "Axpy/gonum", 2*n, func() { floats.AddScaled(dst, 0.5, x) })
	measure(b, "Mix/fast", 2*n, func() { Mix(dst, 0.5, x, 2, y) })
	measure(b, "Mix/plain", 2*n, func() { mixPlain(dst, 0.5, x, 2, y) })
	measure(b, "MaxAbs/fast", n, func() { dst[0] = MaxAbs(x) })
	measure(b, "MaxAbs/plain", n, func() { dst[0] = maxAbsPlain(x) })
	measure(b, "MaxAbs/gonum", n, func() { dst[0] = floats.Norm(x, math.Inf(1)) })
	measure(b, "SumAbs/fast", n, func() { dst[0] = SumAbs(x) })
	measure(b, "SumAbs/plain", n, func() { dst[0] = sumAbsPlain(x) })
	measure(b, "SumAbs/gonum", n, func() { dst[0] = floats.Norm(x, 1) })
}

// operands are a k×n matrix in two forms, with vectors c of length k and x of length n.
type operands struct {
	rows    [][]float64
	general blas64.General
	c, x    blas64.Vector
}

func eachSize(b *testing.B, benchmark func(o operands, run func(name string, call func()))) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, size := range [][2]int{{64, 512}, {100, 1024}, {200, 1024}, {300, 300}, {400, 2000}, {200, 20000}} {
		k, n := size[0], size[1]
		vector := func(n int) blas64.Vector {
			return blas64.Vector{N: n, Inc: 1, Data: append([]float64(nil), noise(rng, n)...)}
		}
		o := operands{general: blas64.General{Rows: k, Cols: n, Stride: n, Data: vector(k * n).Data}, c: vector(k), x: vector(n)}
		for i := range k {
			o.rows = append(o.rows, o.general.Data[i*n:][:n])
		}
		benchmark(o, func(name string, call func()) { measure(b, fmt.Sprintf("%dx%d/%s", k, n, name), k*n, call) })
	}
}

func BenchmarkCombine(b *testing.B) {
	team := NewTeam(0)
	eachSize(b, func(o operands, run func(string, func())) {
		run("team", func() { team.Combine(o.x.Data, o.rows, o.c.Data) })
		run("fast", func() { Combine(o.x.Data, o.rows, o.c.Data) })
		run("plain", func() { addCombinationPlain(o.x.Data, o.rows, o.c.Data, 0) })
		run("gonum", func() { blas64.Gemv(blas.Trans, 1, o.general, o.c, 0, o.x) })
	})
}

func BenchmarkDots(b *testing.B) {
	team := NewTeam(0)
	eachSize(b, func(o operands, run func(string, func())) {
		run("team", func() { team.Dots(o.c.Data, o.rows, o.x.Data) })
		run("fast", func() { Dots(o.c.Data, o.rows, o.x.Data) })
		run("plain", func() { dotsPlain(o.c.Data, o.rows, o.x.Data) })
		run("gonum", func() { blas64.Gemv(blas.NoTrans, 1, o.general, o.x, 0, o.c) })
	})
}

func BenchmarkRank1(b *testing.B) {
	eachSize(b, func(o operands, run func(string, func())) {
		run("fast", func() { Rank1(o.rows, o.c.Data, o.x.Data) })
		run("plain", func() { rank1Plain(o.rows, o.c.Data, o.x.Data) })
		run("gonum", func() { blas64.Ger(1, o.c, o.x, o.general) })
	})
}

// BenchmarkAddProducts counts a multiplication as a byte, so that its MB/s are millions of them.
func BenchmarkAddProducts(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	const m, n, count = 192, 480, 32
	rows := matrix(rng, m, n)
	c := matrix(rng, m, count)
	dst := NewMatrix(count, n)
	measure(b, "fast", m*n*count/8, func() { AddProducts(dst, c, rows, 0, 0) })
	measure(b, "plain", depth*n*count/8, func() { addProductsPlain(dst, c[:depth], rows[:depth], 0, 0) })
	general := func(m, n int) blas64.General {
		return blas64.General{Rows: m, Cols: n, Stride: n, Data: noise(rng, m*n)}
	}
	left, right, out := general(m, count), general(m, n), general(count, n)
	measure(b, "gonum", m*n*count/8, func() { blas64.Gemm(blas.Trans, blas.NoTrans, 1, left, right, 0, out) })
}

func BenchmarkGram(b *testing.B) {
	const m, n = 100_000, 100
	rows := matrix(rand.New(rand.NewPCG(1, 2)), m, n)
	for _, threads := range []int{1, 2} {
		team := NewTeam(threads)
		measure(b, fmt.Sprint(threads), m*n, func() { team.Gram(b.Context(), m, n, func(dst []float64, i int) { copy(dst, rows[i]) }) })
	}
}
