package tui

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"
	"unicode"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"go.uber.org/goleak"

	"gapscope/internal/spec"
	"gapscope/problems"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// begin opens a small picture, so that runs are short.
func begin(t *testing.T, o Options) *explorer {
	t.Helper()
	var err error
	if o.Instance, err = problems.Open(spec.Input{Problem: "l1tv", Size: 32}, nil); err != nil {
		t.Fatal(err)
	}
	model, stop := New(t.Context(), o)
	t.Cleanup(stop)
	return model.(*explorer)
}

// press sends named keys, or else the characters of each word.
func press(e *explorer, words ...string) {
	named := map[string]rune{
		"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight,
		"enter": tea.KeyEnter, "esc": tea.KeyEscape, "tab": tea.KeyTab, "space": tea.KeySpace,
	}
	for _, word := range words {
		if code, ok := named[word]; ok {
			e.Update(tea.KeyPressMsg{Code: code})
			continue
		}
		for _, r := range word {
			e.Update(tea.KeyPressMsg{Code: r, Text: string(r)})
		}
	}
}

func shown(e *explorer) string { return ansi.Strip(e.View().Content) }

func await(t *testing.T, e *explorer, want string) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !strings.Contains(shown(e), want); e.Update(tickMsg{}) {
		if time.Now().After(deadline) {
			t.Fatalf("no %q on the screen:\n%s", want, shown(e))
		}
		time.Sleep(2 * time.Millisecond)
	}
}

func awaitIdle(t *testing.T, e *explorer) {
	t.Helper()
	for range 5000 {
		if _, cmd := e.Update(tickMsg{}); cmd == nil {
			return
		}
		time.Sleep(2 * time.Millisecond)
	}
	t.Fatal("the explorer keeps asking for frames")
}

func TestTheBoxMakesTheGapFinite(t *testing.T) {
	e := begin(t, Options{})
	await(t, e, "Press b")
	press(e, "b")
	await(t, e, "F*(−Aᵀy) is to blame")
	await(t, e, "certified ∞")
	press(e, "b", "up", "up", "right")
	await(t, e, "optimal")
	awaitIdle(t, e)
}

func TestPauseAndSingleStep(t *testing.T) {
	e := begin(t, Options{})
	press(e, "space", "r", "...")
	awaitIdle(t, e)
	if !strings.Contains(shown(e), "paused · 3 it") {
		t.Errorf("want 3 iterations:\n%s", shown(e))
	}
}

func TestStepsCrossBothLimitsAndUndo(t *testing.T) {
	e := begin(t, Options{})
	await(t, e, "<1 safe")
	press(e, "T")
	await(t, e, "<4/3")
	press(e, "S")
	await(t, e, "too large")
	press(e, "uu")
	await(t, e, "<1 safe")
}

func TestTypedValues(t *testing.T) {
	e := begin(t, Options{})
	press(e, "jjjj", "enter", "2", "enter")
	await(t, e, "is empty")
	press(e, "esc", "enter", "0.5", "enter")
	await(t, e, "The box binds")
	press(e, "C")
	await(t, e, "--box=0.5:1")
}

func TestPickerAndTour(t *testing.T) {
	e := begin(t, Options{})
	press(e, "itiny", "enter")
	await(t, e, "linf · tiny")
	press(e, "g")
	await(t, e, "is to blame")
	press(e, "ggggg")
	await(t, e, "breakpoint")
}

func TestRapidRestarts(t *testing.T) {
	e := begin(t, Options{})
	await(t, e, "running")
	for range 40 {
		press(e, "tTbrcsS")
		e.Update(tickMsg{})
	}
	await(t, e, "running")
}

func TestRandomKeysStayInsideTheTerminal(t *testing.T) {
	keys := strings.Fields("up down down left right right enter esc esc tab space . r n n p b t T s S c u P C N i g ? 1 1 2 3 4 5 0 -")
	for seed := range uint64(4) {
		random, e := rand.New(rand.NewPCG(seed, 1)), begin(t, Options{ASCII: seed%2 == 1})
		for range 400 {
			switch random.IntN(8) {
			case 0:
				most := []int{6, 30, 60}[random.IntN(3)]
				e.Update(tea.WindowSizeMsg{Width: 1 + random.IntN(3*most), Height: 1 + random.IntN(most)})
			case 1:
				e.Update(tea.MouseClickMsg{X: random.IntN(e.width), Y: random.IntN(e.height), Button: tea.MouseLeft})
			default:
				press(e, keys[random.IntN(len(keys))])
			}
			e.Update(tickMsg{})
			frame := shown(e)
			lines := strings.Split(frame, "\n")
			for _, line := range lines {
				if len(lines) != e.height || ansi.StringWidth(line) != e.width {
					t.Fatalf("seed %d: not %d×%d:\n%s", seed, e.width, e.height, frame)
				}
			}
			if e.options.ASCII && strings.ContainsFunc(frame, func(r rune) bool { return r > unicode.MaxASCII }) {
				t.Fatalf("seed %d: not ASCII:\n%s", seed, frame)
			}
		}
	}
}
