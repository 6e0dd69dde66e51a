package chart

import (
	"image"
	"image/color"
	"math"
	"unicode/utf8"

	"gapscope/tui/internal/theme"
)

// Plane is a drawing with the same scale on both axes. Later strokes and marks lie on top.
type Plane struct {
	// Focus must be seen. The drawing goes on beyond it as far as there is room.
	Focus        Box
	XName, YName string
	// Region is stippled in RegionColor.
	Region      Polygon
	RegionColor color.Color
	Strokes     []Stroke
	Marks       []Mark
}

// Stroke is a line through some points.
type Stroke struct {
	Points []Point
	Color  color.Color
	Dashed bool
	// Label stands on the stroke, near one of its ends.
	Label string
	// Letter, if not zero, draws the stroke in ASCII, in place of - / | and \.
	Letter rune
}

// Mark is a point's sign, with a label beside it.
type Mark struct {
	At    Point
	Sign  rune
	Color color.Color
	Label string
}

// Window returns what is seen in width × height cells. Braille dots are about square.
func (p Plane) Window(width, height int) Box {
	across, down := float64(width*dotsAcross-1), float64(height*dotsDown-1)
	unit := max((p.Focus.High.X-p.Focus.Low.X)/across, (p.Focus.High.Y-p.Focus.Low.Y)/down)
	size := Point{across, down}.Times(unit)
	low := p.Focus.Low.Towards(p.Focus.High, 0.5).Plus(size.Times(-0.5))
	// The window shifts by less than a cell, so that the axes run through the middles of their cells.
	snap := func(v, dots, middle float64) float64 { return (math.Round((v/unit+middle)/dots)*dots - middle) * unit }
	low = Point{snap(low.X, dotsAcross, 0.51), snap(low.Y, dotsDown, 1.51)}
	return Box{low, low.Plus(size)}
}

// canvas is a grid that shows a window of the plane.
type canvas struct {
	*grid
	window Box
	// unit is the size of a dot, and written has the cells that a label must leave alone.
	unit    float64
	written map[image.Point]bool
}

// dots returns the place of a point, in dots from the upper left corner.
func (c canvas) dots(p Point) Point {
	return Point{p.X - c.window.Low.X, c.window.High.Y - p.Y}.Times(1 / c.unit)
}

func (c canvas) cell(p Point) image.Point {
	d := c.dots(p)
	return image.Pt(int(math.Floor((d.X+0.5)/dotsAcross)), int(math.Floor((d.Y+0.5)/dotsDown)))
}

// middle returns the point in the middle of a cell.
func (c canvas) middle(x, y int) Point {
	return Point{
		X: c.window.Low.X + (float64(x*dotsAcross)+0.5)*c.unit,
		Y: c.window.High.Y - (float64(y*dotsDown)+1.5)*c.unit,
	}
}

// Render draws exactly width × height cells.
func (p Plane) Render(t theme.Theme, width, height int) string {
	if width < 1 || height < 1 {
		return theme.Fit("", width, height)
	}
	c := canvas{grid: newGrid(width, height), window: p.Window(width, height), written: map[image.Point]bool{}}
	c.unit = (c.window.High.X - c.window.Low.X) / float64(width*dotsAcross-1)
	if !(c.unit > 0 && Finite(c.unit)) {
		return c.String()
	}
	c.stipple(p.Region, c.ink(p.RegionColor))
	c.drawAxes(t)
	for _, s := range p.Strokes {
		c.stroke(s, t.ASCII)
	}
	for _, m := range p.Marks {
		at := c.cell(m.At)
		c.set(at.X, at.Y, m.Sign, c.ink(m.Color))
		c.written[at] = true
	}
	for _, m := range p.Marks {
		at := c.cell(m.At)
		left := at.Sub(image.Pt(utf8.RuneCountInString(m.Label)+1, 0))
		right := at.Add(image.Pt(2, 0))
		under := at.Add(image.Pt(0, 1))
		c.label(m.Label, m.Color, left, right, under)
	}
	c.labelAxes(p.XName, p.YName, t.Muted)
	for _, s := range p.Strokes {
		c.labelStroke(s)
	}
	return c.String()
}

func (c canvas) stipple(region Polygon, ink int) {
	for y := range c.height {
		for x := y % 2; x < c.width; x += 2 {
			if region.contains(c.middle(x, y)) {
				c.set(x, y, '·', ink)
			}
		}
	}
}

func (c canvas) drawAxes(t theme.Theme) {
	origin, ink := c.cell(Point{}), c.ink(t.Border)
	for x := range c.width {
		c.set(x, origin.Y, '─', ink)
	}
	for y := range c.height {
		c.set(origin.X, y, '│', ink)
	}
	c.set(origin.X, origin.Y, '┼', ink)
}

// labelAxes names the axes at their ends, and numbers them where nothing is drawn.
func (c canvas) labelAxes(xName, yName string, colour color.Color) {
	origin, ink := c.cell(Point{}), c.ink(colour)
	c.label(xName, colour, image.Pt(c.width-utf8.RuneCountInString(xName), origin.Y))
	c.label(yName, colour, image.Pt(origin.X, 0), image.Pt(c.width-utf8.RuneCountInString(yName), 0))
	across := axis{low: c.window.Low.X, high: c.window.High.X}
	down := axis{low: c.window.Low.Y, high: c.window.High.Y}
	for _, tick := range across.ticks(max(2, c.width/8)) {
		at := c.cell(Point{X: tick.value}).Sub(image.Pt(len(tick.label)/2, 0))
		fits := at.X >= 0 && at.X+len(tick.label) <= c.width
		if tick.value != 0 && fits && c.holds(at.X, at.Y, len(tick.label)+1, '─') {
			c.write(at.X, at.Y, tick.label, ink)
		}
	}
	for _, tick := range down.ticks(max(2, c.height/4)) {
		at := c.cell(Point{Y: tick.value}).Sub(image.Pt(len(tick.label), 0))
		free := c.holds(origin.X, at.Y, 1, '│') && c.holds(at.X, at.Y, len(tick.label), ' ')
		if at.Y != origin.Y && at.X >= 0 && free {
			c.write(at.X, at.Y, tick.label+"┤", ink)
		}
	}
}

func (c canvas) stroke(s Stroke, ascii bool) {
	ink := c.ink(s.Color)
	for k := 1; k < len(s.Points); k++ {
		ends := c.window.within(s.Points[k-1], s.Points[k])
		if len(ends) < 2 {
			continue
		}
		if ascii {
			c.asciiLine(ends[0], ends[1], s, ink)
			continue
		}
		from, to := c.dots(ends[0]), c.dots(ends[1])
		c.dotLine(from.X, from.Y, to.X, to.Y, ink, s.Dashed)
	}
}

// asciiLine draws a segment with a character to a cell.
func (c canvas) asciiLine(from, to Point, s Stroke, ink int) {
	letter := s.Letter
	if s.Dashed {
		letter = '.'
	} else if letter == 0 {
		eighth := int(math.Round(math.Atan2(to.Y-from.Y, to.X-from.X)/(math.Pi/4))) + 4
		letter = rune(`-/|\`[eighth%4])
	}
	span := c.cell(to).Sub(c.cell(from))
	steps := max(1, span.X, -span.X, span.Y, -span.Y)
	for k := range steps + 1 {
		if !s.Dashed || k%2 == 0 {
			at := c.cell(from.Towards(to, float64(k)/float64(steps)))
			c.set(at.X, at.Y, letter, ink)
		}
	}
}

// labelStroke tries places from the ends of the stroke's first segment inwards.
func (c canvas) labelStroke(s Stroke) {
	if s.Label == "" || len(s.Points) < 2 {
		return
	}
	var places []image.Point
	n := utf8.RuneCountInString(s.Label)
	for _, share := range []float64{0, 1, 0.1, 0.9, 0.2, 0.8} {
		at := c.cell(s.Points[0].Towards(s.Points[1], share))
		places = append(places, image.Pt(max(0, min(at.X-n/2, c.width-n)), at.Y))
	}
	c.label(s.Label, s.Color, places...)
}

// label writes words at the first place where they are whole and touch no others.
func (c canvas) label(words string, colour color.Color, places ...image.Point) {
	n := utf8.RuneCountInString(words)
	for _, at := range places {
		free := c.inside(at.X, at.Y) && at.X+n <= c.width
		for x := at.X - 1; x <= at.X+n; x++ {
			free = free && !c.written[image.Pt(x, at.Y)]
		}
		if free {
			c.write(at.X, at.Y, words, c.ink(colour))
			for x := range n {
				c.written[at.Add(image.Pt(x, 0))] = true
			}
			return
		}
	}
}
