package model

import (
	"fmt"
	"math"
)

// WeightedL1 is f(x) = Σ Weights[j]·|xⱼ|. A weight may be zero, but not negative.
type WeightedL1 struct {
	Weights []float64
}

// Value returns Σ Weights[j]·|xⱼ|.
func (f WeightedL1) Value(x []float64) float64 { return sum(f, x) }

// Prox is soft thresholding.
func (f WeightedL1) Prox(dst, v []float64, t float64) {
	for j, vj := range v {
		dst[j] = shrink(vj, t*f.Weights[j])
	}
}

// Conjugate is the indicator of |yⱼ| ≤ Weights[j].
func (f WeightedL1) Conjugate(y []float64) float64 {
	for j, v := range y {
		if !(math.Abs(v) <= f.Weights[j]*(1+rounding)) {
			return infinity
		}
	}
	return 0
}

// ValueAt implements [Separable].
func (f WeightedL1) ValueAt(j int, v float64) float64 { return f.Weights[j] * math.Abs(v) }

// Maximiser implements [Separable].
func (f WeightedL1) Maximiser(j int, slope float64) float64 {
	return kinkMaximiser(slope, f.Weights[j])
}

// Summands implements [PiecewiseQuadratic].
func (f WeightedL1) Summands() []Summand {
	summands := make([]Summand, len(f.Weights))
	for j, weight := range f.Weights {
		summands[j].Kink = weight
	}
	return summands
}

// Domains implements [Restricted].
func (f WeightedL1) Domains() (primal, conjugate Set) {
	return nil, tabulate(len(f.Weights), func(j int) (float64, float64) { return -f.Weights[j], f.Weights[j] })
}

func (f WeightedL1) check(n int) error {
	if len(f.Weights) != n {
		return fmt.Errorf("there are %d weights for %d coordinates", len(f.Weights), n)
	}
	for j, w := range f.Weights {
		if !(w >= 0) || w == infinity {
			return checkWeight(fmt.Sprintf("weight of coordinate %d", j), w)
		}
	}
	return nil
}
