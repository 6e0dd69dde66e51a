package solvers

import (
	"errors"

	"gapscope/model"
)

// ErrForm is the error for a problem that an exact method does not solve.
var ErrForm = errors.New("this exact method does not fit the problem")

// Linf returns the problem: minimise ‖x‖₁ subject to ‖Ax − b‖∞ ≤ δ.
func Linf(a model.Operator, b []float64, delta float64) model.Problem {
	return model.Problem{F: model.L1{Weight: 1}, G: model.Shifted{F: model.LinfBall(delta), By: b}, A: a}
}

// Lasso returns the problem: minimise ‖x‖₁ + ‖Ax − b‖₂²/(2λ), for λ > 0.
func Lasso(a model.Operator, b []float64, lambda float64) model.Problem {
	return model.Problem{F: model.L1{Weight: 1}, G: model.Shifted{F: model.SquaredL2{Weight: 1 / lambda}, By: b}, A: a}
}

// exactMethod is a Method that ends by itself, at the optimum.
type exactMethod interface {
	Method
	exact()
}

func isL1(f model.Function) bool {
	l1, ok := f.(model.L1)
	return ok && l1.Weight == 1
}

// asLinfBall recognises the indicator of ‖z − b‖∞ ≤ δ.
func asLinfBall(g model.Function) (b []float64, delta float64, ok bool) {
	shifted, _ := g.(model.Shifted)
	box, _ := shifted.F.(model.Box)
	lower, upper := box.At(0)
	return shifted.By, upper, len(box.Lower) == 1 && len(box.Upper) == 1 && lower == -upper
}

func asLinf(p model.Problem) (b []float64, delta float64, err error) {
	b, delta, ok := asLinfBall(p.G)
	if !ok || !isL1(p.F) {
		return nil, 0, ErrForm
	}
	return b, delta, nil
}

func asLasso(p model.Problem) (b []float64, lambda float64, err error) {
	shifted, _ := p.G.(model.Shifted)
	squared, ok := shifted.F.(model.SquaredL2)
	if !ok || !isL1(p.F) {
		return nil, 0, ErrForm
	}
	return shifted.By, 1 / squared.Weight, nil
}
