package tui

import (
	"slices"

	"gapscope/tui/internal/screen"
)

// enlargedPane returns the view's pane that has the whole screen, if one has, and the one after it.
func enlargedPane(c *screen.Context, view screen.View) (pane, next screen.Pane, ok bool) {
	if !c.Enlarged {
		return pane, next, false
	}
	panes := view.Panes()
	if len(panes) == 0 {
		return pane, next, false
	}
	i := max(0, slices.IndexFunc(panes, func(p screen.Pane) bool { return p.Name == c.Picked }))
	return panes[i], panes[(i+1)%len(panes)], true
}

// paneKeys give one pane after another the whole screen.
func paneKeys(c *screen.Context, view screen.View) []screen.Binding {
	pane, next, ok := enlargedPane(c, view)
	if !ok {
		return []screen.Binding{screen.Key("f", "enlarge", func() { enlarge(c, view) })}
	}
	back := screen.Key("esc", "back", func() {
		c.Picked = ""
		c.Enlarged = false
	})
	forward := screen.Key("f", "next: "+next.Name, func() { c.Picked = next.Name })
	return append([]screen.Binding{back, forward}, pane.Keys...)
}

func enlarge(c *screen.Context, view screen.View) {
	c.Enlarged = true
	pane, _, ok := enlargedPane(c, view)
	if !ok {
		c.Enlarged = false
		c.Say("There is nothing to enlarge here.")
		return
	}
	c.Picked = pane.Name
}
