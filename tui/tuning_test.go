package tui

import (
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"gapscope/internal/job"
	"gapscope/internal/spec"
)

func TestTuneRecommendsOnlyWithinTheGuarantee(t *testing.T) {
	for _, input := range []spec.Input{{Problem: "rof", Size: 24}, {Problem: "l1tv", Size: 24}} {
		settled(t, input, Options{}, func(t *testing.T, e *explorer) {
			press(e, "4")
			awaitIdle(t, e)
			w := e.view().Findings().Sweep
			if e.c.Instance.Kind.Convexity > 0 {
				await(t, e, "≥ 1: no guarantee")
			} else {
				await(t, e, w.Cells[w.Best].Label("")+"!")
			}
			press(e, "ll*")
			await(t, e, "Recommended: "+w.Cells[w.Recommended].Label(""))
			press(e, "enter")
			awaitIdle(t, e)
			in, s := e.c.Instance, e.c.Settings
			product := s.Tau * s.Sigma * in.A.Norm() * in.A.Norm()
			if job.SolverNamed(s.Solver).Regime(in.Kind, product) == job.TooLarge {
				t.Errorf("%s: adopted στ‖A‖² = %g", input.Problem, product)
			}
		})
	}
}

func TestRaceAndTuneFitAndExplainThemselves(t *testing.T) {
	settled(t, spec.Input{Problem: "lasso"}, Options{}, func(t *testing.T, e *explorer) {
		press(e, "3")
		awaitIdle(t, e)
		if rows := len(regexp.MustCompile(`(?m)^│.{4} [│┤]`).FindAllString(shown(e), -1)); rows < 10 {
			t.Errorf("%d rows of plot:\n%s", rows, shown(e))
		}
		await(t, e, "homotopy: "+job.SolverNamed("homotopy").About)
		defines(t, e, "homotopy", "pdhg", "restarted", "admm", "ρ", "behind", "apart", "restarts", "σ/τ", "στ‖A‖²")
		e.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
		for _, want := range []string{
			"by iteration", "by solving time", "time to a gap of", "time for one iteration", job.SolverNamed("admm").About,
		} {
			await(t, e, want)
		}

		press(e, "4")
		awaitIdle(t, e)
		defines(t, e, "τ, σ", "σ/τ", "στ‖A‖²", "safe", "edge", "*", "!", ">")
		for _, size := range []tea.WindowSizeMsg{{Width: 160, Height: 45}, {Width: 80, Height: 24}, {Width: 60, Height: 18}} {
			e.Update(size)
			await(t, e, "3.2e-7 ")
			await(t, e, " 0.032 ")
		}
	})
}

func defines(t *testing.T, e *explorer, terms ...string) {
	t.Helper()
	defined := map[string]bool{}
	for _, d := range e.view().Explain().Glossary {
		defined[d.Term] = true
	}
	for _, term := range terms {
		if !defined[term] {
			t.Errorf("%q is not in the glossary", term)
		}
	}
}

func TestADivergedLaneShowsNoNaN(t *testing.T) {
	o := Options{Settings: spec.Settings{Tau: 1e200, Sigma: 1e200}}
	settled(t, spec.Input{Problem: "linf", Instance: "tiny"}, o, func(t *testing.T, e *explorer) {
		e.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
		press(e, "3")
		awaitIdle(t, e)
		await(t, e, "diverged")
		if strings.Contains(shown(e), "NaN") || strings.Contains(shown(e), "Inf") {
			t.Error(shown(e))
		}
	})
}
