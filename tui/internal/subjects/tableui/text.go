package tableui

import (
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// frame is what the edges of a pane take of its width, and of its height.
const frame = 2

// sizedPane is a pane with the height that it needs at a width, both with its frame.
type sizedPane struct {
	pane   screen.Pane
	height func(width int) int
}

// upToHalf gives the pane that height in a column, but no more than half of the column.
func (p sizedPane) upToHalf() screen.Block {
	return screen.Framed(p.pane).Fitted(func(width, height int) int { return min(p.height(width), height/2) })
}

// upToQuarter is upToHalf for a pane that matters less. The quarter is rounded to the nearest row.
func (p sizedPane) upToQuarter() screen.Block {
	return screen.Framed(p.pane).Fitted(func(width, height int) int { return min(p.height(width), (height+2)/4) })
}

// textPane is as high as its text, and says so if it is cut.
func (v *solution) textPane(name string, wrapped func(width int) []string) sizedPane {
	pane := screen.Pane{
		Name: name,
		Draw: func(width, _ int) string { return theme.Stack(wrapped(width)...) },
		SizedCaption: func(width, height int) string {
			if len(wrapped(width)) > height {
				return v.Muted("cut short: click here, then press f")
			}
			return ""
		},
	}
	return sizedPane{pane, func(width int) int { return len(wrapped(max(1, width-frame))) + frame }}
}
