package solutionview

import (
	"image"

	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// From this size on there is room for every pane, and below shortBody for one row of them.
	roomyWidth, roomyHeight = 120, 28
	shortBody               = 16
	// With less than this left by the status, no pane is drawn.
	leastWidth, leastHeight = 24, 6
)

// Panes implements [screen.View].
func (v *view) Panes() []screen.Pane {
	panes := v.Layout().Panes
	// An enlarged pane covers the headline.
	status := v.Status()
	for i, p := range panes {
		if p.Title == "" {
			p.Title = p.Name
		}
		panes[i].Title = p.Title + " · " + theme.Bold(status.Color, status.Headline)
	}
	return panes
}

func (v *view) Render(width, height int) string {
	v.board.Clear()
	status := v.statusLines(width)
	if width < leastWidth || height-len(status) < leastHeight {
		return theme.Fit(theme.Stack(status...), width, height)
	}
	l := v.Layout()
	blocks := l.Ordinary
	if width >= roomyWidth && height >= roomyHeight {
		blocks = l.Roomy
	} else if height < shortBody {
		blocks = l.Short
	}
	body := v.board.Draw(v.c, blocks, image.Rect(0, len(status), width, height))
	return theme.Stack(theme.Fit(theme.Stack(status...), width, len(status)), body)
}

// statusLines stand over the panes: the headline, as many facts as fit, and any warning.
func (v *view) statusLines(width int) []string {
	t, status := v.c.Theme, v.Status()
	line := " " + theme.Bold(status.Color, t.Spell(status.Headline))
	for _, fact := range status.Facts {
		if longer := line + "  " + t.Spell(fact); ansi.StringWidth(longer) < width {
			line = longer
		}
	}
	lines := []string{line}
	if status.Warning != "" {
		lines = append(lines, t.Wrap(t.Warn, status.Warning, width)...)
	}
	return lines
}
