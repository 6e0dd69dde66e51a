package chart

import (
	"image/color"
	"math"
	"strings"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

const (
	// mostCells is the side of the finest grid that a [Matrix] keeps.
	mostCells = 256
	// A row's name is cut to widestLabel cells or to the room, but not below shortestCut.
	widestLabel, shortestCut = 16, 6
	// strong is the size from which a terminal without shades draws an entry as large.
	strong = 0.3
)

// Matrix is a symmetric matrix with entries from −1 to 1, drawn as shades. Where several
// entries share a dot the largest shows, so that none that is not zero is lost.
type Matrix struct {
	// order is the number of rows. They are gathered in a grid of side × side cells.
	order, side int
	cells       []float32
}

// NewMatrix returns a matrix of zeros.
func NewMatrix(order int) Matrix {
	side := min(order, mostCells)
	return Matrix{order, side, make([]float32, side*side)}
}

// Set gives the entries (i, j) and (j, i) their value.
func (m Matrix) Set(i, j int, value float64) {
	i, j = i*m.side/m.order, j*m.side/m.order
	if math.Abs(value) > math.Abs(float64(m.cells[i*m.side+j])) {
		m.cells[i*m.side+j], m.cells[j*m.side+i] = float32(value), float32(value)
	}
}

// dot returns the entry of largest size among those at a place in a grid of rows × columns dots.
func (m Matrix) dot(row, rows, column, columns int) (largest float64) {
	if row >= rows {
		return 0
	}
	top, left := row*m.side/rows, column*m.side/columns
	bottom := max(top+1, (row+1)*m.side/rows)
	right := max(left+1, (column+1)*m.side/columns)
	for i := top; i < bottom; i++ {
		for _, v := range m.cells[i*m.side:][left:right] {
			if math.Abs(float64(v)) > math.Abs(largest) {
				largest = float64(v)
			}
		}
	}
	return largest
}

// Render draws the matrix as a square of two dots to a cell. Rows that have a line to
// themselves get their names, and the picked one stands out.
func (m Matrix) Render(t theme.Theme, width, height int, name func(i int) string, picked int) string {
	// Every entry gets equally many dots, or the pattern would look uneven.
	dots := min(width, 2*height)
	if dots >= m.side {
		dots -= dots % m.side
	}
	lines := make([]string, (dots+1)/2)
	labels := make([]string, len(lines))
	margin := 0
	room := min(widestLabel, width-dots-1)
	if len(lines) >= m.order && room >= min(shortestCut, longestName(name, m.order)) {
		for i := range m.order {
			label := ansi.Truncate(text.Plain(name(i)), room, "…")
			c := t.Muted
			if i == picked {
				c = t.Accent
			}
			middleLine := (2*i + 1) * dots / m.order / 4
			labels[middleLine] = theme.Paint(c, label)
			margin = max(margin, ansi.StringWidth(label)+1)
		}
	}
	indent := strings.Repeat(" ", (width-dots-margin)/2)
	for row := range lines {
		lines[row] = indent + theme.Line(labels[row], margin) + m.line(t, row, dots)
	}
	return strings.Repeat("\n", (height-len(lines))/2) + theme.Stack(lines...)
}

// line draws one row of cells of a square of dots × dots. A terminal without shades gets one sign to a cell.
func (m Matrix) line(t theme.Theme, row, dots int) string {
	var line strings.Builder
	var last string
	for column := range dots {
		if t.Plain || t.Basic() {
			line.WriteString(Sign(t, m.dot(row, (dots+1)/2, column, dots)))
			continue
		}
		style := ansi.Style{}.ForegroundColor(Shade(t, m.dot(2*row, dots, column, dots)))
		if 2*row+1 < dots {
			style = style.BackgroundColor(Shade(t, m.dot(2*row+1, dots, column, dots)))
		}
		if on := style.String(); on != last {
			line.WriteString(on)
			last = on
		}
		line.WriteString("▀")
	}
	line.WriteString(ansi.ResetStyle)
	return line.String()
}

func longestName(name func(i int) string, count int) (width int) {
	for i := range count {
		width = max(width, ansi.StringWidth(text.Plain(name(i))))
	}
	return width
}

// Shade returns the colour of an entry: orange if positive, blue if negative, and the
// fainter the smaller. The faintest is still clear of zero's grey.
func Shade(t theme.Theme, value float64) color.Color {
	full := t.Series(1)
	if value < 0 {
		full = t.Series(0)
	}
	if t.Basic() {
		return full
	}
	if t.Profile == colorprofile.ANSI256 && value != 0 {
		return indexedShade(t, value)
	}
	grey := 42.0
	if t.Light {
		grey = 232
	}
	var share float64
	if value != 0 {
		share = 0.2 + 0.8*min(1, math.Abs(value))
	}
	r, g, b, _ := full.RGBA()
	mix := func(channel uint32) uint8 { return uint8(grey + share*(float64(channel>>8)-grey)) }
	return color.RGBA{R: mix(r), G: mix(g), B: mix(b), A: 255}
}

// indexedShade is Shade for a terminal of 256 colours. Rounding to those would turn a faint
// orange into olive, and a faint blue into grey.
func indexedShade(t theme.Theme, value float64) color.Color {
	positive := []ansi.IndexedColor{94, 130, 166, 208, 214}
	negative := []ansi.IndexedColor{24, 25, 32, 39, 81}
	if t.Light {
		positive = []ansi.IndexedColor{223, 216, 215, 208, 166}
		negative = []ansi.IndexedColor{153, 117, 75, 33, 26}
	}
	step := int(min(1, math.Abs(value))*float64(len(positive)-1) + 0.5)
	if value < 0 {
		return negative[step]
	}
	return positive[step]
}

// Sign returns one cell that stands for an entry, as a [Matrix] draws it.
func Sign(t theme.Theme, value float64) string {
	sign := "-"
	switch {
	case !t.Plain && !t.Basic():
		sign = "■"
	case value == 0:
		return theme.Paint(t.Border, "·")
	case value >= strong:
		sign = "#"
	case value > 0:
		sign = "+"
	case value <= -strong:
		sign = "="
	}
	return theme.Paint(Shade(t, value), sign)
}
