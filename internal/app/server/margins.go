package server

import (
	"bytes"
	"io"

	"github.com/charmbracelet/x/ansi"
)

const clearScreen, resetMargins = ansi.CursorHomePosition + ansi.EraseEntireScreen, "\x1b[r"

// marginResetter resets the scroll margins whenever the renderer clears the screen, as
// it does after a resize. A frame that was in flight during the resize may have set
// them to the old height, and all that follows would scroll within those.
type marginResetter struct{ out io.Writer }

func (m marginResetter) Write(p []byte) (int, error) {
	if _, err := m.out.Write(bytes.ReplaceAll(p, []byte(clearScreen), []byte(resetMargins+clearScreen))); err != nil {
		return 0, err
	}
	return len(p), nil
}
