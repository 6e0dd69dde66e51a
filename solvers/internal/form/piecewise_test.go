package form

import (
	"math"
	"math/rand/v2"
	"testing"

	"gapscope/model"
)

// randomScalar has each of its parts or lacks it.
func randomScalar(random *rand.Rand) Scalar {
	either := func(a, b float64) float64 { return []float64{a, b}[random.IntN(2)] }
	s := Scalar{Lower: either(-inf, -1), Upper: either(inf, 2)}
	s.Summand = model.Summand{Centre: random.NormFloat64(), Slope: either(0, -0.3), Kink: either(0, 0.7), Curvature: either(0, 2)}
	if s.Curvature > 0 {
		s.Width = either(inf, 0.5)
	}
	return s
}

// With p = prox(v), the slope y = (v − p)/step is a subgradient at p.
func TestAProximalPointLiesOnItsPieceAndMeetsFenchelYoung(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 3000 {
		s := randomScalar(random)
		f := Piecewise{s}
		v, step := normals(random, 1), math.Exp(random.NormFloat64())
		p := make([]float64, 1)
		f.Prox(p, v, step)
		y := (v[0] - p[0]) / step
		piece := s.PieceAt(p[0], y, step)
		if piece.Fixed && piece.At != p[0] || !piece.Fixed && math.Abs(piece.SlopeAt(p[0])-y) > 1e-12 {
			t.Fatalf("%+v: the point %g with the slope %g is not on %+v", s, p[0], y, piece)
		}
		// On a straight piece that has no end, rounding can put y just outside the domain of the conjugate.
		conjugate := min(f.Conjugate([]float64{y + 1e-12}), f.Conjugate([]float64{y - 1e-12}))
		if isLinear := s.Kink == 0 && s.Curvature == 0; isLinear && !piece.Fixed {
			conjugate = f.Conjugate([]float64{s.Slope})
		}
		if slack := f.Value(p) + conjugate - p[0]*y; !(math.Abs(slack) < 1e-9) {
			t.Fatalf("%+v: f(p) + f*(y) − p·y = %g at p = %g", s, slack, p[0])
		}
	}
}

func TestRescalingIsAChangeOfVariable(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 500 {
		f := Piecewise{randomScalar(random)}
		unit, u := math.Exp2(float64(random.IntN(9)-4)), random.NormFloat64()
		want, got := f.Value([]float64{unit * u}), f.Rescaled([]float64{unit}).Value([]float64{u})
		if got != want && !(math.Abs(got-want) < 1e-12) {
			t.Fatalf("%+v in units of %g has the value %g at %g, not %g", f, unit, got, u, want)
		}
	}
}
