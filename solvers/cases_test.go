package solvers_test

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func matrix(m, n int, entry func(i, j int) float64) *mat.Dense {
	a := mat.NewDense(m, n, nil)
	a.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, a)
	return a
}

func gaussian(random *rand.Rand, m, n int) *mat.Dense {
	return matrix(m, n, func(int, int) float64 { return random.NormFloat64() / math.Sqrt(float64(m)) })
}

func noise(random *rand.Rand, m int) []float64 { return gaussian(random, 1, m).RawRowView(0) }

func times(a mat.Matrix, x []float64) []float64 {
	var product mat.VecDense
	product.MulVec(a, mat.NewVecDense(len(x), x))
	return product.RawVector().Data
}

// sumOfColumns adds up the first k columns.
func sumOfColumns(a *mat.Dense, k int) []float64 {
	x := make([]float64, a.RawMatrix().Cols)
	floats.AddConst(1, x[:k])
	return times(a, x)
}

// planted has a k-sparse solution under uniform noise of size delta.
func planted(random *rand.Rand, m, n, k int) (a *mat.Dense, b []float64, delta float64) {
	a = gaussian(random, m, n)
	x := make([]float64, n)
	copy(x, noise(random, k))
	b = times(a, x)
	delta = 0.05 * floats.Norm(b, math.Inf(1))
	for i := range b {
		b[i] += delta * (2*random.Float64() - 1)
	}
	return a, b, delta
}

type system struct {
	a *mat.Dense
	b []float64
}

// families returns systems with the difficulties of real data: ties, dependence and bad scaling.
func families(random *rand.Rand) map[string]system {
	a, b, _ := planted(random, 24, 50, 4)
	scaled := func(factor func(j int) float64) *mat.Dense {
		return matrix(24, 50, func(i, j int) float64 { return a.At(i, j) * factor(j) })
	}
	signs := matrix(32, 90, func(int, int) float64 { return float64(2*random.IntN(2) - 1) })
	binary := matrix(40, 100, func(int, int) float64 { return float64(random.IntN(7) / 6) })
	hadamard := matrix(32, 64, func(i, j int) float64 {
		if j >= 32 {
			return float64(1 - min(1, (j-32)^i))
		}
		sign := 1.0
		for bits := i & j; bits > 0; bits &= bits - 1 {
			sign = -sign
		}
		return sign
	})
	cosines := matrix(64, 64, func(i, j int) float64 { return math.Cos(math.Pi * float64(j) * (float64(i) + 0.5) / 64) })
	tones := sumOfColumns(cosines, 4)
	for i, v := range tones {
		tones[i] = math.Floor(2*v) + 0.5
	}
	var low mat.Dense
	low.Mul(gaussian(random, 30, 5), gaussian(random, 5, 60))
	return map[string]system{
		"wide":              {a, b},
		"square":            {gaussian(random, 25, 25), noise(random, 25)},
		"tall":              {gaussian(random, 60, 12), noise(random, 60)},
		"one row":           {gaussian(random, 1, 7), []float64{2}},
		"one column":        {gaussian(random, 7, 1), noise(random, 7)},
		"identity":          {matrix(6, 6, func(i, j int) float64 { return float64(1 - min(1, i^j)) }), []float64{1, 1, 1, -1, 2, 2}},
		"duplicate columns": {matrix(24, 90, func(i, j int) float64 { return a.At(i, j%30) * float64(1-2*(j/60)) }), b},
		"duplicate rows":    {matrix(34, 50, func(i, j int) float64 { return a.At(i%24, j) }), append(b[:24:24], b[:10]...)},
		"zero lines":        {matrix(24, 50, func(i, j int) float64 { return a.At(i, j) * float64(min(1, i*j)) }), b},
		"zero b":            {a, make([]float64, 24)},
		"signs":             {signs, sumOfColumns(signs, 4)},
		"binary":            {binary, sumOfColumns(binary, 6)},
		"Hadamard":          {hadamard, sumOfColumns(hadamard, 3)},
		"quantised tones":   {cosines, tones},
		"low rank":          {&low, sumOfColumns(&low, 3)},
		"out of range":      {&low, noise(random, 30)},
		"tiny":              {scaled(func(int) float64 { return 1e-9 }), floats.ScaleTo(make([]float64, 24), 1e-9, b)},
		"huge":              {scaled(func(int) float64 { return 1e9 }), floats.ScaleTo(make([]float64, 24), 1e9, b)},
		"unscaled columns":  {scaled(func(j int) float64 { return math.Pow(10, float64(j)/6-4) }), b},
	}
}
