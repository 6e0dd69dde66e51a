package dialog

import (
	"errors"
	"image"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

func newHost() *Host {
	return &Host{State: &screen.Context{Theme: theme.New(theme.Terminal{})}, BodySize: func() (int, int) { return 80, 20 }}
}

func shown(h *Host) string { return ansi.Strip(h.Over(theme.Fit("", 80, 20))) }

func press(h *Host, code rune) { h.Top().Update(tea.KeyPressMsg{Code: code}) }

func TestAnAnswerOpensTheNextPromptAndARefusalKeepsIt(t *testing.T) {
	h := newHost()
	h.Ask("first", func(string) error {
		h.Ask("second", func(typed string) error { return errors.New("not " + typed) })
		return nil
	})
	press(h, tea.KeyEnter)
	h.Top().Update(tea.PasteMsg{Content: "this"})
	press(h, tea.KeyEnter)
	if got := shown(h); !strings.Contains(got, "second: this") || !strings.Contains(got, "Error: not this") {
		t.Errorf("no refusal:\n%s", got)
	}
	press(h, tea.KeyEscape)
	if h.Top() != nil {
		t.Errorf("esc leaves open:\n%s", shown(h))
	}
}

func TestTheDialogThatGetsTheKeysIsTheOneDrawn(t *testing.T) {
	h := newHost()
	h.ShowPage("help", func(int) string { return "some words" })
	h.Ask("replace?", nil)
	if !strings.Contains(shown(h), "replace?") {
		t.Errorf("the prompt is hidden:\n%s", shown(h))
	}
	press(h, tea.KeyEscape)
	if !strings.Contains(shown(h), "some words") {
		t.Errorf("the page is gone:\n%s", shown(h))
	}
}

func TestAClickTakesTheChoiceUnderIt(t *testing.T) {
	h := newHost()
	var taken string
	var choices []Choice
	for _, label := range []string{"north", "south", "west"} {
		choices = append(choices, Choice{Label: label, Take: func() { taken = label }})
	}
	h.Pick("where", 0, choices)
	above, _, _ := strings.Cut(shown(h), "south")
	row := strings.Count(above, "\n")
	h.Click(Click{Point: image.Pt(0, row)})
	h.Click(Click{Point: image.Pt(10, row), Dragged: true})
	if taken != "" {
		t.Fatalf("a click beside the list, or a drag, takes %q", taken)
	}
	h.Click(Click{Point: image.Pt(10, row)})
	if taken != "south" || h.Top() != nil {
		t.Errorf("took %q:\n%s", taken, shown(h))
	}
}
