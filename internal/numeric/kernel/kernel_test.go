package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// noise returns n numbers at a random alignment, between two NaN that spoil any
// result that reads past the ends.
func noise(rng *rand.Rand, n int) []float64 {
	offset := 1 + rng.IntN(4)
	all := slices.Repeat([]float64{math.NaN()}, offset+n+1)
	v := all[offset:][:n]
	for j := range v {
		v[j] = rng.NormFloat64()
	}
	return v
}

func matrix(rng *rand.Rand, k, n int) [][]float64 {
	rows := make([][]float64, k)
	for i := range rows {
		rows[i] = noise(rng, n)
	}
	return rows
}

// agree compares the fast and the plain result with the reference.
func agree(t *testing.T, name string, fast, plain, want []float64) {
	t.Helper()
	if !floats.EqualApprox(fast, want, 1e-12) || !floats.EqualApprox(plain, want, 1e-12) {
		t.Fatalf("%s:\nfast  %v\nplain %v\nwant  %v", name, fast, plain, want)
	}
}

// updated applies update to a copy of v, and checks that it writes nothing beyond.
func updated(t *testing.T, v []float64, update func(dst []float64)) []float64 {
	t.Helper()
	const fence = 12345
	all := slices.Concat([]float64{fence}, v, []float64{fence})
	dst := all[1:][:len(v)]
	update(dst)
	if all[0] != fence || all[len(all)-1] != fence {
		t.Fatalf("a write outside %d entries", len(v))
	}
	return dst
}

func TestVectorKernels(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := range 140 {
		x, y := noise(rng, n), noise(rng, n)
		agree(t, "Dot, SumAbs, MaxAbs",
			[]float64{Dot(x, y), SumAbs(x), MaxAbs(x)},
			[]float64{dotPlain(x, y), sumAbsPlain(x), maxAbsPlain(x)},
			[]float64{floats.Dot(x, y), floats.Norm(x, 1), floats.Norm(x, math.Inf(1))})
		agree(t, "Axpy",
			updated(t, y, func(dst []float64) { Axpy(dst, 0.3, x) }),
			updated(t, y, func(dst []float64) { axpyPlain(dst, 0.3, x) }),
			floats.AddScaledTo(make([]float64, n), y, 0.3, x))
		want := floats.ScaleTo(make([]float64, n), 0.3, x)
		floats.AddScaled(want, -2, y)
		agree(t, "Mix into x",
			updated(t, x, func(dst []float64) { Mix(dst, 0.3, dst, -2, y) }),
			updated(t, x, func(dst []float64) { mixPlain(dst, 0.3, dst, -2, y) }), want)
		agree(t, "Mix into y",
			updated(t, y, func(dst []float64) { Mix(dst, 0.3, x, -2, dst) }),
			updated(t, y, func(dst []float64) { mixPlain(dst, 0.3, x, -2, dst) }), want)
	}
}

func TestMaxAbsFindsExtremesAnywhere(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for n := range 45 {
		for j := range n {
			for _, v := range []float64{-math.MaxFloat64, math.Inf(-1), math.NaN()} {
				x := noise(rng, n)
				x[rng.IntN(n)] = math.MaxFloat64 / 2
				x[j] = v
				if got := []float64{MaxAbs(x), maxAbsPlain(x)}; !floats.Same(got, []float64{-v, -v}) {
					t.Fatalf("%g at %d of %d: fast and plain give %v", v, j, n, got)
				}
			}
		}
	}
}

func TestRowKernels(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for k := range 22 {
		for n := range 38 {
			rows := matrix(rng, k, n+k%2)
			c, x := noise(rng, k), noise(rng, n)
			combined, products := make([]float64, n), make([]float64, k)
			fast := make([][]float64, k)
			plain := make([][]float64, k)
			want := make([][]float64, k)
			for i, row := range rows {
				floats.AddScaled(combined, c[i], row[:n])
				products[i] = floats.Dot(row[:n], x)
				fast[i], plain[i], want[i] = slices.Clone(row), slices.Clone(row), slices.Clone(row)
				floats.AddScaled(want[i][:n], c[i], x)
			}
			agree(t, "Combine",
				updated(t, x, func(dst []float64) { Combine(dst, rows, c) }),
				updated(t, x, func(dst []float64) { clear(dst); addCombinationPlain(dst, rows, c, 0) }), combined)
			agree(t, "Dots",
				updated(t, c, func(dst []float64) { Dots(dst, rows, x) }),
				updated(t, c, func(dst []float64) { dotsPlain(dst, rows, x) }), products)
			Rank1(fast, c, x)
			rank1Plain(plain, c, x)
			agree(t, "Rank1", slices.Concat(fast...), slices.Concat(plain...), slices.Concat(want...))
		}
	}
}

func panicOf(call func()) (value any) {
	defer func() { value = recover() }()
	call()
	return nil
}

func TestMismatchedLengthsPanic(t *testing.T) {
	rng, team := rand.New(rand.NewPCG(7, 8)), NewTeam(2)
	const n = 300
	x := noise(rng, n)
	square, ragged := matrix(rng, n, n), matrix(rng, n, n)
	short := x[:n-1]
	ragged[n-1] = short
	for name, call := range map[string]func(){
		"Dot":          func() { Dot(short, x) },
		"Axpy":         func() { Axpy(x, 1, short) },
		"Mix x":        func() { Mix(x, 1, short, 1, x) },
		"Mix y":        func() { Mix(x, 1, x, 1, short) },
		"Combine c":    func() { Combine(x, square, short) },
		"Combine row":  func() { Combine(x, ragged, x) },
		"Dots dst":     func() { Dots(short, square, x) },
		"Dots row":     func() { Dots(x, ragged, x) },
		"Rank1":        func() { Rank1(ragged, x, x) },
		"Team.Combine": func() { team.Combine(x, ragged, x) },
		"Team.Dots":    func() { team.Dots(x, ragged, x) },
	} {
		if panicOf(call) == nil {
			t.Errorf("%s does not panic", name)
		}
	}
}
