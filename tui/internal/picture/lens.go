package picture

import (
	"cmp"
	"image"
	"math"

	"gapscope/internal/data"
	"gapscope/tui/internal/screen"
)

const (
	// fewestShown is how many pixels along a side stay in view at the deepest zoom.
	fewestShown = 4
	// whole is a magnification at which any picture fits.
	whole = 1e-9
	// wipeSteps is how many key presses take the wipe across.
	wipeSteps = 16
	// cellSlack keeps rounding from adding a cell to a picture that just fits.
	cellSlack = 1e-6
)

// halfBlocks is the size, in dots, of a cell that is drawn with characters.
var halfBlocks = image.Pt(1, 2)

// Lens is the part of a picture that a view's panes show, and the place of the wipe: the line
// between two layers in one pane. The pane with the wipe, or one that is enlarged, is the
// leading pane, whose size decides how far a key moves or zooms.
type Lens struct {
	size, centre image.Point
	// magnification is in cells across for a pixel. At 0 the picture is whole if that
	// loses no pixel, and otherwise cropped.
	magnification float64
	// wipe is the share of the width that the first layer has.
	wipe float64
	// room is that of the leading pane as last drawn.
	room room
}

// room is the size of a pane in cells, and the size of each cell in dots.
type room struct{ cells, cell image.Point }

// framing is an area of the picture, and the cells of a room that show it.
type framing struct {
	area, cells   image.Rectangle
	magnification float64
}

// NewLens looks at an edge in a picture.
func NewLens(input *data.Image) *Lens {
	size := image.Pt(input.Width, input.Height)
	return &Lens{
		size:   size,
		centre: Of(input, input.Pix).strongEdge(size),
		wipe:   0.5,
		// This stands in until a leading pane has been drawn.
		room: room{cells: image.Pt(40, 16), cell: halfBlocks},
	}
}

// fitting is the magnification at which the picture just fits.
func (l *Lens) fitting(r room) float64 {
	return min(float64(r.cells.X)/float64(l.size.X), float64(r.cells.Y*r.cell.Y)/float64(l.size.Y*r.cell.X))
}

// frame returns what a pane with some room shows.
func (l *Lens) frame(r room) framing {
	m := cmp.Or(l.magnification, 1/float64(r.cell.X))
	fitting := l.fitting(r)
	// Half blocks are so coarse that pixels of unequal size would show.
	if r.cell == halfBlocks && fitting > 1 {
		fitting = math.Floor(fitting)
	}
	m = max(m, fitting)
	pixelsX, cellsX := frameSide(l.size.X, l.centre.X, r.cells.X, m)
	pixelsY, cellsY := frameSide(l.size.Y, l.centre.Y, r.cells.Y, m*float64(r.cell.X)/float64(r.cell.Y))
	return framing{area: rectangle(pixelsX, pixelsY), cells: rectangle(cellsX, cellsY), magnification: m}
}

// interval is the integers from one up to, but without, another.
type interval struct{ from, to int }

func rectangle(x, y interval) image.Rectangle {
	return image.Rectangle{Min: image.Pt(x.from, y.from), Max: image.Pt(x.to, y.to)}
}

// frameSide frames one side of a picture, of size pixels, in so many cells of room. It returns
// the pixels in view, which lie around centre, and the cells that show them, which are centred.
func frameSide(size, centre, room int, cellsPerPixel float64) (pixels, cells interval) {
	used := min(room, max(1, int(math.Ceil(float64(size)*cellsPerPixel-cellSlack))))
	shown := min(size, max(1, int(math.Round(float64(used)/cellsPerPixel))))
	firstPixel := min(max(0, centre-shown/2), size-shown)
	firstCell := (room - used) / 2
	return interval{firstPixel, firstPixel + shown}, interval{firstCell, firstCell + used}
}

// Area returns the pixels that the leading pane shows.
func (l *Lens) Area() image.Rectangle { return l.frame(l.room).area }

// zoom goes to the next power of two, or to the whole picture.
func (l *Lens) zoom(direction int) {
	f := l.frame(l.room)
	level := math.Log2(f.magnification)
	switch {
	case direction > 0 && max(f.area.Dx(), f.area.Dy()) >= 2*fewestShown:
		// A power that is less than a quarter of a level away is skipped, as it would look the same.
		l.magnification = math.Exp2(math.Floor(level + 1.25))
	case direction < 0:
		l.magnification = math.Exp2(math.Ceil(level - 1))
		if l.magnification <= l.fitting(l.room) {
			l.magnification = whole
		}
	}
}

// Move shifts the area in view by so many quarters of its size.
func (l *Lens) Move(across, down int) {
	area := l.Area()
	size := area.Size()
	if size == l.size {
		return
	}
	shift := image.Pt(across*max(1, size.X/4), down*max(1, size.Y/4))
	l.centre = area.Min.Add(size.Div(2)).Add(shift)
}

// Keys zoom and move.
func (l *Lens) Keys() []screen.Binding {
	return []screen.Binding{screen.Pair("+ -", "zoom", "-", "+ =", l.zoom), screen.Arrows("move", l.Move)}
}

func (l *Lens) setWipe(share float64) { l.wipe = min(max(share, 0), 1) }

// wipeColumn is the column of the wipe in a picture that is so many cells wide.
func (l *Lens) wipeColumn(cells int) int { return min(cells-1, int(l.wipe*float64(cells))) }
