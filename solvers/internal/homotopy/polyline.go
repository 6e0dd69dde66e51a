package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// Only a few breakpoints of a stretch, its knots, are multiplied by all of A. A [polytope] is
// convex, so it holds the chords between them with the same clearance. The other breakpoints
// are inside as well if they are nearer than that to those chords.

// knotCount is the number of vectors that a pass over A takes at little more cost than one.
const knotCount = kernel.Group

// chooseKnots returns those of a stretch of so many breakpoints, counted from 1. Where no column is left out,
// the last is enough. At the parameter zero every row is on its bound, so the breakpoint before is a knot too.
func chooseKnots(corners int, endsAtZero, complete bool) (knots []int) {
	if complete {
		return []int{corners}
	}
	// count knots are spread evenly over the first span breakpoints.
	span, count := corners, knotCount
	if endsAtZero {
		span--
		count--
	}
	for k := 1; k <= count && span > 0; k++ {
		knots = append(knots, (k*span+count-1)/count)
	}
	if endsAtZero {
		knots = append(knots, corners)
	}
	return knots
}

// polyline has the start of a stretch, and each of its breakpoints.
type polyline []vertex

// vertex has a vector v on the working set, and w = AᵀAv up to a constant. So the distance
// between two images Av can be had without A. If v is the image itself, w is empty.
type vertex struct {
	param float64
	v, w  []float64
}

// add appends a vertex with copies of v and w. It reuses the storage beyond the end of the polyline.
func (l *polyline) add(param float64, v, w []float64) {
	*l = slices.Grow(*l, 1)[:len(*l)+1]
	last := &(*l)[len(*l)-1]
	last.param = param
	last.v = append(last.v[:0], v...)
	last.w = append(last.w[:0], w...)
}

// radius bounds how far the images stray from the chords between the knots, given the rounding of w.
// The images of a primal polyline are (Av − b)/param, and those of a dual one Av.
func (l polyline) radius(knots []int, noise []float64, primal bool) (radius float64) {
	rows := kernel.NewMatrix(4, len(noise))
	chordV, chordW := rows[0], rows[1]
	offV, offW := rows[2], rows[3]
	if len(l[0].w) == 0 {
		chordW, offW = chordV, offV
	}
	subtract := func(v, w []float64, a, b vertex) {
		kernel.Mix(v, 1, a.v, -1, b.v)
		if len(a.w) > 0 {
			kernel.Mix(w, 1, a.w, -1, b.w)
		}
	}
	from := 0
	for _, to := range knots {
		start, end := l[from], l[to]
		subtract(chordV, chordW, start, end)
		chordSquared := kernel.Dot(chordV, chordW)
		for _, p := range l[min(from+1, to):to] {
			// p is compared with end + share·chord: the point at its parameter, or else the nearest one.
			subtract(offV, offW, p, end)
			share, unit := 0.0, 1.0
			if primal {
				share = (p.param - end.param) / (start.param - end.param)
				unit = p.param
			} else if chordSquared > 0 {
				share = min(1, max(0, kernel.Dot(offV, chordW)/chordSquared))
			}
			kernel.Axpy(offV, -share, chordV)
			if len(p.w) > 0 {
				kernel.Axpy(offW, -share, chordW)
			}
			offSquared := math.Abs(kernel.Dot(offV, offW))
			radius = max(radius, math.Sqrt(offSquared+linalg.SumOfSizes(offV, noise))/unit)
		}
		from = to
	}
	return radius
}

// residualRounding bounds the rounding of r in each row, generously.
func (s *segment) residualRounding() []float64 {
	noise := make([]float64, len(s.r))
	for i := range noise {
		noise[i] = certifyTol * s.noiseSize(i)
	}
	return noise
}
