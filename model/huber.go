package model

import (
	"cmp"
	"math"

	"gapscope/internal/numeric/kernel"
)

// Huber is f(x) = Weight·Σ h(xᵢ), where h(v) is v²/2 for |v| ≤ Width and
// Width·(|v| − Width/2) beyond. Both parameters are positive.
type Huber struct {
	Weight, Width float64
}

// Value returns Weight·Σ h(xᵢ).
func (f Huber) Value(x []float64) float64 { return sum(f, x) }

// Prox scales small entries and thresholds large ones.
func (f Huber) Prox(dst, v []float64, t float64) {
	tw := t * f.Weight
	for i, vi := range v {
		dst[i] = vi - tw*clip(vi/(1+tw), -f.Width, f.Width)
	}
}

// Conjugate returns ‖y‖₂²/(2·Weight) where ‖y‖∞ ≤ Weight·Width.
func (f Huber) Conjugate(y []float64) float64 {
	return L1{f.Weight * f.Width}.Conjugate(y) + kernel.Dot(y, y)/(2*f.Weight)
}

// ValueAt implements [Separable].
func (f Huber) ValueAt(_ int, v float64) float64 {
	inner := min(math.Abs(v), f.Width)
	return f.Weight * inner * (math.Abs(v) - inner/2)
}

// Maximiser implements [Separable].
func (f Huber) Maximiser(_ int, slope float64) float64 {
	return slope/f.Weight + kinkMaximiser(slope, f.Weight*f.Width)
}

// Summands implements [PiecewiseQuadratic].
func (f Huber) Summands() []Summand { return []Summand{{Curvature: f.Weight, Width: f.Width}} }

// Domains implements [Restricted].
func (f Huber) Domains() (primal, conjugate Set) { return nil, LinfBall(f.Weight * f.Width) }

func (f Huber) check(int) error {
	return cmp.Or(checkPositive("weight", f.Weight), checkPositive("width", f.Width))
}
