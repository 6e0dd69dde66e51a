package picture

import (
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
)

// halfBlocks is the size of a cell that is drawn with characters.
var halfBlocks = image.Pt(1, 2)

// Lens is the part of a picture that a view's panes show, and the place of the wipe.
type Lens struct {
	size, centre image.Point
	// magnification is in cells across for a pixel. At 0 the picture is whole if that
	// loses no pixel, and otherwise cropped.
	magnification float64
	// wipe is the share of the width that the first layer has.
	wipe float64
	// room is that of the leading pane as last drawn. The keys go by it.
	room room
}

// room is a block of cells, and the dots of each.
type room struct{ cells, cell image.Point }

// framing is an area of the picture, and the cells of a room that show it.
type framing struct {
	area, cells   image.Rectangle
	magnification float64
}

// NewLens looks at an edge in a picture.
func NewLens(input *data.Image) *Lens {
	size := image.Pt(input.Width, input.Height)
	return &Lens{size: size, centre: Of(input, input.Pix).detail(size), wipe: 0.5, room: room{image.Pt(40, 16), halfBlocks}}
}

// fitting is the magnification at which the picture just fits.
func (l *Lens) fitting(r room) float64 {
	return min(float64(r.cells.X)/float64(l.size.X), float64(r.cells.Y*r.cell.Y)/float64(l.size.Y*r.cell.X))
}

func (l *Lens) frame(r room) framing {
	m, fitting := l.magnification, l.fitting(r)
	if m == 0 {
		m = 1 / float64(r.cell.X)
	}
	// Half blocks are so coarse that pixels of unequal size would show.
	if r.cell == halfBlocks && fitting > 1 {
		fitting = math.Floor(fitting)
	}
	m = max(m, fitting)
	// along returns the pixels and the cells of one side.
	along := func(size, centre, cells int, perPixel float64) (from, to, first, last int) {
		used := min(cells, max(1, int(math.Ceil(float64(size)*perPixel-1e-6))))
		count := min(size, max(1, int(math.Round(float64(used)/perPixel))))
		from, first = min(max(0, centre-count/2), size-count), (cells-used)/2
		return from, from + count, first, first + used
	}
	f := framing{magnification: m}
	f.area.Min.X, f.area.Max.X, f.cells.Min.X, f.cells.Max.X = along(l.size.X, l.centre.X, r.cells.X, m)
	f.area.Min.Y, f.area.Max.Y, f.cells.Min.Y, f.cells.Max.Y = along(l.size.Y, l.centre.Y, r.cells.Y, m*float64(r.cell.X)/float64(r.cell.Y))
	return f
}

// Area returns the pixels that the leading pane shows.
func (l *Lens) Area() image.Rectangle { return l.frame(l.room).area }

// zoom goes to the next power of two, or to the whole picture.
func (l *Lens) zoom(direction int) {
	f := l.frame(l.room)
	switch level := math.Log2(f.magnification); {
	case direction > 0 && max(f.area.Dx(), f.area.Dy()) >= 2*fewestShown:
		l.magnification = math.Exp2(math.Floor(level + 1.25))
	case direction < 0:
		l.magnification = math.Exp2(math.Ceil(level - 1))
		if l.magnification <= l.fitting(l.room) {
			l.magnification = whole
		}
	}
}

func (l *Lens) move(across, down int) {
	area := l.Area()
	if size := area.Size(); size != l.size {
		l.centre = area.Min.Add(size.Div(2)).Add(image.Pt(across*max(1, size.X/4), down*max(1, size.Y/4)))
	}
}

// Keys zoom and move.
func (l *Lens) Keys() []screen.Binding {
	return []screen.Binding{screen.Pair("+ -", "zoom", "-", "+ =", l.zoom), screen.Arrows("move", l.move)}
}

func (l *Lens) setWipe(share float64) { l.wipe = min(max(share, 0), 1) }

// wipeColumn is the cell that the line is in, of so many.
func (l *Lens) wipeColumn(cells int) int { return min(cells-1, int(l.wipe*float64(cells))) }
