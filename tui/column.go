package tui

import (
	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
)

func (e *explorer) hasGraph() bool {
	_, is := e.c.Instance.Subject.(*job.Graph)
	return is
}

// columnKeys pick the column of a graph that the runs and the path are of.
func (e *explorer) columnKeys() []screen.Binding {
	if !e.hasGraph() {
		return nil
	}
	return []screen.Binding{screen.Pair("< >", "column", "<", ">", func(direction int) {
		s, columns := e.c.Settings, e.c.Instance.Subject.Frames()
		s.Frame = (s.Frame + direction + columns) % columns
		e.change(s)
	})}
}
