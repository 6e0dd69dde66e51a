package chart

import "math"

// A braille character has two columns of four dots.
const (
	dotsAcross, dotsDown = 2, 4
	blankBraille         = 0x2800
)

const (
	// The middle of a cell, in dots from its first. Each is a little short of the half, so that it always rounds down.
	middleAcross, middleDown = 0.49, 1.49
	// dotMargin is how far, in cells, the outermost dots lie from the middle of their cell. An axis
	// ends in the middle of a cell, so a value may be drawn that far beyond it.
	dotMargin = 0.37
	// dashPeriod is the distance between the dots of a dashed line.
	dashPeriod = 3
)

// dotBits has the bit of each dot of a character, by row and column.
var dotBits = [dotsDown][dotsAcross]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

func isBraille(r rune) bool { return r&^0xff == blankBraille }

// dot adds a dot to those that its cell has, so that crossing lines stay whole. The
// cell takes the last one's colour.
func (g *grid) dot(x, y, ink int) {
	if x < 0 || y < 0 || !g.inside(x/dotsAcross, y/dotsDown) {
		return
	}
	c := &g.cells[y/dotsDown*g.width+x/dotsAcross]
	if !isBraille(c.shape) || g.opaque && c.ink != int32(ink) {
		c.shape = blankBraille
	}
	c.shape |= dotBits[y%dotsDown][x%dotsAcross]
	c.ink = int32(ink)
}

// dotLine joins two points, given in dots. A dashed line has gaps.
func (g *grid) dotLine(x0, y0, x1, y1 float64, ink int, dashed bool) {
	steps := math.Ceil(max(math.Abs(x1-x0), math.Abs(y1-y0), 1))
	steep := math.Abs(y1-y0) > math.Abs(x1-x0)
	for k := 0.0; k <= steps; k++ {
		x, y := int(math.Round(x0+(x1-x0)*k/steps)), int(math.Round(y0+(y1-y0)*k/steps))
		along := x
		if steep {
			along = y
		}
		if !dashed || along%dashPeriod == 0 {
			g.dot(x, y, ink)
		}
	}
}

// drawDots draws a series in braille, and returns its row at the cursor, or −1.
func (s Series) drawDots(g *grid, p plot, ink int, dashed bool, cursor float64) (row int) {
	across := func(x float64) float64 { return (float64(p.left)+p.x.position(x))*dotsAcross + middleAcross }
	down := func(y float64) float64 { return (float64(p.floor())-p.height(y, dotMargin))*dotsDown + middleDown }
	cursor = across(cursor)
	row = -1
	// joined is set if the line goes on from the point before, which is (x0, y0).
	var x0, y0 float64
	joined := false
	// The points in one column of dots make one upright stroke, from low to high.
	var low, high float64
	flush := func() {
		if joined {
			g.dotLine(x0, low, x0, high, ink, dashed)
		}
	}
	for i := range s.length() {
		if !Finite(s.Y[i]) {
			flush()
			joined = false
			continue
		}
		x, y := across(s.x(i)), down(s.Y[i])
		if x == cursor {
			row = int(y+0.5) / dotsDown
		} else if joined && (x0-cursor)*(x-cursor) < 0 {
			row = int(y0+(y-y0)*(cursor-x0)/(x-x0)+0.5) / dotsDown
		}
		if joined && int(x+0.5) == int(x0+0.5) {
			low, high = min(low, y), max(high, y)
		} else {
			flush()
			if joined {
				g.dotLine(x0, y0, x, y, ink, dashed)
			}
			low, high = y, y
		}
		x0, y0 = x, y
		joined = true
	}
	flush()
	return row
}
