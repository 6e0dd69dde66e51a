package gapview

import "gapscope/tui/internal/screen"

// Panes implements [screen.View].
func (*View) Panes() []screen.Pane { return nil }

// Explain implements [screen.View].
func (*View) Explain() screen.Explanation { return screen.Explanation{} }
