package tui

import (
	"image"

	tea "charm.land/bubbletea/v2"
)

// wheel treats the mouse wheel as ↑ and ↓.
func (e *explorer) wheel(m tea.Mouse) {
	if code, ok := map[tea.MouseButton]rune{tea.MouseWheelUp: tea.KeyUp, tea.MouseWheelDown: tea.KeyDown}[m.Button]; ok {
		e.key(tea.KeyPressMsg{Code: code})
	}
}

func (e *explorer) click(m tea.Mouse, dragged bool) {
	x, y := m.X, m.Y-e.bodyTop()
	if m.Button != tea.MouseLeft || e.page != nil || e.c.Instance == nil && e.prompt == nil || x < 0 || x >= e.width || y >= e.bodyHeight() {
		return
	}
	e.notice, e.tickDue = notice{}, true
	switch pane, _, enlarged := e.enlarged(); {
	case e.prompt != nil:
		list := image.Rect(e.dialog.Min.X, e.dialog.Min.Y+listTop, e.dialog.Max.X, e.dialog.Max.Y-1)
		if row := e.prompt.first + y - list.Min.Y; !dragged && e.prompt.refusal == "" && image.Pt(x, y).In(list) && row < len(e.prompt.list()) {
			e.prompt.row = row
			e.submit()
		}
	case m.Y == 0 && !dragged:
		e.clickHeader(x)
	case y < 0:
	case e.panel != nil:
		if row := y - panelTop; x < e.panelWidth() && row >= 0 && row < e.panel.shown {
			e.panel.move(e.panel.first + row - e.panel.row)
		}
	case e.comparison != nil:
		e.comparison.Click(x, y)
	case !enlarged:
		e.view().Click(x, y, dragged)
	case pane.Click != nil:
		pane.Click(x-1, y-1, dragged)
	}
}

// clickHeader picks a tab or, on the instance's name, opens the list of them.
func (e *explorer) clickHeader(x int) {
	right := len(e.brand())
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
	e.pickInstance()
}
