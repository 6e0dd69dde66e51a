package picture

import (
	"image"
	"math"
	"slices"
)

const (
	// probes is how many places along each side are searched for an edge.
	probes = 24
	// patch is how far around a place its brightness is taken.
	patch = 2
)

// detail returns a point on a strong edge, which noise does not pass for. The edge
// runs across the picture, so that both sides of a wipe have some of it.
func (s Source) detail(size image.Point) image.Point {
	best, strongest := size.Div(2), 0.0
	var below int
	for i := range probes {
		x, above := (2*i+1)*size.X/(2*probes), 0.0
		for j := range probes {
			y := (2*j + 1) * size.Y / (2 * probes)
			here := s.brightness(size, x, y)
			// Of edges that are alike, the one nearest the middle wins.
			strength := math.Abs(here-above) * (1 - math.Hypot(float64(i)+0.5-probes/2, float64(j)-probes/2)/probes)
			if j > 0 && strength > strongest {
				best = image.Pt(x, (2*j-1)*size.Y/(2*probes))
				below = y
				strongest = strength
			}
			above = here
		}
	}
	for upper, lower := s.brightness(size, best.X, best.Y), s.brightness(size, best.X, below); below-best.Y > 1; {
		middle := (best.Y + below) / 2
		if here := s.brightness(size, best.X, middle); math.Abs(here-upper) < math.Abs(here-lower) {
			best.Y = middle
		} else {
			below = middle
		}
	}
	return best
}

// brightness is the median around a pixel, summed over the planes.
func (s Source) brightness(size image.Point, x, y int) (sum float64) {
	const side = 2*patch + 1
	var near [side * side]float64
	for plane := range s.Planes {
		for k := range near {
			near[k] = s.At(plane, min(max(y+k/side-patch, 0), size.Y-1), min(max(x+k%side-patch, 0), size.X-1))
		}
		slices.Sort(near[:])
		sum += near[len(near)/2]
	}
	return sum
}
