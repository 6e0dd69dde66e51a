package chart

import (
	"math"
	"slices"
	"strconv"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// mostCounted bounds the work of a histogram. Of more values it takes an even sample.
const mostCounted = 1 << 16

// Histogram counts values by size, on an axis that has 0 in its middle.
type Histogram struct {
	Values []float64
	// Limit, if not zero, marks the counts that hold a value at ±Limit, or beyond it.
	Limit float64
}

// Render draws exactly width × height cells.
func (h Histogram) Render(t theme.Theme, width, height int) string {
	size, left := max(h.Limit, peak(h.Values)), len(strconv.Itoa(len(h.Values)))+2
	columns, rows := width-left-1, height-1
	if columns < 3 || rows < 1 {
		return theme.Fit("", width, height)
	}
	g := newGrid(width, height)
	muted := g.ink(t.Muted)
	inner := g.ink(t.Accent)
	onWall := g.ink(t.Warn)
	over := g.ink(t.Bad)
	// Bins of a few values each would be ragged. An odd number has one for 0.
	thick := max(1, columns/int(2*math.Sqrt(float64(len(h.Values)))+1))
	bins, stride := (columns/thick-1)|1, 1+len(h.Values)/mostCounted
	counts, inks := make([]int, bins), slices.Repeat([]int{inner}, bins)
	for i := 0; i < len(h.Values); i += stride {
		v, bin := h.Values[i], bins/2
		if !Finite(v) {
			continue
		}
		if size > 0 {
			bin = min(bins-1, int((v/size+1)/2*float64(bins)))
		}
		counts[bin] += stride
		switch {
		case h.Limit > 0 && math.Abs(v) > h.Limit*(1+touching):
			inks[bin] = over
		case h.Limit > 0 && math.Abs(v) >= h.Limit*(1-touching):
			inks[bin] = max(inks[bin], onWall)
		}
	}
	most, eighths := max(1, slices.Max(counts)), []rune("▁▂▃▄▅▆▇█")
	for x := range bins * thick {
		for y, rest := rows-1, (8*rows*counts[x/thick]+most-1)/most; rest > 0; y, rest = y-1, rest-8 {
			g.set(left+x, y, eighths[min(rest, 8)-1], inks[x/thick])
		}
	}
	top, end := strconv.Itoa(most), text.Number(size, 2)
	g.write(left-1-len(top), 0, top, muted)
	g.write(left+bins*thick/2, rows, "0", muted)
	if size > 0 && bins*thick >= 2*len(end)+5 {
		g.write(left-1, rows, "-"+end, muted)
		g.write(left+bins*thick-len(end), rows, end, muted)
	}
	return g.String()
}
