package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// Only a few corners of a stretch, its knots, are multiplied by all of A. The polytope of a
// [watch] is convex, so it holds the lines between them with the same clearance. The other corners
// are inside as well if they are nearer than that to those lines.

// knotCount is the number of vectors that a pass over A takes at little more cost than one.
const knotCount = kernel.Group

// knots returns those of a stretch of so many corners, counted from 1. Where no column is left out,
// the last is enough. At the parameter zero every row is on its wall, so the corner before is one too.
func knots(corners int, atZero, complete bool) (at []int) {
	if complete {
		return []int{corners}
	}
	between, count := corners, knotCount
	if atZero {
		between, count = corners-1, count-1
	}
	for k := 1; k <= count && between > 0; k++ {
		at = append(at, (k*between+count-1)/count)
	}
	if atZero {
		at = append(at, corners)
	}
	return at
}

// trail has the start of a stretch, and each of its corners.
type trail []waypoint

// waypoint has a vector v on the working set, and w = AᵀAv up to a constant. So the distance
// between two images Av can be had without A. If v is the image itself, w is empty.
type waypoint struct {
	param float64
	v, w  []float64
}

// add reuses the storage beyond the end of the trail.
func (t *trail) add(param float64, v, w []float64) {
	*t = slices.Grow(*t, 1)[:len(*t)+1]
	p := &(*t)[len(*t)-1]
	p.param = param
	p.v = append(p.v[:0], v...)
	p.w = append(p.w[:0], w...)
}

// radius bounds how far the images stray from the lines between the knots, given the rounding of w.
// A primal trail is that of (Av − b)/param, and a dual one that of Av.
func (t trail) radius(knots []int, noise []float64, primal bool) (radius float64) {
	rows, from := kernel.NewMatrix(4, len(noise)), 0
	lineV, lineW, offV, offW := rows[0], rows[1], rows[2], rows[3]
	if len(t[0].w) == 0 {
		lineW, offW = lineV, offV
	}
	subtract := func(v, w []float64, p, b waypoint) {
		kernel.Mix(v, 1, p.v, -1, b.v)
		if len(p.w) > 0 {
			kernel.Mix(w, 1, p.w, -1, b.w)
		}
	}
	for _, to := range knots {
		a, b := t[from], t[to]
		subtract(lineV, lineW, a, b)
		length := kernel.Dot(lineV, lineW)
		for _, p := range t[min(from+1, to):to] {
			subtract(offV, offW, p, b)
			share, unit := 0.0, 1.0
			if primal {
				share, unit = (p.param-b.param)/(a.param-b.param), p.param
			} else if length > 0 {
				share = min(1, max(0, kernel.Dot(offV, lineW)/length))
			}
			kernel.Axpy(offV, -share, lineV)
			if len(p.w) > 0 {
				kernel.Axpy(offW, -share, lineW)
			}
			square := math.Abs(kernel.Dot(offV, offW))
			radius = max(radius, math.Sqrt(square+linalg.SumOfSizes(offV, noise))/unit)
		}
		from = to
	}
	return radius
}

// rounding bounds that of r in each row, generously.
func (s *segment) rounding() []float64 {
	noise := make([]float64, len(s.r))
	for i := range noise {
		noise[i] = certified * s.noise(i)
	}
	return noise
}
