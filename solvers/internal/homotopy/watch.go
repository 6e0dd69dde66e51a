package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// watch follows one constraint for each column of A: that its product with some vector u stays
// in a band. Together they are a polytope in u.
type watch struct {
	// The envelope is that of the products along a stretch of the path, scaled to the band at t = 1.
	linalg.Envelope
	// perLength is one over the length of each column. ones is the sides of the plain band, or nil.
	perLength, ones []float64
	// clearance is how far u has kept from the walls of each column, beyond rounding.
	clearance []float64
	// cutoff is the greatest clearance of the columns that were last taken into a set.
	cutoff float64
}

func newWatch(norms []float64) *watch {
	rows := kernel.NewMatrix(5, len(norms))
	for j, norm := range norms {
		// A column of zeros cannot move at all.
		rows[4][j] = 1 / (norm + 0x1p-900)
	}
	return &watch{Envelope: linalg.Envelope{Least: rows[0], Most: rows[1], Last: rows[2]}, clearance: rows[3], perLength: rows[4]}
}

// start makes the envelope that of v/t alone.
func (w *watch) start(v []float64, t float64) {
	kernel.Mix(w.Least, 1/t, v, 0, v)
	copy(w.Most, w.Least)
}

// include widens the envelope by v/t.
func (w *watch) include(v []float64, t float64) {
	kernel.Mix(w.clearance, 1/t, v, 0, v)
	kernel.Enclose(w.Least, w.Most, w.clearance)
}

// enclose takes the products with u into the envelope. Unless they must be exact, it takes them from a
// narrow copy if their error is small beside the clearance of the columns that were left out. It
// returns the radius of that error.
func (w *watch) enclose(a linalg.Stored, narrow *linalg.Narrow, u [][]float64, exact bool) (blur float64) {
	if !exact {
		if blur, done := narrow.Enclose(&w.Envelope, u, w.cutoff/8); done {
			return blur
		}
	}
	a.Enclose(&w.Envelope, u)
	return 0
}

// measure sets the clearances from the envelope. A slack up to share·sizeⱼ does not count. size may
// be nil for ones, or the clearances themselves.
func (w *watch) measure(b band, share float64, size []float64) {
	if size == nil {
		size = w.allOnes()
	}
	if b.up == nil {
		b = band{w.allOnes(), w.allOnes()}
	}
	kernel.Mix(w.clearance, share, size, 0, size)
	kernel.Clearance(w.clearance, w.Least, w.Most, b.down, b.up, w.perLength)
}

func (w *watch) allOnes() []float64 {
	w.ones = orOnes(w.ones, len(w.clearance))
	return w.ones
}

// within lists the columns outside a set whose walls u may have reached, if it has kept within
// a radius of the points that were measured.
func (w *watch) within(set subset, radius float64) []int {
	return slices.DeleteFunc(kernel.AtMost(w.clearance, radius), func(j int) bool {
		for len(set) > 0 && set[0] < j {
			set = set[1:]
		}
		return len(set) > 0 && set[0] == j
	})
}

// nearest returns the columns outside a set that have the least clearance, up to a count, sorted.
func (w *watch) nearest(set subset, count int) []int {
	// They are mostly about as near as the last time.
	found := w.within(set, 1.125*w.cutoff)
	if len(found) < count {
		found = w.within(set, w.sampled(count+len(set)))
	}
	if len(found) < count {
		found = w.within(set, math.MaxFloat64)
	}
	if len(found) > count {
		found = w.least(found, count)
	}
	w.cutoff = 0
	for _, j := range found {
		w.cutoff = max(w.cutoff, w.clearance[j])
	}
	slices.Sort(found)
	return found
}

// sampled returns a clearance that is likely to be above that of so many columns.
func (w *watch) sampled(count int) float64 {
	const wanted = 32
	every := max(1, count/wanted) | 1
	var sample []int
	for j := 0; j < len(w.clearance); j += every {
		sample = append(sample, j)
	}
	rank := 3 * count / every / 2
	if rank >= len(sample) {
		return math.MaxFloat64
	}
	return w.clearance[w.least(sample, rank)[:rank+1][rank]]
}

// least keeps the count columns of a longer list that have the least clearance, with the
// least of the others after them. It is Hoare's selection.
func (w *watch) least(list []int, count int) []int {
	for low, high := 0, len(list)-1; low < high; {
		pivot, i, j := w.clearance[list[count]], low, high
		for i <= j {
			for w.clearance[list[i]] < pivot {
				i++
			}
			for w.clearance[list[j]] > pivot {
				j--
			}
			if i <= j {
				list[i], list[j] = list[j], list[i]
				i, j = i+1, j-1
			}
		}
		if j < count {
			low = i
		}
		if count < i {
			high = j
		}
	}
	return list[:count]
}

// watchTube counts the rows outside a set that may have reached the tube along the corners of a
// trial t, given the envelope of r/param. That leaves out the parameter zero, where all rows are on their walls.
func (s *segment) watchTube(w *watch, t *segment, set subset, corners []Corner, radius float64) int {
	least := t.param
	if least == 0 {
		least = s.param
		if len(corners) > 1 {
			least = corners[len(corners)-2].Param
		}
	}
	// Rows count as active up to a share of their noise.
	noise, widths := w.clearance, s.widths
	if widths == nil {
		widths = w.allOnes()
	}
	kernel.Mix(noise, 1/least, s.offset, t.reach/least, s.rowScale)
	kernel.Axpy(noise, 1, widths)
	w.measure(s.tube, negligible, noise)
	if t.param == 0 {
		for i, r := range w.Last {
			if slack := s.tube.slack(i, r, 0); !(slack >= -tie*(s.offset[i]+s.rowScale[i]*min(t.reach, t.dataReach))) {
				w.clearance[i] = min(w.clearance[i], slack/s.param*w.perLength[i])
			}
		}
	}
	return len(w.within(set, radius))
}
