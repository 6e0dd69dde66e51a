package tui

import (
	"gapscope/tui/internal/gapview"
	"gapscope/tui/internal/pathview"
	"gapscope/tui/internal/raceview"
	"gapscope/tui/internal/solutionview"
	"gapscope/tui/internal/tuneview"
)

func tabs(gap *gapview.View) []tab {
	return []tab{
		{"Gap", gap, true},
		{"Path", pathview.New(), false},
		{"Race", raceview.New(), false},
		{"Tune", tuneview.New(), false},
		{"Solution", solutionview.New(), true},
	}
}
