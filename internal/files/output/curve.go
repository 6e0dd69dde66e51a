package output

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// grain is the width within which a curve keeps only its extremes.
const grain = vg.Length(0.25)

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// curve is a line over monotone x, broken where a point is not finite.
// Logarithmic axes get their values as logarithms, so zero is such a point.
type curve struct {
	x, y []float64
	draw.LineStyle
}

// extend adds a point at the end.
func (l *curve) extend(x, y float64) {
	l.x = append(l.x, x)
	l.y = append(l.y, y)
}

func solid(c color.Color) draw.LineStyle { return draw.LineStyle{Color: c, Width: 1.2} }

func dashed(c color.Color) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: 0.8, Dashes: []vg.Length{4, 2}}
}

func (l curve) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin = math.Inf(1)
	xmax = math.Inf(-1)
	ymin = math.Inf(1)
	ymax = math.Inf(-1)
	for k, x := range l.x {
		if finite(x) {
			xmin, xmax = min(xmin, x), max(xmax, x)
		}
		if y := l.y[k]; finite(x) && finite(y) {
			ymin, ymax = min(ymin, y), max(ymax, y)
		}
	}
	return xmin, xmax, ymin, ymax
}

func (l curve) visible() bool {
	_, _, ymin, ymax := l.DataRange()
	return ymin <= ymax
}

// pieces returns the unbroken stretches, in the canvas's coordinates.
func (l curve) pieces(c draw.Canvas, p *plot.Plot) [][]vg.Point {
	toX, toY := p.Transforms(&c)
	pieces := [][]vg.Point{nil}
	for k, x := range l.x {
		last := &pieces[len(pieces)-1]
		if finite(x) && finite(l.y[k]) {
			*last = append(*last, vg.Point{X: toX(x), Y: toY(l.y[k])})
		} else if len(*last) > 0 {
			pieces = append(pieces, nil)
		}
	}
	for k := range pieces {
		pieces[k] = thin(pieces[k])
	}
	return pieces
}

// thin keeps the first, lowest, highest and last of the points in each grain. They draw the same line as all of them would.
func thin(points []vg.Point) []vg.Point {
	var kept []vg.Point
	for len(points) > 0 {
		var low, high, end int
		isNear := func(p vg.Point) bool { return max(p.X-points[0].X, points[0].X-p.X) < grain }
		for ; end < len(points) && isNear(points[end]); end++ {
			if points[end].Y < points[low].Y {
				low = end
			}
			if points[end].Y > points[high].Y {
				high = end
			}
		}
		end = max(end, 1)
		for _, k := range slices.Compact([]int{0, min(low, high), max(low, high), end - 1}) {
			kept = append(kept, points[k])
		}
		points = points[end:]
	}
	return kept
}

func (l curve) Plot(c draw.Canvas, p *plot.Plot) {
	for _, piece := range l.pieces(c, p) {
		if len(piece) == 1 {
			c.DrawGlyphNoClip(draw.GlyphStyle{Color: l.Color, Radius: 1.5 * l.Width, Shape: draw.CircleGlyph{}}, piece[0])
		} else {
			c.StrokeLines(l.LineStyle, piece)
		}
	}
}

func (l curve) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(l.LineStyle, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
}

// add draws a curve and names it in the legend, if there is anything to see.
func (f *figure) add(name string, l curve) {
	f.Add(l)
	if name != "" && l.visible() {
		f.legend.Add(name, l)
	}
}

// layer draws freely, without a say in the axes' ranges.
type layer func(c draw.Canvas, p *plot.Plot)

func (l layer) Plot(c draw.Canvas, p *plot.Plot) { l(c, p) }

// swatch is a patch of colour in a legend.
type swatch struct{ color.Color }

func (s swatch) Thumbnail(c *draw.Canvas) {
	c.SetColor(s.Color)
	c.Fill(c.Path())
}

// level draws a line across the plot at y.
func (f *figure) level(name string, y float64, style draw.LineStyle) {
	f.Y.Min, f.Y.Max = min(f.Y.Min, y), max(f.Y.Max, y)
	f.Add(layer(func(c draw.Canvas, p *plot.Plot) {
		c.StrokeLine2(style, c.Min.X, c.Y(p.Y.Norm(y)), c.Max.X, c.Y(p.Y.Norm(y)))
	}))
	f.legend.Add(name, curve{LineStyle: style})
}

// upright draws a line up the plot at x.
func (f *figure) upright(name string, x float64, style draw.LineStyle) {
	f.X.Min, f.X.Max = min(f.X.Min, x), max(f.X.Max, x)
	f.Add(layer(func(c draw.Canvas, p *plot.Plot) {
		c.StrokeLine2(style, c.X(p.X.Norm(x)), c.Min.Y, c.X(p.X.Norm(x)), c.Max.Y)
	}))
	f.legend.Add(name, curve{LineStyle: style})
}

// remark says in the middle of the plot why it is empty.
func (f *figure) remark(message string) {
	f.Add(layer(func(c draw.Canvas, p *plot.Plot) { c.FillText(centred(p, 10, color.Black), c.Center(), message) }))
}

func centred(p *plot.Plot, size vg.Length, ink color.Color) draw.TextStyle {
	style := p.X.Tick.Label
	style.Font.Size = size
	style.Color = ink
	style.XAlign = draw.XCenter
	style.YAlign = draw.YCenter
	return style
}
