package tui

import (
	"fmt"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
)

var askForAuto = spec.Settings{Param: spec.Number{Auto: true}}

func automaticLambda(t *testing.T, e *explorer) float64 {
	t.Helper()
	s, _, err := e.c.Instance.Choose(t.Context(), askForAuto, e.c.Budget, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s.Param.Value
}

// awaitResults draws between frames, since the panes' size decides what is solved.
func awaitResults(t *testing.T, e *explorer) {
	t.Helper()
	shown(e)
	awaitIdle(t, e)
	checkFrame(t, e)
	if strings.Count(shown(e), "PSNR") != 5 {
		t.Fatalf("not five results:\n%s", shown(e))
	}
}

func TestComparingAdoptsALambdaInOneStep(t *testing.T) {
	settled(t, spec.Input{Problem: "rof", Size: 32}, Options{}, func(t *testing.T, e *explorer) {
		lambda, before := automaticLambda(t, e), e.c.Settings
		press(e, "a")
		awaitResults(t, e)
		await(t, e, fmt.Sprintf("▸ λ = %g", lambda))
		await(t, e, "★ auto")
		press(e, "left", "esc")
		if e.comparison() != nil || e.c.Settings != before {
			t.Fatalf("esc leaves %+v", e.c.Settings)
		}
		// The third step slides the ladder.
		press(e, "a", "right", "right", "right")
		awaitResults(t, e)
		press(e, "enter")
		if e.comparison() != nil || e.c.Settings.Param != spec.Of(text.Round(8*lambda, 3)) {
			t.Fatalf("λ is %+v, want 8·%g", e.c.Settings.Param, lambda)
		}
		press(e, "]u")
		if e.c.Settings.Param != spec.Of(text.Round(8*lambda, 3)) {
			t.Errorf("undoing a later move gives %+v", e.c.Settings.Param)
		}
		press(e, "u")
		if e.c.Settings != before {
			t.Errorf("undo gives %+v", e.c.Settings)
		}
		press(e, "a")
		awaitResults(t, e)
		clickOn(t, e, fmt.Sprintf("λ = %g", text.Round(lambda/2, 3)))
		await(t, e, fmt.Sprintf("▸ λ = %g", text.Round(lambda/2, 3)))
	})
}

func TestLeavingTheComparisonStopsItsWork(t *testing.T) {
	settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
		// While this holds the only thread, the choice cannot end.
		_ = e.c.Budget.Turn(t.Context(), func() {
			press(e, "a", "enter", "esc")
			if !e.settings.search.Idle() || e.c.Settings.Param.Set {
				t.Errorf("the search goes on, or λ is %+v", e.c.Settings.Param)
			}
		})
	})
}

func TestTheComparisonDrawsEveryKindOfPictureAtAnySize(t *testing.T) {
	inputs := []spec.Input{
		{Problem: "l1tv", Instance: "signal", Size: 600},
		{Problem: "l1tv", Instance: "colour", Size: 32},
		{Problem: "inpaint", Size: 24},
	}
	sizes := []tea.WindowSizeMsg{{Width: 1, Height: 1}, {Width: 13, Height: 9}, {Width: 40, Height: 12}, {Width: 160, Height: 45}}
	for _, input := range inputs {
		settled(t, input, Options{ASCII: true, Settings: spec.Settings{Tol: spec.Of(0.1)}}, func(t *testing.T, e *explorer) {
			press(e, "aLLLLJ")
			awaitResults(t, e)
			for _, size := range sizes {
				e.Update(size)
				checkFrame(t, e)
			}
		})
	}
}

func TestTheExplorerChoosesLambdaWhenAskedTo(t *testing.T) {
	settled(t, smallPicture, Options{Settings: askForAuto}, func(t *testing.T, e *explorer) {
		want := spec.Of(automaticLambda(t, e))
		await(t, e, "chosen from the picture")
		if e.c.Settings.Param != want {
			t.Errorf("λ is %+v, want %+v", e.c.Settings.Param, want)
		}
		press(e, "]d", "auto", "enter")
		awaitIdle(t, e)
		if e.c.Settings.Param != want {
			t.Errorf("typed, λ is %+v, want %+v", e.c.Settings.Param, want)
		}
	})
}

func TestAPictureOfOnesOwnComesWithTheKeyForLambda(t *testing.T) {
	e := beginOn(t, spec.Input{Problem: "rof", Image: "a.npy"}, Options{Files: realUnits{}})
	await(t, e, "press a to")
	press(e, "x")
	await(t, e, "a compare λ")
}
