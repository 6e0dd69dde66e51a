package solvers_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gapscope/model"
	"gapscope/solvers"
	"gapscope/solvers/internal/form"
)

func TestEveryWritingOfDenoisingTakesTheFusedKernel(t *testing.T) {
	const size = 12
	settings := solvers.Settings{Tol: 1e-6, MaxIter: 20_000}
	for _, fit := range []func(w float64) model.Function{
		func(w float64) model.Function { return model.L1{Weight: w} },
		func(w float64) model.Function { return &model.SquaredL2{Weight: w} },
	} {
		plain := boxed(t, denoising(1, size, fit(1), 0.3), model.Interval(0, 1))
		values := denoising(1, size, fit(1), 0.3)
		pointers := model.Problem{F: new(values.F.(model.Shifted)), G: &model.L21{Weight: 0.3}, A: new(values.A.(model.Gradient))}
		for weight, p := range map[float64]model.Problem{
			1: boxed(t, pointers, model.Box{Lower: make([]float64, size*size), Upper: slices.Repeat([]float64{1}, size*size)}),
			2: boxed(t, denoising(1, size, fit(2), 0.6), model.Interval(0, 1)),
		} {
			if form.Normal(p).Denoising == nil {
				t.Errorf("%T, weight %g: not recognised", fit(1), weight)
			}
			for _, method := range []solvers.Method{solvers.Restarted{}, solvers.ADMM{}} {
				want, got := solve(t, plain, method, settings), solve(t, p, method, settings)
				if got.Status != solvers.Optimal || got.Iteration != want.Iteration || math.Abs(got.Primal/want.Primal-weight) > 1e-9 {
					t.Errorf("%T, weight %g, %T: %g after %d iterations, against %g after %d",
						fit(1), weight, method, got.Primal, got.Iteration, want.Primal, want.Iteration)
				}
			}
		}
	}
}

func TestExactMethodsTakeAnyWeights(t *testing.T) {
	const weight = 0.05
	dense, b, delta := planted(seeded(1), 12, 30, 3)
	a, lowered := model.NewDense(dense), slices.Clone(b)
	floats.AddConst(-delta, lowered)
	offCentre := model.Problem{F: &model.L1{Weight: weight}, G: &model.Shifted{F: model.Interval(0, 2*delta), By: lowered}, A: a}
	textbook := model.Problem{F: model.L1{Weight: weight}, G: model.Shifted{F: model.SquaredL2{Weight: 1}, By: b}, A: a}
	for method, pair := range map[solvers.Method][2]model.Problem{
		solvers.Houdini{}:  {solvers.Linf(a, b, delta), offCentre},
		solvers.Simplex{}:  {solvers.Linf(a, b, delta), offCentre},
		solvers.Homotopy{}: {solvers.Lasso(a, b, weight), textbook},
	} {
		want := solve(t, pair[0], method, solvers.Settings{Tol: 1e-9})
		got := solve(t, pair[1], method, solvers.Settings{Tol: 1e-9})
		if got.Status != solvers.Optimal || !floats.EqualApprox(got.X, want.X, 1e-10) || math.Abs(got.Dual/want.Dual-weight) > 1e-10 {
			t.Errorf("%T: %v with the bound %g, against %g", method, got.Status, got.Dual, want.Dual)
		}
	}
}
