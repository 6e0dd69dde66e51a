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

// strip is the points p with |normal·p − centre| at most some width. Its edges are its walls.
type strip struct {
	normal chart.Point
	centre float64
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
	through := func(apply func(dst, v []float64), centres []float64) []strip {
		first, second, list := make([]float64, len(centres)), make([]float64, len(centres)), make([]strip, len(centres))
		apply(first, []float64{1, 0})
		apply(second, []float64{0, 1})
		for k := range list {
			list[k] = strip{chart.Point{X: first[k], Y: second[k]}, centres[k]}
		}
		return list
	}
	if n == 2 {
		all.x = through(a.Apply, b)
	}
	if m == 2 {
		all.y = through(a.Adjoint, make([]float64, n))
	}
	return all
}

func (v *view) hasGeometry() bool { return v.path.strips.x != nil || v.path.strips.y != nil }

// intersect returns the part of a box that lies in every strip.
func intersect(box chart.Box, list []strip, width float64) chart.Polygon {
	polygon := box.Polygon()
	for _, s := range list {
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
	of     side
	unit   string
	colour color.Color
}

// draw puts the walls and their polygon on a plane, of which the window is seen.
func (w walled) draw(t theme.Theme, plane *chart.Plane, window chart.Box) {
	if len(w.strips) <= mostWalls {
		for _, s := range w.strips {
			for _, wall := range []float64{-w.width, w.width} {
				plane.Strokes = append(plane.Strokes, chart.Stroke{Points: window.Line(s.normal, s.centre+wall), Color: t.Border, Dashed: true})
			}
		}
	}
	for _, i := range w.active[:min(len(w.active), mostWalls)] {
		s, sign := w.strips[i], " +"
		wall := math.Copysign(w.width, s.normal.Dot(w.point)-s.centre)
		if wall < 0 {
			sign = " −"
		}
		plane.Strokes = append(plane.Strokes, chart.Stroke{Points: window.Line(s.normal, s.centre+wall), Color: w.of.colour(i), Label: w.of.name(i) + sign + w.unit})
	}
	// The polygon is cut off outside the window, so that no false side shows.
	plane.Region, plane.RegionColor = intersect(window.Grown(0.1), w.strips, w.width), w.colour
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
	x, radius := chart.Point{X: here.x(0), Y: here.x(1)}, here.norm()
	return screen.Pane{
		Name:    "geometry",
		Title:   theme.Bold(t.Good, "x") + ": " + theme.Paint(colourF, "diamond") + " touches " + theme.Paint(colourG, "polygon"),
		Caption: theme.Paint(colourF, "‖x‖₁ ≤ "+number(radius)) + "  " + theme.Paint(colourG, "all rows within δ") + "  " + theme.Paint(t.Good, "○ trail"),
		Draw: func(width, height int) string {
			corners, columns := v.corners(xOf), v.columns()
			// The polygon lies around the end of the trail, so more is shown beyond that.
			beyond := corners[v.last()].Times(1.3)
			plane := chart.Plane{Focus: chart.Around(append(corners, beyond)).Grown(0.24), XName: columns.name(0), YName: columns.name(1)}
			walled{v.path.strips.x, v.param, x, v.sets()[activeRows].Members, v.rows(), "δ", colourG}.draw(t, &plane, plane.Window(width, height))
			trail := append(corners[:v.at+1], x)
			plane.Strokes = append(plane.Strokes,
				chart.Stroke{Points: chart.Polygon{{X: radius}, {Y: radius}, {X: -radius}, {Y: -radius}}.Outline(), Color: colourF},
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
		Title:   theme.Bold(t.Good, "y") + " hops on its " + theme.Paint(colourA, "polygon"),
		Caption: theme.Paint(colourA, "‖Aᵀy‖∞ ≤ 1") + "  " + theme.Paint(t.Good, "○ before"),
		Draw: func(width, height int) string {
			hops, rows := v.corners(yOf), v.rows()
			// The polygon may be long or without end; only its part near y must be seen.
			near := intersect(chart.Around(hops).Grown(3), v.path.strips.y, 1)
			plane := chart.Plane{Focus: chart.Around(slices.Concat(near, hops)).Grown(0.12), XName: rows.name(0), YName: rows.name(1)}
			if hops = hops[:v.at+1]; v.phase != arrived {
				hops = hops[:v.at+2]
			}
			walled{v.path.strips.y, 1, hops[len(hops)-1], v.sets()[activeColumns].Members, v.columns(), "1", colourA}.draw(t, &plane, plane.Window(width, height))
			plane.Strokes = append(plane.Strokes, chart.Stroke{Points: hops, Color: t.Good, Dashed: true})
			plane.Marks = marks(t, hops, "y")
			return plane.Render(t, width, height)
		},
	}
}
