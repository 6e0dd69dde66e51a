package tui

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/spec"
)

// checkFrame checks that the frame fills the terminal exactly, with characters that it has.
func checkFrame(t *testing.T, e *explorer) {
	t.Helper()
	frame := shown(e)
	lines := strings.Split(frame, "\n")
	for _, line := range lines {
		if len(lines) != e.height || ansi.StringWidth(line) != e.width {
			t.Fatalf("not %d×%d:\n%s", e.width, e.height, frame)
		}
	}
	if strings.Contains(frame, "internal error") {
		t.Fatalf("a task panicked:\n%s", frame)
	}
	if e.terminal.ASCII && strings.ContainsFunc(frame, func(r rune) bool { return r > unicode.MaxASCII }) {
		t.Fatalf("not ASCII:\n%s", frame)
	}
}

// In ASCII, a character without a stand-in would show as a question mark.
func TestEveryViewOfEveryInstanceDrawsInASCII(t *testing.T) {
	stray := regexp.MustCompile(`[^a-z ]\?| \?[^ ]`)
	for _, input := range builtins() {
		o := Options{ASCII: true, Settings: spec.Settings{Tol: spec.Of(0.3), MaxIter: 40}}
		settled(t, input, o, func(t *testing.T, e *explorer) {
			for _, keys := range []string{"1", "2", "3", "4", "5", "?"} {
				// A sound's path is long, and looks like any other.
				if keys == "2" && e.c.Instance.Subject.Parts().Count > 0 {
					continue
				}
				press(e, keys)
				awaitIdle(t, e)
				checkFrame(t, e)
				if stray.MatchString(shown(e)) {
					t.Errorf("%s %s:\n%s", input.Problem, input.Instance, shown(e))
				}
			}
		})
	}
}

func TestRandomKeysStayInsideTheTerminal(t *testing.T) {
	keys := strings.Fields(`up down down left right right enter enter esc esc tab space . r n n p b t T s S c u P C N Z i g ? A
		m + + - w o e f f v [ ] d a , 1 1 2 3 4 5 5 0 9`)
	for seed := range uint64(8) {
		o := Options{MaxSize: 24, Settings: spec.Settings{Tol: spec.Of(1e-2)}}
		if seed%2 == 1 {
			o.Files = noFiles{}
		}
		inputs := builtins()
		settled(t, inputs[2*int(seed)%len(inputs)], o, func(t *testing.T, e *explorer) {
			t.Log("seed", seed)
			random := rand.New(rand.NewPCG(seed, 1))
			for range 300 {
				at := tea.Mouse{X: random.IntN(e.width + 1), Y: random.IntN(e.height + 1), Button: tea.MouseLeft}
				switch random.IntN(12) {
				case 0:
					most := []int{6, 30, 60}[random.IntN(3)]
					e.Update(tea.WindowSizeMsg{Width: 1 + random.IntN(3*most), Height: 1 + random.IntN(most)})
				case 1:
					e.Update(tea.MouseClickMsg(at))
				case 2:
					e.Update(tea.MouseMotionMsg(at))
				case 3:
					// Otherwise the next key comes while the work is under way.
					time.Sleep(frameInterval)
				default:
					press(e, keys[random.IntN(len(keys))])
				}
				e.Update(tickMsg{})
				checkFrame(t, e)
			}
		})
	}
}

// BenchmarkFrame draws each view at 200×60 while it works on a large picture, and
// the Path view on a large system.
func BenchmarkFrame(b *testing.B) {
	for i, name := range []string{"Gap", "Path", "Race", "Tune", "Solution"} {
		b.Run(name, func(b *testing.B) {
			input := spec.Input{Problem: "l1tv", Size: 1024}
			if name == "Path" {
				input = spec.Input{Problem: "linf", Size: 512}
			}
			e := beginOn(b, input, Options{})
			e.Update(tea.WindowSizeMsg{Width: 200, Height: 60})
			press(e, fmt.Sprint(i+1))
			await(b, e, []string{"certified", "breakpoint", "running", "of 66 run", "residual"}[i])
			for b.Loop() {
				e.Update(tickMsg{})
				e.View()
			}
		})
	}
}
