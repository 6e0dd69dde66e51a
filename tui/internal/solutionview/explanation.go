package solutionview

import "gapscope/tui/internal/screen"

// Panes implements [screen.View].
func (*view) Panes() []screen.Pane { return nil }

// Explain implements [screen.View].
func (*view) Explain() screen.Explanation { return screen.Explanation{} }
