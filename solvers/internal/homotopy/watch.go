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
	norms []float64
	// clearance is how far u has kept from the walls of each column, beyond rounding.
	clearance []float64
	// cutoff is the greatest clearance of the columns that were last taken into a set.
	cutoff float64
}

func newWatch(norms []float64) *watch {
	rows := kernel.NewMatrix(4, len(norms))
	return &watch{Envelope: linalg.Envelope{Least: rows[0], Most: rows[1], Last: rows[2]}, norms: norms, clearance: rows[3]}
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

// measure sets the clearances from the envelope. A slack up to floor + share·sizeⱼ does not count.
func (w *watch) measure(b band, floor, share float64, size []float64) {
	least, most, norms := w.Least, w.Most[:len(w.Least)], w.norms[:len(w.Least)]
	for j := range least {
		slack := 1 - max(most[j], -least[j])
		if b.up != nil {
			slack = min(b.up[j]-most[j], b.down[j]+least[j])
		}
		// A column of zeros cannot move at all.
		w.clearance[j] = (slack - floor - share*size[j]) / (norms[j] + 0x1p-1000)
	}
}

// outside calls visit for each column that is not in a set, and has at most some clearance. visit
// returns the clearance to go on with.
func (w *watch) outside(set subset, most float64, visit func(j int) float64) {
	for j, clearance := range w.clearance {
		if clearance > most {
			continue
		}
		for len(set) > 0 && set[0] < j {
			set = set[1:]
		}
		if len(set) == 0 || set[0] != j {
			most = visit(j)
		}
	}
}

// within counts the columns outside a set whose walls u may have reached, if it has kept within
// a radius of the points that were measured.
func (w *watch) within(set subset, radius float64) (count int) {
	w.outside(set, radius, func(int) float64 {
		count++
		return radius
	})
	return count
}

// nearest returns the columns outside a set that have the least clearance, up to a count, sorted.
func (w *watch) nearest(set subset, count int) []int {
	found, most := make([]int, 0, 2*count), math.MaxFloat64
	w.outside(set, most, func(j int) float64 {
		if w.clearance[j] < most {
			found = append(found, j)
		}
		if len(found) == 2*count {
			found, most = w.least(found, count)
		}
		return most
	})
	if len(found) > count {
		found, _ = w.least(found, count)
	}
	w.cutoff = 0
	for _, j := range found {
		w.cutoff = max(w.cutoff, w.clearance[j])
	}
	slices.Sort(found)
	return found
}

// least keeps the count columns of a longer list that have the least clearance, and returns the
// least of the others. It is Hoare's selection.
func (w *watch) least(list []int, count int) ([]int, float64) {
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
	return list[:count], w.clearance[list[count]]
}

// watchTube counts the rows outside a set that may have reached the tube along the corners of a
// trial t, given the envelope of r/param. That leaves out the target, where a row may be on its wall.
func (s *segment) watchTube(w *watch, t *segment, set subset, corners []Corner, radius float64) int {
	least := t.param
	if t.Done() {
		if least = s.param; len(corners) > 1 {
			least = corners[len(corners)-2].Param
		}
	}
	// Rows count as active up to a share of their noise.
	noise, floor := w.clearance, negligible
	if kernel.Mix(noise, 1/least, s.offset, t.reach/least, s.rowScale); s.widths != nil {
		kernel.Axpy(noise, 1, s.widths)
		floor = 0
	}
	if w.measure(s.tube, floor, negligible, noise); t.Done() {
		for i, r := range w.Last {
			if slack := s.tube.slack(i, r, t.param); !(slack >= -tie*(s.offset[i]+t.param*s.width(i)+s.rowScale[i]*min(t.reach, t.dataReach))) {
				w.clearance[i] = min(w.clearance[i], slack/s.param/w.norms[i])
			}
		}
	}
	return w.within(set, radius)
}
