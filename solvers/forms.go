package solvers

import "gapscope/model"

// Linf returns the problem: minimise ‖x‖₁ subject to ‖Ax − b‖∞ ≤ δ.
func Linf(a model.Operator, b []float64, delta float64) model.Problem {
	return model.Problem{F: model.L1{Weight: 1}, G: model.Shifted{F: model.LinfBall(delta), By: b}, A: a}
}

// Lasso returns the problem: minimise ‖x‖₁ + ‖Ax − b‖₂²/(2λ), for λ > 0.
func Lasso(a model.Operator, b []float64, lambda float64) model.Problem {
	return model.Problem{F: model.L1{Weight: 1}, G: model.Shifted{F: model.SquaredL2{Weight: 1 / lambda}, By: b}, A: a}
}
