package chart

import (
	"image/color"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// grid is a block of coloured cells, each one rune wide.
type grid struct {
	width, height int
	cells         []cell
	// inks are the escape sequences of the colours. A cell holds an index into them.
	inks []string
	// opaque is set while a dot replaces those of another ink in its cell.
	opaque bool
}

type cell struct {
	shape rune
	ink   int32
}

func newGrid(width, height int) *grid {
	g := &grid{width: width, height: height, cells: make([]cell, width*height)}
	for i := range g.cells {
		g.cells[i].shape = ' '
	}
	return g
}

// ink registers a colour for set and write.
func (g *grid) ink(c color.Color) int {
	g.inks = append(g.inks, ansi.Style{}.ForegroundColor(c).String())
	return len(g.inks) - 1
}

func (g *grid) inside(x, y int) bool { return x >= 0 && x < g.width && y >= 0 && y < g.height }

func (g *grid) set(x, y int, shape rune, ink int) {
	if g.inside(x, y) {
		g.cells[y*g.width+x] = cell{shape, int32(ink)}
	}
}

// firstCombining is the first character that may be narrower or wider than a cell.
const firstCombining = 0x300

// write puts s in a row of cells, with ? for each character that does not fill exactly one.
func (g *grid) write(x, y int, s string, ink int) {
	for _, r := range s {
		if r < ' ' || r >= firstCombining && ansi.StringWidth(string(r)) != 1 {
			r = '?'
		}
		g.set(x, y, r, ink)
		x++
	}
}

// holds reports whether a run of cells has nothing but shape in it.
func (g *grid) holds(x, y, length int, shape rune) bool {
	for end := x + length; x < end; x++ {
		if g.inside(x, y) && g.cells[y*g.width+x].shape != shape {
			return false
		}
	}
	return true
}

func (g *grid) String() string {
	var b strings.Builder
	b.Grow(2 * len(g.cells))
	for y := range g.height {
		if y > 0 {
			b.WriteByte('\n')
		}
		ink := int32(-1)
		for _, c := range g.cells[y*g.width:][:g.width] {
			if c.shape != ' ' && c.ink != ink {
				ink = c.ink
				b.WriteString(g.inks[ink])
			}
			b.WriteRune(c.shape)
		}
		if ink >= 0 {
			b.WriteString(ansi.ResetStyle)
		}
	}
	return b.String()
}
