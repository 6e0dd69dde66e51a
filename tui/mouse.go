package tui

import tea "charm.land/bubbletea/v2"

// wheel treats the mouse wheel as ↑ and ↓.
func (e *explorer) wheel(m tea.Mouse) {
	if code, ok := map[tea.MouseButton]rune{tea.MouseWheelUp: tea.KeyUp, tea.MouseWheelDown: tea.KeyDown}[m.Button]; ok {
		e.key(tea.KeyPressMsg{Code: code})
	}
}

func (e *explorer) click(m tea.Mouse, dragged bool) {
	if m.Button != tea.MouseLeft || e.page != nil || e.c.Instance == nil || m.X < 0 || m.X >= e.width || m.Y > e.bodyHeight() {
		return
	}
	e.notice, e.tickDue = notice{}, true
	switch {
	case e.prompt != nil:
		// The list starts under the header and its own frame.
		if row := e.prompt.first + m.Y - 2; !dragged && m.Y >= 2 && m.Y < e.bodyHeight() && row < len(e.prompt.list()) {
			e.prompt.row = row
			e.submit()
		}
	case m.Y > 0:
		e.view().Click(m.X, m.Y-1, dragged)
	case !dragged:
		e.clickHeader(m.X)
	}
}

// clickHeader picks a tab or, on the instance's name, opens the list of them.
func (e *explorer) clickHeader(x int) {
	right := len(e.brand())
	if x < right {
		return
	}
	for i := range e.tabs {
		if right += len(e.tabLabel(i)); x < right {
			e.switchTo(i)
			return
		}
	}
	e.pickInstance()
}
