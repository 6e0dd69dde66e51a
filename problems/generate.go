package problems

import (
	"math"
	"math/rand/v2"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
)

// fill returns a dense m×n matrix. It calls entry row by row.
func fill(m, n int, entry func(i, j int) float64) *data.Matrix {
	a := &data.Matrix{Rows: m, Cols: n, Dense: make([]float64, m*n)}
	for k := range a.Dense {
		a.Dense[k] = entry(k/n, k%n)
	}
	return a
}

// gaussian has columns of about unit length.
func gaussian(random *rand.Rand, m, n int) *data.Matrix {
	return fill(m, n, func(int, int) float64 { return random.NormFloat64() / math.Sqrt(float64(m)) })
}

// spikes has k entries of size 1 to 2, with either sign.
func spikes(random *rand.Rand, n, k int) []float64 {
	x := make([]float64, n)
	for _, j := range random.Perm(n)[:k] {
		x[j] = math.Copysign(1+random.Float64(), random.NormFloat64())
	}
	return x
}

// twoClouds has the classes A and B in turn, apart by a distance in each of the first k features.
func twoClouds(random *rand.Rand, m, n, k int, distance float64) *data.Table {
	labels := make([]string, m)
	features := fill(m, n, func(i, j int) float64 {
		labels[i] = "AB"[i%2 : i%2+1]
		if j < k {
			return random.NormFloat64() + distance*float64(i%2)
		}
		return random.NormFloat64()
	})
	return &data.Table{Labels: labels, Features: *features}
}

// planted is the instance with b = A·truth + noise, and the given parameter.
func planted(in spec.Input, a *data.Matrix, truth []float64, noise func() float64, param spec.Number) (*job.Instance, error) {
	b := make([]float64, a.Rows)
	kernel.Dots(b, rowsOf(a), truth)
	for i := range b {
		b[i] += noise()
	}
	instance, err := system(in, a, b)
	if err == nil && !in.Standardize {
		instance.Truth = truth
		instance.Defaults.Param = param
	}
	return instance, err
}

func uniform(random *rand.Rand, size float64) func() float64 {
	return func() float64 { return size * (2*random.Float64() - 1) }
}

func normal(random *rand.Rand, deviation float64) func() float64 {
	return func() float64 { return deviation * random.NormFloat64() }
}

func noNoise() float64 { return 0 }
