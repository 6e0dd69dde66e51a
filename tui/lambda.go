package tui

import (
	"context"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/pictureui/compareview"
)

// lambdaSearch is the search for a picture's automatic λ. Its result is kept for as long as the instance and the box stay.
type lambdaSearch struct {
	screen.Background[compareview.Choice]
	box spec.Box
	// wanted is set while λ waits to become the result, and before is the λ at the start of that wait.
	wanted bool
	before spec.Number
}

// start begins the search, unless it is under way or done.
func (s *lambdaSearch) start(c *screen.Context) {
	_, failure := s.Latest()
	if !s.Idle() && s.box == c.Settings.Box && failure == "" {
		return
	}
	s.box = c.Settings.Box
	in, budget := c.Instance, c.Budget
	settings := spec.Settings{Param: spec.Number{Auto: true}, Box: s.box}
	s.Start(c.Tasks, func(ctx context.Context, publish func(compareview.Choice)) error {
		progress := func(words string) { publish(compareview.Choice{Progress: words}) }
		chosen, note, err := in.Choose(ctx, settings, budget, progress)
		if err != nil {
			return err
		}
		publish(compareview.Choice{Lambda: chosen.Param.Value, Note: note})
		return nil
	})
}

// searchWithoutAdopting starts the search for a comparison, where the user picks λ.
func (ed *settingsEditor) searchWithoutAdopting() *screen.Background[compareview.Choice] {
	ed.search.start(ed.c)
	ed.search.wanted = false
	return &ed.search.Background
}

// wantAutomatic starts the search, for adoptAutomatic.
func (ed *settingsEditor) wantAutomatic() {
	ed.search.start(ed.c)
	ed.search.wanted = true
	ed.search.before = ed.c.Settings.Param
}

// adoptAutomatic takes the automatic λ, if it is wanted and known. A λ that the user has set meanwhile stays.
func (ed *settingsEditor) adoptAutomatic() {
	search := &ed.search
	if !search.wanted {
		return
	}
	// Busy is read first, so that the result of a search that has ended is its last.
	busy := search.Busy()
	choice, failure := search.Latest()
	switch {
	case search.before != ed.c.Settings.Param:
		search.Hide()
	case busy:
		return
	case failure != "":
		ed.dialogs.Fail(failure)
	default:
		ed.adoptLambda(choice.Lambda)
		words := "λ = " + text.Number(choice.Lambda, 3) + " is chosen from the picture. Press a to compare it with others."
		if choice.Note != "" {
			words += " Note: " + choice.Note
		}
		ed.dialogs.Say(words)
	}
	search.wanted = false
}

// adoptLambda is one step for undo, apart from the moves before and after it.
func (ed *settingsEditor) adoptLambda(lambda float64) {
	ed.lastMove = spec.Settings{}
	s := ed.c.Settings
	s.Param = spec.Of(lambda)
	ed.change(s)
}
