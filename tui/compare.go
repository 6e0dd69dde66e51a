package tui

import (
	tea "charm.land/bubbletea/v2"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/pictureui/compareview"
)

// comparison is the dialog that covers the view with a picture's results at several λ.
type comparison struct {
	host  *dialog.Host
	view  *compareview.View
	leave func()
}

func (*comparison) Layer() dialog.Layer { return dialog.CoverLayer }

func (c *comparison) Update(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		screen.Press(c.keys(), msg)
	case dialog.Click:
		c.view.Click(msg.X, msg.Y)
	}
}

func (c *comparison) View() string { return c.view.Render(c.host.BodySize()) }

func (c *comparison) Footer() string { return c.host.CoverFooter(c.keys()) }

func (c *comparison) keys() []screen.Binding {
	return append(c.view.Keys(), screen.Key("esc a", "back", c.leave))
}

// comparison returns that dialog, or nil if it is not open.
func (e *explorer) comparison() *comparison {
	c, _ := e.dialogs.At(dialog.CoverLayer).(*comparison)
	return c
}

// compare opens the comparison. The view's own work rests meanwhile.
func (e *explorer) compare(opener compareview.Opener) {
	search := e.settings.searchWithoutAdopting()
	e.view().Hide()
	e.c.Enlarged = false
	e.tour.Stop()
	leave := func() {
		e.closeComparison()
		e.show()
	}
	adopt := func(lambda float64) {
		before := e.c.Settings
		e.settings.adoptLambda(lambda)
		leave()
		if e.c.Settings != before {
			e.dialogs.Say("λ is now " + text.Number(lambda, 3) + ". u undoes it.")
		}
	}
	e.dialogs.Open(&comparison{host: e.dialogs, view: opener.Compare(e.c, search, adopt), leave: leave})
	e.show()
}

// closeComparison stops its work, if it is open. The view has yet to be shown the state.
func (e *explorer) closeComparison() {
	if c := e.comparison(); c != nil {
		c.view.Close()
		e.settings.search.Hide()
		e.dialogs.Close(dialog.CoverLayer)
	}
}
