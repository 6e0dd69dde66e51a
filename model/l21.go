package model

import (
	"errors"
	"math"
)

// L21 is f(z) = Weight·Σ ‖(zᵢ, zᵢ₊ₙ)‖₂ for z of length 2n: the first half is
// paired with the second. After a [Gradient] it is isotropic total variation.
type L21 struct {
	Weight float64
}

// Value returns Weight times the sum of the pairs' lengths.
func (f L21) Value(z []float64) float64 {
	var total float64
	for i, n := 0, len(z)/2; i < n; i++ {
		total += length(z[i], z[i+n])
	}
	return f.Weight * total
}

// Prox shortens each pair by t·Weight.
func (f L21) Prox(dst, v []float64, t float64) {
	for i, n := 0, len(v)/2; i < n; i++ {
		keep := 1 - discs(t*f.Weight).factor(v[i], v[i+n])
		dst[i], dst[i+n] = keep*v[i], keep*v[i+n]
	}
}

// Conjugate is the indicator of pairs no longer than Weight.
func (f L21) Conjugate(y []float64) float64 { return indicator(discs(f.Weight), y) }

// Domains implements [Restricted].
func (f L21) Domains() (primal, conjugate Set) { return nil, discs(f.Weight) }

func (f L21) check(n int) error {
	if n%2 != 0 {
		return errors.New("the ℓ2,1 norm pairs entries up, so it needs an even number of them")
	}
	return checkWeight("weight", f.Weight)
}

func length(a, b float64) float64 { return math.Sqrt(a*a + b*b) }

// discs is the set on which no pair is longer than this radius.
type discs float64

// factor scales the pair (a, b) into the disc.
func (r discs) factor(a, b float64) float64 {
	if l := length(a, b); l > float64(r) {
		return float64(r) / l
	}
	return 1
}

func (r discs) Project(dst, v []float64) {
	for i, n := 0, len(v)/2; i < n; i++ {
		s := r.factor(v[i], v[i+n])
		dst[i], dst[i+n] = s*v[i], s*v[i+n]
	}
}

func (r discs) Support(y []float64) float64 { return L21{float64(r)}.Value(y) }

func (r discs) Reach(from, to []float64) float64 {
	t := 1.0
	for i, n := 0, len(from)/2; i < n; i++ {
		p, q := from[i], from[i+n]
		dp, dq := to[i]-p, to[i+n]-q
		t = min(t, sphereReach(p*p+q*q, p*dp+q*dq, dp*dp+dq*dq, float64(r)))
	}
	return t
}

func (r discs) Inner(share, _ float64) Set {
	if r == 0 {
		return nil
	}
	return r * discs(1-share)
}
