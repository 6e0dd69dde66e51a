package chart

import "math"

// touching is how near a wall, relative to the limit, a bar counts as on it.
const (
	// touching is how near a wall, relative to the limit, a bar counts as on it.
	touching = 1e-6
	// negligible is the share of the limit up to which a value between walls is taken for a rounding error, and gets no bar.
	negligible = 1e-9
)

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

// scale puts zero midway between walls. Without walls, zero goes through the row that leaves the bars longest.
func (b Bars) scale(height int) scale {
	s := scale{height: height, walled: b.walled()}
	if s.walled {
		if b.Passable {
			s.margin = height / 5
		}
		s.limit = b.Limit
		s.reach = max(1, height-1-2*s.margin)
		s.zero = height
		return s
	}
	above, below := b.extent()
	s.limit = max(above, below, math.SmallestNonzeroFloat64)
	s.least = b.least()
	// An odd number of half cells is the middle of a row.
	s.zero = (height - 1) | 1
	if above+below == 0 {
		return s
	}
	for zero := 1; zero < 2*height; zero += 2 {
		reachAbove := float64(zero) / (above / s.limit)
		reachBelow := float64(2*height-zero) / (below / s.limit)
		if reach := int(min(reachAbove, reachBelow)); reach > s.reach {
			s.zero, s.reach = zero, reach
		}
	}
	return s
}

func (s scale) length(size float64) int {
	share := size / s.limit
	switch {
	case !(size > 0), s.walled && share <= negligible:
		return 0
	case !s.walled:
		length := int(min(share, 1)*float64(s.reach) + 0.5)
		if size < s.least {
			return length
		}
		// An entry that counts as not zero gets a bar, however short.
		return max(1, length)
	case share > 1+touching:
		// It shows beyond the wall's row, and to scale as far as there is room.
		return int(min(max(share*float64(s.reach)+0.5, float64(s.reach+2)), float64(s.height)))
	case share >= 1-touching:
		return s.reach
	default:
		// It stops short of the wall, however near.
		return min(s.reach-1, int(share*float64(s.reach)+0.5))
	}
}

// rowAbove and rowBelow give the row in which a bar of that size ends.
func (s scale) rowAbove(size float64) int { return max(0, s.zero-max(1, s.length(size))) / 2 }
func (s scale) rowBelow(size float64) int {
	return min(s.height-1, (s.zero+max(1, s.length(size))-1)/2)
}
