package tui

import (
	"context"
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
)

// readPage scrolls through the page that is open, and returns its words on one line.
func readPage(e *explorer) string {
	var all, before string
	for openPage(e) != nil && shown(e) != before {
		before = shown(e)
		all += before
		press(e, "space")
	}
	press(e, "esc")
	return withoutLayout(all)
}

// withoutLayout drops frames and line breaks.
func withoutLayout(screen string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(screen, "│", " ")), " ")
}

func TestTheProblemIsOnEveryScreen(t *testing.T) {
	settled(t, spec.Input{Problem: "lasso"}, Options{Settings: spec.Settings{Tol: spec.Of(1e-2)}}, func(t *testing.T, e *explorer) {
		for _, keys := range []string{"1", "2", "3", "4", "5", "f", "?", "xi"} {
			press(e, keys)
			for _, want := range []string{"min ‖x‖₁ + ‖Ax−b‖₂²/(2λ)", "λ = 50", "F: few nonzeros", "G: a small misfit", "A: the table"} {
				await(t, e, want)
			}
		}
	})
}

func TestTheGapChartHasTenRows(t *testing.T) {
	settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
		if rows := regexp.MustCompile(`(?m)^│[ \de-]{5}[│┤]`).FindAllString(shown(e), -1); len(rows) < 10 {
			t.Errorf("%d rows:\n%s", len(rows), shown(e))
		}
	})
}

func TestTheBoxIsExplainedWithTheRunsOwnNumbers(t *testing.T) {
	settled(t, smallPicture, Options{Settings: spec.Settings{MaxIter: 200}}, func(t *testing.T, e *explorer) {
		press(e, "b")
		awaitIdle(t, e)
		over := regexp.MustCompile(`(\d+) past a wall`).FindStringSubmatch(shown(e))
		if over == nil || !strings.Contains(shown(e), "gap = ∞") {
			t.Fatalf("no lesson:\n%s", shown(e))
		}
		press(e, "e")
		page := readPage(e)
		for _, want := range []string{
			"slopes of ±1 at most", "now there are " + over[1], "Held to 0 ≤ u ≤ 1", "raises neither F nor G", "λ now 0.8",
		} {
			if !strings.Contains(page, want) {
				t.Errorf("no %q in\n%s", want, page)
			}
		}
	})
}

// Every pane of every view takes the whole screen, and every view explains itself.
func TestEveryViewHasPanesAnExplanationAndHelpThatFits(t *testing.T) {
	for _, input := range []spec.Input{smallPicture, {Problem: "dantzig"}, {Problem: "linf", Instance: "plane"}, {Problem: "custom"}} {
		settled(t, input, Options{Files: noFiles{}, Settings: spec.Settings{Tol: spec.Of(1e-2)}}, func(t *testing.T, e *explorer) {
			for _, tab := range "12345" {
				press(e, string(tab))
				awaitIdle(t, e)
				if own := e.view().Explain(); len(own.Sections) == 0 {
					t.Errorf("%s, view %c explains nothing", input.Problem, tab)
				}
				press(e, "?")
				if openPage(e).Scrolls() {
					t.Errorf("the help does not fit:\n%s", shown(e))
				}
				press(e, "esc")
				for _, pane := range e.view().Panes() {
					press(e, "f")
					awaitIdle(t, e)
					checkFrame(t, e)
					if e.c.Picked != pane.Name || strings.Count(shown(e), "╮\n") != 1 {
						t.Errorf("%s is not alone:\n%s", pane.Name, shown(e))
					}
				}
				press(e, "esc")
				if e.c.Enlarged {
					t.Error("esc does not go back")
				}
			}
		})
	}
}

func TestVSwitchesTheGapChartToBraille(t *testing.T) {
	braille := regexp.MustCompile(`[⠁-⣿]`)
	settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
		for _, want := range []bool{false, true, false} {
			if braille.MatchString(shown(e)) != want {
				t.Errorf("braille is not %v:\n%s", want, shown(e))
			}
			press(e, "v")
		}
	})
}

func TestDialogsFloatOverTheView(t *testing.T) {
	settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
		e.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
		for keys, want := range map[string]string{"?": "Everywhere", "i": "instances", "d": "λ (now 0.8)"} {
			press(e, keys)
			checkFrame(t, e)
			if !strings.Contains(shown(e), want) || !strings.Contains(shown(e), "duality gap") {
				t.Errorf("%s:\n%s", keys, shown(e))
			}
			press(e, "esc")
		}
	})
}

func TestOneParameterServesAllViews(t *testing.T) {
	settled(t, spec.Input{Problem: "dantzig"}, Options{Settings: spec.Settings{Tol: spec.Of(1e-2)}}, func(t *testing.T, e *explorer) {
		press(e, "2d400", "enter", "5")
		await(t, e, "not zero: 3 of 10")
		press(e, "]][1")
		await(t, e, "δ = 504")
		awaitIdle(t, e)
		if got := e.gap.Latest().Settings.Param; got != e.c.Param() {
			t.Errorf("the run has %v, the screen %v", got, e.c.Param())
		}
		// The four changes came one after another.
		press(e, "u")
		await(t, e, "δ = 50 ")
		press(e, "a")
		await(t, e, "predicts held-out rows best")
		v, err := e.c.Instance.Subject.(*tabular.Table).CrossValidate(t.Context(), e.c.Settings, tabular.Folding{}, e.c.Budget)
		if err != nil || e.c.Param().Value != v.Param {
			t.Errorf("δ is %v: %v", e.c.Param(), err)
		}
	})
}

func TestTheLassoNeverGetsAParameterOfZero(t *testing.T) {
	settled(t, spec.Input{Problem: "lasso"}, Options{Settings: spec.Settings{Solver: "homotopy"}}, func(t *testing.T, e *explorer) {
		press(e, "d0", "enter")
		await(t, e, "λ must be above 0")
		e.c.Validation.Start(e.c.Tasks, func(_ context.Context, publish func(*job.Validation)) error {
			publish(&job.Validation{Folds: 5, Params: []float64{900, 2, 0}, Errors: []float64{3, 2, 1}})
			return nil
		})
		press(e, "esc", "a")
		await(t, e, "so it is now 0.001")
		await(t, e, "optimal")
	})
}

func TestEveryViewSaysThatTheBoxIsOff(t *testing.T) {
	settled(t, smallPicture, Options{Settings: spec.Settings{MaxIter: 100}}, func(t *testing.T, e *explorer) {
		press(e, "5")
		if strings.Contains(shown(e), "box off") {
			t.Errorf("the box is on:\n%s", shown(e))
		}
		press(e, "b")
		await(t, e, "box off")
	})
}

func TestADivergedRunShowsNoNaN(t *testing.T) {
	diverging := spec.Settings{Tau: 1e3, Sigma: 1e3, Box: spec.Box{Mode: spec.BoxNone}, Tol: spec.Of(0.1), MaxIter: 2000}
	for _, input := range []spec.Input{smallPicture, {Problem: "lasso"}} {
		settled(t, input, Options{Settings: diverging}, func(t *testing.T, e *explorer) {
			await(t, e, "diverged")
			for _, size := range []tea.WindowSizeMsg{{Width: 80, Height: 24}, {Width: 160, Height: 45}} {
				e.Update(size)
				for _, keys := range []string{"1", "e", "x3", "5", "e", "x"} {
					press(e, keys)
					awaitIdle(t, e)
					if regexp.MustCompile(`NaN|Inf\b`).MatchString(shown(e)) {
						t.Errorf("after %s:\n%s", keys, shown(e))
					}
				}
			}
		})
	}
}

func TestEveryLessonFitsThreeLines(t *testing.T) {
	e := begin(t, Options{})
	for _, lesson := range lessons() {
		e.tour.Next()
		lines := e.tour.Lines(80)
		if title, words := lines[0], lines[1:]; !strings.Contains(title, lesson.Title) || len(words) > 3 {
			t.Errorf("%s takes %d lines, under %s", lesson.Title, len(words), title)
		}
	}
}
