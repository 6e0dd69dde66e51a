package model

import (
	"math"

	"gapscope/internal/numeric/kernel"
)

// Ball is the [Set] ‖x‖₂ ≤ Radius and, as a [Function], its indicator.
type Ball struct {
	Radius float64
}

// Value is 0 inside the ball and +Inf outside.
func (b Ball) Value(x []float64) float64 { return indicator(b, x) }

// Prox projects.
func (b Ball) Prox(dst, v []float64, _ float64) { b.Project(dst, v) }

// Conjugate is the support function.
func (b Ball) Conjugate(y []float64) float64 { return b.Support(y) }

// Domains implements [Restricted].
func (b Ball) Domains() (primal, conjugate Set) { return b, nil }

// Project implements [Set].
func (b Ball) Project(dst, v []float64) {
	scale := 1.0
	if norm := math.Sqrt(kernel.Dot(v, v)); norm > b.Radius {
		scale = b.Radius / norm
	}
	kernel.Mix(dst, scale, v, 0, v)
}

// Support returns Radius·‖y‖₂.
func (b Ball) Support(y []float64) float64 { return b.Radius * math.Sqrt(kernel.Dot(y, y)) }

// Reach implements [Set].
func (b Ball) Reach(from, to []float64) float64 {
	var pp, pd, dd float64
	for i, p := range from {
		d := to[i] - p
		pp += p * p
		pd += p * d
		dd += d * d
	}
	return sphereReach(pp, pd, dd, b.Radius)
}

// Inner implements [Set].
func (b Ball) Inner(share, _ float64) Set {
	if b.Radius == 0 {
		return nil
	}
	return Ball{b.Radius * (1 - share)}
}

func (b Ball) check(int) error { return checkWeight("radius", b.Radius) }
