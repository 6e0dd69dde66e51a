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

const (
	// mostWalls is how many strips can be drawn before they hide the polygon.
	mostWalls = 8
	// longestTrail is how many of the earlier points get a ring.
	longestTrail = 8
	// beyondWindow is by what share a polygon is begun larger than the window, so that those of
	// its sides which are no walls stay out of sight.
	beyondWindow = 0.1
	// hairShare of a polygon's extent widens each strip, so that rounding does not cut away one that is a line.
	hairShare = 1e-14
	// The plane of x shows the trail and a point pastEnd times its end, around which the polygon lies.
	pastEnd = 1.3
	// The polygon of y may be long or without end. It is shown within the box of y's hops, grown by nearHops.
	nearHops = 3
	// xMargin and yMargin are the shares by which the two planes are larger than what they must show.
	xMargin, yMargin = 0.24, 0.12
)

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
	extent := chart.Around(polygon)
	hair := hairShare * (extent.High.X - extent.Low.X + extent.High.Y - extent.Low.Y)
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
				line := window.Line(s.normal, s.centre+wall)
				plane.Strokes = append(plane.Strokes, chart.Stroke{Points: line, Color: t.Border, Dashed: true})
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
		line := window.Line(s.normal, s.centre+math.Copysign(w.width*s.width, side))
		plane.Strokes = append(plane.Strokes, chart.Stroke{Points: line, Color: w.of.colour(i), Label: label})
	}
	plane.Region, plane.RegionColor = intersect(within, w.strips, w.width), w.colour
	plane.Strokes = append(plane.Strokes, chart.Stroke{Points: plane.Region.Outline(), Color: w.colour, Letter: '#'})
}

// marks rings the points passed, and names the last.
func marks(t theme.Theme, trail []chart.Point, name string) (list []chart.Mark) {
	last := len(trail) - 1
	for _, p := range trail[max(0, last-longestTrail):last] {
		list = append(list, chart.Mark{At: p, Sign: '○', Color: t.Good})
	}
	return append(list, chart.Mark{At: trail[last], Sign: '●', Color: t.Good, Label: name})
}

func (v *view) geometryPane() screen.Pane {
	t := v.c.Theme
	colourF, colourG, _ := t.Parts()
	radius := v.norm(v.path.at(v.param))
	return screen.Pane{
		Name:  "geometry",
		Title: theme.Bold(t.Good, "x") + ": " + theme.Paint(colourF, "diamond") + " touches " + theme.Paint(colourG, "polygon"),
		Caption: theme.Paint(colourF, v.penalty.either("‖x‖₁", "F")+" ≤ "+number(radius)) + "  " +
			theme.Paint(colourG, "all rows within "+v.widths.either("δ", "walls")) + "  " +
			v.ifBoxed(theme.Paint(t.Bad, "box")+"  ") +
			theme.Paint(t.Good, "○ trail"),
		Draw: v.drawGeometry,
	}
}

// drawGeometry shows the plane of two unknowns: the feasible polygon, and the ball of F that touches it.
func (v *view) drawGeometry(width, height int) string {
	t := v.c.Theme
	colourF, colourG, _ := t.Parts()
	here := v.path.at(v.param)
	x := chart.Point{X: here.x(0), Y: here.x(1)}
	corners := v.corners(xOf)
	focus := chart.Around(append(corners, corners[v.last()].Times(pastEnd))).Grown(xMargin)
	plane := chart.Plane{Focus: focus, XName: v.columns().name(0), YName: v.columns().name(1)}
	window := plane.Window(width, height)

	inBox := v.drawBox(&plane, window)
	feasible := walled{
		strips: v.path.strips.x,
		width:  v.param,
		point:  x,
		active: v.sets()[activeRows].Members,
		of:     v.rows(),
		unit:   "δ",
		colour: colourG,
	}
	feasible.draw(t, &plane, window, inBox)

	// w₀|x₀| + w₁|x₁| ≤ r is where both |w₀x₀ ± w₁x₁| ≤ r. With a free column, the diamond is a strip.
	first, second := v.penalty.at(0), v.penalty.at(1)
	sides := []strip{
		{normal: chart.Point{X: first, Y: second}, width: 1},
		{normal: chart.Point{X: first, Y: -second}, width: 1},
	}
	diamond := intersect(window.Grown(beyondWindow).Polygon(), sides, v.norm(here))
	trail := append(corners[:v.at+1], x)
	plane.Strokes = append(plane.Strokes,
		chart.Stroke{Points: diamond.Outline(), Color: colourF},
		chart.Stroke{Points: trail, Color: t.Good, Letter: '+'})
	plane.Marks = marks(t, trail, "x")
	return plane.Render(t, width, height)
}

func (v *view) dualGeometryPane() screen.Pane {
	t := v.c.Theme
	_, _, colourA := t.Parts()
	return screen.Pane{
		Name:  "dual geometry",
		Title: theme.Bold(t.Good, "y") + " hops on its " + theme.Paint(colourA, "polygon") + v.ifBoxed(", or past it"),
		Caption: theme.Paint(colourA, v.penalty.either("‖Aᵀy‖∞ ≤ 1", "|Aᵀy| ≤ weight")) + "  " +
			v.ifBoxed(theme.Paint(t.Bad, string(boundSign)+" may pass")+"  ") +
			theme.Paint(t.Good, "○ before"),
		Draw: v.drawDualGeometry,
	}
}

// drawDualGeometry shows the plane of two rows' y: its feasible polygon, and its hops so far.
func (v *view) drawDualGeometry(width, height int) string {
	t := v.c.Theme
	_, _, colourA := t.Parts()
	hops := v.corners(yOf)
	near := intersect(chart.Around(hops).Grown(nearHops).Polygon(), v.path.strips.y, 1)
	focus := chart.Around(slices.Concat(near, hops)).Grown(yMargin)
	plane := chart.Plane{Focus: focus, XName: v.rows().name(0), YName: v.rows().name(1)}
	window := plane.Window(width, height)

	now := v.at
	if v.phase != arrived {
		now++
	}
	hops = hops[:now+1]
	feasible := walled{
		strips: v.path.strips.y,
		width:  1,
		point:  hops[now],
		active: v.sets()[activeColumns].Members,
		passed: slices.DeleteFunc(slices.Clone(v.onBounds().Members), func(j int) bool { return math.Abs(v.pull()[j]) <= 1 }),
		of:     v.columns(),
		unit:   "1",
		colour: colourA,
	}
	feasible.draw(t, &plane, window, window.Grown(beyondWindow).Polygon())
	plane.Strokes = append(plane.Strokes, chart.Stroke{Points: hops, Color: t.Good, Dashed: true})
	plane.Marks = marks(t, hops, "y")
	return plane.Render(t, width, height)
}
