package tui

import (
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"gapscope/internal/spec"
	"gapscope/tui/internal/dialog"
)

var chainInput = spec.Input{Problem: "clime"}

func TestEveryViewOfAGraphNamesItsColumnAndNoSound(t *testing.T) {
	foreign := regexp.MustCompile(`(?i)\b(sound|frame)s?\b`)
	settled(t, chainInput, Options{Settings: spec.Settings{Tol: spec.Of(0.1)}}, func(t *testing.T, e *explorer) {
		e.Update(tea.WindowSizeMsg{Width: 160, Height: 90})
		press(e, "P<")
		for _, keys := range strings.Fields("1 e 2 e 3 e 4 e 5 e C ?") {
			press(e, keys)
			awaitIdle(t, e)
			checkFrame(t, e)
			if foreign.MatchString(shown(e)) || !strings.Contains(shown(e), "column v16") {
				t.Errorf("after %s:\n%s", keys, shown(e))
			}
			e.dialogs.Close(dialog.PageLayer)
		}
		press(e, "Z8", "enter")
		await(t, e, "1000×8")
	})
}

func TestThePatternFollowsDelta(t *testing.T) {
	settled(t, chainInput, Options{Settings: spec.Settings{Tol: spec.Of(0.1)}}, func(t *testing.T, e *explorer) {
		e.Update(tea.ColorProfileMsg{Profile: colorprofile.ASCII})
		press(e, "5")
		for _, step := range []struct{ delta, edges, more string }{
			{"0.2", "edges 15  true edges found 100 %  false edges 0", "v3  ··######····"},
			{"0.9", "edges 0  true edges found 0 %", "v3  ····##······"},
			{"0", "edges 120", "false edges 105"},
		} {
			press(e, "d"+step.delta, "enter")
			awaitIdle(t, e)
			if !strings.Contains(shown(e), step.edges) || !strings.Contains(shown(e), step.more) {
				t.Errorf("at δ = %s:\n%s", step.delta, shown(e))
			}
		}
		profiles := []colorprofile.Profile{colorprofile.ASCII, colorprofile.ANSI, colorprofile.ANSI256, colorprofile.TrueColor}
		for _, profile := range profiles {
			e.Update(tea.ColorProfileMsg{Profile: profile})
			for size := 1; size < 50; size += 2 {
				e.Update(tea.WindowSizeMsg{Width: 3 * size, Height: size})
				checkFrame(t, e)
				press(e, "f")
			}
		}
	})
}
