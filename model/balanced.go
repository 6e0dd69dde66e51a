package model

import "math"

// balanced is the [Set] of the points of a bounded box that sum to zero. The box holds zero.
type balanced struct{ box Box }

// Project shifts v so that, once clipped, it sums to zero.
func (s balanced) Project(dst, v []float64) {
	// The shift of a large v is too coarse to end the sum at zero. Clipped, v is small.
	for range 2 {
		shift, exact := s.shift(v)
		for i, vi := range v {
			lower, upper := s.box.At(i)
			dst[i] = clip(vi-shift, lower, upper)
		}
		v = dst
		if exact {
			return
		}
	}
}

// shift finds the root of that sum, which is piecewise linear and falls, by Newton's method
// within a bracket. It reports whether the sum is then zero to rounding.
func (s balanced) shift(v []float64) (shift float64, exact bool) {
	low, high := infinity, -infinity
	for i, vi := range v {
		lower, upper := s.box.At(i)
		low, high = min(low, vi-upper), max(high, vi-lower)
	}
	for shift = clip(0, low, high); ; {
		var total, size, free float64
		for i, vi := range v {
			lower, upper := s.box.At(i)
			clipped := clip(vi-shift, lower, upper)
			total, size = total+clipped, size+math.Abs(clipped)
			if clipped == vi-shift {
				free++
			}
		}
		if math.Abs(total) <= rounding/100*size {
			return shift, true
		} else if total > 0 {
			low = shift
		} else {
			high = shift
		}
		next := shift + total/free
		if !(low < next && next < high) {
			next = low/2 + high/2
		}
		if !(low < next && next < high) || math.IsNaN(total) {
			return shift, false
		}
		shift = next
	}
}

// Support returns the least support of the box over y less a constant.
func (s balanced) Support(y []float64) (total float64) {
	level := bestLevel(y, s.box)
	for i, v := range y {
		lower, upper := s.box.At(i)
		total += max(lower*(v-level), upper*(v-level))
	}
	return total
}

// Reach implements [Set].
func (s balanced) Reach(from, to []float64) float64 {
	var total, size float64
	for _, v := range to {
		total, size = total+v, size+math.Abs(v)
	}
	if math.Abs(total) > rounding*size {
		return 0
	}
	return s.box.Reach(from, to)
}

// Inner returns nil: the set lies in a hyperplane.
func (balanced) Inner(_, _ float64) Set { return nil }
