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

// strongEdge returns a point on a strong edge, and is not fooled by noise. It looks for edges
// between an upper and a lower region, so that both sides of a wipe show some of the edge.
func (s Source) strongEdge(size image.Point) image.Point {
	// The strongest edge so far lies between best and the row below.
	best := size.Div(2)
	var below int
	var strongest float64
	for i := range probes {
		x := (2*i + 1) * size.X / (2 * probes)
		var above float64
		for j := range probes {
			y := (2*j + 1) * size.Y / (2 * probes)
			here := s.brightness(size, x, y)
			// Of edges that are alike, the one nearest the middle wins.
			offCentre := math.Hypot(float64(i)+0.5-probes/2, float64(j)-probes/2) / probes
			strength := math.Abs(here-above) * (1 - offCentre)
			if j > 0 && strength > strongest {
				best = image.Pt(x, (2*j-1)*size.Y/(2*probes))
				below = y
				strongest = strength
			}
			above = here
		}
	}
	return image.Pt(best.X, s.edgeRow(size, best.X, best.Y, below))
}

// edgeRow finds by bisection the row of the edge that crosses column x between two rows.
func (s Source) edgeRow(size image.Point, x, above, below int) int {
	upper, lower := s.brightness(size, x, above), s.brightness(size, x, below)
	for below-above > 1 {
		middle := (above + below) / 2
		here := s.brightness(size, x, middle)
		if math.Abs(here-upper) < math.Abs(here-lower) {
			above = middle
		} else {
			below = middle
		}
	}
	return above
}

// brightness is the median around a pixel, summed over the planes.
func (s Source) brightness(size image.Point, x, y int) (sum float64) {
	const side = 2*patch + 1
	var near [side * side]float64
	for plane := range s.Planes {
		for k := range near {
			row := min(max(y+k/side-patch, 0), size.Y-1)
			column := min(max(x+k%side-patch, 0), size.X-1)
			near[k] = s.At(plane, row, column)
		}
		slices.Sort(near[:])
		sum += near[len(near)/2]
	}
	return sum
}
