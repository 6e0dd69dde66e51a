package model

import (
	"cmp"
	"math"
)

// ElasticNet is f(x) = L1·‖x‖₁ + L2·‖x‖₂²/2, for L1 ≥ 0 and L2 > 0.
type ElasticNet struct {
	L1, L2 float64
}

// Value returns L1·‖x‖₁ + L2·‖x‖₂²/2.
func (f ElasticNet) Value(x []float64) float64 { return sum(f, x) }

// Prox thresholds, then scales.
func (f ElasticNet) Prox(dst, v []float64, t float64) {
	for i, vi := range v {
		dst[i] = shrink(vi, t*f.L1) / (1 + t*f.L2)
	}
}

// Conjugate returns Σ max(0, |yᵢ| − L1)²/(2·L2).
func (f ElasticNet) Conjugate(y []float64) float64 {
	var total float64
	for _, v := range y {
		over := shrink(v, f.L1)
		total += over * over
	}
	return total / (2 * f.L2)
}

// ValueAt implements [Separable].
func (f ElasticNet) ValueAt(_ int, v float64) float64 { return f.L1*math.Abs(v) + f.L2*v*v/2 }

// Maximiser implements [Separable].
func (f ElasticNet) Maximiser(_ int, slope float64) float64 { return shrink(slope, f.L1) / f.L2 }

// Summands implements [PiecewiseQuadratic].
func (f ElasticNet) Summands() []Summand { return []Summand{{Kink: f.L1, Curvature: f.L2}} }

func (f ElasticNet) check(int) error {
	return cmp.Or(checkWeight("ℓ1 weight", f.L1), checkPositive("ℓ2 weight", f.L2))
}
