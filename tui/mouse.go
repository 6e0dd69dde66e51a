package tui

import (
	"image"

	tea "charm.land/bubbletea/v2"

	"gapscope/tui/internal/dialog"
)

// wheel treats the mouse wheel as ↑ and ↓.
func (e *explorer) wheel(m tea.Mouse) {
	switch m.Button {
	case tea.MouseWheelUp:
		e.key(tea.KeyPressMsg{Code: tea.KeyUp})
	case tea.MouseWheelDown:
		e.key(tea.KeyPressMsg{Code: tea.KeyDown})
	}
}

// click routes a press or a drag to the top dialog, the header or the view.
func (e *explorer) click(m tea.Mouse, dragged bool) {
	at := image.Pt(m.X, m.Y-e.bodyTop())
	width, height := e.bodySize()
	inReach := at.X >= 0 && at.X < width && at.Y < height
	prompting := e.dialogs.TopIs(dialog.PromptLayer)
	takesClicks := prompting || e.c.Instance != nil && !e.dialogs.TopIs(dialog.PageLayer)
	if m.Button != tea.MouseLeft || !inReach || !takesClicks {
		return
	}
	e.dialogs.ClearNotice()
	e.tickDue = true
	switch {
	case prompting:
		e.dialogs.Click(dialog.Click{Point: at, Dragged: dragged})
	case m.Y == 0 && !dragged:
		e.clickHeader(at.X)
	case at.Y < 0:
		// The statement of the problem takes no clicks.
	case e.dialogs.TopIs(dialog.CoverLayer):
		e.dialogs.Click(dialog.Click{Point: at, Dragged: dragged})
	default:
		e.clickView(at, dragged)
	}
}

func (e *explorer) clickView(at image.Point, dragged bool) {
	pane, _, enlarged := enlargedPane(e.c, e.view())
	switch {
	case !enlarged:
		e.view().Click(at.X, at.Y, dragged)
	case pane.Click != nil:
		// A pane's cells begin inside its frame.
		pane.Click(at.X-1, at.Y-1, dragged)
	}
}

// clickHeader picks a tab or, on the instance's name, opens the list of instances.
func (e *explorer) clickHeader(x int) {
	right := len(brand(e.width))
	if x < right {
		return
	}
	for i := range e.tabs {
		right += len(e.tabLabel(i))
		if x < right {
			e.switchTo(i)
			return
		}
	}
	e.instances.Pick()
}
