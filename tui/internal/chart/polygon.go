package chart

import "slices"

// Point is a point of the plane, or a direction in it.
type Point struct{ X, Y float64 }

// Dot returns the inner product.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Times returns p scaled by a factor.
func (p Point) Times(factor float64) Point { return Point{factor * p.X, factor * p.Y} }

// Plus returns the sum.
func (p Point) Plus(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Towards returns the point at a share of the way from p to q.
func (p Point) Towards(q Point, share float64) Point { return p.Times(1 - share).Plus(q.Times(share)) }

// Box is an upright rectangle.
type Box struct{ Low, High Point }

// Around returns the smallest box that holds the origin and the points.
func Around(points []Point) (b Box) {
	for _, p := range points {
		b.Low = Point{min(b.Low.X, p.X), min(b.Low.Y, p.Y)}
		b.High = Point{max(b.High.X, p.X), max(b.High.Y, p.Y)}
	}
	return b
}

// Grown returns the box with a margin of a share of its longer side, or of 1 if it is a point.
func (b Box) Grown(share float64) Box {
	margin := share * max(b.High.X-b.Low.X, b.High.Y-b.Low.Y)
	if margin == 0 {
		margin = 1
	}
	return Box{b.Low.Plus(Point{-margin, -margin}), b.High.Plus(Point{margin, margin})}
}

// Polygon returns the box's corners.
func (b Box) Polygon() Polygon {
	return Polygon{b.Low, {b.High.X, b.Low.Y}, b.High, {b.Low.X, b.High.Y}}
}

// Polygon is the corners of a convex polygon, anticlockwise. Two make a segment.
type Polygon []Point

// Cut returns the part in which normal·p ≤ bound.
func (g Polygon) Cut(normal Point, bound float64) Polygon {
	if !slices.ContainsFunc(g, func(p Point) bool { return normal.Dot(p) > bound }) {
		return g
	}
	var kept Polygon
	for k, p := range g {
		q := g[(k+1)%len(g)]
		here, next := normal.Dot(p)-bound, normal.Dot(q)-bound
		if here <= 0 {
			kept = append(kept, p)
		}
		if (here <= 0) != (next <= 0) && k < g.sides() {
			kept = append(kept, p.Towards(q, here/(here-next)))
		}
	}
	return kept
}

func (g Polygon) sides() int {
	if len(g) < 3 {
		return len(g) - 1
	}
	return len(g)
}

// Outline returns the corners with the first once more at the end.
func (g Polygon) Outline() []Point { return slices.Concat(g, g[:min(1, len(g))]) }

// contains reports whether p lies inside.
func (g Polygon) contains(p Point) bool {
	for k, a := range g {
		b := g[(k+1)%len(g)]
		rightOfSide := (b.X-a.X)*(p.Y-a.Y) < (b.Y-a.Y)*(p.X-a.X)
		if rightOfSide {
			return false
		}
	}
	return len(g) > 2
}

// within returns the part of the segment from p to q that lies in the box: its ends, or none.
func (b Box) within(p, q Point) []Point {
	return Polygon{p, q}.
		Cut(Point{1, 0}, b.High.X).
		Cut(Point{-1, 0}, -b.Low.X).
		Cut(Point{0, 1}, b.High.Y).
		Cut(Point{0, -1}, -b.Low.Y)
}

// Line returns the ends of the line normal·p = bound within the box, or none.
func (b Box) Line(normal Point, bound float64) []Point {
	var ends []Point
	corners := b.Polygon().Outline()
	for k, q := range corners[1:] {
		here, next := normal.Dot(corners[k])-bound, normal.Dot(q)-bound
		if (here <= 0) != (next <= 0) {
			ends = append(ends, corners[k].Towards(q, here/(here-next)))
		}
	}
	return ends
}
