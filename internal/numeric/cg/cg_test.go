package cg_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/cg"
)

type matrix struct{ *mat.Dense }

func (a matrix) Apply(dst, x []float64) {
	mat.NewVecDense(len(dst), dst).MulVec(a.Dense, mat.NewVecDense(len(x), x))
}

func (a matrix) Adjoint(dst, y []float64) {
	mat.NewVecDense(len(dst), dst).MulVec(a.T(), mat.NewVecDense(len(y), y))
}

const rows, columns = 12, 7

func randomSystem() (a matrix, b []float64) {
	random := rand.New(rand.NewPCG(1, 2))
	numbers := make([]float64, rows*columns+rows)
	for i := range numbers {
		numbers[i] = random.NormFloat64()
	}
	return matrix{mat.NewDense(rows, columns, numbers[rows:])}, numbers[:rows]
}

// gradientLength returns ‖Aᵀ(Ax − b) + shift·x‖.
func gradientLength(a matrix, b, x []float64, shift float64) float64 {
	residual, gradient := make([]float64, rows), make([]float64, columns)
	a.Apply(residual, x)
	floats.Sub(residual, b)
	a.Adjoint(gradient, residual)
	floats.AddScaled(gradient, shift, x)
	return floats.Norm(gradient, 2)
}

func TestOneStepForEachColumnEndsAtTheMinimiser(t *testing.T) {
	a, b := randomSystem()
	for _, shift := range []float64{0, 3} {
		x := []float64{1, -2, 0, 0, 5, 0, 1}
		cg.New(a, shift).Solve(t.Context(), x, b, cg.Limits{Steps: columns})
		if length := gradientLength(a, b, x, shift); length > 1e-9 {
			t.Errorf("with the shift %g, the gradient has the length %g", shift, length)
		}
	}
}

func TestASolveEndsOnceTheGradientHasFallen(t *testing.T) {
	a, b := randomSystem()
	x := make([]float64, columns)
	before := gradientLength(a, b, x, 0)
	cg.New(a, 0).Solve(t.Context(), x, b, cg.Limits{Steps: 100, Reduction: 0.3})
	if share := gradientLength(a, b, x, 0) / before; share > 0.3 || share < 1e-3 {
		t.Errorf("the gradient fell to %g of its length, where 0.3 was asked for", share)
	}
}

func TestACancelledSolveTakesNoStep(t *testing.T) {
	a, b := randomSystem()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	x := make([]float64, columns)
	cg.New(a, 0).Solve(ctx, x, b, cg.Limits{Steps: 100})
	if floats.Norm(x, 2) != 0 {
		t.Errorf("x has moved to %v", x)
	}
}
