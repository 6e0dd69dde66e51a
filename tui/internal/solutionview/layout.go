package solutionview

import (
	"image"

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

// share is a pane with a weight in its row or column.
func share(weight int, pane screen.Pane) screen.Block { return screen.Framed(pane).Weighted(weight) }

// evenRow has panes of equal width.
func evenRow(panes ...screen.Pane) screen.Block {
	blocks := make([]screen.Block, len(panes))
	for k, pane := range panes {
		blocks[k] = screen.Framed(pane)
	}
	return screen.Row(blocks...)
}

// layout is a subject's panes, the main one first, and their places on small,
// ordinary and large screens.
type layout struct {
	panes                  []screen.Pane
	short, ordinary, roomy screen.Block
}

func (v *view) layout() layout {
	switch p := v.shown(); {
	case v.hasGraph():
		return v.graphLayout()
	case v.showsModel():
		return v.modelLayout()
	case p.X == nil || p.overflowed:
		empty := screen.Pane{Name: "solution", Draw: func(int, int) string { return "" }}
		all := screen.Framed(empty)
		return layout{panes: []screen.Pane{empty}, short: all, ordinary: all, roomy: all}
	case v.lens != nil:
		return v.pictureLayout()
	case v.image != nil:
		return v.signalLayout()
	case v.sound != nil:
		return v.soundLayout()
	}
	return v.systemLayout()
}

// Panes implements [screen.View].
func (v *view) Panes() []screen.Pane {
	panes := v.layout().panes
	// An enlarged pane covers the headline.
	words, c := v.headline()
	for i, p := range panes {
		if p.Title == "" {
			p.Title = p.Name
		}
		panes[i].Title = p.Title + " · " + theme.Bold(c, words)
	}
	return panes
}

func (v *view) Render(width, height int) string {
	v.board.Clear()
	status := v.status(width)
	if width < leastWidth || height-len(status) < leastHeight {
		return theme.Fit(theme.Stack(status...), width, height)
	}
	l := v.layout()
	blocks := l.ordinary
	if width >= roomyWidth && height >= roomyHeight {
		blocks = l.roomy
	} else if height < shortBody {
		blocks = l.short
	}
	body := v.board.Draw(v.c, blocks, image.Rect(0, len(status), width, height))
	return theme.Stack(theme.Fit(theme.Stack(status...), width, len(status)), body)
}
