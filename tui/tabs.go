package tui

import (
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/gapview"
	"gapscope/tui/internal/pathview"
	"gapscope/tui/internal/raceview"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/solutionview"
	"gapscope/tui/internal/theme"
	"gapscope/tui/internal/tuneview"
)

// The indices of the tabs that are switched to by name.
const gapTab, pathTab, solutionTab = 0, 1, 4

type tab struct {
	name string
	view screen.View
	// runsGap is set if the Gap view's run goes on while this tab is in front.
	runsGap bool
	// unpaced is set if the view's own solvers always run at full speed.
	unpaced bool
	// paramFirst is set if the footer has the parameter's keys right after the view's first.
	paramFirst bool
	// otherLines is set while its lines are not drawn in their usual way.
	otherLines bool
}

func tabs(gap *gapview.View) []tab {
	return []tab{
		{name: "Gap", view: gap, runsGap: true},
		{name: "Path", view: pathview.New()},
		{name: "Race", view: raceview.New(), unpaced: true},
		{name: "Tune", view: tuneview.New(), unpaced: true},
		{name: "Solution", view: solutionview.New(), runsGap: true, paramFirst: true},
	}
}

func (e *explorer) view() screen.View { return e.tabs[e.front].view }

// show passes the current state to the Gap view and to the view in front.
func (e *explorer) show() {
	front := e.tabs[e.front]
	e.c.Theme.OtherLines = front.otherLines
	e.settings.revalidate()
	comparing := e.comparison() != nil
	// A run at a parameter that is about to change would only slow the choice of the next.
	wantsRun := e.front == gapTab || front.runsGap && !e.c.Choosing
	if wantsRun && !comparing {
		e.gap.Show(e.c)
	} else {
		e.gap.Follow(e.c)
	}
	if e.front != gapTab && !comparing {
		front.view.Show(e.c)
	}
	e.tickDue = true
}

// restyle makes the theme anew, after a change to what is known of the terminal.
func (e *explorer) restyle() {
	e.c.Theme = theme.New(e.terminal)
	if e.c.Instance != nil {
		e.show()
	}
}

// swapLines switches the front view between braille and stairs.
func (e *explorer) swapLines() {
	if e.terminal.ASCII {
		e.dialogs.Say("ASCII has steps only. Press A for all characters.")
		return
	}
	e.tabs[e.front].otherLines = !e.tabs[e.front].otherLines
	e.restyle()
}

func (e *explorer) switchTo(front int) {
	if front != e.front || e.comparison() != nil {
		e.turnTo(front)
		e.show()
	}
}

// turnTo brings a tab to the front, which has yet to be shown the state.
func (e *explorer) turnTo(front int) {
	e.closeComparison()
	e.dialogs.Close(dialog.CoverLayer)
	if e.c.Instance != nil {
		e.view().Hide()
	}
	if !e.c.Choosing {
		e.c.Validation.Hide()
	}
	e.front = front
	e.c.Picked = ""
	e.c.Enlarged = false
}
