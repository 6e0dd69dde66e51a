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
	// left is the first column of the bars, after the highest count that there can be.
	left := len(strconv.Itoa(len(h.Values))) + 2
	columns, rows := width-left-1, height-1
	if columns < 3 || rows < 1 {
		return theme.Fit("", width, height)
	}
	g := newGrid(width, height)
	// Bins of a few values each would be ragged, so n values get about 2√n. An odd number has one for 0.
	thick := max(1, columns/int(2*math.Sqrt(float64(len(h.Values)))+1))
	bins := (columns/thick - 1) | 1
	size := max(h.Limit, peak(h.Values))
	counts, inks := h.count(bins, size, newBarInks(g, t))

	most := max(1, slices.Max(counts))
	blocks := []rune("▁▂▃▄▅▆▇█")
	span := bins * thick
	for x := range span {
		bin := x / thick
		eighths := (8*rows*counts[bin] + most - 1) / most
		for y := rows - 1; eighths > 0; y-- {
			g.set(left+x, y, blocks[min(eighths, 8)-1], inks[bin])
			eighths -= 8
		}
	}

	muted := g.ink(t.Muted)
	top := strconv.Itoa(most)
	g.write(left-1-len(top), 0, top, muted)
	g.write(left+span/2, rows, "0", muted)
	if end := text.Number(size, 2); size > 0 && span >= 2*len(end)+5 {
		g.write(left-1, rows, "-"+end, muted)
		g.write(left+span-len(end), rows, end, muted)
	}
	return g.String()
}

// count returns the count and the ink of each bin from −size to size.
func (h Histogram) count(bins int, size float64, ink barInks) (counts, inks []int) {
	counts = make([]int, bins)
	inks = slices.Repeat([]int{ink.within}, bins)
	stride := 1 + len(h.Values)/mostCounted
	for i := 0; i < len(h.Values); i += stride {
		v := h.Values[i]
		if !Finite(v) {
			continue
		}
		bin := bins / 2
		if size > 0 {
			bin = min(bins-1, int((v/size+1)/2*float64(bins)))
		}
		counts[bin] += stride
		switch {
		case h.Limit > 0 && math.Abs(v) > h.Limit*(1+touching):
			inks[bin] = ink.past
		case h.Limit > 0 && math.Abs(v) >= h.Limit*(1-touching):
			inks[bin] = max(inks[bin], ink.onWall)
		}
	}
	return counts, inks
}
