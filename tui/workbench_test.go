package tui

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"gapscope/internal/spec"
	"gapscope/problems"
)

var update = flag.Bool("update", false, "rewrite the golden screens")

func TestAdoptFromTheRaceAndTheMap(t *testing.T) {
	e := begin(t, Options{})
	press(e, "3")
	await(t, e, "restarted       optimal")
	press(e, "enter")
	if e.c.Settings.Solver != "restarted" || e.front != 0 {
		t.Errorf("after the race: %+v", e.c.Settings)
	}
	press(e, "4")
	await(t, e, "*]")
	press(e, "enter")
	if s := e.c.Settings; s.Solver != "pdhg" || s.Sigma <= s.Tau {
		t.Errorf("after the map: %+v", s)
	}
}

func TestSolutionMarks(t *testing.T) {
	e := begin(t, Options{})
	press(e, "5++lm")
	await(t, e, "the raw dual is infeasible")
}

// The screens have their digits masked: times vary, and the last bits of a
// result depend on the processor. The Path view has its own.
func TestGoldenScreens(t *testing.T) {
	figures := regexp.MustCompile(`[ \d.,e-]*\d[ \d.,e-]*─*`)
	for _, size := range []tea.WindowSizeMsg{{Width: 80, Height: 24}, {Width: 120, Height: 40}} {
		instance, err := problems.Open(spec.Input{Problem: "linf", Instance: "tiny"}, nil)
		if err != nil {
			t.Fatal(err)
		}
		model, stop := New(t.Context(), Options{Instance: instance, Settings: spec.Settings{Tol: spec.Of(1e-2)}})
		t.Cleanup(stop)
		e := model.(*explorer)
		e.Update(size)
		var screens strings.Builder
		for _, tab := range []string{"1", "3", "4", "5"} {
			press(e, tab)
			awaitIdle(t, e)
			screens.WriteString(figures.ReplaceAllString(shown(e), " # ") + "\n\n")
		}
		path := filepath.Join("testdata", fmt.Sprintf("screens-%dx%d.txt", size.Width, size.Height))
		if *update {
			err = os.WriteFile(path, []byte(screens.String()), 0o644)
		}
		if want, _ := os.ReadFile(path); err != nil || string(want) != screens.String() {
			t.Errorf("%s differs (%v); -update rewrites it:\n%s", path, err, screens.String())
		}
	}
}

// BenchmarkFrame draws the Gap view at 200×60 while a large picture is solved.
// With a key, it includes the restart that the key causes.
func BenchmarkFrame(b *testing.B) {
	instance, err := problems.Open(spec.Input{Problem: "l1tv", Size: 1024}, nil)
	if err != nil {
		b.Fatal(err)
	}
	model, stop := New(b.Context(), Options{Instance: instance})
	defer stop()
	e := model.(*explorer)
	e.Update(tea.WindowSizeMsg{Width: 200, Height: 60})
	for name, keys := range map[string]string{"tick": "", "key": "r"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				press(e, keys)
				e.Update(tickMsg{})
				e.View()
			}
		})
	}
}
