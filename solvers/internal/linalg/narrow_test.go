package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

func emptyEnvelope(n int) *Envelope {
	return &Envelope{
		Least: slices.Repeat([]float64{math.Inf(1)}, n),
		Most:  slices.Repeat([]float64{math.Inf(-1)}, n),
		Last:  make([]float64, n),
	}
}

func TestNarrowProductsAreWithinTheirRadius(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var worst float64
	for trial := range 200 {
		m, count := 1+random.IntN(40), 1+random.IntN(20)
		n := m + 1 + random.IntN(100)
		a, u := mat.NewDense(m, n, nil), kernel.NewMatrix(m, count)
		for i := range m {
			for t := range count {
				u[i][t] = random.NormFloat64()
			}
			for j := range n {
				// A multiple of a vector makes the largest sum, and a single entry the largest entry.
				entry := []float64{random.NormFloat64(), u[i][j%count], float64(1 - min(i, 1)), 0}[j%4]
				a.Set(i, j, entry*math.Pow(1e10, float64(trial%5-2)))
			}
		}
		stored := NewDense(model.NewDense(a), kernel.NewTeam(2))
		exact, estimate := emptyEnvelope(n), emptyEnvelope(n)
		stored.Enclose(exact, u)
		kernel.Enclose(exact.Least, exact.Most, exact.Last)
		narrow, _ := NewNarrow(stored, nil)
		radius, done := narrow.Enclose(estimate, u, 1)
		if _, anyway := narrow.Enclose(estimate, u, radius/2); !done || anyway {
			t.Fatalf("a radius of %g is not held against the one allowed", radius)
		}
		for j, norm := range stored.Norms() {
			off := max(
				math.Abs(exact.Least[j]-estimate.Least[j]),
				math.Abs(exact.Most[j]-estimate.Most[j]),
				math.Abs(exact.Last[j]-estimate.Last[j]),
			)
			if !(off <= radius*norm) {
				t.Fatalf("column %d of %d×%d is off by %g, and %g is claimed", j, m, n, off, radius*norm)
			}
			if norm > 0 {
				worst = max(worst, off/(radius*norm))
			}
		}
	}
	if worst < 0.1 {
		t.Errorf("the radius is too cautious: no error is above %g of it", worst)
	}
}
