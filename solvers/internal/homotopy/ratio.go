package homotopy

import "math"

// tightConstraint is one without slack at x. rate is how fast the direction runs into it, and
// scale the unit of its slack.
type tightConstraint struct {
	constraint
	rate, scale float64
}

// ratioTest returns the first constraint that blocks the direction, and the fall of the parameter
// that reaches it, which is zero in a tie. If the target comes first, or within rounding of it,
// no constraint is returned.
func (s *segment) ratioTest() (first constraint, length float64) {
	toTarget := s.param - s.target
	length = toTarget
	s.tight = s.tight[:0]

	// The slack of c falls at a rate. Each of the two is a sum of terms of the size of its noise.
	consider := func(c constraint, slack, rate, slackNoise, rateNoise, scale float64) {
		if rate <= zeroTol*rateNoise {
			rate = min(rate, 0)
		}
		tolerance := tieTol * slackNoise
		tight := tolerance
		if s.precise {
			// The slack is exact; only the parameter is rounded.
			tight = tieTol * s.param * math.Abs(rate)
		}
		switch {
		case slack <= tight:
			s.tight = append(s.tight, tightConstraint{c, rate, scale})
		case slack < length*rate && slack+tolerance < toTarget*rate:
			first, length = c, slack/rate
		}
	}

	xSize, dxSize := s.noiseXSize(), s.dxSize*s.roundingFactor()
	for p, j := range s.columns {
		now, then := s.x[p], s.x[p]+length*s.dx[p]
		if !s.precise && s.isInterior(p, j, now, xSize) && s.isInterior(p, j, then, 0) {
			continue
		}
		unit := 1 / s.columnScale[j]
		for _, sign := range signs {
			if end := s.offsetOfEnd(p, sign); !math.IsInf(end, 0) {
				slack := float64(sign) * (s.x[p] - end)
				rate := -float64(sign) * s.dx[p]
				consider(columnBound(j, sign), slack, rate, xSize*unit, dxSize*unit, unit)
			}
		}
	}
	for i := s.nextCandidateRow(0, length); i < len(s.r); i = s.nextCandidateRow(i+1, length) {
		slackNoise := s.noiseSize(i)
		rateNoise := s.width(i) + s.rowScale[i]*dxSize
		for _, sign := range signs {
			if side := s.tube.side(i, sign); !math.IsInf(side, 1) {
				slack := side*s.param - float64(sign)*s.r[i]
				rate := side + float64(sign)*s.dr[i]
				consider(rowBound(i, sign), slack, rate, slackNoise, rateNoise, s.rowScale[i])
			}
		}
	}
	if tied, ok := s.breakTie(); ok {
		return tied, 0
	}
	return first, length
}

// breakTie picks among the tight constraints that the direction runs into, as a slightly perturbed
// b would (compare Wolfe, "A technique for resolving degeneracy in linear programming", 1963).
// Each gets a random infinitesimal slack, its perturbation, and the ratio test runs on those.
// The perturbed parameter falls with every pivot, so no basis returns, whatever ties the dual
// step meets. x and the true parameter stay where they are.
func (s *segment) breakTie() (first constraint, ok bool) {
	length := math.Inf(1)
	for _, t := range s.tight {
		if t.rate <= 0 {
			continue
		}
		slack, known := s.perturbation[t.constraint]
		if !known {
			slack = t.scale * (1 + s.random.Float64())
			s.perturbation[t.constraint] = slack
		}
		if ratio := slack / t.rate; ratio < length {
			first, length = t.constraint, ratio
			ok = true
		}
	}
	if !ok {
		return constraint{}, false
	}
	for _, t := range s.tight {
		if slack, known := s.perturbation[t.constraint]; known {
			s.perturbation[t.constraint] = max(0, slack-length*t.rate)
		}
	}
	delete(s.perturbation, first)
	return first, true
}
