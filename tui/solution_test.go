package tui

import (
	"image"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// keptFiles hands on the x that is saved.
type keptFiles struct {
	noFiles
	saved chan []float64
}

func (f keptFiles) Save(_ string, _ *job.Instance, _ spec.Settings, x []float64, _ []solvers.Sample) error {
	f.saved <- x
	return nil
}

func TestSolutionShowsAndSavesTheExactAnswerAtTheSharedParameter(t *testing.T) {
	files := keptFiles{saved: make(chan []float64, 1)}
	o := Options{Files: files, Settings: spec.Settings{MaxIter: 20}}
	settled(t, spec.Input{Problem: "dantzig"}, o, func(t *testing.T, e *explorer) {
		press(e, "2d400", "enter", "5")
		await(t, e, "Exact answer at δ = 400")
		await(t, e, "╭ not zero: 3 of 10")
		await(t, e, "[ ] δ")
		press(e, "wx.csv", "enter")
		await(t, e, "Saved x.csv")
		x := <-files.saved
		if len(slices.DeleteFunc(slices.Clone(x), func(v float64) bool { return v == 0 })) != 3 {
			t.Errorf("saved %v", x)
		}
		press(e, "x")
		await(t, e, "Iterate 20 at δ = 400, stopped")
		press(e, "x")
		await(t, e, "★ best 13.2")
		clickOn(t, e, "★")
		await(t, e, "Exact answer at δ = 13.19")
	})
}

func TestSolutionSaysWhatIsWrong(t *testing.T) {
	for want, c := range map[string]struct {
		input    spec.Input
		settings spec.Settings
		keys     string
	}{
		"δ = 0.001 is infeasible":        {spec.Input{Problem: "linf", Instance: "tall"}, spec.Settings{Param: spec.Of(0.001)}, "5"},
		"At λ = 0 the objective divides": {spec.Input{Problem: "lasso"}, spec.Settings{Param: spec.Of(0)}, "5"},
		"The run cannot start":           {spec.Input{Problem: "lasso"}, spec.Settings{Param: spec.Of(0)}, "5x"},
		"The run diverged":               {spec.Input{Problem: "linf", Instance: "tiny"}, spec.Settings{Tau: 50, Sigma: 50}, "5x"},
		"Iterate 1 at λ = 0.8, paused":   {smallPicture, spec.Settings{}, "5.r."},
	} {
		settled(t, c.input, Options{Settings: c.settings}, func(t *testing.T, e *explorer) {
			press(e, c.keys)
			await(t, e, want)
			press(e, "e")
			if strings.Contains(shown(e), "NaN") {
				t.Error(shown(e))
			}
		})
	}
}

// reportSixel enlarges the picture, and answers as a terminal with sixel would.
func reportSixel(t *testing.T, e *explorer) {
	t.Helper()
	press(e, "5f")
	const vt320, withSixel = 63, 4
	e.Update(uv.PrimaryDeviceAttributesEvent{vt320, withSixel})
	e.Update(uv.CellSizeEvent{Width: 8, Height: 16})
	e.Update(tea.ImageSupportMsg{Protocol: tea.ImageProtocolSixel, CellWidth: 8, CellHeight: 16})
	awaitIdle(t, e)
}

func TestRealPixelsCoverOnlyTheEnlargedPicture(t *testing.T) {
	settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
		reportSixel(t, e)
		before := e.View().Images
		var covered image.Rectangle
		for _, strip := range before {
			covered = covered.Union(image.Rect(strip.X, strip.Y, strip.X+strip.Width, strip.Y+strip.Height))
		}
		if want := image.Rect(23, 5, 57, 22); covered != want {
			t.Fatalf("the strips cover %v, want %v", covered, want)
		}
		press(e, ">")
		awaitIdle(t, e)
		var changed int
		for k, strip := range e.View().Images {
			if strip.Image != before[k].Image {
				changed++
			}
		}
		if changed != 2 {
			t.Errorf("a step of the wipe sends %d strips", changed)
		}
		for _, keys := range [][2]string{{"?", "esc"}, {"A", "A"}, {"esc", "f"}, {"2", "5f"}} {
			press(e, keys[0])
			if e.View().Images != nil {
				t.Errorf("pixels remain after %s", keys[0])
			}
			press(e, keys[1])
			awaitIdle(t, e)
			if len(e.View().Images) != len(before) {
				t.Errorf("no pixels after %s", keys[1])
			}
		}
	})
}

func TestAnUnfitTerminalKeepsHalfBlocks(t *testing.T) {
	for _, msg := range []tea.Msg{tea.EnvMsg{"TMUX=1"}, uv.UnknownCsiEvent("\x1b[?1;0;16S")} {
		settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
			e.Update(msg)
			reportSixel(t, e)
			if e.View().Images != nil || !strings.Contains(shown(e), "▀") {
				t.Errorf("after %q:\n%s", msg, shown(e))
			}
		})
	}
}
