package chart

import (
	"cmp"
	"math"
	"strings"

	"github.com/guptarohit/asciigraph"

	"gapscope/tui/internal/theme"
)

// asciigraph knows only 256 fixed colours, so each series draws with private-use
// runes of its own, which then turn into a stroke and the series' colour.
const (
	firstPrivate = 0xF0000
	mostSeries   = 4096
	strokes      = 8
)

// These are the strokes in the order of privateStrokes.
var (
	solidStrokes  = [strokes]rune([]rune("─│╭╮╰╯╴╶"))
	dottedStrokes = [strokes]rune([]rune("·:······"))
)

// tagPeriod is the distance between the tags along a line that has no colour to be known by.
const tagPeriod = 3

func privateStrokes(series int) asciigraph.CharSet {
	s := func(k int) string { return string(rune(firstPrivate + series*strokes + k)) }
	return asciigraph.CharSet{
		Horizontal: s(0), VerticalLine: s(1), ArcDownRight: s(2), ArcDownLeft: s(3),
		ArcUpRight: s(4), ArcUpLeft: s(5), EndCap: s(6), StartCap: s(7),
	}
}

// drawLines draws what slopes in braille and what jumps with asciigraph.
func (c Chart) drawLines(g *grid, p plot, t theme.Theme) {
	var stairs, slopes []Series
	for i, s := range c.Series {
		s.Color = cmp.Or(s.Color, t.Accent)
		// Without colour, the earlier lines are dashed, unless they have a tag and more than ASCII to be drawn with.
		if t.Plain && i < len(c.Series)-1 {
			s.Dashed = s.Dashed || s.Tag == 0 || t.ASCII
		}
		if s.Step || t.ASCII || c.Stairs != t.OtherLines {
			stairs = append(stairs, s)
		} else {
			slopes = append(slopes, s)
		}
	}
	c.drawStairs(g, p, t, stairs[max(0, len(stairs)-mostSeries):])
	type mark struct{ row, ink int }
	var marks []mark
	for _, s := range slopes {
		ink := g.ink(s.Color)
		g.opaque = s.Opaque
		row := s.drawDots(g, p, ink, s.Dashed, c.Cursor)
		if c.HasCursor && row >= 0 && !s.Dashed {
			marks = append(marks, mark{row, ink})
		}
	}
	for _, m := range marks {
		g.set(p.column(c.Cursor), m.row, '●', m.ink)
	}
}

// plotRows has asciigraph draw lines, given by their rows from 0 to top, each in its private strokes.
func plotRows(lines [][]float64, top int) string {
	sets := make([]asciigraph.CharSet, len(lines))
	for i := range lines {
		sets[i] = privateStrokes(i)
	}
	return asciigraph.PlotMany(lines,
		asciigraph.Height(top),
		asciigraph.LowerBound(0),
		asciigraph.UpperBound(float64(top)),
		asciigraph.SeriesChars(sets...),
		asciigraph.Offset(2),
		asciigraph.YAxisValueFormatter(func(float64) string { return "" }),
	)
}

func (c Chart) drawStairs(g *grid, p plot, t theme.Theme, series []Series) {
	if len(series) == 0 {
		return
	}
	rows := make([][]float64, len(series))
	inks := make([]int, len(series))
	for i, s := range series {
		rows[i] = s.thin(p)
		inks[i] = g.ink(s.Color)
	}
	arms := armsOf(rows, series, p.y.cells)
	shapeAt := func(column, row, i, stroke int) rune {
		tagged := t.Plain && series[i].Tag != 0 && i < len(series)-1
		switch {
		case tagged && column%tagPeriod == 0:
			return series[i].Tag
		case series[i].Dashed:
			return dottedStrokes[stroke]
		case row >= 0 && column >= p.left:
			at := (p.floor()-row)*p.x.cells + column - p.left
			return cmp.Or(junctions[arms[at]], solidStrokes[stroke])
		}
		return solidStrokes[stroke]
	}

	top := max(1, p.floor())
	row := p.floor() - top
	for line := range strings.SplitSeq(plotRows(rows, top), "\n") {
		// The lines start right of asciigraph's own axis.
		column := p.left - strings.IndexAny(line, "┤┼") - 1
		for _, r := range line {
			if code := int(r - firstPrivate); code >= 0 {
				i := code / strokes
				g.set(column, row, shapeAt(column, row, i, code%strokes), inks[i])
			}
			column++
		}
		row++
	}
	if !c.HasCursor {
		return
	}
	at := p.x.cell(c.Cursor)
	for i, heights := range rows {
		// At a jump, the dot belongs to the step that ends there.
		h := heights[at+1]
		if series[i].Step {
			h = heights[at]
		}
		if !math.IsNaN(h) && !series[i].Dashed {
			g.set(p.left+at, p.floor()-int(h), '●', inks[i])
		}
	}
}

// The sides through which lines leave a cell.
const (
	armLeft = 1 << iota
	armRight
	armUp
	armDown
)

// junctions has the shapes of cells in which lines meet.
var junctions = [16]rune{
	armLeft | armRight | armUp:           '┴',
	armLeft | armRight | armDown:         '┬',
	armUp | armDown | armLeft:            '┤',
	armUp | armDown | armRight:           '├',
	armLeft | armRight | armUp | armDown: '┼',
}

// armsOf returns the arms of all lines in each cell, by row from the floor. asciigraph
// lets a later line cut an earlier one; these mend the cut.
func armsOf(lines [][]float64, series []Series, height int) []uint8 {
	width := len(lines[0]) - 1
	arms := make([]uint8, height*width)
	for i, rows := range lines {
		for column := range width {
			if math.IsNaN(rows[column]+rows[column+1]) || series[i].Dashed {
				continue
			}
			from, to := int(rows[column]), int(rows[column+1])
			arms[from*width+column] |= armLeft
			arms[to*width+column] |= armRight
			for row := min(from, to); row < max(from, to); row++ {
				arms[row*width+column] |= armUp
				arms[(row+1)*width+column] |= armDown
			}
		}
	}
	return arms
}

// extremes returns the least and the greatest height of the line in each column. Where it has none, low > high.
func (s Series) extremes(p plot) (low, high []float64) {
	low, high = make([]float64, p.x.cells), make([]float64, p.x.cells)
	for i := range low {
		low[i], high[i] = math.Inf(1), math.Inf(-1)
	}
	touch := func(column int, y float64) { low[column], high[column] = min(low[column], y), max(high[column], y) }
	// joined is set if the line goes on from the point before, which is (x0, y0).
	var x0, y0 float64
	joined := false
	for i := range s.length() {
		x, y := p.x.position(s.x(i)), p.height(s.Y[i], 0)
		drawn := Finite(s.Y[i])
		from, column := int(x0+0.5), int(x+0.5)
		if joined && (drawn || s.Step) {
			for between := min(from, column) + 1; between < max(from, column); between++ {
				if s.Step {
					touch(between, y0)
				} else {
					touch(between, y0+(y-y0)*(float64(between)-x0)/(x-x0))
				}
			}
		}
		if drawn {
			touch(column, y)
		}
		x0, y0 = x, y
		joined = drawn
	}
	return low, high
}

// thin returns the row of the line as it enters the first column and as it
// leaves each one, or NaN. Of the points in a column it keeps the one farthest
// from the column before, so that spikes and swings survive.
func (s Series) thin(p plot) []float64 {
	low, high := s.extremes(p)

	rows := make([]float64, p.x.cells+1)
	rows[0] = math.NaN()
	for i := range low {
		if low[i] > high[i] {
			rows[i+1] = math.NaN()
			continue
		}
		before := rows[i]
		if math.IsNaN(before) {
			// A line starts at the extreme that lies away from where it goes next.
			before = high[i]
			if i+1 < len(low) && Finite(low[i+1]) && low[i+1]+high[i+1] > low[i]+high[i] {
				before = low[i]
			}
			if i == 0 {
				rows[0] = math.Round(before)
			}
		}
		rows[i+1] = math.Round(low[i])
		if high[i]-before > before-low[i] {
			rows[i+1] = math.Round(high[i])
		}
	}
	return rows
}
