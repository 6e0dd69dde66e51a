package homotopy

import "math"

// band is the constraint −down[i]·t ≤ vᵢ ≤ up[i]·t. A side may be infinite, and is then
// so at t = 0 too. The zero value has both sides 1 for every i.
type band struct{ up, down []float64 }

func newBand(n int) band { return band{make([]float64, n), make([]float64, n)} }

// side returns the bound on sign·vᵢ at t = 1.
func (b band) side(i, sign int) float64 {
	switch {
	case b.up == nil:
		return 1
	case sign > 0:
		return b.up[i]
	}
	return b.down[i]
}

// slack returns the distance from v to the nearer side, which is negative outside.
func (b band) slack(i int, v, t float64) float64 {
	if b.up == nil {
		return t - math.Abs(v)
	}
	slack := math.Inf(1)
	if b.up[i] < slack {
		slack = b.up[i]*t - v
	}
	// An infinite side gives +Inf or NaN, and neither is less.
	if below := b.down[i]*t + v; below < slack {
		slack = below
	}
	return slack
}
