// Package subjects lists the explorer's packages for what data can stand for. Each has all the panes and the words of
// its subject. systemui has those of a plain system, and the parts that the others are built from.
package subjects

import (
	"gapscope/internal/job"
	"gapscope/internal/subject/audio"
	"gapscope/internal/subject/graph"
	"gapscope/internal/subject/imaging"
	"gapscope/internal/subject/tabular"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/graphui"
	"gapscope/tui/internal/subjects/pictureui"
	"gapscope/tui/internal/subjects/soundui"
	"gapscope/tui/internal/subjects/systemui"
	"gapscope/tui/internal/subjects/tableui"
)

// For returns how an instance's subject is shown. One that is not listed passes for a system.
func For(in *job.Instance) screen.Subject {
	system := systemui.New(in)
	switch subject := in.Subject.(type) {
	case *tabular.Table:
		return tableui.New(system, subject)
	case *imaging.Picture:
		return pictureui.New(system, subject)
	case *audio.Sound:
		return soundui.New(system, subject)
	case *graph.Graph:
		return graphui.New(system, subject)
	}
	return system
}
