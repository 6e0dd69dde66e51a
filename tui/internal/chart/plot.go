package chart

import "math"

const (
	// xAxisFrom is the least height of a chart with an x axis, which takes xAxisRows.
	xAxisFrom, xAxisRows = 4, 2
	// yAxisFrom is the least width, besides that of the labels, of a chart with a y axis.
	yAxisFrom = 8
	// levelClearance is how far, in cells, a value above the level is kept above it. That puts
	// it in the next row.
	levelClearance = 0.7
)

// plot is the place of the lines within a chart, with the scales onto it.
type plot struct {
	x, y axis
	// left is the first column of the lines. It is 0 if there is no room for a y axis.
	left int
	// labels are those of the y axis, by row from the floor.
	labels   []string
	hasXAxis bool
	// level is the chart's, or NaN, and levelRow its row from the floor.
	level, levelRow float64
}

// layOut fits the axes to the chart's contents and to its size.
func (c Chart) layOut(width, height int) plot {
	p := plot{x: newAxis(c.LogX), y: newAxis(c.LogY), hasXAxis: height >= xAxisFrom, level: math.NaN()}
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
		p.level = c.Level
		p.y.include(c.Level)
	}
	if p.hasXAxis {
		height -= xAxisRows
	}
	p.y.fit(height)
	p.y.tidy()
	p.levelRow = float64(p.y.cell(c.Level))
	p.labels = make([]string, height)
	gutter := p.y.label(p.labels)
	if width >= gutter+yAxisFrom {
		p.left = gutter + 2
	}
	p.x.fit(width - p.left)
	p.x.falling = c.FallingX
	return p
}

// floor is the lowest row of the lines. Rows count from the top.
func (p *plot) floor() int { return p.y.cells - 1 }

// column and row return the cell of a point, counted from the chart's upper left corner.
func (p *plot) column(x float64) int { return p.left + p.x.cell(x) }
func (p *plot) row(y float64) int    { return p.floor() - p.y.cell(y) }

// height is the place of y above the floor, in cells; margin is that of positionWithin. A value
// above the level stays out of the level's row, where it would seem to have reached it.
func (p *plot) height(y, margin float64) float64 {
	height := p.y.positionWithin(y, margin)
	if y > p.level {
		return min(max(height, p.levelRow+levelClearance), float64(p.floor())+margin)
	}
	return height
}
