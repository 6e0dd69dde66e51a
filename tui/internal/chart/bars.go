package chart

import (
	"fmt"
	"image/color"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// Visible is the share of the largest value from which one counts as not zero, and is
// sure to be drawn.
const Visible = 1e-4

// thickestBar is the most columns that a bar takes.
const thickestBar = 9

// Bars is signed bars beside a scale. Values that share a column are solid up to their typical
// size, Σv²/Σ|v|, and shaded from there to their extremes.
type Bars struct {
	Values []float64
	// Exact is set if the values are free of rounding errors, so that only 0 counts as zero.
	Exact bool
	// Limit puts walls at ±Limit, which only a value at the limit reaches. With
	// zero the bars are scaled to fit.
	Limit float64
	// Passable leaves room beyond the walls, and does not colour a bar that passes one as a fault.
	Passable bool
	// Truth, if not nil, puts a ring where each bar should end, unless that is zero.
	Truth []float64
	// Strips each take a row under the bars.
	Strips []Strip
	// Name, if not nil, labels bar i where there is room.
	Name func(i int) string
	// Color, if not nil, gives bar i its colour, or nil for the usual one.
	Color func(i int) color.Color
}

// Strip is a sign under some of the bars.
type Strip struct {
	Indices []int
	Sign    rune
	Color   color.Color
}

// Render draws exactly width × height cells.
func (b Bars) Render(t theme.Theme, width, height int) string {
	if width < 1 || height < 1 {
		return theme.Fit("", width, height)
	}
	above, below := b.extent()
	top, bottom := text.Number(above, 2), text.Number(-below, 2)
	gutter := max(leastLabelWidth, len(top), len(bottom)) + 1
	if width < 3*gutter || height < 3 {
		return b.plot(t, width, height)
	}
	rows := height
	var names string
	if b.Name != nil && height >= 4 && len(b.Values) > 0 {
		for _, line := range b.names(t, width-gutter, min(2, 1+height/9)) {
			names += "\n" + strings.Repeat(" ", gutter) + line
			rows--
		}
	}
	s := b.scale(rows - len(b.strips(rows)))
	labels := make([]string, rows)
	labels[s.rowAbove(above)] = top
	labels[s.rowBelow(below)] = bottom
	labels[(s.zero-1)/2] = "0"
	for y, label := range labels {
		labels[y] = strings.Repeat(" ", gutter)
		if label != "" && above+below > 0 {
			labels[y] = theme.Paint(t.Muted, fmt.Sprintf("%*s ", gutter-1, label))
		}
	}
	return theme.Beside(theme.Stack(labels...), b.plot(t, width-gutter, rows)) + names
}

// strips returns those that have something to show, and room.
func (b Bars) strips(height int) (shown []Strip) {
	for _, strip := range b.Strips {
		if len(strip.Indices) > 0 && height-len(shown) > 3 {
			shown = append(shown, strip)
		}
	}
	return shown
}

func (b Bars) colour(i int) color.Color {
	if b.Color == nil {
		return nil
	}
	return b.Color(i)
}

// plot draws the bars and the strips under them.
func (b Bars) plot(t theme.Theme, width, height int) string {
	g := newGrid(width, height)
	for _, strip := range b.strips(height) {
		height--
		ink := g.ink(strip.Color)
		for _, i := range strip.Indices {
			left, right := b.columns(i, width)
			g.set((left+right)/2, height, strip.Sign, ink)
		}
	}
	b.draw(g, t, height)
	return g.String()
}

// columns returns the columns of bar i, from left up to right.
func (b Bars) columns(i, width int) (left, right int) {
	n := len(b.Values)
	if n >= width {
		return i * width / n, i*width/n + 1
	}
	thick := min(max(1, width/n-1), thickestBar)
	left = ((2*i+1)*width/n - thick + 1) / 2
	return left, left + thick
}

// barInks are the inks of a bar that is within the walls, on one, and past one, in rising order.
type barInks struct{ within, onWall, past int }

func newBarInks(g *grid, t theme.Theme) barInks {
	return barInks{within: g.ink(t.Accent), onWall: g.ink(t.Warn), past: g.ink(t.Bad)}
}

// draw draws the bars in the top rows of g.
func (b Bars) draw(g *grid, t theme.Theme, height int) {
	s := b.scale(height)
	s.drawGuides(g, g.ink(t.Border))
	inks := newBarInks(g, t)
	inkOf := func(bar side) int {
		share := bar.peak / s.limit
		switch {
		case s.walled && share > 1+touching && !b.Passable:
			return inks.past
		case b.colour(bar.largest) != nil:
			return g.ink(b.colour(bar.largest))
		case s.walled && share >= 1-touching:
			return inks.onWall
		}
		return inks.within
	}
	b.eachColumn(b.Values, g.width, func(left, right int, above, below side) {
		s.drawBar(g, left, right, above, below, inkOf)
	})
	b.eachColumn(b.Truth, g.width, func(left, right int, above, below side) {
		if above.count > 0 {
			drawRing(g, left, right, s.rowAbove(above.peak), inks.onWall)
		}
		if below.count > 0 {
			drawRing(g, left, right, s.rowBelow(below.peak), inks.onWall)
		}
	})
}

// drawGuides draws the zero line, and the walls through the middles of their rows.
func (s scale) drawGuides(g *grid, ink int) {
	if s.zero%2 == 1 {
		g.write(0, s.zero/2, strings.Repeat("─", g.width), ink)
	} else if s.height > 2 {
		g.write(0, s.zero/2-1, strings.Repeat("_", g.width), ink)
	}
	if s.walled && s.height > 1 {
		g.write(0, s.margin, strings.Repeat("╌", g.width), ink)
		g.write(0, s.height-1-s.margin, strings.Repeat("╌", g.width), ink)
	}
}

// drawBar draws the positive and the negative values that share the columns from left up to right.
func (s scale) drawBar(g *grid, left, right int, above, below side, inkOf func(side) int) {
	up, down := s.length(above.peak), s.length(below.peak)
	filled := func(half int) bool { return half >= s.zero-up && half < s.zero+down }
	for y := range s.height {
		upper, lower := filled(2*y), filled(2*y+1)
		if !upper && !lower {
			continue
		}
		own := above
		if 2*y >= s.zero || up == 0 {
			own = below
		}
		halvesFromZero := max(s.zero-2*y-2, 2*y-s.zero)
		shape := '█'
		switch {
		case own.count > 2 && halvesFromZero > s.length(own.squares/own.sum):
			shape = '░'
		case !lower:
			shape = '▀'
		case !upper:
			shape = '▄'
		}
		ink := inkOf(own)
		for x := left; x < right; x++ {
			g.set(x, y, shape, ink)
		}
	}
}

// drawRing marks where a bar should end. A ring that hides the end of a thin bar is filled.
func drawRing(g *grid, left, right, y, ink int) {
	shape := '○'
	thin := right-left == 1
	if thin && g.inside(left, y) && strings.ContainsRune("█▀▄░", g.cells[y*g.width+left].shape) {
		shape = '●'
	}
	g.set((left+right)/2, y, shape, ink)
}

// side sums up the sizes of a column's values of one sign.
type side struct {
	// largest is the index of the peak.
	count, largest     int
	sum, squares, peak float64
}

func (s *side) add(i int, size float64) {
	if size > s.peak {
		s.largest = i
	}
	if size > 0 {
		s.count++
		s.sum += size
		s.squares += size * size
		s.peak = max(s.peak, size)
	}
}

// eachColumn visits the columns of each bar, with the positive and the negative values that share them.
func (b Bars) eachColumn(values []float64, width int, visit func(left, right int, above, below side)) {
	n := len(values)
	for from := 0; from < n; {
		left, right := b.columns(from, width)
		to := from + 1
		if n >= width {
			to = (right*n + width - 1) / width
		}
		var above, below side
		for k, v := range values[from:to] {
			above.add(from+k, v)
			below.add(from+k, -v)
		}
		visit(left, right, above, below)
		from = to
	}
}
