// Package sixel draws the enlarged pane's canvas in real pixels, where the terminal can.
package sixel

import (
	"bytes"
	"context"
	"image"
	"image/draw"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/screen"
)

const (
	// A picture goes out in upright strips of so many cells, and only those that have
	// changed: moving the wipe sends one or two.
	stripWidth = 6
	// Bubble Tea's renderer encodes a strip while it holds the screen. With this pause
	// for each pixel it gets a few strips at a time, and keys are answered in between.
	pausePerPixel = 600 * time.Nanosecond
)

// Painter keeps the strips of a canvas up to date.
type Painter struct {
	c        *screen.Context
	terminal terminal
	// canvas is the last that was begun, with its area in the cells of the screen.
	canvas   screen.Canvas
	painting screen.Background[[]tea.Image]
	strips   []tea.Image
}

// New returns a painter, which keeps c.Cell current. cellSize may be nil; it gives the
// pixels of a cell, or zeros, for a terminal that does not answer when asked.
func New(c *screen.Context, cellSize func() (width, height int)) *Painter {
	return &Painter{c: c, terminal: terminal{cellSize: cellSize}}
}

// Update brings the strips in line with the screen, after any message. exposed returns the enlarged pane,
// or the zero pane if there is none or it is covered, and area is its inside, in the cells of the screen.
// Update returns the next query for the terminal, and whether more strips are on their way.
func (p *Painter) Update(msg tea.Msg, exposed func() screen.Pane, area image.Rectangle) (query tea.Cmd, busy bool) {
	query = p.terminal.update(msg)
	cell, cellBefore := p.terminal.cell, p.c.Cell
	p.c.Cell = image.Point{}

	var pane screen.Pane
	hasRoom := min(area.Dx(), area.Dy()) > 1
	if hasRoom && !p.c.Theme.Plain && !p.terminal.unfit {
		pane = exposed()
	}
	if pane.Canvas != nil && !p.terminal.asked {
		p.terminal.asked = true
		query = tea.Raw(ansi.RequestPrimaryDeviceAttributes)
	}
	if pane.Canvas == nil || cell.X == 0 {
		p.clear()
		return query, false
	}

	p.c.Cell = cell
	canvas := pane.Canvas(area.Dx(), area.Dy())
	canvas.Area = canvas.Area.Add(area.Min)
	if canvas.Area != p.canvas.Area || cell != cellBefore {
		p.clear()
	}
	// Busy is read first, so that the last strips of a painting that ends just now are not missed.
	busy = p.painting.Busy()
	if strips, _ := p.painting.Latest(); strips != nil {
		p.strips = strips
	}
	if !busy && canvas.Key != p.canvas.Key {
		p.paint(canvas)
		busy = true
	}
	return query, busy
}

// Above returns the strips, cut off at a row of the screen where a notice begins.
func (p *Painter) Above(row int) (strips []tea.Image) {
	for _, strip := range p.strips {
		if strip.Image != nil {
			strip.Clip = new(image.Rect(0, 0, p.canvas.Area.Max.X, row))
			strips = append(strips, strip)
		}
	}
	return strips
}

func (p *Painter) clear() {
	p.painting.Drop()
	p.canvas = screen.Canvas{}
	p.strips = nil
}

// paint replaces the strips that differ, from left to right.
func (p *Painter) paint(canvas screen.Canvas) {
	area, cell := canvas.Area, p.terminal.cell
	strips := make([]tea.Image, (area.Dx()+stripWidth-1)/stripWidth)
	copy(strips, p.strips)
	p.canvas = canvas
	p.painting.Start(p.c.Tasks, func(ctx context.Context, publish func([]tea.Image)) error {
		pixels := canvas.Paint()
		for k := range strips {
			left := k * stripWidth
			width := min(stripWidth, area.Dx()-left)
			strip := image.NewNRGBA(image.Rect(0, 0, width*cell.X, area.Dy()*cell.Y))
			draw.Draw(strip, strip.Rect, pixels, image.Pt(left*cell.X, 0), draw.Src)
			if old, ok := strips[k].Image.(*image.NRGBA); ok && bytes.Equal(old.Pix, strip.Pix) {
				continue
			}
			strips[k] = tea.Image{Image: strip, X: area.Min.X + left, Y: area.Min.Y, Width: width, Height: area.Dy(), Fit: tea.FitStretch}
			publish(slices.Clone(strips))
			select {
			case <-ctx.Done():
				return nil
			case <-time.After(time.Duration(strip.Rect.Dx()*strip.Rect.Dy()) * pausePerPixel):
			}
		}
		return nil
	})
}
