package certify

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
	"gapscope/solvers/internal/form"
)

// solved is a problem with its solution, worked out by hand.
type solved struct {
	model.Problem
	x, y    []float64
	optimum float64
}

func matrix(columns int, entries ...float64) *model.Dense {
	return model.NewDense(mat.NewDense(len(entries)/columns, columns, entries))
}

func about(f model.Function, b ...float64) model.Function { return model.Shifted{F: f, By: b} }

// hinge is Σ max(0, 1 − zᵢ), as a program might write it. Zero is on the boundary of its conjugate's domain.
type hinge struct{}

func (hinge) Value(z []float64) (sum float64) {
	for _, v := range z {
		sum += max(0, 1-v)
	}
	return sum
}

func (hinge) Prox(dst, v []float64, t float64) {
	for i := range v {
		dst[i] = max(v[i], min(v[i]+t, 1))
	}
}

func (hinge) Conjugate(y []float64) float64 { return floats.Sum(y) + model.Interval(-1, 0).Value(y) }

func (hinge) Domains() (primal, conjugate model.Set) { return nil, model.Interval(-1, 0) }

func tube() solved {
	return solved{
		Problem: model.Problem{F: model.L1{Weight: 1}, G: about(model.LinfBall(0.5), 6, 2), A: matrix(3, 2, 0, 1, 0, 1, 1)},
		x:       []float64{2, 0, 1.5},
		y:       []float64{-0.5, -0.5},
		optimum: 3.5,
	}
}

func solvedProblems() map[string]solved {
	square, l1 := model.SquaredL2{Weight: 1}, model.L1{Weight: 1}
	return map[string]solved{
		"a tube": tube(),
		"an equality": {
			model.Problem{F: l1, G: about(model.LinfBall(0), 4), A: matrix(2, 2, 1)},
			[]float64{2, 0}, []float64{-0.5}, 2,
		},
		"a median with F = 0": {
			model.Problem{F: model.Zero{}, G: about(l1, 1, 2, 7), A: matrix(1, 1, 1, 1)},
			[]float64{2}, []float64{1, 0, -1}, 6,
		},
		"a fused signal with F = 0": {
			model.Problem{
				F: model.Zero{},
				G: model.Sum{{F: about(square, 1, 9), Size: 2}, {F: l1, Size: 4}},
				A: model.NewStack(identity(2), model.Gradient{Planes: 1, Height: 1, Width: 2}),
			},
			[]float64{2, 8}, []float64{1, -1, 0, 0, 1, 0}, 7,
		},
		"a hinge with F = 0": {
			model.Problem{F: model.Zero{}, G: hinge{}, A: matrix(1, 2, -1, 5)},
			[]float64{0.5}, []float64{-0.5, -1, 0}, 1.5,
		},
		// The first term is ½|x − 4| for the best intercept.
		"an intercept beside a second term": {
			model.Problem{
				F: model.Zero{},
				G: model.Sum{{F: model.Quantile([]float64{0, 4}, 0.5), Size: 2}, {F: square, Size: 1}},
				A: matrix(1, 0, 1, 1),
			},
			[]float64{0.5}, []float64{0.5, -0.5, 0.5}, 1.875,
		},
	}
}

func (s solved) certificate(t *testing.T, o Options) *Certificate {
	return New(t.Context(), form.Normal(s.Problem), o)
}

func disturbed(random *rand.Rand, v []float64, size float64) []float64 {
	near := make([]float64, len(v))
	for i := range v {
		near[i] = v[i] + size*random.NormFloat64()
	}
	return near
}

func TestAnyIterateEnclosesTheOptimumAndANearOneClosely(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, s := range solvedProblems() {
		for _, distance := range []float64{10, 0.1, 1e-4, 1e-8} {
			for range 20 {
				certificate := s.certificate(t, Options{Project: true})
				b := certificate.Check(disturbed(random, s.x, distance), disturbed(random, s.y, distance), nil)
				encloses := b.Dual <= s.optimum+1e-12 && s.optimum <= b.Primal+1e-12
				if !encloses || distance < 1e-3 && !(b.Primal-b.Dual < 100*distance) {
					t.Fatalf("%s, at a distance of %g: the bounds are %+v, and the optimum is %g", name, distance, b.Bounds, s.optimum)
				}
			}
		}
	}
}

func TestWithoutRepairOrProjectionABoundIsMissing(t *testing.T) {
	s := tube()
	b := s.certificate(t, Options{NoRepair: true}).Check([]float64{0, 0, 0}, []float64{-1, -1}, nil)
	if !math.IsInf(b.Primal, 1) || !math.IsInf(b.Dual, -1) {
		t.Errorf("infeasible points give %+v", b.Bounds)
	}
	s = solvedProblems()["a median with F = 0"]
	if b := s.certificate(t, Options{}).Check(s.x, []float64{1, 0.1, -1}, nil); !math.IsInf(b.Dual, -1) {
		t.Errorf("Aᵀy ≠ 0 gives the bound %g", b.Dual)
	}
}

func TestOnlyChecksChangeTheBestBoundsAndOnlyForTheBetter(t *testing.T) {
	s := tube()
	certificate := s.certificate(t, Options{})
	rough := certificate.Check([]float64{2, 0, 2}, []float64{-0.25, -0.25}, nil).Bounds
	if peeked := certificate.Peek(s.x, s.y, nil); peeked.Primal != s.optimum || certificate.Best() != rough || certificate.Closed(0.01) {
		t.Errorf("a peek at %+v has left %+v", peeked.Bounds, certificate.Best())
	}
	certificate.Check(s.x, s.y, nil)
	certificate.Check([]float64{9, 9, 9}, []float64{0, 0}, nil)
	if broken := certificate.Check([]float64{math.NaN(), 0, 0}, s.y, nil); !broken.Broken {
		t.Error("NaN passes for an iterate")
	}
	if x, y := certificate.Points(); !certificate.Closed(0) || !floats.Equal(x, s.x) || !floats.Equal(y, s.y) {
		t.Errorf("the points are %v and %v", x, y)
	}
}

func TestAFinishedPointIsAdoptedOnlyIfItsGapIsClosed(t *testing.T) {
	s := tube()
	certificate := s.certificate(t, Options{})
	rough := certificate.Check([]float64{2, 0, 2}, []float64{-0.25, -0.25}, nil).Bounds
	if _, ok := certificate.Adopt([]float64{2, 0, 1.6}, s.y, 1e-6); ok || certificate.Best() != rough {
		t.Errorf("a point with a gap has left %+v", certificate.Best())
	}
	if b, ok := certificate.Adopt(s.x, s.y, 1e-6); !ok || b.Primal != s.optimum || b.Dual != s.optimum {
		t.Errorf("the solution gives %+v, %v", b, ok)
	}
}

func TestTheSearchProvesThatNothingIsFeasible(t *testing.T) {
	for name, p := range map[string]model.Problem{
		"a tube":   {F: model.L1{Weight: 1}, G: about(model.LinfBall(1), 0, 3), A: matrix(1, 1, 1)},
		"in a box": {F: model.Interval(0, 1), G: model.Interval(3, math.Inf(1)), A: matrix(2, 1, 1)},
		"two terms": {
			F: model.Zero{},
			G: model.Sum{{F: model.Interval(2, 3), Size: 1}, {F: model.Ball{Radius: 1}, Size: 1}},
			A: matrix(1, 1, 1),
		},
	} {
		proof := New(t.Context(), form.Normal(p), Options{}).Search(1000)
		if proof == nil {
			t.Fatalf("%s: there is no proof", name)
		}
		// Farkas' inequality is ⟨y, Ax − z⟩ > 0. Every x that matters here lies in ±10.
		_, n := p.A.Dims()
		xi := make([]float64, n)
		p.A.Adjoint(xi, proof.Ray)
		floats.Scale(-1, xi)
		domain, _ := model.Domains(p.F)
		if domain == nil {
			domain = model.LinfBall(10)
		}
		if image, _ := model.Domains(p.G); !(domain.Support(xi)+image.Support(proof.Ray) < 0) {
			t.Errorf("%s: %v proves nothing", name, proof.Ray)
		}
	}
	if proof := tube().certificate(t, Options{}).Search(1000); proof != nil {
		t.Errorf("a feasible problem has the proof %v", proof)
	}
}

// firstEntry is f(x) = x₀, for two entries. Its conjugate is finite at (1, 0) alone.
type firstEntry struct{}

var firstSlope = model.Box{Lower: []float64{1, 0}, Upper: []float64{1, 0}}

func (firstEntry) Value(x []float64) float64        { return x[0] }
func (firstEntry) Prox(dst, v []float64, t float64) { dst[0], dst[1] = v[0]-t, v[1] }
func (firstEntry) Conjugate(y []float64) float64    { return firstSlope.Value(y) }
func (firstEntry) Summands() []model.Summand        { return []model.Summand{{Slope: 1}, {}} }

// restrictedFirstEntry also states its domains.
type restrictedFirstEntry struct{ firstEntry }

func (restrictedFirstEntry) Domains() (primal, conjugate model.Set) { return nil, firstSlope }

// The least of x₀ + ‖x‖²/2 is −½. Shrinking y towards zero would leave the domain of F*, and claim 0.
func TestALinearEntryBesideAFreeOneGivesNoFalseBound(t *testing.T) {
	for _, f := range []model.Function{firstEntry{}, restrictedFirstEntry{}} {
		s := solved{Problem: model.Problem{F: f, G: model.SquaredL2{Weight: 1}, A: identity(2)}}
		if b := s.certificate(t, Options{Project: true}).Check([]float64{5, 5}, []float64{0, 0}, nil); b.Dual > -0.5 {
			t.Errorf("%T: the lower bound is %g", f, b.Dual)
		}
	}
}
