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
	// Dashed sets a line back from the others.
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
	// Stairs draws lines that slope with asciigraph too, and not in braille. The
	// theme's OtherLines reverses that.
	Stairs bool
	// WholeX is for an axis that counts.
	WholeX bool
	XLabel string
	// Level is drawn as a dashed line if it has a label. No line touches it from above.
	Level      float64
	LevelLabel string
	Cursor     float64
	HasCursor  bool
	// Marks are ticks on the x axis.
	Marks []float64
	Posts []Post
	// Signs stand on top of the lines, without their labels.
	Signs []Mark
}

// plot is the place of the lines within a chart, with the scales onto it.
type plot struct {
	x, y axis
	// left is the first column of the lines, and labels are by row from the floor.
	left   int
	labels []string
	ruled  bool
	// level is the chart's, or NaN, and levelRow its row from the floor.
	level, levelRow float64
}

// height is the place of y above the floor, in cells; see positionWithin. A value above the level stays
// out of the level's row, where it would seem to have reached it.
func (p *plot) height(y, margin float64) float64 {
	if y > p.level {
		return min(max(p.y.positionWithin(y, margin), p.levelRow+0.7), float64(p.y.cells-1)+margin)
	}
	return p.y.positionWithin(y, margin)
}

func (c Chart) place(width, height int) plot {
	p := plot{x: newAxis(c.LogX), y: newAxis(c.LogY), ruled: height >= 4}
	for _, s := range c.Series {
		for i := range s.length() {
			p.x.include(s.x(i))
			p.y.include(s.Y[i])
		}
	}
	for _, post := range c.Posts {
		p.x.include(post.X)
	}
	if c.LevelLabel != "" {
		p.y.include(c.Level)
	}
	if p.ruled {
		height -= 2
	}
	p.y.fit(height)
	p.y.tidy()
	p.level, p.levelRow = c.Level, float64(p.y.cell(c.Level))
	if c.LevelLabel == "" {
		p.level = math.NaN()
	}
	p.labels = make([]string, height)
	if gutter := p.y.label(p.labels); width >= gutter+8 {
		p.left = gutter + 2
	}
	p.x.fit(width - p.left)
	p.x.falling = c.FallingX
	return p
}

// Column returns the column in which Render draws x.
func (c Chart) Column(width, height int) func(x float64) int {
	p := c.place(max(1, width), max(1, height))
	return func(x float64) int { return p.left + p.x.cell(x) }
}

// Render draws exactly width × height cells.
func (c Chart) Render(t theme.Theme, width, height int) string {
	if width < 1 || height < 1 {
		return theme.Fit("", width, height)
	}
	p, g := c.place(width, height), newGrid(width, height)
	muted := g.ink(t.Muted)
	border := g.ink(t.Border)
	accent := g.ink(t.Accent)
	floor := p.y.cells - 1
	for row, label := range p.labels {
		if p.left == 0 {
			break
		}
		g.set(p.left-1, floor-row, '│', border)
		if label != "" {
			g.write(p.left-2-len(label), floor-row, label, muted)
			g.set(p.left-1, floor-row, '┤', border)
		}
	}
	if c.LevelLabel != "" {
		g.write(p.left, floor-p.y.cell(c.Level), strings.Repeat("╌", p.x.cells), muted)
	}
	cursor := p.left + p.x.cell(c.Cursor)
	if c.HasCursor {
		for row := range p.y.cells {
			g.set(cursor, row, '┊', muted)
		}
	}
	for _, post := range c.Posts {
		ink := g.ink(post.Color)
		for row := range p.y.cells {
			g.set(p.left+p.x.cell(post.X), row, '┊', ink)
		}
	}
	c.drawLines(g, p, t)
	for _, m := range c.Signs {
		g.set(p.left+p.x.cell(m.At.X), floor-p.y.cell(m.At.Y), m.Sign, g.ink(m.Color))
	}
	c.drawTags(g, p)
	c.labelLevel(g, p, muted)
	if p.ruled {
		c.drawRule(g, p, muted, border)
		if c.HasCursor {
			g.set(cursor, floor+1, '▲', accent)
		}
	}
	return g.String()
}

// labelLevel takes the right end of the dashed line or, if a series covers that,
// its first free stretch.
func (c Chart) labelLevel(g *grid, p plot, ink int) {
	n, row := utf8.RuneCountInString(c.LevelLabel), p.y.cells-1-p.y.cell(c.Level)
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
		if last := s.length() - 1; s.Tag != 0 && last >= 0 && Finite(s.Y[last]) {
			put(image.Pt(min(p.left+p.x.cell(s.x(last))+1, g.width-1), p.y.cells-1-int(p.height(s.Y[last], 0)+0.5)), s.Tag, s.Color)
		}
	}
	for _, post := range c.Posts {
		put(image.Pt(p.left+p.x.cell(post.X), 0), post.Tag, post.Color)
	}
}

// drawRule draws the x axis and its labels.
func (c Chart) drawRule(g *grid, p plot, muted, border int) {
	row, end := p.y.cells, g.width
	g.write(p.left, row, strings.Repeat("─", p.x.cells), border)
	g.set(p.left-1, row, '└', border)
	for _, x := range c.Marks {
		if !math.IsNaN(x) {
			g.set(p.left+p.x.cell(x), row, '┴', border)
		}
	}
	switch n := utf8.RuneCountInString(c.XLabel); {
	case n == 0:
	case n <= p.left-3:
		g.write(0, row+1, c.XLabel, muted)
	case n < g.width:
		end -= n + 2
		g.write(end+2, row+1, c.XLabel, muted)
	}
	steps := max(2, min(8, p.x.cells/8))
	for _, tick := range append(p.x.ticks(steps), p.x.minorTicks(steps)...) {
		column := p.left + p.x.cell(tick.value)
		at := min(column-(len(tick.label)-1)/2, g.width-len(tick.label))
		if c.WholeX && tick.value != math.Round(tick.value) || at < 0 || at+len(tick.label) > end || !g.holds(at-1, row+1, len(tick.label)+2, ' ') {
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
