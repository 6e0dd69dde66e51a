package splitting

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

func normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

// gaussian returns a matrix whose column j has entries of about the size scale(j).
func gaussian(random *rand.Rand, m, n int, scale func(j int) float64) *model.Dense {
	a := mat.NewDense(m, n, nil)
	a.Apply(func(_, j int, _ float64) float64 { return scale(j) * random.NormFloat64() }, a)
	return model.NewDense(a)
}

func sized(size float64) func(int) float64 { return func(int) float64 { return size } }

func graded(j int) float64 { return math.Pow10(j%4 - 2) }

const rows, columns = 12, 6

// twoTerms is f(x) + ‖Ax − b‖²/2 + ‖Bx‖₁/10, where the entries of B have the size one.
func twoTerms(f model.Function, scale func(j int) float64) form.Problem {
	random := rand.New(rand.NewPCG(1, 1))
	return form.Normal(model.Problem{
		F: f,
		A: model.NewStack(gaussian(random, rows, columns, scale), gaussian(random, 3, columns, sized(1))),
		G: model.Sum{
			{F: model.Shifted{F: model.SquaredL2{Weight: 1}, By: normals(random, rows)}, Size: rows},
			{F: model.L1{Weight: 0.1}, Size: 3},
		},
	})
}

func run(method Method, steps int) (x, y []float64) {
	for range steps {
		method.Step()
	}
	return method.Point()
}

// stillMoves returns how far a textbook step moves (x, y). It is zero at a saddle point alone.
func stillMoves(p form.Problem, x, y []float64) float64 {
	step := 1 / p.A.Norm()
	nextX, nextY := textbookStep(p.Problem, x, y, step, step)
	return math.Hypot(floats.Distance(nextX, x, 2), floats.Distance(nextY, y, 2))
}

func textbookStep(p model.Problem, x, y []float64, tau, sigma float64) (nextX, nextY []float64) {
	nextX, nextY = make([]float64, len(x)), make([]float64, len(y))
	p.A.Adjoint(nextX, y)
	p.F.Prox(nextX, floats.AddScaledTo(nextX, x, -tau, nextX), tau)
	extrapolated := floats.SubTo(make([]float64, len(x)), linalg.Scaled(nil, 2, nextX), x)
	v := make([]float64, len(y))
	p.A.Apply(v, extrapolated)
	model.ConjugateProx(p.G, nextY, floats.AddScaledTo(v, y, sigma, v), sigma)
	return nextX, nextY
}

type starter func(Start) (Method, error)

func adaptiveMethods(ctx context.Context) map[string]starter {
	return map[string]starter{
		"restarted": func(t Start) (Method, error) { return NewRestarted(ctx, t, 0), nil },
		"admm":      func(t Start) (Method, error) { return NewADMM(ctx, t, 0) },
	}
}

func TestPDHGIsTheTextbookIteration(t *testing.T) {
	p := twoTerms(model.L1{Weight: 0.5}, sized(1))
	const tau, sigma = 0.05, 0.2
	method := NewPDHG(Start{Problem: p}, tau, sigma, 0)
	wantX, wantY := make([]float64, columns), make([]float64, rows+3)
	for k := range 20 {
		wantX, wantY = textbookStep(p.Problem, wantX, wantY, tau, sigma)
		if x, y := run(method, 1); !floats.EqualApprox(x, wantX, 1e-12) || !floats.EqualApprox(y, wantY, 1e-12) {
			t.Fatalf("step %d gives %v and %v, not %v and %v", k+1, x, y, wantX, wantY)
		}
	}
}

func TestAccelerationKeepsTheProductOfTheSteps(t *testing.T) {
	method := NewPDHG(Start{Problem: twoTerms(model.SquaredL2{Weight: 2}, sized(1))}, 0.5, 0.01, 2)
	run(method, 50)
	if p := method.Progress(); p.Tau > 0.05 || math.Abs(p.Tau*p.Sigma-0.005) > 1e-15 {
		t.Errorf("τ is %g and σ is %g", p.Tau, p.Sigma)
	}
}

func TestOnlyStepsThatNeverSettleCountAsDiverged(t *testing.T) {
	p := twoTerms(model.L1{Weight: 0.5}, sized(1))
	for product, want := range map[float64]bool{1.34: false, 30: true} {
		step := math.Sqrt(product) / p.A.Norm()
		method := NewPDHG(Start{Problem: p}, step, step, 0)
		run(method, 2*watchWindow)
		if why := method.Progress().Diverged; strings.Contains(why, "do not settle") != want {
			t.Errorf("with στ‖A‖² = %g, the verdict is %q", product, why)
		}
	}
}

func TestEachReasonEndsAnEpoch(t *testing.T) {
	for _, c := range []struct {
		name           string
		k              int
		last, residual float64
		want           bool
	}{
		{"a large fall", 20, 0.5, 0.19, true},
		{"a small fall that goes on", 20, 0.6, 0.5, false},
		{"a small fall that has turned", 20, 0.4, 0.5, true},
		{"a rise without a fall", 20, 0.85, 0.9, false},
		{"a long epoch", 400, 0.95, 0.9, true},
	} {
		e := epoch{k: c.k, steps: 1000, first: 1, last: c.last}
		if got := e.endsAt(c.residual); got != c.want || (e.k == 0) != c.want {
			t.Errorf("%s: restart is %v, with k = %d", c.name, got, e.k)
		}
	}
}

func TestAMoveThatIsRoundingLeavesTheBalance(t *testing.T) {
	if got := rebalance(4, move{1, 1}, move{81, 1}); got != 6 {
		t.Errorf("halfway from 4 to 9 is %g", got)
	}
	if got := rebalance(4, move{1e-30, 1}, move{81, 1}); got != 4 {
		t.Errorf("rounding has moved the balance to %g", got)
	}
}

func TestTheStepsOfTheBlocksStaySafeAsTheyAdapt(t *testing.T) {
	p := twoTerms(model.L1{Weight: 0.5}, sized(100))
	method := NewRestarted(t.Context(), Start{Problem: p}, 0).(*restarted)
	ratios := method.stepper.(*general).ratios
	first := ratios[1]
	for range 10 {
		run(method, RestartEvery)
		tau, sigma := method.sizes()
		weighted := linalg.Rescaled(p.A, func(i, _ int) float64 { return math.Sqrt(tau * sigma * ratios[min(i/rows, 1)]) })
		if norm := weighted.Norm(); norm > 1 {
			t.Fatalf("√τ·√Σ·A has the norm %g", norm)
		}
	}
	if ratios[1] == first {
		t.Error("the ratio of the two σ has not adapted")
	}
}

func TestABlockThatRestsGivesUpItsShareOfTheStep(t *testing.T) {
	p := twoTerms(model.Zero{}, sized(1))
	terms := p.Terms()
	blocks := []dualBlock{{Rows: terms[0].Rows, norm: 1, omega: 1, share: 1}, {Rows: terms[1].Rows, norm: 1, omega: 64, share: 1}}
	sizes := newBlockSigmas(newGeneral(p), blocks, 1)
	// x and the first block move equally far, and the second block stays.
	x0, x := make([]float64, columns), make([]float64, columns)
	y0, y := make([]float64, rows+3), make([]float64, rows+3)
	x[0], y[0] = 1, 1
	for range 20 {
		sizes.adapt(x0, y0, x, y)
	}
	if blocks[0].omega != 1 || blocks[1].omega != 0.5 {
		t.Errorf("the weights are %g and %g", blocks[0].omega, blocks[1].omega)
	}
}

func TestRescalingEndsAtASaddlePointOfTheGivenProblemAndCanStartFromIt(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	x := gaussian(random, rows, columns, graded)
	tube := model.Shifted{F: model.LinfBall(0.01), By: normals(random, columns)}
	for name, p := range map[string]form.Problem{
		"orthonormal":     twoTerms(model.Zero{}, graded),
		"uneven columns":  twoTerms(model.Interval(-1, 1), graded),
		"uneven terms":    twoTerms(model.L1{Weight: 0.5}, sized(1000)),
		"a Gram matrix":   form.Normal(model.Problem{F: model.L1{Weight: 1}, G: tube, A: model.NewGram(x)}),
		"an intercept":    form.Normal(model.Problem{F: model.L1{Weight: 0.1}, G: model.Quantile(normals(random, rows), 0.3), A: x}),
		"F not separable": twoTerms(model.Ball{Radius: 0.1}, sized(1)),
	} {
		for methodName, start := range adaptiveMethods(t.Context()) {
			method, err := Rescaled(t.Context(), Start{Problem: p}, start)
			if err != nil {
				t.Fatal(err)
			}
			x, y := run(method, 3000)
			size := math.Hypot(linalg.Norm(x), linalg.Norm(y))
			if moves := stillMoves(p, x, y); !(moves < 1e-9*size) {
				t.Errorf("%s, %s: a step still moves by %g", name, methodName, moves)
			}
			warm, _ := Rescaled(t.Context(), Start{Problem: p, X: x, Y: y}, start)
			if warmX, warmY := run(warm, 1); !(math.Hypot(floats.Distance(warmX, x, 2), floats.Distance(warmY, y, 2)) < 1e-7*size) {
				t.Errorf("%s, %s: a start at %v moves to %v", name, methodName, x, warmX)
			}
		}
	}
}

func TestRescalingEvensOutTheTermsAndTheColumns(t *testing.T) {
	rescaled := func(scale func(j int) float64) (inner Start) {
		keep := func(t Start) (Method, error) {
			inner = t
			return nil, nil
		}
		if _, err := Rescaled(t.Context(), Start{Problem: twoTerms(model.L1{Weight: 1}, scale)}, keep); err != nil {
			t.Fatal(err)
		}
		return inner
	}
	for what, sizes := range map[string][]float64{
		"terms":   rescaled(sized(1e6)).termSizes(t.Context()),
		"columns": linalg.ColumnNorms(rescaled(func(j int) float64 { return math.Pow10(j) }).A),
	} {
		if floats.Max(sizes) > 2*floats.Min(sizes) {
			t.Errorf("the %s have the sizes %v", what, sizes)
		}
	}
}

func TestAStartOutsideTheDomainsIsProjected(t *testing.T) {
	p := twoTerms(model.Interval(0, 1), sized(1))
	start := Start{Problem: p, X: floats.Span(make([]float64, columns), -5, 5), Y: floats.Span(make([]float64, rows+3), 1, 9)}
	if x, y := start.Origin(); p.F.Value(x) != 0 || math.IsInf(p.G.Conjugate(y), 1) || start.X[0] != -5 {
		t.Errorf("the origin is %v and %v", x, y)
	}
}
