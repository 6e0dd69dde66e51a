package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
)

// width returns how fast the bounds of row i close in as the parameter falls. It is zero for an equality.
func (s *segment) width(i int) float64 {
	if s.widths == nil {
		return 1
	}
	return s.widths[i]
}

// begin starts a path to a target from the current x, at the least parameter whose tube holds
// the residual. The rows without a width must be met already.
func (s *segment) begin(tube band, widths []float64, target float64) {
	s.tube = tube
	s.widths = widths
	s.target = target
	s.stop = constraint{}
	s.pivots = 0
	s.proof = nil
	clear(s.perturbation)

	s.topParam = 0
	s.largestRow = 0
	for i, r := range s.r {
		if width := s.width(i); width > 0 {
			side := s.tube.side(i, int(math.Copysign(1, r)))
			s.topParam = max(s.topParam, math.Abs(r)/side)
			s.largestRow = max(s.largestRow, s.rowScale[i]/width)
		}
	}
	s.param = max(s.topParam, target)
}

// primalViolation returns how far r leaves the tube at a parameter, each row relative to its own data.
func (s *segment) primalViolation(r []float64, param float64) (worst float64) {
	over := kernel.MaxAbs(r) - param
	if math.IsNaN(over) {
		return over
	}
	if s.isPlain() && over <= tieTol*param {
		// This much is small in any row, so they need not be gone through.
		return max(0, over) / max(param, math.SmallestNonzeroFloat64)
	}
	for i, v := range r {
		if slack := s.tube.slack(i, v, param); slack < 0 {
			worst = max(worst, -slack/s.dataSize(i))
		}
	}
	return worst
}

// largestNoiseSize bounds [segment.noiseSize] over all rows of a plain tube.
func (s *segment) largestNoiseSize() float64 { return s.topParam + s.param + s.largestRow*s.xSize }

// activeRows lists the rows whose residual is on a bound, among them some that are known to be.
func (s *segment) activeRows(known []int) []int {
	// In the plain tube, one threshold on |r| rules most rows out.
	threshold := -1.0
	if s.isPlain() {
		threshold = smallest(s.r, known, s.param-zeroTol*s.largestNoiseSize())
	}
	return slices.DeleteFunc(kernel.AtLeast(s.r, threshold), func(i int) bool {
		return !s.binding[i] && !(s.tube.slack(i, s.r[i], s.param) <= zeroTol*s.noiseSize(i))
	})
}

// nextCandidateRow returns the first row from i on that may be at a bound, now or after a move of
// the given length, or else the number of rows. Most rows are far from both.
func (s *segment) nextCandidateRow(i int, length float64) int {
	// Slices of one length spare the loop its bounds checks.
	r, dr := s.r, s.dr[:len(s.r)]
	after := s.param - length
	if s.isPlain() {
		tight := s.param - tieTol*s.largestNoiseSize()
		return i + kernel.FirstBeyond(r[i:], dr[i:], s.binding[i:], length, tight, after)
	}
	for ; i < len(r); i++ {
		if s.binding[i] {
			continue
		}
		insideNow := s.tube.slack(i, r[i], s.param) > tieTol*s.noiseSize(i)
		if !insideNow || !(s.tube.slack(i, r[i]+length*dr[i], after) > 0) {
			break
		}
	}
	return i
}
