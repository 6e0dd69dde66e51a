package model

import "math"

// balanced is the [Set] of the points of a bounded box that sum to zero. The box holds zero.
type balanced struct{ box Box }

// Project shifts v so that, once clipped, it sums to zero.
func (s balanced) Project(dst, v []float64) {
	// The shift of a large v is too coarse to end the sum at zero. Once clipped, v is small, and a second round does.
	for range 2 {
		shift, exact := s.shift(v)
		for i, vi := range v {
			lower, upper := s.box.At(i)
			dst[i] = clip(vi-shift, lower, upper)
		}
		if exact {
			return
		}
		v = dst
	}
}

// shift finds the root of Σ clip(vᵢ − shift), which is piecewise linear and falls, by Newton's
// method within a bracket. It reports whether the sum is then zero to rounding.
func (s balanced) shift(v []float64) (shift float64, exact bool) {
	low, high := infinity, -infinity
	for i, vi := range v {
		lower, upper := s.box.At(i)
		low, high = min(low, vi-upper), max(high, vi-lower)
	}
	shift = clip(0, low, high)
	for {
		total, size, unclipped := s.clippedSum(v, shift)
		switch {
		case math.Abs(total) <= rounding/100*size:
			return shift, true
		case total > 0:
			low = shift
		default:
			high = shift
		}
		next := shift + total/unclipped
		if !(low < next && next < high) {
			next = low/2 + high/2
		}
		if !(low < next && next < high) || math.IsNaN(total) {
			return shift, false
		}
		shift = next
	}
}

// clippedSum returns Σ clip(vᵢ − shift), the sum of those terms' sizes, and how many are within their bounds.
func (s balanced) clippedSum(v []float64, shift float64) (total, size, unclipped float64) {
	for i, vi := range v {
		lower, upper := s.box.At(i)
		clipped := clip(vi-shift, lower, upper)
		total += clipped
		size += math.Abs(clipped)
		if clipped == vi-shift {
			unclipped++
		}
	}
	return total, size, unclipped
}

// Support returns the minimum, over constants c, of the support function of the box at y − c.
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
		total += v
		size += math.Abs(v)
	}
	if math.Abs(total) > rounding*size {
		return 0
	}
	return s.box.Reach(from, to)
}

// Inner returns nil: the set lies in a hyperplane.
func (balanced) Inner(_, _ float64) Set { return nil }
