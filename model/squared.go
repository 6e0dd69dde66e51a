package model

import (
	"fmt"
	"math"

	"gapscope/internal/numeric/kernel"
)

// SquaredL2 is f(x) = Weight·‖x‖₂²/2, for Weight > 0.
type SquaredL2 struct {
	Weight float64
}

// Value returns Weight·‖x‖₂²/2.
func (f SquaredL2) Value(x []float64) float64 { return f.Weight * kernel.Dot(x, x) / 2 }

// Prox scales v by 1/(1 + t·Weight).
func (f SquaredL2) Prox(dst, v []float64, t float64) { kernel.Mix(dst, 1/(1+t*f.Weight), v, 0, v) }

// Conjugate returns ‖y‖₂²/(2·Weight).
func (f SquaredL2) Conjugate(y []float64) float64 { return kernel.Dot(y, y) / (2 * f.Weight) }

// ValueAt implements [Separable].
func (f SquaredL2) ValueAt(_ int, v float64) float64 { return f.Weight * v * v / 2 }

// Maximiser implements [Separable].
func (f SquaredL2) Maximiser(_ int, slope float64) float64 { return slope / f.Weight }

// Summands implements [PiecewiseQuadratic].
func (f SquaredL2) Summands() []Summand { return []Summand{{Curvature: f.Weight}} }

func (f SquaredL2) check(int) error { return checkPositive("weight", f.Weight) }

func checkPositive(name string, w float64) error {
	if !(w > 0) || math.IsInf(w, 1) {
		return fmt.Errorf("the %s is %g; it must be finite and positive", name, w)
	}
	return nil
}
