package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
)

// width returns how fast the walls of row i close in. It is zero for an equality.
func (s *segment) width(i int) float64 {
	if s.widths == nil {
		return 1
	}
	return s.widths[i]
}

// begin takes up a tube and a target at the current x, with the least parameter that holds
// the residual. The rows without a width must hold it already.
func (s *segment) begin(tube band, widths []float64, target float64) {
	s.tube = tube
	s.widths = widths
	s.target = target
	s.stop = wall{}
	s.pivots = 0
	s.top, s.largestRow = 0, 0
	for i, r := range s.r {
		if width := s.width(i); width > 0 {
			s.top = max(s.top, math.Abs(r)/s.tube.side(i, int(math.Copysign(1, r))))
			s.largestRow = max(s.largestRow, s.rowScale[i]/width)
		}
	}
	s.param, s.proof = max(s.top, target), nil
	clear(s.margin)
}

// size is that of the terms in row i, for an x of some reach.
func (s *segment) size(i int, reach float64) float64 {
	return s.offset[i] + s.param*s.width(i) + s.rowScale[i]*reach
}

// unit is the size of the data in row i, to which its constraint is met.
func (s *segment) unit(i int) float64 { return s.size(i, min(s.reach, s.dataReach)) }

// noisyReach is the size of x as far as rounding goes. In precise mode that is the
// rounding of the data alone.
func (s *segment) noisyReach() float64 {
	if s.precise {
		return min(s.reach, s.dataReach)
	}
	return s.reach
}

// noise is the size of the terms whose rounding is in r[i].
func (s *segment) noise(i int) float64 { return s.size(i, s.noisyReach()) }

// excess returns how far r leaves the tube at a parameter, each row in its own unit.
func (s *segment) excess(r []float64, param float64) (worst float64) {
	if over := kernel.MaxAbs(r) - param; math.IsNaN(over) {
		return over
	} else if s.plain() && over <= tie*param {
		return max(0, over) / max(param, math.SmallestNonzeroFloat64)
	}
	for i, v := range r {
		if slack := s.tube.slack(i, v, param); slack < 0 {
			worst = max(worst, -slack/s.unit(i))
		}
	}
	return worst
}

// activeRows lists the rows whose residual is on a wall, among them some that are known to be.
func (s *segment) activeRows(known []int) []int {
	// In the plain tube, one bound on the noise rules most rows out.
	far := -1.0
	if s.plain() {
		far = smallest(s.r, known, s.param-negligible*(s.top+s.param+s.largestRow*s.reach))
	}
	return slices.DeleteFunc(kernel.AtLeast(s.r, far), func(i int) bool {
		return !s.held[i] && !(s.tube.slack(i, s.r[i], s.param) <= negligible*s.noise(i))
	})
}

// smallest returns the least |v| at some indices, or a bound if that is less.
func smallest(v []float64, index []int, bound float64) float64 {
	for _, i := range index {
		if size := math.Abs(v[i]); size < bound {
			bound = size
		}
	}
	return bound
}

// nextNear returns the first row from i on that may be at a wall, now or after a move of
// the given length, or else the number of rows. Most rows are far from both.
func (s *segment) nextNear(i int, length float64) int {
	r, dr, after := s.r, s.dr[:len(s.r)], s.param-length
	if s.plain() {
		near := s.param - tie*(s.top+s.param+s.largestRow*s.reach)
		return i + kernel.FirstBeyond(r[i:], dr[i:], s.held[i:], length, near, after)
	}
	for i < len(r) && (s.held[i] || s.tube.slack(i, r[i], s.param) > tie*s.noise(i) && s.tube.slack(i, r[i]+length*dr[i], after) > 0) {
		i++
	}
	return i
}
