package tui

import (
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
)

func TestTheFooterDropsWholeHintsOfTheViewFirst(t *testing.T) {
	settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
		press(e, "3")
		for width, want := range map[int]string{
			27: " e explain  ? help  q quit",
			35: " e explain  ? help  q quit",
			36: " ↑↓ pick  e explain  ? help  q quit",
			47: " ↑↓ pick  e explain  ? help  q quit",
		} {
			e.Update(tea.WindowSizeMsg{Width: width, Height: 18})
			if lines := strings.Split(shown(e), "\n"); strings.TrimRight(lines[17], " ") != want {
				t.Errorf("at width %d the footer is %q", width, lines[17])
			}
		}
	})
}

func TestTheHelpScrollsOnlyIfItIsTooLong(t *testing.T) {
	settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
		e.Update(tea.WindowSizeMsg{Width: 60, Height: 18})
		press(e, "?")
		top := shown(e)
		press(e, strings.Repeat("j", 50))
		await(t, e, "quit")
		press(e, strings.Repeat("k", 50), "down", "up")
		if shown(e) != top {
			t.Errorf("not back at the top:\n%s", shown(e))
		}
		press(e, "space")
		if shown(e) == top {
			t.Error("space turns no page")
		}
		press(e, "x")
		if openPage(e) != nil {
			t.Error("another key leaves the help open")
		}

		press(e, "?jjj")
		e.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
		await(t, e, "Gap view")
		press(e, "down")
		if openPage(e) != nil {
			t.Error("↓ leaves open a help that fits")
		}
	})
}
