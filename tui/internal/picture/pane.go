package picture

import (
	"fmt"
	"image"
	"image/draw"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/data"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// labelledFrom is the height from which a wipe spares a row for its labels.
const labelledFrom = 12

// Layer is something to look at through a [Lens].
type Layer struct {
	Name string
	// Values are what it is made from, and Variant stands for whatever else it depends on.
	// Values are never written, so that their address tells whether the layer has changed.
	Values  []float64
	Variant string
	// Sample is like [Source.Sample], and may be called from any goroutine.
	Sample func(area image.Rectangle, width, height int) Picture
	// Quantity is set if, in characters, larger values have more ink on any background.
	Quantity bool
}

// Shown returns the layer of pixels that have the shape and the units of like.
func Shown(name string, like *data.Image, pix []float64) Layer {
	return Layer{Name: name, Values: pix, Sample: Of(like, pix).Shaded(like.Shades()).Sample}
}

// viewer draws one layer, or two with a wipe between them.
type viewer struct {
	*Lens
	c      *screen.Context
	layers []Layer
}

// Pane shows one layer.
func (l *Lens) Pane(c *screen.Context, layer Layer) screen.Pane {
	return viewer{l, c, []Layer{layer}}.pane(layer.Name)
}

// Wipe shows one layer to the left of a line that can be moved, and another to its right.
// Its name is "picture".
func (l *Lens) Wipe(c *screen.Context, before, after Layer) screen.Pane {
	p := viewer{l, c, []Layer{before, after}}.pane("picture")
	p.Title = before.Name + theme.Paint(c.Theme.Warn, " │ ") + after.Name
	wipeKeys := screen.Pair("< >", "wipe", "< shift+left", "> shift+right", func(direction int) {
		l.setWipe(l.wipe + float64(direction)/wipeSteps)
	})
	p.Keys = append([]screen.Binding{wipeKeys}, p.Keys...)
	p.Click = func(x, _ int, _ bool) {
		cells := l.frame(l.room).cells
		l.setWipe((float64(x-cells.Min.X) + 0.5) / float64(cells.Dx()))
	}
	return p
}

func (v viewer) pane(name string) screen.Pane {
	return screen.Pane{Name: name, Keys: v.Keys(), Draw: v.draw, SizedCaption: v.caption, Canvas: v.canvas}
}

func (v viewer) wipes() bool { return len(v.layers) > 1 }

// within returns the room for the picture in a pane, and how many rows of labels stand above it.
func (v viewer) within(width, height int) (r room, labels int) {
	if v.wipes() && height >= labelledFrom {
		labels = 1
	}
	r = room{cells: image.Pt(width, height-labels), cell: v.c.Cell}
	if r.cell.X == 0 {
		r.cell = halfBlocks
	}
	return r, labels
}

func (v viewer) caption(width, height int) string {
	r, _ := v.within(width, height)
	f := v.frame(r)
	all := fmt.Sprintf("%d×%d", v.size.X, v.size.Y)
	part := fmt.Sprintf("%d×%d", f.area.Dx(), f.area.Dy())
	// The longest that fits is shown.
	var captions []string
	switch {
	case f.area.Size() != v.size:
		captions = []string{"a crop: " + part + " of " + all + " pixels", "crop " + part + " of " + all, "a crop"}
	case f.cells.Dx()*r.cell.X < v.size.X:
		captions = []string{"all " + all + ", averaged: noise is hidden", "all, averaged", "all"}
	default:
		captions = []string{"all " + all + " pixels", "all"}
	}
	for len(captions) > 1 && ansi.StringWidth(captions[0]) > width-2 {
		captions = captions[1:]
	}
	return theme.Paint(v.c.Theme.Muted, captions[0])
}

func (v viewer) draw(width, height int) string {
	r, labels := v.within(width, height)
	if v.wipes() || v.c.Enlarged {
		v.room = r
	}
	f := v.frame(r)
	size := f.cells.Size()
	wipe := v.wipeColumn(size.X)
	lines := make([]string, f.cells.Min.Y, height)
	if labels > 0 {
		lines = append(lines, v.labels(f.cells.Min.X+wipe, width))
	}
	// A terminal that shows real pixels gets the picture from canvas.
	if r.cell != halfBlocks {
		return theme.Stack(lines...)
	}
	t := v.c.Theme
	t.Light = t.Light && !v.layers[0].Quantity
	var pictures []Picture
	for _, layer := range v.layers {
		pictures = append(pictures, layer.Sample(f.area, size.X, 2*size.Y))
	}
	margin := strings.Repeat(" ", f.cells.Min.X)
	rule := theme.Paint(t.Warn, "┃")
	var out []byte
	for row := range size.Y {
		out = append(out[:0], margin...)
		if v.wipes() {
			out = append(pictures[0].appendCells(out, t, row, 0, wipe), rule...)
			out = pictures[1].appendCells(out, t, row, wipe+1, size.X)
		} else {
			out = pictures[0].appendCells(out, t, row, 0, size.X)
		}
		lines = append(lines, string(out))
	}
	return theme.Stack(lines...)
}

// labels names the layers on both sides of the wipe's column, as far as they have room.
func (v viewer) labels(column, width int) string {
	t := v.c.Theme
	left, right := "‹ "+v.layers[0].Name+" ", " "+v.layers[1].Name+" ›"
	if ansi.StringWidth(left) > column {
		left = ""
	}
	if column+ansi.StringWidth(right) >= width {
		right = ""
	}
	return strings.Repeat(" ", column-ansi.StringWidth(left)) + left + theme.Paint(t.Warn, "▼") + right
}

// canvas is the picture for a terminal that shows real pixels.
func (v viewer) canvas(width, height int) screen.Canvas {
	r, labels := v.within(width, height)
	f := v.frame(r)
	ink := image.NewUniform(v.c.Theme.Warn)
	size := image.Pt(f.cells.Dx()*r.cell.X, f.cells.Dy()*r.cell.Y)
	// Layer k fills the columns of dots from edges[k] to edges[k+1].
	edges := []int{0, size.X}
	if v.wipes() {
		edges = []int{0, v.wipeColumn(f.cells.Dx())*r.cell.X + r.cell.X/2, size.X}
	}
	key := fmt.Sprint(f.area, edges)
	for _, layer := range v.layers {
		key += fmt.Sprintf(" %s %p %s", layer.Name, layer.Values, layer.Variant)
	}
	return screen.Canvas{Area: f.cells.Add(image.Pt(0, labels)), Key: key, Paint: func() *image.NRGBA {
		pixels := image.NewNRGBA(image.Rectangle{Max: size})
		for k, layer := range v.layers {
			p := layer.Sample(f.area, min(size.X, f.area.Dx()), min(size.Y, f.area.Dy()))
			p.paint(pixels, edges[k], edges[k+1])
		}
		if v.wipes() {
			draw.Draw(pixels, image.Rect(edges[1]-1, 0, edges[1]+1, size.Y), ink, image.Point{}, draw.Src)
		}
		return pixels
	}}
}

// Overview shows the whole of a layer, with all but the leading pane's area dimmed.
func (l *Lens) Overview(c *screen.Context, layer Layer) screen.Pane {
	const dimmed = 0.45
	area, size := l.Area(), l.size
	sample := layer.Sample
	layer.Name = "overview"
	layer.Variant = area.String()
	layer.Sample = func(everything image.Rectangle, width, height int) Picture {
		p := sample(everything, width, height)
		// The area is rounded outwards, so that some of it is always lit.
		lit := image.Rect(
			area.Min.X*width/size.X, area.Min.Y*height/size.Y,
			(area.Max.X*width-1)/size.X+1, (area.Max.Y*height-1)/size.Y+1,
		)
		for k := range p.pix {
			if pixel := k / 3; !image.Pt(pixel%width, pixel/width).In(lit) {
				p.pix[k] *= dimmed
			}
		}
		return p
	}
	zoomedOut := *l
	zoomedOut.magnification = whole
	p := zoomedOut.Pane(c, layer)
	p.Keys = l.Keys()
	p.SizedCaption = nil
	p.Caption = theme.Paint(c.Theme.Muted, "lit: in view")
	return p
}
