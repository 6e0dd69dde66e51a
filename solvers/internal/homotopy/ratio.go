package homotopy

import "math"

// tightWall is a wall that x is on. rate is how fast the direction runs into it, and
// scale the unit of its slack.
type tightWall struct {
	wall
	rate, scale float64
}

// ratioTest returns the first wall ahead and the fall of the parameter that
// reaches it, which is zero in a tie. If the target comes first, or within
// rounding of it, there is no wall.
func (s *segment) ratioTest() (first wall, length float64) {
	left, speed := s.param-s.target, s.speed*s.arithmetic()
	length, s.tight = left, s.tight[:0]
	consider := func(w wall, slack, rate, slackNoise, rateNoise, scale float64) {
		if rate <= negligible*rateNoise {
			rate = min(rate, 0)
		}
		tolerance := tie * slackNoise
		tight := tolerance
		if s.precise {
			// The slack is exact; only the parameter is rounded.
			tight = tie * s.param * math.Abs(rate)
		}
		switch {
		case slack <= tight:
			s.tight = append(s.tight, tightWall{w, rate, scale})
		case slack < length*rate && slack+tolerance < left*rate:
			first, length = w, slack/rate
		}
	}
	reach := s.noisyReach()
	for p, j := range s.columns {
		if now, then := s.x[p], s.x[p]+length*s.dx[p]; !s.precise && s.isClear(p, j, now, reach) && s.isClear(p, j, then, 0) {
			continue
		}
		unit := 1 / s.columnScale[j]
		for _, sign := range signs {
			if end := s.way(p, sign); !math.IsInf(end, 0) {
				consider(wall{true, j, sign}, float64(sign)*(s.x[p]-end), -float64(sign)*s.dx[p], reach*unit, speed*unit, unit)
			}
		}
	}
	for i := s.nextNear(0, length); i < len(s.r); i = s.nextNear(i+1, length) {
		noise, rateNoise := s.noise(i), s.width(i)+s.rowScale[i]*speed
		for _, sign := range signs {
			if side := s.tube.side(i, sign); !math.IsInf(side, 1) {
				consider(wall{false, i, sign}, side*s.param-float64(sign)*s.r[i], side+float64(sign)*s.dr[i], noise, rateNoise, s.rowScale[i])
			}
		}
	}
	if tied, ok := s.breakTie(); ok {
		return tied, 0
	}
	return first, length
}

// breakTie picks among the tight walls that the direction runs into, as a
// slightly perturbed b would (compare Wolfe, "A technique for resolving
// degeneracy in linear programming", 1963). Each has a random infinitesimal
// margin, and the ratio test runs on those. The perturbed parameter falls with
// every pivot, so no basis returns, whatever ties the dual step meets; x and the true parameter stay where they are.
func (s *segment) breakTie() (first wall, ok bool) {
	length := math.Inf(1)
	for _, t := range s.tight {
		if t.rate <= 0 {
			continue
		}
		margin, known := s.margin[t.wall]
		if !known {
			margin = t.scale * (1 + s.random.Float64())
			s.margin[t.wall] = margin
		}
		if ratio := margin / t.rate; ratio < length {
			first, length, ok = t.wall, ratio, true
		}
	}
	if ok {
		for _, t := range s.tight {
			if margin, known := s.margin[t.wall]; known {
				s.margin[t.wall] = max(0, margin-length*t.rate)
			}
		}
		delete(s.margin, first)
	}
	return first, ok
}
