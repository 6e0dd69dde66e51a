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

// Bars is signed bars beside a scale. Values that share a column are solid up to their typical
// size, Σv²/Σ|v|, and shaded from there to their extremes.
type Bars struct {
	Values []float64
	// Exact is set if the values have no rounding dust, so that all but 0 count as not zero.
	Exact bool
	// Limit puts walls at ±Limit, which only a value at the limit reaches. With
	// zero the bars are scaled to fit.
	Limit float64
	// Passable leaves room beyond the walls, and takes a bar that passes one for no fault.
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
	gutter := max(4, len(top), len(bottom)) + 1
	if width < 3*gutter || height < 3 {
		return b.plot(t, width, height)
	}
	rows := height
	var names string
	if b.Name != nil && height >= 4 && len(b.Values) > 0 {
		for _, line := range b.names(t, width-gutter, min(2, 1+height/9)) {
			rows, names = rows-1, names+"\n"+strings.Repeat(" ", gutter)+line
		}
	}
	labels, s := make([]string, rows), b.scale(rows-len(b.strips(rows)))
	labels[s.rowAbove(above)], labels[s.rowBelow(below)] = top, bottom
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

// columns gives the place of bar i.
func (b Bars) columns(i, width int) (left, right int) {
	n := len(b.Values)
	if n >= width {
		return i * width / n, i*width/n + 1
	}
	thick := min(max(1, width/n-1), 9)
	left = ((2*i+1)*width/n - thick + 1) / 2
	return left, left + thick
}

func (b Bars) draw(g *grid, t theme.Theme, height int) {
	border := g.ink(t.Border)
	inner := g.ink(t.Accent)
	onWall := g.ink(t.Warn)
	over := g.ink(t.Bad)
	s := b.scale(height)
	if s.zero%2 == 1 {
		g.write(0, s.zero/2, strings.Repeat("─", g.width), border)
	} else if height > 2 {
		g.write(0, s.zero/2-1, strings.Repeat("_", g.width), border)
	}
	// A wall runs through the middle of its row.
	if s.walled && height > 1 {
		g.write(0, s.margin, strings.Repeat("╌", g.width), border)
		g.write(0, height-1-s.margin, strings.Repeat("╌", g.width), border)
	}
	ink := func(bar side) int {
		switch share := bar.peak / s.limit; {
		case s.walled && share > 1+touching && !b.Passable:
			return over
		case b.colour(bar.largest) != nil:
			return g.ink(b.colour(bar.largest))
		case s.walled && share >= 1-touching:
			return onWall
		}
		return inner
	}

	b.eachColumn(b.Values, g.width, func(left, right int, above, below side) {
		up, down := s.length(above.peak), s.length(below.peak)
		filled := func(half int) bool { return half >= s.zero-up && half < s.zero+down }
		for y := range height {
			upper, lower, shape, own := filled(2*y), filled(2*y+1), '█', above
			if 2*y >= s.zero || up == 0 {
				own = below
			}
			switch inner := max(s.zero-2*y-2, 2*y-s.zero); {
			case !upper && !lower:
				continue
			case own.count > 2 && inner > s.length(own.squares/own.sum):
				shape = '░'
			case !lower:
				shape = '▀'
			case !upper:
				shape = '▄'
			}
			for x, ink := left, ink(own); x < right; x++ {
				g.set(x, y, shape, ink)
			}
		}
	})
	b.eachColumn(b.Truth, g.width, func(left, right int, above, below side) {
		ring := func(y int) {
			// A ring that hides the end of a thin bar is filled.
			shape := '○'
			if right-left == 1 && g.inside(left, y) && strings.ContainsRune("█▀▄░", g.cells[y*g.width+left].shape) {
				shape = '●'
			}
			g.set((left+right)/2, y, shape, onWall)
		}
		if above.count > 0 {
			ring(s.rowAbove(above.peak))
		}
		if below.count > 0 {
			ring(s.rowBelow(below.peak))
		}
	})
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
		s.count = s.count + 1
		s.sum = s.sum + size
		s.squares = s.squares + size*size
		s.peak = max(s.peak, size)
	}
}

// eachColumn visits the place of each bar, with its values.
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
