package chart

import "math"

// touching is how near a wall, relative to the limit, a bar counts as on it.
const touching = 1e-6

// scale turns the sizes of bars into lengths, in half cells from the zero line.
type scale struct {
	// A bar of the size limit has the length reach. least is the smallest size that counts as not zero.
	limit, least float64
	reach        int
	walled       bool
	// zero is in half cells from the top, and height in cells.
	zero, height int
	// margin is the rows beyond each wall.
	margin int
}

func (b Bars) walled() bool { return b.Limit > 0 && Finite(b.Limit) }

// extent returns how far the scale must reach above and below zero.
func (b Bars) extent() (above, below float64) {
	if b.walled() {
		return b.Limit, b.Limit
	}
	for _, values := range [][]float64{b.Values, b.Truth} {
		for _, v := range values {
			if Finite(v) {
				above, below = max(above, v), max(below, -v)
			}
		}
	}
	return above, below
}

// scale puts zero midway between walls. Without walls it goes through the row that leaves the bars longest.
func (b Bars) scale(height int) scale {
	if b.walled() {
		var margin int
		if b.Passable {
			margin = height / 5
		}
		return scale{limit: b.Limit, reach: max(1, height-1-2*margin), walled: true, zero: height, height: height, margin: margin}
	}
	above, below := b.extent()
	s := scale{limit: max(above, below, math.SmallestNonzeroFloat64), least: b.least(), zero: (height - 1) | 1, height: height}
	if above+below == 0 {
		return s
	}
	for zero := 1; zero < 2*height; zero += 2 {
		if reach := int(min(float64(zero)/(above/s.limit), float64(2*height-zero)/(below/s.limit))); reach > s.reach {
			s.zero, s.reach = zero, reach
		}
	}
	return s
}

func (s scale) length(size float64) int {
	switch share := size / s.limit; {
	case !(size > 0), s.walled && share <= 1e-9:
		return 0
	case !s.walled:
		// An entry that counts as not zero gets a bar, however short.
		if length := int(min(share, 1)*float64(s.reach) + 0.5); length > 0 || size < s.least {
			return length
		}
		return 1
	case share > 1+touching:
		// It shows beyond the wall's row, and to scale as far as there is room.
		return int(min(max(share*float64(s.reach)+0.5, float64(s.reach+2)), float64(s.height)))
	case share >= 1-touching:
		return s.reach
	default:
		return min(s.reach-1, int(share*float64(s.reach)+0.5))
	}
}

// rowAbove and rowBelow give the row in which a bar of that size ends.
func (s scale) rowAbove(size float64) int { return max(0, s.zero-max(1, s.length(size))) / 2 }
func (s scale) rowBelow(size float64) int {
	return min(s.height-1, (s.zero+max(1, s.length(size))-1)/2)
}
