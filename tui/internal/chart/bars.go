package chart

import (
	"math"
	"strings"

	"gapscope/tui/internal/theme"
)

// touching is how near a wall, relative to the limit, a bar counts as on it.
const touching = 1e-6

// Bars draws signed bars inside walls at ±limit, or scaled to fit if limit is
// zero, in exactly width × height cells. Only a value at the limit reaches its
// wall. Values that share a column show their extremes.
func Bars(t theme.Theme, values []float64, limit float64, width, height int) string {
	if width < 1 || height < 1 {
		return theme.Fit("", width, height)
	}
	g := newGrid(width, height)
	border, inner, onWall, over := g.ink(t.Border), g.ink(t.Accent), g.ink(t.Warn), g.ink(t.Bad)
	walled := limit > 0 && finite(limit)
	if height%2 == 1 {
		g.write(0, height/2, strings.Repeat("─", width), border)
	} else if height > 2 || !walled {
		g.write(0, height/2-1, strings.Repeat("_", width), border)
	}
	// Lengths are in half cells from the middle. A wall runs through the middle of its row.
	reach := height
	if walled && height > 1 {
		reach--
		g.write(0, 0, strings.Repeat("╌", width), border)
		g.write(0, height-1, strings.Repeat("╌", width), border)
	}
	if !walled {
		limit = 0
		for _, v := range values {
			if finite(v) {
				limit = max(limit, math.Abs(v))
			}
		}
	}
	measure := func(v float64) (length, ink int) {
		switch share := v / limit; {
		case !(share > 1e-9):
			return 0, inner
		case !walled:
			return int(min(share, 1)*float64(reach) + 0.5), inner
		case share > 1+touching:
			return height, over
		case share >= 1-touching:
			return reach, onWall
		default:
			return min(reach-1, int(share*float64(reach)+0.5)), inner
		}
	}

	n := len(values)
	for bar := range min(n, width) {
		from, to, left, right := bar*n/width, (bar+1)*n/width, bar, bar+1
		if n < width {
			thick := min(max(1, width/n-1), 9)
			from, to, left = bar, bar+1, ((2*bar+1)*width/n-thick+1)/2
			right = left + thick
		}
		var low, high float64
		for _, v := range values[from:to] {
			if !math.IsNaN(v) {
				low, high = min(low, v), max(high, v)
			}
		}
		up, upInk := measure(high)
		down, downInk := measure(-low)
		filled := func(half int) bool { return half >= height-up && half < height+down }
		for y := range height {
			upper, lower, shape, ink := filled(2*y), filled(2*y+1), '█', upInk
			switch {
			case !upper && !lower:
				continue
			case !lower:
				shape = '▀'
			case !upper:
				shape = '▄'
			}
			if 2*y >= height || up == 0 {
				ink = downInk
			}
			for x := left; x < right; x++ {
				g.set(x, y, shape, ink)
			}
		}
	}
	return g.String()
}
