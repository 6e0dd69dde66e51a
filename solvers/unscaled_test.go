package solvers_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
	"gapscope/solvers"
)

var adaptive = []solvers.Method{solvers.Restarted{}, solvers.ADMM{}}

func nonzeros(x []float64) int {
	return len(slices.DeleteFunc(slices.Clone(x), func(v float64) bool { return v == 0 }))
}

func TestALineThroughTheYearsNeedsNoScalingAndNoBox(t *testing.T) {
	a := matrix(71, 2, func(i, j int) float64 { return math.Pow(1950+float64(i), float64(j)) })
	b := make([]float64, 71)
	for i := range b {
		b[i] = 0.31*a.At(i, 1) - 600 + 40*float64(i%9/8)
	}
	for _, method := range adaptive {
		p := model.Problem{F: model.Zero{}, G: model.Shifted{F: model.L1{Weight: 1}, By: b}, A: model.NewDense(a)}
		r, err := solvers.Solve(t.Context(), p, method, solvers.Settings{Tol: 1e-9, MaxIter: 2000})
		if err != nil || r.Status != solvers.Optimal || !floats.EqualApprox(r.X, []float64{-600, 0.31}, 1e-9) || !near(r.Dual, 280) {
			t.Errorf("%T: %v, %v with x = %v and the bound %g", method, err, r.Status, r.X, r.Dual)
		}
	}
}

func TestColumnsOfAnySizeCostFewIterations(t *testing.T) {
	random := seeded(2)
	x := matrix(80, 12, func(_, j int) float64 { return (1 + random.NormFloat64()) * math.Pow10(j-5) })
	b := noise(random, 80)
	for _, a := range []model.Operator{model.NewDense(x), sparseOf(x)} {
		p := solvers.Lasso(a, b, 1e-3)
		exact, _ := solvers.Solve(t.Context(), p, solvers.Homotopy{}, solvers.Settings{})
		for _, method := range adaptive {
			r, err := solvers.Solve(t.Context(), p, method, solvers.Settings{Tol: 1e-6, MaxIter: 1000})
			if err != nil || r.Status != solvers.Optimal || !near(r.Primal, exact.Primal) {
				t.Errorf("%T on %T: %v, %v with %g for %g", method, a, err, r.Status, r.Primal, exact.Primal)
			}
		}
	}
}

func TestFinishingMakesTheAnswerSparseAndExact(t *testing.T) {
	a, b, delta := planted(seeded(1), 32, 80, 4)
	p := solvers.Linf(model.NewDense(a), b, delta)
	exact, _ := solvers.Solve(t.Context(), p, solvers.Houdini{}, solvers.Settings{})
	for _, method := range append(adaptive, solvers.PDHG{}) {
		r, err := solvers.Solve(t.Context(), p, method, solvers.Settings{Tol: 1e-6, MaxIter: 200_000})
		if err != nil || !r.Finished || nonzeros(r.X) != nonzeros(exact.X) || r.RelativeGap() > 1e-11 {
			t.Errorf("%T: %v, %d nonzeros for %d, and the gap %g", method, err, nonzeros(r.X), nonzeros(exact.X), r.RelativeGap())
		}
	}
}

// A function of a program's own has no finishing step, so it shows the plain method's count.
func TestPDHGIsFinishedOnlyAfterItHasStopped(t *testing.T) {
	type opaque struct{ model.Restricted }
	a, b, delta := planted(seeded(1), 16, 40, 2)
	p := solvers.Linf(model.NewDense(a), b, delta)
	settings := solvers.Settings{Tol: 1e-6, MaxIter: 200_000}
	finished, _ := solvers.Solve(t.Context(), p, solvers.PDHG{}, settings)
	p.F = opaque{model.L1{Weight: 1}}
	plain, _ := solvers.Solve(t.Context(), p, solvers.PDHG{}, settings)
	if !finished.Finished || plain.Finished || plain.Status != solvers.Optimal || finished.Iteration != plain.Iteration {
		t.Errorf("got %+v and %+v", finished.Sample, plain.Sample)
	}
}

// exactDeviations returns the least ‖Ax − b‖₁, with or without x ≥ 0.
func exactDeviations(a *mat.Dense, b []float64, nonNegative bool) float64 {
	m, n := a.Dims()
	lp := program{cost: exactVector(append(make([]float64, 2*n), slices.Repeat([]float64{1}, 2*m)...))}
	columns := exactColumns(a, false)
	for i := range b {
		rest := make([]float64, 2*i+2)
		rest[2*i], rest[2*i+1] = 1, -1
		lp.between(0, 0, b[i], append(splitRow(columns, i), exactVector(rest)...))
	}
	for j := 0; nonNegative && j < n; j++ {
		lp.between(math.Inf(-1), 0, 0, exactVector(append(make([]float64, 2*j+1), 1)))
	}
	return lp.optimum()
}

func TestNoFalseBoundWithoutABox(t *testing.T) {
	t.Parallel()
	runs, optimal := 0, 0
	for seed := range *tiedProblems / 3 {
		x, b := awkwardTable(seeded(seed))
		if dependentColumns(x) {
			continue
		}
		for _, f := range []model.Function{model.Zero{}, model.Interval(0, math.Inf(1))} {
			_, nonNegative := f.(model.Box)
			optimum := exactDeviations(x, b, nonNegative)
			p := model.Problem{F: f, G: model.Shifted{F: model.L1{Weight: 1}, By: b}, A: model.NewDense(x)}
			slack := 1e-9*optimum + 1e-12*floats.Norm(b, 1)
			for _, method := range adaptive {
				r, err := solvers.Solve(t.Context(), p, method, solvers.Settings{Tol: 1e-6, MaxIter: 2000})
				runs++
				if r.Status == solvers.Optimal {
					optimal++
				}
				if err != nil || r.Dual > optimum+slack || r.Primal < optimum-slack {
					t.Errorf("seed %d, %T on %T: %v, %v with %g and %g around %g",
						seed, method, f, err, r.Status, r.Dual, r.Primal, optimum)
				}
			}
		}
	}
	t.Logf("%d of %d runs are optimal", optimal, runs)
	if 4*optimal < 3*runs {
		t.Errorf("only %d of %d runs are optimal", optimal, runs)
	}
}
