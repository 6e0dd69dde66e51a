// Package dialog has the interface of the explorer's dialogs, the [Host] that holds the open ones,
// and the two that all others are built from: the [Prompt] and the [Page].
package dialog

import (
	"image"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"gapscope/tui/internal/operation"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// Dialog takes the user's input in place of the view, until it asks its [Host] to close it.
type Dialog interface {
	Layer() Layer
	// Update takes a [tea.KeyPressMsg], a [tea.PasteMsg] or a [Click].
	Update(msg tea.Msg)
	// View draws the dialog within [Host.BodySize]. A cover fills that size.
	View() string
	// Footer is the line of its keys.
	Footer() string
}

// Layer is a dialog's place above the view. Each holds one dialog, and the highest gets the input.
type Layer int

const (
	// CoverLayer takes the view's place. The tabs still work.
	CoverLayer Layer = iota
	// PageLayer floats above the view, and leaves the mouse to the terminal, so that its text can be copied.
	PageLayer
	// PromptLayer floats too, and takes typed text, so that q does not quit.
	PromptLayer
	layers
)

// Click is a press or a drag of the left button, in the dialog's own cells. It may lie outside them.
type Click struct {
	image.Point
	Dragged bool
}

// Host holds the open dialogs and the notice, and is all that a dialog knows of the explorer.
// It is used on the screen's goroutine only.
type Host struct {
	State      *screen.Context
	Operations *operation.Runner
	// BodySize gives the cells between the header and the footer.
	BodySize func() (width, height int)
	Notice   Notice

	open [layers]Dialog
	// corner is where the floating dialog was last drawn, within the body.
	corner image.Point
}

// Open shows a dialog, in place of any other on its layer.
func (h *Host) Open(d Dialog) { h.open[d.Layer()] = d }

// Close removes the dialog on a layer, if there is one.
func (h *Host) Close(layer Layer) { h.open[layer] = nil }

// At returns the dialog on a layer, or nil.
func (h *Host) At(layer Layer) Dialog { return h.open[layer] }

// Top returns the dialog that gets the input, or nil.
func (h *Host) Top() Dialog {
	for layer := layers - 1; layer >= 0; layer-- {
		if d := h.open[layer]; d != nil {
			return d
		}
	}
	return nil
}

// TopIs reports whether the dialog that gets the input is on that layer.
func (h *Host) TopIs(layer Layer) bool {
	top := h.Top()
	return top != nil && top.Layer() == layer
}

// HasFloating reports whether a page or a prompt is open.
func (h *Host) HasFloating() bool { return h.Top() != nil && !h.TopIs(CoverLayer) }

// Click passes a click in the body's cells to the top dialog. There must be one.
func (h *Host) Click(click Click) {
	if h.HasFloating() {
		click.Point = click.Sub(h.corner)
	}
	h.Top().Update(click)
}

// Over lays the floating dialog, if there is one, over the dimmed body: centred, and a third of the way down.
func (h *Host) Over(body string) string {
	if !h.HasFloating() {
		return body
	}
	drawn := h.Top().View()
	width, height := lipgloss.Size(drawn)
	bodyWidth, bodyHeight := h.BodySize()
	h.corner = image.Pt((bodyWidth-width)/2, (bodyHeight-height)/3)
	return theme.Over(h.State.Theme.Dimmed(body), drawn, h.corner.X, h.corner.Y)
}
