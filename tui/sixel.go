package tui

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/draw"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/screen"
)

const (
	// sixelAttribute is among the primary device attributes of a terminal that draws sixel.
	sixelAttribute = 4
	// requestRegisters asks how many colours a picture may have. The encoder uses up to neededRegisters.
	requestRegisters, neededRegisters = "\x1b[?1;1;0S", 256
	// A picture goes out in upright strips of so many cells, and only those that have
	// changed: moving the wipe sends one or two.
	stripWidth = 6
	// Bubble Tea's renderer encodes a strip while it holds the screen. With this pause
	// for each pixel it gets a few strips at a time, and keys are answered in between.
	pausePerPixel = 600 * time.Nanosecond
	// largestCell is the most pixels along a cell's side that are believed.
	largestCell = 128
)

// sixel draws the enlarged pane's canvas in real pixels, where the terminal can.
type sixel struct {
	// asked is set when the first canvas is enlarged. unfit is set for a terminal with too
	// few colours, and for a multiplexer, which answers for itself and not for the screen.
	asked, unfit bool
	// checked is set once it has reported sixel, and measured once it has told a size in pixels.
	checked, measured bool
	// cell is zero until the terminal is known to draw pictures.
	cell image.Point

	// canvas is the last that was begun, with its area in the cells of the screen.
	canvas   screen.Canvas
	painting screen.Background[[]tea.Image]
	strips   []tea.Image
}

// hear takes in what the terminal says of itself, and returns the next question.
func (s *sixel) hear(msg tea.Msg, cellSize func() (width, height int)) tea.Cmd {
	measure := func() tea.Msg {
		var size uv.CellSizeEvent
		if cellSize != nil {
			size.Width, size.Height = cellSize()
		}
		if size.Width == 0 {
			return nil
		}
		return size
	}
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		// The font may have changed.
		if s.checked {
			return measure
		}
	case tea.EnvMsg:
		term := msg.Getenv("TERM")
		s.unfit = msg.Getenv("TMUX") != "" || strings.HasPrefix(term, "tmux") || strings.HasPrefix(term, "screen")
	case uv.UnknownCsiEvent:
		var registers int
		if _, err := fmt.Sscanf(string(msg), "\x1b[?1;0;%dS", &registers); err == nil && registers < neededRegisters {
			s.unfit = true
		}
	case uv.PrimaryDeviceAttributesEvent:
		// Bubble Tea's own check ends with the same question, whose answer must not start another.
		if s.asked && !s.checked && slices.Contains(msg, sixelAttribute) {
			s.checked = true
			return tea.Sequence(tea.Raw(requestRegisters), measure, tea.RequestImageSupport)
		}
	case uv.CellSizeEvent:
		s.measured = s.measured || msg.Width > 0
	case uv.PixelSizeEvent:
		s.measured = s.measured || msg.Width > 0
	case tea.ImageSupportMsg:
		s.cell = image.Point{}
		if s.measured && msg.Protocol != tea.ImageProtocolHalfBlocks && min(msg.CellWidth, msg.CellHeight) > 1 && max(msg.CellWidth, msg.CellHeight) <= largestCell {
			s.cell = image.Pt(msg.CellWidth, msg.CellHeight)
		}
	}
	return nil
}

// updateSixel brings the strips in line with the screen, after any message.
func (e *explorer) updateSixel(msg tea.Msg) (query tea.Cmd) {
	s, before := &e.sixel, e.c.Cell
	query, e.c.Cell = s.hear(msg, e.options.CellSize), image.Point{}
	var pane screen.Pane
	width, height := e.width-2, e.bodyHeight()-2
	if e.c.Instance != nil && e.page == nil && e.prompt == nil && !e.c.Theme.Plain && !s.unfit && min(width, height) > 1 {
		pane, _, _ = e.enlarged()
	}
	if pane.Canvas != nil && !s.asked {
		s.asked, query = true, tea.Raw(ansi.RequestPrimaryDeviceAttributes)
	}
	if pane.Canvas == nil || s.cell.X == 0 {
		s.clear()
		return query
	}
	e.c.Cell = s.cell
	canvas := pane.Canvas(width, height)
	canvas.Area = canvas.Area.Add(image.Pt(1, e.bodyTop()+1))
	if canvas.Area != s.canvas.Area || s.cell != before {
		s.clear()
	}
	busy := s.painting.Busy()
	if strips, _ := s.painting.Latest(); strips != nil {
		s.strips = strips
	}
	if !busy && canvas.Key != s.canvas.Key {
		s.paint(e.c.Tasks, canvas)
		busy = true
	}
	e.tickDue = e.tickDue || busy
	return query
}

func (s *sixel) clear() {
	s.painting.Drop()
	s.canvas, s.strips = screen.Canvas{}, nil
}

// paint replaces the strips that differ, from left to right.
func (s *sixel) paint(tasks *screen.Tasks, canvas screen.Canvas) {
	area, cell := canvas.Area, s.cell
	strips := make([]tea.Image, (area.Dx()+stripWidth-1)/stripWidth)
	copy(strips, s.strips)
	s.canvas = canvas
	s.painting.Start(tasks, func(ctx context.Context, publish func([]tea.Image)) error {
		pixels := canvas.Paint()
		for k := range strips {
			left, width := k*stripWidth, min(stripWidth, area.Dx()-k*stripWidth)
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

// above returns the strips, cut off at a row of the screen where a notice begins.
func (s *sixel) above(row int) (strips []tea.Image) {
	for _, strip := range s.strips {
		if strip.Image != nil {
			strip.Clip = new(image.Rect(0, 0, s.canvas.Area.Max.X, row))
			strips = append(strips, strip)
		}
	}
	return strips
}
