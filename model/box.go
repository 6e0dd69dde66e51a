package model

import (
	"fmt"
	"math"
)

// Box is the [Set] Lower ≤ x ≤ Upper and, as a [Function], its indicator.
// Each side has one bound per coordinate, or a single one for all, or none.
// A bound may be infinite.
type Box struct {
	Lower, Upper []float64
}

// Interval returns the box with the same bounds on every coordinate.
// Interval(0, +Inf) is non-negativity.
func Interval(lower, upper float64) Box {
	return Box{Lower: []float64{lower}, Upper: []float64{upper}}
}

// LinfBall returns the box ‖x‖∞ ≤ radius. With radius 0 it is an equality.
func LinfBall(radius float64) Box { return Interval(-radius, radius) }

// At returns the bounds on coordinate i.
func (b Box) At(i int) (lower, upper float64) {
	return boundAt(b.Lower, i, -infinity), boundAt(b.Upper, i, infinity)
}

var infinity = math.Inf(1)

func boundAt(side []float64, i int, none float64) float64 {
	switch len(side) {
	case 0:
		return none
	case 1:
		return side[0]
	}
	return side[i]
}

// width is how many coordinates it takes to see every bound.
func (b Box) width() int { return max(1, len(b.Lower), len(b.Upper)) }

// tabulate builds a box from the bounds of its first n coordinates.
func tabulate(n int, at func(i int) (lower, upper float64)) Box {
	b := Box{Lower: make([]float64, n), Upper: make([]float64, n)}
	for i := range n {
		b.Lower[i], b.Upper[i] = at(i)
	}
	return b
}

// asSet returns nil for a box that bounds nothing.
func (b Box) asSet() Set {
	for i := range b.width() {
		if lower, upper := b.At(i); lower > -infinity || upper < infinity {
			return b
		}
	}
	return nil
}

// Value is 0 inside the box and +Inf outside.
func (b Box) Value(x []float64) float64 { return sum(b, x) }

// Prox projects.
func (b Box) Prox(dst, v []float64, _ float64) { b.Project(dst, v) }

// Conjugate is the support function.
func (b Box) Conjugate(y []float64) float64 { return b.Support(y) }

// ValueAt implements [Separable].
func (b Box) ValueAt(i int, v float64) float64 {
	lower, upper := b.At(i)
	if p := clip(v, lower, upper); math.Abs(v-p) <= rounding*math.Abs(p) {
		return 0
	}
	return infinity
}

// Maximiser implements [Separable].
func (b Box) Maximiser(i int, slope float64) float64 {
	lower, upper := b.At(i)
	return clip(kinkMaximiser(slope, 0), lower, upper)
}

// Summands implements [PiecewiseQuadratic].
func (Box) Summands() []Summand { return []Summand{{}} }

// Domains implements [Restricted].
func (b Box) Domains() (primal, conjugate Set) { return b.asSet(), b.widen(LinfBall(0)).asSet() }

// widen takes the slopes at which a conjugate is finite, and adds those that
// b makes finite: a bound on one side admits every slope towards it.
func (b Box) widen(slopes Box) Box {
	return tabulate(max(b.width(), slopes.width()), func(i int) (float64, float64) {
		lower, upper := b.At(i)
		least, most := slopes.At(i)
		if lower > -infinity {
			least = -infinity
		}
		if upper < infinity {
			most = infinity
		}
		return least, most
	})
}

// Project clips v.
func (b Box) Project(dst, v []float64) {
	if b.width() == 1 {
		lower, upper := b.At(0)
		for i, vi := range v {
			dst[i] = clip(vi, lower, upper)
		}
		return
	}
	if len(b.Lower) == len(v) && len(b.Upper) == len(v) {
		for i, vi := range v {
			dst[i] = clip(vi, b.Lower[i], b.Upper[i])
		}
		return
	}
	for i, vi := range v {
		lower, upper := b.At(i)
		dst[i] = clip(vi, lower, upper)
	}
}

// Support returns Σ max(yᵢ·Lowerᵢ, yᵢ·Upperᵢ).
func (b Box) Support(y []float64) float64 {
	var total float64
	for i, v := range y {
		switch lower, upper := b.At(i); {
		case v < 0:
			total += v * lower
		case v != 0:
			total += v * upper
		}
	}
	return total
}

// Reach implements [Set].
func (b Box) Reach(from, to []float64) float64 {
	t := 1.0
	for i, v := range to {
		lower, upper := b.At(i)
		if bound := clip(v, lower, upper); bound != v && v != from[i] {
			t = min(t, (bound-from[i])/(v-from[i]))
		}
	}
	return max(t, 0)
}

// Inner implements [Set].
func (b Box) Inner(share, scale float64) Set {
	flat := false
	inner := tabulate(b.width(), func(i int) (float64, float64) {
		lower, upper := b.At(i)
		flat = flat || lower == upper
		radius := (upper - lower) / 2
		if radius == infinity {
			radius = scale
		}
		return lower + share*radius, upper - share*radius
	})
	if flat {
		return nil
	}
	return inner
}

// fits reports whether b can bound n coordinates.
func (b Box) fits(n int) bool { return sideFits(b.Lower, n) && sideFits(b.Upper, n) }

func sideFits(side []float64, n int) bool { return len(side) <= 1 || len(side) == n }

func (b Box) check(n int) error {
	for _, side := range [][]float64{b.Lower, b.Upper} {
		if !sideFits(side, n) {
			return fmt.Errorf("there are %d bounds for %d coordinates", len(side), n)
		}
	}
	for i := range b.width() {
		if lower, upper := b.At(i); !(lower <= upper) || lower == infinity || upper == -infinity {
			return fmt.Errorf("no value lies between the bounds %g and %g of coordinate %d", lower, upper, i)
		}
	}
	return nil
}
