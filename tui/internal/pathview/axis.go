package pathview

import (
	"image/color"
	"math"
	"slices"

	"gapscope/tui/internal/chart"
)

// axis runs from the first breakpoint, at share 0, to the last, at share 1. A
// log axis cannot reach zero, so its floor stands for everything below.
type axis struct {
	top, floor, end float64
	log             bool
}

// floorMargin is by what factor the floor of a path that ends at zero lies below its last positive breakpoint.
const floorMargin = 4

func (v *view) axis() axis {
	a := axis{top: v.path.top(), end: v.path.end(), log: v.logAxis && v.last() > 0}
	a.floor = a.end
	if a.log && a.end == 0 {
		a.floor = v.path.points[v.last()-1].Param / floorMargin
	}
	return a
}

func (a axis) param(share float64) float64 {
	switch {
	case share >= 1:
		return a.end
	case a.log:
		return a.top * math.Pow(a.floor/a.top, share)
	}
	return a.top + share*(a.floor-a.top)
}

func (a axis) share(param float64) float64 {
	if a.log {
		return math.Log(max(param, a.floor)/a.top) / math.Log(a.floor/a.top)
	}
	return (param - a.top) / (a.floor - a.top)
}

// level is a dashed line along the whole axis.
func (a axis) level(value float64, c color.Color) chart.Series {
	return chart.Series{X: []float64{a.top, a.floor}, Y: []float64{value, value}, Color: c, Dashed: true}
}

// sampling has the points of a path at which a chart draws it, and their places on the axis.
type sampling struct {
	places []float64
	points []blend
}

// sample takes two points to a column, which bounds the work and bends the segments as a
// log axis should, and the corners too if they are few. It stops where the path does.
func (a axis) sample(p *path, width int) (s sampling) {
	params := make([]float64, 2*width)
	for k := range params {
		params[k] = max(a.floor, a.param(float64(k)/float64(len(params)-1)))
	}
	if len(p.points) <= width {
		for k := range p.points {
			params = append(params, min(max(p.points[k].Param, a.floor), a.top))
		}
	}
	slices.Sort(params)
	for _, param := range slices.Backward(slices.Compact(params)) {
		if param >= p.end() {
			s.places = append(s.places, param)
			s.points = append(s.points, p.at(param))
		}
	}
	return s
}

// chartOn returns a chart of nothing but the axis: zero, the breakpoints, the cursor and
// the cross-validated parameter.
func (v *view) chartOn(a axis, s sampling) chart.Chart {
	t := v.c.Theme
	c := chart.Chart{LogX: a.log, FallingX: true, XLabel: v.symbol(), Cursor: v.param, HasCursor: true}
	c.Series = []chart.Series{a.level(0, t.Border)}
	for _, point := range s.points {
		c.Marks = append(c.Marks, point.lower.Param)
	}
	if best, _ := v.c.Validation.Latest(); best != nil {
		c.Posts = []chart.Post{{X: min(max(best.Param, a.floor), a.top), Color: t.Good, Tag: validatedTag}}
	}
	return c
}

// validatedTag marks the cross-validated parameter.
const validatedTag = '★'

// drawChart renders the chart of a pane. A click on it goes to the nearest breakpoint,
// and a drag slides the cursor.
func (v *view) drawChart(pane string, c chart.Chart, a axis, width, height int) string {
	v.clicks[pane] = func(x, _ int, dragged bool) {
		column := c.Column(width, height)
		v.hold()
		left, right := column(a.top), column(a.floor)
		if dragged && right > left {
			v.seek(a.param(float64(x-left) / float64(right-left)))
			return
		}
		distance := func(k int) float64 { return math.Abs(float64(column(v.path.points[k].Param) - x)) }
		nearest := v.at
		for k := range v.path.points {
			if distance(k) < distance(nearest) {
				nearest = k
			}
		}
		v.jump(nearest)
	}
	return c.Render(v.c.Theme, width, height)
}
