package tui

import (
	"io/fs"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"go.uber.org/goleak"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/solvers"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// begin opens a small picture, so that runs are short.
func begin(t testing.TB, o Options) *explorer {
	t.Helper()
	return beginOn(t, smallPicture, o)
}

func beginOn(t testing.TB, input spec.Input, o Options) *explorer {
	t.Helper()
	var err error
	o.Instance, err = problems.Open(input, nil)
	if err != nil {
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

func await(t testing.TB, e *explorer, want string) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !strings.Contains(shown(e), want); e.Update(tickMsg{}) {
		if time.Now().After(deadline) {
			t.Fatalf("no %q on the screen:\n%s", want, shown(e))
		}
		time.Sleep(2 * time.Millisecond)
	}
}

func awaitIdle(t testing.TB, e *explorer) {
	t.Helper()
	for range 15000 {
		if _, cmd := e.Update(tickMsg{}); cmd == nil {
			return
		}
		time.Sleep(2 * time.Millisecond)
	}
	t.Fatal("the explorer keeps asking for frames")
}

// clickOn clicks the first cell of some words on the screen.
func clickOn(t *testing.T, e *explorer, words string) {
	t.Helper()
	for y, line := range strings.Split(shown(e), "\n") {
		if before, _, found := strings.Cut(line, words); found {
			e.Update(tea.MouseClickMsg{X: ansi.StringWidth(before), Y: y, Button: tea.MouseLeft})
			return
		}
	}
	t.Fatalf("no %q to click on:\n%s", words, shown(e))
}

// noFiles has nothing to read, and no room to write.
type noFiles struct{}

func (noFiles) Matrix(string) (*data.Matrix, error)           { return nil, fs.ErrNotExist }
func (noFiles) Vector(string) (*data.Vector, error)           { return nil, fs.ErrNotExist }
func (noFiles) Bounds(string) (*data.Vector, error)           { return nil, fs.ErrNotExist }
func (noFiles) Table(string, data.Query) (*data.Table, error) { return nil, fs.ErrNotExist }
func (noFiles) Image(string) (*data.Image, error)             { return nil, fs.ErrNotExist }
func (noFiles) Sound(string) (*data.Sound, error)             { return nil, fs.ErrNotExist }
func (noFiles) Load(string) (spec.Spec, error)                { return spec.Spec{}, fs.ErrNotExist }
func (noFiles) Save(string, *job.Instance, spec.Settings, []float64, []solvers.Sample) error {
	return fs.ErrPermission
}

// settled runs a test on a clock that stands still while anything computes.
func settled(t *testing.T, input spec.Input, o Options, test func(t *testing.T, e *explorer)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		// One thread, because a team's idle members watch the clock.
		o.Budget = job.NewBudget(1)
		e := beginOn(t, input, o)
		awaitIdle(t, e)
		test(t, e)
	})
}

var smallPicture = spec.Input{Problem: "l1tv", Size: 32}
