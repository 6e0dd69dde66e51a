package model

import (
	"math"

	"gapscope/internal/numeric/kernel"
)

// L1 is f(x) = Weight·‖x‖₁, for Weight ≥ 0.
type L1 struct {
	Weight float64
}

// Value returns Weight·‖x‖₁.
func (f L1) Value(x []float64) float64 { return f.Weight * kernel.SumAbs(x) }

// Prox is soft thresholding.
func (f L1) Prox(dst, v []float64, t float64) {
	for i, vi := range v {
		dst[i] = shrink(vi, t*f.Weight)
	}
}

// Conjugate is the indicator of ‖y‖∞ ≤ Weight.
func (f L1) Conjugate(y []float64) float64 {
	if kernel.MaxAbs(y) <= f.Weight*(1+rounding) {
		return 0
	}
	return math.Inf(1)
}

// ValueAt implements [Separable].
func (f L1) ValueAt(_ int, v float64) float64 { return f.Weight * math.Abs(v) }

// Maximiser implements [Separable].
func (f L1) Maximiser(_ int, slope float64) float64 { return kinkMaximiser(slope, f.Weight) }

// Summands implements [PiecewiseQuadratic].
func (f L1) Summands() []Summand { return []Summand{{Kink: f.Weight}} }

// Domains implements [Restricted].
func (f L1) Domains() (primal, conjugate Set) { return nil, LinfBall(f.Weight) }

func (f L1) check(int) error { return checkWeight("weight", f.Weight) }
