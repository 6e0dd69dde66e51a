package tui

import (
	"gapscope/tui/internal/gapview"
	"gapscope/tui/internal/pathview"
	"gapscope/tui/internal/raceview"
	"gapscope/tui/internal/solutionview"
	"gapscope/tui/internal/tuneview"
)

// solutionTab is the index of the Solution view.
const solutionTab = 4

func tabs(gap *gapview.View) []tab {
	return []tab{
		{name: "Gap", view: gap, runsGap: true},
		{name: "Path", view: pathview.New()},
		{name: "Race", view: raceview.New(), unpaced: true},
		{name: "Tune", view: tuneview.New(), unpaced: true},
		{name: "Solution", view: solutionview.New(), runsGap: true, paramFirst: true},
	}
}
