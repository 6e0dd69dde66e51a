package sixel

import (
	"fmt"
	"image"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"
)

const (
	// sixelAttribute is among the primary device attributes of a terminal that draws sixel.
	sixelAttribute = 4
	// requestRegisters asks how many colours a picture may have, and registersReply is the form of the answer.
	requestRegisters, registersReply = "\x1b[?1;1;0S", "\x1b[?1;0;%dS"
	// neededRegisters is the most colours that the encoder uses.
	neededRegisters = 256
	// largestCell is the most pixels along a cell's side that are believed.
	largestCell = 128
)

// terminal is what has been learnt of the terminal's graphics.
type terminal struct {
	// cellSize, which may be nil, gives the pixels of a cell without asking the terminal, or zeros.
	cellSize func() (width, height int)
	// asked is set once it has been asked for its attributes, when the first canvas is enlarged.
	asked bool
	// unfit is set if it has too few colours, and for a multiplexer, which answers for itself and not for the screen.
	unfit bool
	// hasSixel is set once it has reported sixel, and measured once it has told a size in pixels.
	hasSixel, measured bool
	// cell is the size of a cell in pixels, or zero until the terminal is known to draw pictures.
	cell image.Point
}

// update takes in what the terminal says of itself, and returns the next query.
func (t *terminal) update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		// The font may have changed.
		if t.hasSixel {
			return t.measure
		}
	case tea.EnvMsg:
		term := msg.Getenv("TERM")
		t.unfit = msg.Getenv("TMUX") != "" || strings.HasPrefix(term, "tmux") || strings.HasPrefix(term, "screen")
	case uv.UnknownCsiEvent:
		var registers int
		_, err := fmt.Sscanf(string(msg), registersReply, &registers)
		if err == nil && registers < neededRegisters {
			t.unfit = true
		}
	case uv.PrimaryDeviceAttributesEvent:
		// Bubble Tea's own check ends with the same query, whose answer must not start another.
		if t.asked && !t.hasSixel && slices.Contains(msg, sixelAttribute) {
			t.hasSixel = true
			return tea.Sequence(tea.Raw(requestRegisters), t.measure, tea.RequestImageSupport)
		}
	case uv.CellSizeEvent:
		t.measured = t.measured || msg.Width > 0
	case uv.PixelSizeEvent:
		t.measured = t.measured || msg.Width > 0
	case tea.ImageSupportMsg:
		hasPixels := msg.Protocol != tea.ImageProtocolHalfBlocks
		plausible := min(msg.CellWidth, msg.CellHeight) > 1 && max(msg.CellWidth, msg.CellHeight) <= largestCell
		t.cell = image.Point{}
		if t.measured && hasPixels && plausible {
			t.cell = image.Pt(msg.CellWidth, msg.CellHeight)
		}
	}
	return nil
}

// measure is a command that reports cellSize as if the terminal had told it.
func (t *terminal) measure() tea.Msg {
	if t.cellSize == nil {
		return nil
	}
	width, height := t.cellSize()
	if width == 0 {
		return nil
	}
	return uv.CellSizeEvent{Width: width, Height: height}
}
