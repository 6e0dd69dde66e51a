// Package chart draws line and bar charts in terminal cells.
package chart

import (
	"image/color"
	"math"
	"strings"
	"unicode/utf8"

	"gapscope/tui/internal/theme"
)

// Series is one line. X is monotone, or nil for 0, 1, 2, …. A Y that is not
// finite leaves a gap; on a log axis one that is not positive lies on the floor.
type Series struct {
	X, Y []float64
	// Step holds each Y until the next X.
	Step  bool
	Color color.Color
}

// Chart is lines on shared axes. Later series lie on top, and on a terminal
// without colour all but the last are dotted.
type Chart struct {
	Series               []Series
	LogY, LogX, FallingX bool
	XLabel               string
	// Level is drawn as a dashed line if it has a label.
	Level      float64
	LevelLabel string
	Cursor     float64
	HasCursor  bool
	// Marks are ticks on the x axis.
	Marks []float64
}

// plot is the place of the lines within a chart, with the scales onto it.
type plot struct {
	x, y axis
	// left is the first column of the lines, and labels are by row from the floor.
	left   int
	labels []string
	ruled  bool
}

func (c Chart) place(width, height int) plot {
	p := plot{x: newAxis(c.LogX), y: newAxis(c.LogY), ruled: height >= 4}
	for _, s := range c.Series {
		for i := range s.length() {
			p.x.include(s.x(i))
			p.y.include(s.Y[i])
		}
	}
	if c.LevelLabel != "" {
		p.y.include(c.Level)
	}
	if p.ruled {
		height -= 2
	}
	p.y.fit(height)
	p.y.tidy()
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
	muted, border, accent := g.ink(t.Muted), g.ink(t.Border), g.ink(t.Accent)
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
	c.drawLines(g, p, t)
	if n := utf8.RuneCountInString(c.LevelLabel); n > 0 && n+4 < p.x.cells {
		// The label takes the end of the line that no series covers.
		row, at := floor-p.y.cell(c.Level), width-n-1
		label := " " + c.LevelLabel
		if !g.holds(at, row, n+1, '╌') && g.holds(p.left+1, row, n+2, '╌') {
			at, label = p.left+1, label+" "
		}
		g.write(at, row, label, muted)
	}
	if p.ruled {
		c.drawRule(g, p, muted, border)
		if c.HasCursor {
			g.set(cursor, floor+1, '▲', accent)
		}
	}
	return g.String()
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
	for _, tick := range p.x.ticks(max(2, min(8, p.x.cells/8))) {
		column := p.left + p.x.cell(tick.value)
		at := min(column-(len(tick.label)-1)/2, g.width-len(tick.label))
		if at < 0 || at+len(tick.label) > end || !g.holds(at-1, row+1, len(tick.label)+2, ' ') {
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

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
