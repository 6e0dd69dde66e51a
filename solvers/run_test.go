package solvers_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/job/recheck"
	"gapscope/model"
	"gapscope/solvers"
)

func splittingMethods() []solvers.Method {
	return []solvers.Method{solvers.PDHG{}, solvers.Restarted{}, solvers.ADMM{}}
}

// solve also recomputes the bounds from the points, except in a benchmark.
func solve(t testing.TB, p model.Problem, m solvers.Method, s solvers.Settings) solvers.Result {
	t.Helper()
	result, err := solvers.Solve(t.Context(), p, m, s)
	if _, isTest := t.(*testing.T); err == nil && isTest {
		err = recheck.Bounds(p, result)
	}
	if err != nil {
		t.Fatalf("%T: %v", m, err)
	}
	return result
}

// contradicts reports whether the bounds of two runs on one problem exclude each other by more than a relative slack.
func contradicts(got, want solvers.Sample, slack float64) bool {
	return got.Dual > want.Primal*(1+slack) || got.Primal < want.Dual*(1-slack)
}

func boxed(t testing.TB, p model.Problem, box model.Box) model.Problem {
	t.Helper()
	f, err := model.NewBoxed(p.F, box)
	if err != nil {
		t.Fatal(err)
	}
	p.F = f
	return p
}

func denoising(seed, size int, fit model.Function, lambda float64) model.Problem {
	random := seeded(seed)
	pixels := matrix(size, size, func(i, j int) float64 {
		if random.IntN(5) == 0 {
			return float64(random.IntN(2))
		}
		return 0.2 + 0.3*float64(2*i/size+2*j/size)
	}).RawMatrix().Data
	return model.Problem{
		F: model.Shifted{F: fit, By: pixels},
		G: model.L21{Weight: lambda},
		A: model.Gradient{Planes: 1, Height: size, Width: size},
	}
}

// feasibleProblems has every kind of problem that can be certified.
func feasibleProblems(t *testing.T, seed int) map[string]model.Problem {
	random := seeded(seed)
	wide, b, delta := planted(random, 12, 30, 3)
	tall, c, epsilon := planted(random, 30, 6, 2)
	w, l := model.NewDense(wide), model.NewDense(tall)
	fit := func(f, g model.Function, a model.Operator, b []float64) model.Problem {
		return model.Problem{F: f, G: model.Shifted{F: g, By: b}, A: a}
	}
	box := model.Interval(-0.2-random.Float64(), 0.2+random.Float64())
	positive := model.Interval(0, math.Inf(1))
	inside := times(wide, slices.Repeat([]float64{0.1, 0.19, 0.15}, 10))
	return map[string]model.Problem{
		"linf":                solvers.Linf(w, b, delta),
		"tall":                solvers.Linf(l, c, epsilon),
		"δ = 0":               solvers.Linf(w, b, 0),
		"dantzig":             solvers.Linf(model.NewGram(w), times(wide.T(), b), delta),
		"lasso":               solvers.Lasso(w, b, delta),
		"tall dantzig, δ = 0": solvers.Linf(model.NewGram(l), times(tall.T(), c), 0),
		"boxed linf":          boxed(t, solvers.Linf(w, inside, 0.01), box),
		"boxed, δ = 0":        boxed(t, solvers.Linf(w, inside, 0), box),
		"positive linf":       boxed(t, solvers.Linf(w, inside, 0.01), positive),
		"boxed lasso":         boxed(t, solvers.Lasso(w, b, delta), box),
		"lad":                 boxed(t, fit(model.Zero{}, model.L1{Weight: 1}, l, c), box),
		"nnls":                fit(positive, model.SquaredL2{Weight: 1}, l, c),
		"ball":                fit(model.L1{Weight: 1}, model.Ball{Radius: delta}, w, b),
		"huber":               fit(model.ElasticNet{L1: 0.1, L2: 0.1}, model.Huber{Weight: 1, Width: 0.1}, l, c),
		"l1tv":                boxed(t, denoising(seed, 12, model.L1{Weight: 1}, 0.8), model.Interval(random.Float64()/2-0.2, 1)),
		"rof":                 denoising(seed, 12, model.SquaredL2{Weight: 1}, 0.1),
	}
}

func TestBoundsEncloseTheOptimumAtEverySample(t *testing.T) {
	for seed := range 4 {
		for name, p := range feasibleProblems(t, seed) {
			best := solve(t, p, solvers.Restarted{}, solvers.Settings{Tol: 1e-7, MaxIter: 200_000})
			if best.Status != solvers.Optimal {
				t.Errorf("%s, seed %d: %v with gap %g: %s", name, seed, best.Status, best.RelativeGap(), best.Message)
				continue
			}
			for _, method := range splittingMethods() {
				run, err := solvers.Start(t.Context(), p, method, solvers.Settings{MaxIter: 400, DeriveBall: true})
				if err != nil {
					t.Fatal(err)
				}
				before := run.Sample()
				for s := before; s.Status == solvers.Running; s = run.Advance(t.Context(), 7) {
					if math.IsInf(s.Gap(), 1) || contradicts(s, best.Sample, 1e-9) {
						t.Errorf("%s, seed %d, %T, iteration %d: [%g, %g] misses %g",
							name, seed, method, s.Iteration, s.Dual, s.Primal, best.Primal)
						break
					}
					if s.Primal > before.Primal || s.Dual < min(before.Dual, s.Primal) {
						t.Errorf("%s, seed %d, %T: a best bound gets worse at iteration %d", name, seed, method, s.Iteration)
					}
					before = s
				}
				if err := recheck.Bounds(p, run.Result()); err != nil {
					t.Errorf("%s, seed %d, %T: %v", name, seed, method, err)
				}
			}
		}
	}
}

func TestAllMethodsAgreeWithTheExactOnes(t *testing.T) {
	a, b, delta := planted(seeded(3), 20, 50, 3)
	for exact, p := range map[solvers.Method]model.Problem{
		solvers.Houdini{}:  solvers.Linf(model.NewDense(a), b, delta),
		solvers.Simplex{}:  solvers.Linf(model.NewDense(a), b, delta),
		solvers.Homotopy{}: solvers.Lasso(model.NewDense(a), b, delta),
	} {
		want := solve(t, p, exact, solvers.Settings{Tol: 1e-10})
		for _, method := range splittingMethods() {
			got := solve(t, p, method, solvers.Settings{Tol: 1e-5, MaxIter: 200_000})
			if want.Status != solvers.Optimal || got.Status != solvers.Optimal || contradicts(got.Sample, want.Sample, 1e-9) {
				t.Errorf("%T: %v %g, %T: %v [%g, %g]", exact, want.Status, want.Primal, method, got.Status, got.Dual, got.Primal)
			}
		}
	}
}

func TestInfeasibleProblemsAreProved(t *testing.T) {
	random := seeded(4)
	tall, b := gaussian(random, 30, 5), noise(random, 30)
	wide, c, delta := planted(random, 12, 30, 3)
	for _, method := range append(splittingMethods(), solvers.Houdini{}, solvers.Simplex{}) {
		r := solve(t, solvers.Linf(model.NewDense(tall), b, 0.1), method, solvers.Settings{Tol: 1e-6, MaxIter: 1000})
		inKernel := maxAbs(times(tall.T(), r.Y)) <= 1e-9*maxAbs(r.Y)
		separates := floats.Dot(b, r.Y)+0.1*floats.Norm(r.Y, 1) < 0
		if r.Status != solvers.Infeasible || !inKernel || !separates {
			t.Errorf("%T: %v, %s", method, r.Status, r.Message)
		}
	}
	for name, p := range map[string]model.Problem{
		"a tight box":     boxed(t, solvers.Linf(model.NewDense(wide), c, delta), model.Interval(-0.01, 0.01)),
		"a tight box, Ax": boxed(t, solvers.Linf(model.NewDense(wide), c, 0), model.Interval(-0.01, 0.01)),
		"a small ball":    {F: model.L1{Weight: 1}, G: model.Shifted{F: model.Ball{Radius: 0.1}, By: b}, A: model.NewDense(tall)},
	} {
		if r := solve(t, p, solvers.Restarted{}, solvers.Settings{Tol: 1e-6, MaxIter: 1000}); r.Status != solvers.Infeasible {
			t.Errorf("%s: %v", name, r.Status)
		}
	}
}

func TestWithoutTheBoxTheGapIsInfinite(t *testing.T) {
	r := solve(t, denoising(1, 16, model.L1{Weight: 1}, 0.8), solvers.PDHG{}, solvers.Settings{Tol: 1e-4, MaxIter: 100, NoRepair: true})
	if r.Status != solvers.Limit || !math.IsInf(r.Dual, -1) || r.Violation() <= 0 {
		t.Errorf("%v with dual %g and violation %g", r.Status, r.Dual, r.Violation())
	}
}

func TestLongStepsDiverge(t *testing.T) {
	a, b, delta := planted(seeded(5), 12, 30, 3)
	picture := boxed(t, denoising(1, 16, model.L1{Weight: 1}, 0.8), model.Interval(0, 1))
	for _, p := range []model.Problem{solvers.Linf(model.NewDense(a), b, delta), picture} {
		step := 3 / p.A.Norm()
		r := solve(t, p, solvers.PDHG{Tau: step, Sigma: step}, solvers.Settings{Tol: 1e-6, MaxIter: 20_000})
		if r.Status != solvers.Diverged || math.IsInf(r.Gap(), 1) {
			t.Errorf("%T: %v with gap %g", p.A, r.Status, r.Gap())
		}
	}
}

func TestRestartsIgnoreTheScaleAndBeatFixedSteps(t *testing.T) {
	a, b, delta := planted(seeded(6), 64, 160, 8)
	settings := solvers.Settings{Tol: 1e-6, MaxIter: 100_000}
	plain := solve(t, solvers.Linf(model.NewDense(a), b, delta), solvers.PDHG{}, settings)
	for _, scale := range [][2]float64{{1, 1}, {1e6, 1}, {1, 1e-6}} {
		var scaled mat.Dense
		scaled.Scale(scale[0], a)
		p := solvers.Linf(model.NewDense(&scaled), floats.ScaleTo(make([]float64, len(b)), scale[1], b), delta*scale[1])
		if r := solve(t, p, solvers.Restarted{}, settings); r.Status != solvers.Optimal || r.Iteration*10 > plain.Iteration {
			t.Errorf("scales %v: %v after %d iterations, against %d", scale, r.Status, r.Iteration, plain.Iteration)
		}
	}
}

func TestTheCourseOfARunIgnoresThreadsAndSampling(t *testing.T) {
	p := boxed(t, denoising(2, 200, model.L1{Weight: 1}, 0.8), model.Interval(0, 1))
	want := solve(t, p, solvers.Restarted{}, solvers.Settings{MaxIter: 90, Threads: 1})
	run, err := solvers.Start(t.Context(), p, solvers.Restarted{}, solvers.Settings{MaxIter: 90, Threads: 3})
	for err == nil && run.Sample().Status == solvers.Running {
		run.Advance(t.Context(), 3)
	}
	if err != nil || !slices.Equal(run.Result().X, want.X) || run.Result().Dual != want.Dual {
		t.Errorf("the results differ: %v", err)
	}
}

func TestMisfitsAreRefused(t *testing.T) {
	a := model.NewDense(gaussian(seeded(1), 200, 3))
	b := noise(seeded(2), 200)
	_, err := solvers.Solve(t.Context(), solvers.Lasso(a, b, 1), solvers.Houdini{}, solvers.Settings{})
	if !errors.Is(err, solvers.ErrForm) {
		t.Error(err)
	}
	_, err = solvers.Solve(t.Context(), solvers.Linf(a, b, 1), solvers.Simplex{}, solvers.Settings{})
	if !errors.Is(err, solvers.ErrTooLarge) {
		t.Error(err)
	}
	broken := model.NewDense(mat.NewDense(1, 2, []float64{1, math.NaN()}))
	if _, err := solvers.Solve(t.Context(), solvers.Linf(broken, []float64{2}, 1), solvers.Simplex{}, solvers.Settings{}); err == nil {
		t.Error("a matrix that is not finite was taken")
	}
}

func BenchmarkExact(b *testing.B) {
	large, rhs, delta := planted(seeded(1), 512, 1024, 40)
	small, smallRHS, smallDelta := planted(seeded(1), 30, 70, 4)
	x, y, _ := planted(seeded(1), 200, 1000, 20)
	wide, z, _ := planted(seeded(1), 500, 2000, 50)
	for _, c := range []struct {
		name   string
		p      model.Problem
		method solvers.Method
	}{
		{"linf 512×1024", solvers.Linf(model.NewDense(large), rhs, delta), solvers.Houdini{}},
		{"linf 30×70", solvers.Linf(model.NewDense(small), smallRHS, smallDelta), solvers.Houdini{}},
		{"linf 30×70", solvers.Linf(model.NewDense(small), smallRHS, smallDelta), solvers.Simplex{}},
		{"dantzig 200×1000", solvers.Linf(model.NewGram(model.NewDense(x)), times(x.T(), y), 0.1), solvers.Houdini{}},
		{"lasso 500×2000", solvers.Lasso(model.NewDense(wide), z, 0.03), solvers.Homotopy{}},
	} {
		b.Run(fmt.Sprintf("%s/%T", c.name, c.method), func(b *testing.B) {
			for b.Loop() {
				solve(b, c.p, c.method, solvers.Settings{Tol: 1e-8})
			}
		})
	}
}

func BenchmarkDenoise(b *testing.B) {
	p := boxed(b, denoising(1, 512, model.L1{Weight: 1}, 0.8), model.Interval(0, 1))
	for _, method := range splittingMethods() {
		b.Run(fmt.Sprintf("%T", method), func(b *testing.B) {
			for b.Loop() {
				solve(b, p, method, solvers.Settings{MaxIter: 300})
			}
		})
	}
}

func TestAPictureFarFromZeroIsNotOptimalByRounding(t *testing.T) {
	for _, fit := range []model.Function{model.L1{Weight: 1}, model.SquaredL2{Weight: 1}} {
		settings := solvers.Settings{Tol: 1e-4, MaxIter: 2000, NoRepair: true}
		want := solve(t, boxed(t, denoising(1, 16, fit, 0.5), model.Interval(0, 1)), solvers.Restarted{}, settings)
		for offset, status := range map[float64]solvers.Status{1e9: solvers.Optimal, 1e13: solvers.Limit} {
			p := denoising(1, 16, fit, 0.5)
			floats.AddConst(offset, p.F.(model.Shifted).By)
			r, err := solvers.Solve(t.Context(), boxed(t, p, model.Interval(offset, offset+1)), solvers.Restarted{}, settings)
			falselyOptimal := status == solvers.Optimal && r.RelativeGap() > settings.Tol
			if err != nil || r.Status != status || r.Dual > want.Primal || falselyOptimal {
				t.Errorf("%T at %g: %v, [%g, %g] against %g, %v", fit, offset, r.Status, r.Dual, r.Primal, want.Primal, err)
			}
		}
	}
}
