package chart

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// Ranks plots sorted values against their ranks, above and below a level line. Only
// a value that equals the level is drawn on that line.
type Ranks struct {
	// Sorted has finite values, in rising order.
	Sorted []float64
	Level  float64
	// Label names the level.
	Label string
	// Sign says how a value is drawn.
	Sign func(value float64) (rune, color.Color)
}

// Render draws exactly width × height cells.
func (r Ranks) Render(t theme.Theme, width, height int) string {
	if width < 1 || height < 3 || len(r.Sorted) == 0 {
		return theme.Fit("", width, height)
	}
	least, most := min(r.Sorted[0], r.Level), max(r.Sorted[len(r.Sorted)-1], r.Level)
	level := (height - 1) / 2
	if most > least {
		level = min(max(1, int(math.Round((most-r.Level)/(most-least)*float64(height-1)))), height-2)
	}
	// Both sides have one scale, so that their distances can be compared.
	perRow := max((most-r.Level)/float64(level), (r.Level-least)/float64(height-1-level))
	row := func(value float64) int {
		if value == r.Level {
			return level
		}
		rowsAway := max(1, math.Round(math.Abs(value-r.Level)/perRow))
		return level - int(math.Copysign(rowsAway, value-r.Level))
	}

	g := newGrid(width, height)
	gutter := 0
	ticks := []float64{least, most, r.Level}
	for _, value := range ticks {
		gutter = max(gutter, len(text.Number(value, 2))+1)
	}
	if width < 3*gutter {
		gutter = 0
		ticks = nil
	}
	muted := g.ink(t.Muted)
	for _, value := range ticks {
		g.write(0, row(value), fmt.Sprintf("%*s", gutter-1, text.Number(value, 2)), muted)
	}
	g.write(gutter, level, strings.Repeat("─", width-gutter), g.ink(t.Border))
	inks := map[rune]int{}
	for k, value := range r.Sorted {
		sign, colour := r.Sign(value)
		if _, known := inks[sign]; !known {
			inks[sign] = g.ink(colour)
		}
		column := gutter + (2*k+1)*(width-gutter)/(2*len(r.Sorted))
		g.set(column, row(value), sign, inks[sign])
	}
	n := len([]rune(r.Label)) + 2
	for _, at := range []int{width - n, gutter} {
		if at >= gutter && at+n <= width && g.holds(at, level, n, '─') {
			g.write(at, level, " "+r.Label+" ", muted)
			break
		}
	}
	return g.String()
}
