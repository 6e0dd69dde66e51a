package screen

import (
	"cmp"
	"image"

	"gapscope/tui/internal/theme"
)

// Pane is a framed part of a view, which can be drawn at any size.
type Pane struct {
	// Name is a few plain words that stay the same from frame to frame. Title may be
	// empty for the name, and Caption stands in the lower edge.
	Name, Title, Caption string
	// Draw fills at most so many cells, each at least 1.
	Draw func(width, height int) string
	// Keys and Click, which may be nil, apply while the pane has the whole screen.
	// The keys come before the view's, and a click is in the cells of Draw.
	Keys  []Binding
	Click func(x, y int, dragged bool)
	// SizedCaption, if not nil, gives the caption for the size that Draw gets.
	SizedCaption func(width, height int) string
	// Canvas, if not nil, gives what goes over Draw's cells while [Context.Cell] is set.
	Canvas func(width, height int) Canvas
}

// Canvas is a picture in the terminal's real pixels.
type Canvas struct {
	// Area is in the cells of Draw.
	Area image.Rectangle
	// Key changes whenever the picture does.
	Key string
	// Paint returns the area's pixels. It is called off the screen's goroutine.
	Paint func() *image.NRGBA
}

// Render draws the pane in its frame, in exactly width × height cells.
func (p Pane) Render(t theme.Theme, width, height int) string {
	innerWidth, innerHeight := max(1, width-2), max(1, height-2)
	if p.SizedCaption != nil {
		p.Caption = p.SizedCaption(innerWidth, innerHeight)
	}
	return t.Captioned(cmp.Or(p.Title, p.Name), p.Draw(innerWidth, innerHeight), p.Caption, width, height)
}

// Board places panes in a view, and remembers where, so that a click can pick one.
type Board struct {
	areas map[string]image.Rectangle
}

// Clear forgets the last frame's places.
func (b *Board) Clear() { b.areas = map[string]image.Rectangle{} }

// Place renders a pane that will have the given area of the view.
func (b *Board) Place(c *Context, p Pane, area image.Rectangle) string {
	b.areas[p.Name] = area
	if p.Name == c.Picked {
		p.Title = theme.Bold(c.Theme.Accent, "▸ ") + cmp.Or(p.Title, p.Name)
	}
	return p.Render(c.Theme, area.Dx(), area.Dy())
}

// Pick makes the pane at a point the one that f enlarges. It returns the pane's name,
// or "", and the point in the cells of its Draw.
func (b *Board) Pick(c *Context, x, y int) (name string, inside image.Point) {
	for name, area := range b.areas {
		if at := image.Pt(x, y); at.In(area) {
			c.Picked = name
			return name, at.Sub(area.Min).Sub(image.Pt(1, 1))
		}
	}
	return "", image.Point{}
}
