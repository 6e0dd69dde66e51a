package certify

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gapscope/model"
	"gapscope/solvers/internal/form"
)

func identity(n int) *model.Dense {
	a := mat.NewDense(n, n, nil)
	for i := range n {
		a.Set(i, i, 1)
	}
	return model.NewDense(a)
}

// With F = ½‖x − c‖² and G = ½‖x − b‖², the optimum is ¼‖b − c‖² at their middle, with y = (c − b)/2. If b and c share
// a large offset, the lower bound is the small difference of ⟨c, y⟩ and ⟨b, y⟩, and rounding may put it too high.
func TestALowerBoundAllowsForTheRoundingOfItsTerms(t *testing.T) {
	const n, offset = 20, 1e11
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 50 {
		b := make([]float64, n)
		c := make([]float64, n)
		x := make([]float64, n)
		y := make([]float64, n)
		optimum := new(big.Rat)
		for i := range b {
			b[i], c[i] = offset+random.NormFloat64(), offset+random.NormFloat64()
			y[i] = (c[i] - b[i]) / 2
			// x is far enough off that its objective does not cap the bound.
			x[i] = c[i] - y[i] + 1
			half := new(big.Rat).SetFloat64(y[i])
			optimum.Add(optimum, half.Mul(half, half))
		}
		square := model.SquaredL2{Weight: 1}
		p := model.Problem{F: model.Shifted{F: square, By: c}, G: model.Shifted{F: square, By: b}, A: identity(n)}
		dual := New(t.Context(), form.Normal(p), Options{}).Check(x, y, nil).Dual
		if want, _ := optimum.Float64(); dual > want || dual < want-0.01 {
			t.Fatalf("trial %d: the lower bound is %.10g, and the optimum %.10g", trial, dual, want)
		}
	}
}

func TestAGapCountsAsClosedOnlyIfRoundingExplainsIt(t *testing.T) {
	// The lasso's solution for A = I is x = b − 1 and y = −1, with the objective Σb − 3/2.
	b := []float64{2.1, 3.7, 5.3}
	lasso := model.Problem{F: model.L1{Weight: 1}, G: model.Shifted{F: model.SquaredL2{Weight: 1}, By: b}, A: identity(3)}
	// The least squares' is x = b, with the objective 0.
	squares := model.Problem{F: model.Box{Lower: []float64{0}, Upper: []float64{9}}, G: lasso.G, A: lasso.A}
	for _, c := range []struct {
		problem model.Problem
		x, y    []float64
		closed  bool
	}{
		{lasso, []float64{1.1 + 3e-7, 2.7, 4.3}, []float64{-1, -1, -1}, true},
		{lasso, []float64{1.1 + 1e-4, 2.7, 4.3}, []float64{-1, -1, -1}, false},
		{squares, []float64{math.Nextafter(2.1, 3), 3.7, 5.3}, []float64{0, 0, 0}, true},
		{squares, []float64{2.1 + 1e-9, 3.7, 5.3}, []float64{0, 0, 0}, false},
	} {
		certificate := New(t.Context(), form.Normal(c.problem), Options{})
		bounds := certificate.Check(c.x, c.y, nil).Bounds
		if bounds.Primal <= bounds.Dual || certificate.Closed(0) != c.closed {
			t.Errorf("at %v, closed is not %v with %+v", c.x, c.closed, bounds)
		}
	}
}
