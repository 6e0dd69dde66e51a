package dialog

import (
	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// Notice is a message at the bottom of the screen, until the next key. The zero value shows nothing.
type Notice struct {
	Words   string
	IsError bool
}

// Say shows a remark.
func (h *Host) Say(words string) { h.Notice = Notice{Words: words} }

// Fail shows an error.
func (h *Host) Fail(words string) { h.Notice = Notice{Words: words, IsError: true} }

// ClearNotice removes either.
func (h *Host) ClearNotice() { h.Notice = Notice{} }

// Lines wraps the notice to a width.
func (n Notice) Lines(t theme.Theme, width int) []string {
	switch {
	case n.Words == "":
		return nil
	case n.IsError:
		return t.Wrap(t.Bad, "Error: "+text.Plain(n.Words), width)
	}
	return t.Wrap(t.Warn, text.Plain(n.Words), width)
}
