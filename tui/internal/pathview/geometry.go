package pathview

import (
	"image/color"
	"math"
	"slices"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// mostWalls is how many strips can be drawn before they hide the polygon.
const mostWalls = 8

// strip is the points p with |normal·p − centre| at most some multiple of its width. Its edges are its walls.
type strip struct {
	normal        chart.Point
	centre, width float64
}

// strips are the constraints on x if there are two unknowns, one for each row, and those on
// y if there are two rows, one for each column. Otherwise they are nil.
type strips struct{ x, y []strip }

func stripsOf(in *job.Instance, s spec.Settings) (all strips) {
	if !in.Kind.InTube() {
		return all
	}
	a, b := in.System(s)
	m, n := a.Dims()
	through := func(apply func(dst, v []float64), centres []float64, width func(int) float64) []strip {
		first := make([]float64, len(centres))
		second := make([]float64, len(centres))
		list := make([]strip, len(centres))
		apply(first, []float64{1, 0})
		apply(second, []float64{0, 1})
		for k := range list {
			list[k] = strip{chart.Point{X: first[k], Y: second[k]}, centres[k], width(k)}
		}
		return list
	}
	if n == 2 {
		all.x = through(a.Apply, b, in.Width)
	}
	if m == 2 {
		all.y = through(a.Adjoint, make([]float64, n), in.Penalty)
	}
	return all
}

func (v *view) hasGeometry() bool { return v.path.strips.x != nil || v.path.strips.y != nil }

// intersect returns the part of a polygon that lies in every strip.
func intersect(polygon chart.Polygon, list []strip, multiple float64) chart.Polygon {
	// Rounding must not cut away a strip that is a line.
	extent := chart.Around(polygon)
	hair := 1e-14 * (extent.High.X - extent.Low.X + extent.High.Y - extent.Low.Y)
	for _, s := range list {
		width := multiple*s.width + hair*math.Hypot(s.normal.X, s.normal.Y)
		polygon = polygon.Cut(s.normal, width+s.centre).Cut(s.normal.Times(-1), width-s.centre)
	}
	return polygon
}

// corners returns x, or y, at every breakpoint.
func (v *view) corners(of vectorOf) []chart.Point {
	points := make([]chart.Point, len(v.path.points))
	for k := range points {
		vector := of(&v.path.points[k])
		points[k] = chart.Point{X: entry(vector, 0), Y: entry(vector, 1)}
	}
	return points
}

// walled is a polygon of strips around a point, as both geometries have one.
type walled struct {
	strips []strip
	width  float64
	point  chart.Point
	// active are the strips with the point on a wall. Such a wall is labelled with the
	// strip's name, its sign and unit.
	active []int
	// passed are those with the point beyond a wall, as a bound allows.
	passed []int
	of     side
	unit   string
	colour color.Color
}

// draw puts the walls and their polygon on a plane, of which the window is seen. The polygon
// is cut out of a larger one, whose own sides are those of the box or lie outside the window.
func (w walled) draw(t theme.Theme, plane *chart.Plane, window chart.Box, within chart.Polygon) {
	if len(w.strips) <= mostWalls {
		for _, s := range w.strips {
			for _, wall := range []float64{-w.width * s.width, w.width * s.width} {
				plane.Strokes = append(plane.Strokes, chart.Stroke{Points: window.Line(s.normal, s.centre+wall), Color: t.Border, Dashed: true})
			}
		}
	}
	named := slices.Concat(w.passed, w.active)
	for k, i := range named[:min(len(named), mostWalls)] {
		s := w.strips[i]
		side := s.normal.Dot(w.point) - s.centre
		label := w.of.name(i) + " " + w.of.weights.wall(i, signOf(side), w.unit)
		if s.width == 0 {
			label = w.of.name(i) + " " + w.of.zero
		}
		if k < len(w.passed) {
			label += " " + string(boundSign)
		}
		plane.Strokes = append(plane.Strokes, chart.Stroke{Points: window.Line(s.normal, s.centre+math.Copysign(w.width*s.width, side)), Color: w.of.colour(i), Label: label})
	}
	plane.Region, plane.RegionColor = intersect(within, w.strips, w.width), w.colour
	plane.Strokes = append(plane.Strokes, chart.Stroke{Points: plane.Region.Outline(), Color: w.colour, Letter: '#'})
}

// marks rings the points passed, and names the last.
func marks(t theme.Theme, trail []chart.Point, name string) (list []chart.Mark) {
	last := len(trail) - 1
	for _, p := range trail[max(0, last-mostWalls):last] {
		list = append(list, chart.Mark{At: p, Sign: '○', Color: t.Good})
	}
	return append(list, chart.Mark{At: trail[last], Sign: '●', Color: t.Good, Label: name})
}

func (v *view) geometryPane() screen.Pane {
	t, here := v.c.Theme, v.path.at(v.param)
	colourF, colourG, _ := t.Parts()
	x, radius := chart.Point{X: here.x(0), Y: here.x(1)}, v.norm(here)
	return screen.Pane{
		Name:    "geometry",
		Title:   theme.Bold(t.Good, "x") + ": " + theme.Paint(colourF, "diamond") + " touches " + theme.Paint(colourG, "polygon"),
		Caption: theme.Paint(colourF, v.penalty.either("‖x‖₁", "F")+" ≤ "+number(radius)) + "  " + theme.Paint(colourG, "all rows within "+v.widths.either("δ", "walls")) + "  " + v.ifBoxed(theme.Paint(t.Bad, "box")+"  ") + theme.Paint(t.Good, "○ trail"),
		Draw: func(width, height int) string {
			corners, columns := v.corners(xOf), v.columns()
			// The polygon lies around the end of the trail, so more is shown beyond that.
			beyond := corners[v.last()].Times(1.3)
			plane := chart.Plane{Focus: chart.Around(append(corners, beyond)).Grown(0.24), XName: columns.name(0), YName: columns.name(1)}
			window := plane.Window(width, height)
			walled{v.path.strips.x, v.param, x, v.sets()[activeRows].Members, nil, v.rows(), "δ", colourG}.draw(t, &plane, window, v.drawBox(&plane, window))
			// With a free column, the diamond is a strip.
			first, second := v.penalty.at(0), v.penalty.at(1)
			diamond := intersect(window.Grown(0.1).Polygon(), []strip{{chart.Point{X: first, Y: second}, 0, 1}, {chart.Point{X: first, Y: -second}, 0, 1}}, radius)
			trail := append(corners[:v.at+1], x)
			plane.Strokes = append(plane.Strokes,
				chart.Stroke{Points: diamond.Outline(), Color: colourF},
				chart.Stroke{Points: trail, Color: t.Good, Letter: '+'})
			plane.Marks = marks(t, trail, "x")
			return plane.Render(t, width, height)
		},
	}
}

func (v *view) dualGeometryPane() screen.Pane {
	t := v.c.Theme
	_, _, colourA := t.Parts()
	return screen.Pane{
		Name:    "dual geometry",
		Title:   theme.Bold(t.Good, "y") + " hops on its " + theme.Paint(colourA, "polygon") + v.ifBoxed(", or past it"),
		Caption: theme.Paint(colourA, v.penalty.either("‖Aᵀy‖∞ ≤ 1", "|Aᵀy| ≤ weight")) + "  " + v.ifBoxed(theme.Paint(t.Bad, string(boundSign)+" may pass")+"  ") + theme.Paint(t.Good, "○ before"),
		Draw: func(width, height int) string {
			hops, rows := v.corners(yOf), v.rows()
			// The polygon may be long or without end; only its part near y must be seen.
			near := intersect(chart.Around(hops).Grown(3).Polygon(), v.path.strips.y, 1)
			plane := chart.Plane{Focus: chart.Around(slices.Concat(near, hops)).Grown(0.12), XName: rows.name(0), YName: rows.name(1)}
			hops = hops[:v.at+1]
			if v.phase != arrived {
				hops = hops[:v.at+2]
			}
			window := plane.Window(width, height)
			passed := slices.DeleteFunc(slices.Clone(v.onBounds().Members), func(j int) bool { return math.Abs(v.pull()[j]) <= 1 })
			walled{v.path.strips.y, 1, hops[len(hops)-1], v.sets()[activeColumns].Members, passed, v.columns(), "1", colourA}.draw(t, &plane, window, window.Grown(0.1).Polygon())
			plane.Strokes = append(plane.Strokes, chart.Stroke{Points: hops, Color: t.Good, Dashed: true})
			plane.Marks = marks(t, hops, "y")
			return plane.Render(t, width, height)
		},
	}
}
