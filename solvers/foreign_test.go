package solvers_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
	"gapscope/solvers"
)

// square is ‖v‖²/2, with a conjugate that is off by a factor and an offset.
type square struct {
	model.SquaredL2
	factor, offset float64
}

func (f square) Conjugate(y []float64) float64 { return f.factor*f.SquaredL2.Conjugate(y) + f.offset }

// scaled embeds a matrix, and multiplies its two products by factors.
type scaled struct {
	*model.Dense
	apply, adjoint float64
}

func (a scaled) Norm() float64 { return a.apply * a.Dense.Norm() }

func (a scaled) Apply(dst, x []float64) {
	a.Dense.Apply(dst, x)
	floats.Scale(a.apply, dst)
}

func (a scaled) Adjoint(dst, y []float64) {
	a.Dense.Adjoint(dst, y)
	floats.Scale(a.adjoint, dst)
}

func TestAWrongConjugateIsAnError(t *testing.T) {
	a, b, _ := planted(seeded(1), 12, 30, 3)
	unit := model.SquaredL2{Weight: 1}
	for _, f := range []square{{unit, 1, 0}, {unit, 0.5, 0}, {unit, 0.99, 0}, {unit, 1, -1e-3}} {
		for name, p := range map[string]model.Problem{
			"F": {F: f, G: model.Shifted{F: model.L1{Weight: 1}, By: b}, A: model.NewDense(a)},
			"G": {F: model.L1{Weight: 0.1}, G: model.Shifted{F: f, By: b}, A: model.NewDense(a)},
		} {
			for _, method := range splittingMethods() {
				for _, tol := range []float64{1e-2, 1e-6} {
					r, err := solvers.Solve(t.Context(), p, method, solvers.Settings{Tol: tol, MaxIter: 50_000})
					right := f == square{unit, 1, 0}
					blamed := errors.Is(err, solvers.ErrInconsistent) && strings.Contains(err.Error(), "Conjugate")
					unbounded := r.Status == solvers.Limit && math.IsInf(r.Dual, -1)
					switch {
					case right && (err != nil || r.Status != solvers.Optimal):
						t.Errorf("a right %s by %T: %v, %v", name, method, r.Status, err)
					case !right && (!blamed || !unbounded):
						t.Errorf("%s = %v by %T to %g: %v with the bound %g, %v", name, f, method, tol, r.Status, r.Dual, err)
					}
				}
			}
		}
	}
}

func TestAWrongAdjointIsAnError(t *testing.T) {
	a, b, delta := planted(seeded(1), 12, 30, 3)
	for _, factor := range []float64{0.5, 1.001, -1} {
		wrong := scaled{model.NewDense(a), 1, factor}
		_, err := solvers.Solve(t.Context(), solvers.Lasso(wrong, b, delta), solvers.PDHG{}, solvers.Settings{Tol: 1e-6})
		if !errors.Is(err, solvers.ErrInconsistent) || !strings.Contains(err.Error(), "Adjoint") {
			t.Errorf("times %g: %v", factor, err)
		}
		for _, err := range solvers.LinfPath(t.Context(), model.NewGram(wrong), times(a.T(), b), solvers.PathSettings{}) {
			if !errors.Is(err, solvers.ErrInconsistent) {
				t.Fatalf("a path, times %g: %v", factor, err)
			}
		}
	}
}

func TestAnOperatorThatEmbedsAMatrixIsNotThatMatrix(t *testing.T) {
	a, b, delta := planted(seeded(2), 12, 30, 3)
	var twice mat.Dense
	twice.Scale(2, a)
	op := scaled{model.NewDense(a), 2, 2}
	if err := certifyLinf(op, &twice, b); err != nil {
		t.Error(err)
	}
	for exact, form := range map[solvers.Method]func(model.Operator, []float64, float64) model.Problem{
		solvers.Houdini{}:  solvers.Linf,
		solvers.Homotopy{}: solvers.Lasso,
	} {
		want := solve(t, form(model.NewDense(&twice), b, delta), exact, solvers.Settings{})
		for _, method := range []solvers.Method{exact, solvers.ADMM{}} {
			got := solve(t, form(op, b, delta), method, solvers.Settings{Tol: 1e-8})
			if got.Status != solvers.Optimal || math.Abs(got.Primal/want.Primal-1) > 1e-7 {
				t.Errorf("%T: %v at %g, want %g", method, got.Status, got.Primal, want.Primal)
			}
		}
	}
}

func TestTheContextOfStartEndsTheRun(t *testing.T) {
	a, b, delta := planted(seeded(3), 12, 30, 3)
	for _, method := range append(splittingMethods(), solvers.Houdini{}) {
		ctx, cancel := context.WithCancel(t.Context())
		run, err := solvers.Start(ctx, solvers.Linf(model.NewDense(a), b, delta), method, solvers.Settings{})
		cancel()
		if err != nil {
			t.Fatal(err)
		}
		s := run.Advance(t.Context(), 100)
		if s.Status != solvers.Limit || s.Iteration != 0 || run.Result().Message != "interrupted" {
			t.Errorf("%T: %v after %d iterations", method, s.Status, s.Iteration)
		}
	}
}
