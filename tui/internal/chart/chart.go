// Package chart draws line and bar charts in terminal cells.
package chart

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"gapscope/tui/internal/theme"
)

// Series is one line. X is monotone, or nil for 0, 1, 2, …. A Y that is not
// finite leaves a gap; on a log axis one that is not positive lies on the floor.
type Series struct {
	X, Y []float64
	// Step holds each Y until the next X. Such a line is always drawn as stairs.
	Step bool
	// Dashed draws the line with gaps, so that it stands out less.
	Dashed bool
	// Opaque hides the dots of earlier lines in the cells that it passes, which would take its colour.
	Opaque bool
	Color  color.Color
	// Tag, if not zero, stands at the end of the line, and names it without colour.
	Tag rune
}

// Post is an upright line with a tag at its top.
type Post struct {
	X     float64
	Color color.Color
	Tag   rune
}

// Chart is lines on shared axes. Later series lie on top. On a terminal without
// colour, all but the last are told apart by dashes or by their tags.
type Chart struct {
	Series               []Series
	LogY, LogX, FallingX bool
	// Stairs draws all lines with box-drawing characters, also those that would be
	// in braille. The theme's OtherLines reverses that.
	Stairs bool
	// WholeX is for an axis that counts.
	WholeX bool
	XLabel string
	// Level is drawn as a dashed line if it has a label. No line touches it from above.
	Level      float64
	LevelLabel string
	// Cursor is the x of an upright line, which is drawn if HasCursor is set.
	Cursor    float64
	HasCursor bool
	// Marks are ticks on the x axis.
	Marks []float64
	Posts []Post
	// Signs stand on top of the lines, without their labels.
	Signs []Mark
}

// Column returns the column in which Render draws x.
func (c Chart) Column(width, height int) func(x float64) int {
	p := c.layOut(max(1, width), max(1, height))
	return p.column
}

// Render draws exactly width × height cells.
func (c Chart) Render(t theme.Theme, width, height int) string {
	if width < 1 || height < 1 {
		return theme.Fit("", width, height)
	}
	p := c.layOut(width, height)
	g := newGrid(width, height)
	muted, border := g.ink(t.Muted), g.ink(t.Border)
	if p.left > 0 {
		p.drawYAxis(g, muted, border)
	}
	if c.LevelLabel != "" {
		g.write(p.left, p.row(c.Level), strings.Repeat("╌", p.x.cells), muted)
	}
	if c.HasCursor {
		p.drawUpright(g, c.Cursor, muted)
	}
	for _, post := range c.Posts {
		p.drawUpright(g, post.X, g.ink(post.Color))
	}
	c.drawLines(g, p, t)
	for _, m := range c.Signs {
		g.set(p.column(m.At.X), p.row(m.At.Y), m.Sign, g.ink(m.Color))
	}
	c.drawTags(g, p)
	c.labelLevel(g, p, muted)
	if p.hasXAxis {
		c.drawXAxis(g, p, muted, border)
		if c.HasCursor {
			g.set(p.column(c.Cursor), p.y.cells, '▲', g.ink(t.Accent))
		}
	}
	return g.String()
}

func (p *plot) drawYAxis(g *grid, muted, border int) {
	for fromFloor, label := range p.labels {
		row := p.floor() - fromFloor
		g.set(p.left-1, row, '│', border)
		if label != "" {
			g.write(p.left-2-len(label), row, label, muted)
			g.set(p.left-1, row, '┤', border)
		}
	}
}

func (p *plot) drawUpright(g *grid, x float64, ink int) {
	column := p.column(x)
	for row := range p.y.cells {
		g.set(column, row, '┊', ink)
	}
}

// labelLevel takes the right end of the dashed line or, if a series covers that,
// its first free stretch.
func (c Chart) labelLevel(g *grid, p plot, ink int) {
	n := utf8.RuneCountInString(c.LevelLabel)
	row := p.row(c.Level)
	if n == 0 || n+4 >= p.x.cells {
		return
	}
	if at := g.width - n - 1; g.holds(at, row, n+1, '╌') {
		g.write(at, row, " "+c.LevelLabel, ink)
		return
	}
	for at := p.left + 1; at+n+2 <= g.width; at++ {
		if g.holds(at, row, n+2, '╌') {
			g.write(at, row, " "+c.LevelLabel+" ", ink)
			return
		}
	}
}

// drawTags puts each tag on its place or, if another has taken that, to its left.
func (c Chart) drawTags(g *grid, p plot) {
	taken := map[image.Point]bool{}
	put := func(at image.Point, tag rune, c color.Color) {
		for taken[at] {
			at.X--
		}
		taken[at] = true
		g.set(at.X, at.Y, tag, g.ink(c))
	}
	for _, s := range slices.Backward(c.Series) {
		last := s.length() - 1
		if s.Tag == 0 || last < 0 || !Finite(s.Y[last]) {
			continue
		}
		column := min(p.column(s.x(last))+1, g.width-1)
		row := p.floor() - int(p.height(s.Y[last], 0)+0.5)
		put(image.Pt(column, row), s.Tag, s.Color)
	}
	for _, post := range c.Posts {
		put(image.Pt(p.column(post.X), 0), post.Tag, post.Color)
	}
}

// drawXAxis draws the x axis, and in the row below its name and the labels that have room.
func (c Chart) drawXAxis(g *grid, p plot, muted, border int) {
	row := p.y.cells
	g.write(p.left, row, strings.Repeat("─", p.x.cells), border)
	g.set(p.left-1, row, '└', border)
	for _, x := range c.Marks {
		if !math.IsNaN(x) {
			g.set(p.column(x), row, '┴', border)
		}
	}
	// The name stands left of the axis if it fits there, or else at its right end, where the labels then stop.
	end := g.width
	n := utf8.RuneCountInString(c.XLabel)
	switch {
	case n == 0:
	case n <= p.left-3:
		g.write(0, row+1, c.XLabel, muted)
	case n < g.width:
		end -= n + 2
		g.write(end+2, row+1, c.XLabel, muted)
	}
	steps := max(2, min(8, p.x.cells/8))
	for _, tick := range append(p.x.ticks(steps), p.x.minorTicks(steps)...) {
		if c.WholeX && tick.value != math.Round(tick.value) {
			continue
		}
		column, length := p.column(tick.value), len(tick.label)
		at := min(column-(length-1)/2, g.width-length)
		fits := at >= 0 && at+length <= end
		if !fits || !g.holds(at-1, row+1, length+2, ' ') {
			continue
		}
		g.write(at, row+1, tick.label, muted)
		if len(c.Marks) == 0 {
			g.set(column, row, '┬', border)
		}
	}
}

func (s Series) length() int {
	if s.X == nil {
		return len(s.Y)
	}
	return min(len(s.X), len(s.Y))
}

func (s Series) x(i int) float64 {
	if s.X == nil {
		return float64(i)
	}
	return s.X[i]
}

// Finite reports whether v is a number that can be drawn.
func Finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
