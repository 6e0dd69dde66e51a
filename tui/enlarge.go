package tui

import (
	"slices"

	"gapscope/tui/internal/screen"
)

// enlarged returns the pane that has the whole screen, if one has, and the one after it.
func (e *explorer) enlarged() (pane, next screen.Pane, ok bool) {
	if !e.c.Enlarged {
		return pane, next, false
	}
	panes := e.view().Panes()
	if len(panes) == 0 {
		return pane, next, false
	}
	i := max(0, slices.IndexFunc(panes, func(p screen.Pane) bool { return p.Name == e.c.Picked }))
	return panes[i], panes[(i+1)%len(panes)], true
}

// paneKeys give one pane after another the whole screen.
func (e *explorer) paneKeys() []screen.Binding {
	pane, next, ok := e.enlarged()
	if !ok {
		return []screen.Binding{screen.Key("f", "enlarge", func() {
			e.c.Enlarged = true
			if pane, _, ok := e.enlarged(); ok {
				e.c.Picked = pane.Name
			} else {
				e.c.Enlarged, e.notice.words = false, "There is nothing to enlarge here."
			}
		})}
	}
	return append([]screen.Binding{
		screen.Key("esc", "back", func() { e.c.Picked, e.c.Enlarged = "", false }),
		screen.Key("f", "next: "+next.Name, func() { e.c.Picked = next.Name }),
	}, pane.Keys...)
}

// swapLines switches the front view between braille and stairs.
func (e *explorer) swapLines() {
	if e.terminal.ASCII {
		e.notice.words = "ASCII has steps only. Press A for all characters."
		return
	}
	e.tabs[e.front].otherLines = !e.tabs[e.front].otherLines
	e.restyle()
}
