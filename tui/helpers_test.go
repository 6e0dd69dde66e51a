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
	"gapscope/tui/internal/dialog"
)

// A test waits for the screen for so long, and looks at it so often.
const patience, pollInterval = 30 * time.Second, 2 * time.Millisecond

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// begin opens a small picture, so that runs are short.
func begin(t testing.TB, o Options) *explorer {
	t.Helper()
	return beginOn(t, smallPicture, o)
}

func beginOn(t testing.TB, input spec.Input, o Options) *explorer {
	t.Helper()
	var err error
	o.Instance, err = problems.Open(input, o.Files)
	if err != nil {
		t.Fatal(err)
	}
	return start(t, o)
}

// start returns an explorer that stops with the test.
func start(t testing.TB, o Options) *explorer {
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

// openPage returns the page that is open, or nil.
func openPage(e *explorer) *dialog.Page {
	page, _ := e.dialogs.At(dialog.PageLayer).(*dialog.Page)
	return page
}

// builtins lists the inputs of the built-in instances.
func builtins() (inputs []spec.Input) {
	for _, kind := range problems.List() {
		for _, b := range kind.Builtins {
			inputs = append(inputs, spec.Input{Problem: kind.Name, Instance: b.Name})
		}
	}
	return inputs
}

// await asks for frames until some words are on the screen.
func await(t testing.TB, e *explorer, want string) {
	t.Helper()
	deadline := time.Now().Add(patience)
	for !strings.Contains(shown(e), want) {
		if time.Now().After(deadline) {
			t.Fatalf("no %q on the screen:\n%s", want, shown(e))
		}
		time.Sleep(pollInterval)
		e.Update(tickMsg{})
	}
}

// awaitIdle asks for frames until the explorer wants no more.
func awaitIdle(t testing.TB, e *explorer) {
	t.Helper()
	for range patience / pollInterval {
		if _, cmd := e.Update(tickMsg{}); cmd == nil {
			return
		}
		time.Sleep(pollInterval)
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
