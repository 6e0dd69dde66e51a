package tui

import (
	"context"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/tui/internal/compareview"
	"gapscope/tui/internal/screen"
)

// automatic is the search for a picture's λ. Its result is kept for as long as the instance
// and the box stay.
type automatic struct {
	screen.Background[compareview.Choice]
	box spec.Box
	// wanted is set while λ waits to become the result, and asked holds the λ it had then.
	wanted bool
	asked  spec.Number
}

// chooseLambda starts the search, unless it is under way or done.
func (e *explorer) chooseLambda() {
	a, in, budget := &e.automatic, e.c.Instance, e.c.Budget
	if _, failure := a.Latest(); !a.Idle() && a.box == e.c.Settings.Box && failure == "" {
		return
	}
	a.box = e.c.Settings.Box
	s := spec.Settings{Param: spec.Number{Auto: true}, Box: a.box}
	a.Start(e.c.Tasks, func(ctx context.Context, publish func(compareview.Choice)) error {
		chosen, note, err := in.ChooseWithNote(ctx, s, budget, func(words string) { publish(compareview.Choice{Progress: words}) })
		if err == nil {
			publish(compareview.Choice{Lambda: chosen.Param.Value, Note: note})
		}
		return err
	})
}

// wantAutomatic makes λ the automatic one, once that is known.
func (e *explorer) wantAutomatic() {
	e.chooseLambda()
	e.automatic.wanted, e.automatic.asked = true, e.c.Settings.Param
}

// adoptAutomatic does so. A λ that the user has set meanwhile stays.
func (e *explorer) adoptAutomatic() {
	a := &e.automatic
	if !a.wanted {
		return
	}
	busy := a.Busy()
	switch choice, failure := a.Latest(); {
	case a.asked != e.c.Settings.Param:
		a.Hide()
	case busy:
		return
	case failure != "":
		e.notice = notice{words: failure, bad: true}
	default:
		e.adoptLambda(choice.Lambda)
		e.notice = notice{words: "λ = " + text.Number(choice.Lambda, 3) + " is chosen from the picture. Press a to compare it with others."}
		if choice.Note != "" {
			e.notice.words += " Note: " + choice.Note
		}
	}
	a.wanted = false
}

// adoptLambda is one step for undo, apart from the moves before and after it.
func (e *explorer) adoptLambda(lambda float64) {
	s := e.c.Settings
	s.Param, e.sliding = spec.Of(lambda), spec.Settings{}
	e.change(s)
}

func (e *explorer) compareKeys() []screen.Binding {
	if !e.c.Instance.CanChoose() {
		return nil
	}
	return []screen.Binding{screen.Key("a", "compare λ", e.compare)}
}

// compare covers the view with the results at several λ. The view's own work rests meanwhile.
func (e *explorer) compare() {
	e.chooseLambda()
	e.view().Hide()
	e.automatic.wanted = false
	e.c.Enlarged = false
	e.lesson = 0
	e.comparison = compareview.New(e.c, &e.automatic.Background, func(lambda float64) {
		before := e.c.Settings
		e.adoptLambda(lambda)
		e.leaveComparison()
		if e.c.Settings != before {
			e.notice.words = "λ is now " + text.Number(lambda, 3) + ". u undoes it."
		}
	})
	e.show()
}

func (e *explorer) comparisonKeys() []screen.Binding {
	return append(e.comparison.Keys(), screen.Key("esc a", "back", e.leaveComparison))
}

func (e *explorer) leaveComparison() {
	e.closeComparison()
	e.show()
}

// closeComparison stops its work, if it is open. The view has yet to be shown the state.
func (e *explorer) closeComparison() {
	if e.comparison != nil {
		e.comparison.Close()
		e.automatic.Hide()
		e.comparison = nil
	}
}
