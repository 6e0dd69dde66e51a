package pathview

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects"
	"gapscope/tui/internal/theme"
)

var update = flag.Bool("update", false, "rewrite the golden screens")

func explorer(t testing.TB, problem, name string) *screen.Context {
	t.Helper()
	instance, err := problems.Open(spec.Input{Problem: problem, Instance: name}, nil)
	if err != nil {
		t.Fatal(err)
	}
	c := &screen.Context{Theme: theme.New(theme.Terminal{}), Tasks: screen.NewTasks(t.Context())}
	c.Instance, c.Subject = instance, subjects.For(instance)
	c.Param = func() spec.Number { return cmp.Or(c.Settings.Param, c.Instance.Defaults.Param) }
	c.SetParam = func(value float64) { c.Settings.Param = spec.Of(value) }
	c.Say = func(string) {}
	t.Cleanup(c.Tasks.Stop)
	return c
}

func settle(v *view) *view {
	for v.Busy() {
		time.Sleep(time.Millisecond)
		v.Tick()
	}
	return v
}

func open(t testing.TB, problem, name string) *view {
	t.Helper()
	v := New().(*view)
	v.Show(explorer(t, problem, name))
	return settle(v)
}

func press(v *view, keys string) {
	for _, r := range keys {
		screen.Press(v.Keys(), tea.KeyPressMsg{Code: r})
	}
}

func shows(t *testing.T, v *view, want string) {
	t.Helper()
	if got := ansi.Strip(v.Render(80, 20)); !strings.Contains(strings.Join(strings.Fields(got), " "), want) {
		t.Fatalf("no %q on\n%s", want, got)
	}
}

func answer(v *view, typed string) (err error) {
	v.c.Ask = func(_ string, done func(string) error) { err = done(typed) }
	press(v, "\r")
	return err
}

func TestGoldenScreens(t *testing.T) {
	// The last bits of a certificate differ between processors.
	rounding := regexp.MustCompile(`(gap|violation) (0|\de-1\d)`)
	for _, problem := range []string{"dantzig", "lasso"} {
		v := open(t, problem, "diabetes")
		press(v, "rllll")
		for _, size := range [][2]int{{80, 20}, {160, 42}} {
			got := rounding.ReplaceAllString(ansi.Strip(v.Render(size[0], size[1])), "$1 ~0")
			got = regexp.MustCompile(`(?m) +$`).ReplaceAllString(got, "") + "\n"
			file := filepath.Join("testdata", fmt.Sprintf("%s-%dx%d.golden", problem, size[0], size[1]))
			if *update {
				if err := os.WriteFile(file, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			if want, err := os.ReadFile(file); err != nil || strings.ReplaceAll(string(want), "\r", "") != got {
				t.Errorf("%s differs (%v):\n%s", file, err, got)
			}
		}
	}
}

func TestEverySizeIsFilledExactly(t *testing.T) {
	for _, name := range [][2]string{{"linf", "tiny"}, {"linf", "ties"}, {"linf", "plane"}, {"lasso", "mairal-yu"}, {"l1tv", ""}} {
		v := open(t, name[0], name[1])
		v.c.Open = func(spec.Input) {}
		for _, keys := range []string{"", "rl.", "Gkl"} {
			press(v, keys)
			for _, width := range []int{1, 5, 22, 56, 120} {
				for _, height := range []int{1, 6, 11, 20, 32, 44} {
					got := v.Render(width, height)
					for _, pane := range v.Panes() {
						if got := pane.Render(v.c.Theme, width, height); got != theme.Fit(got, width, height) {
							t.Fatalf("%s of %v is not %d×%d:\n%s", pane.Name, name, width, height, got)
						}
					}
					v.Click(width/3, height/3, false)
					if got != theme.Fit(got, width, height) {
						t.Fatalf("%v is not %d×%d:\n%s", name, width, height, got)
					}
				}
			}
		}
	}
}

func TestSteppingJumpingAndClicking(t *testing.T) {
	v := open(t, "dantzig", "diabetes")
	n := len(v.path.points)
	for _, step := range []struct {
		keys string
		want int
	}{{"", 7}, {"l", 8}, {"r", 1}, {"h", 1}, {"lll", 4}, {"h", 3}, {"G", n}, {"l", n}, {"r", 1}} {
		press(v, step.keys)
		shows(t, v, fmt.Sprintf("breakpoint %d of %d", step.want, n))
	}
	press(v, "ll")
	rule := strings.Split(ansi.Strip(v.Render(80, 20)), "\n")[12]
	column := slices.Index([]rune(rule), '▲')
	press(v, "G")
	v.Click(column, 4, false)
	shows(t, v, "breakpoint 3 of")
}

func TestStepsTypedAheadOfThePathCount(t *testing.T) {
	c, v := explorer(t, "dantzig", "diabetes"), New().(*view)
	c.Budget = job.NewBudget(1)
	// While this holds the only thread, no breakpoint can arrive.
	_ = c.Budget.Turn(t.Context(), func() {
		v.Show(c)
		press(v, "rlllh")
	})
	shows(t, settle(v), "breakpoint 3 of")
}

func TestTypedValues(t *testing.T) {
	v := open(t, "linf", "tall")
	for _, bad := range []string{"0", "1e9", "two", ""} {
		if answer(v, bad) == nil {
			t.Errorf("breakpoint %q was accepted", bad)
		}
	}
	if err := answer(v, " 3 "); err != nil || v.at != 2 {
		t.Fatalf("typing 3 gave index %d, %v", v.at, err)
	}
	press(v, "j")
	for _, bad := range []string{"-1", "NaN", "0", "x"} {
		if answer(v, bad) == nil {
			t.Errorf("δ = %q was accepted", bad)
		}
	}
	delta := (v.path.points[3].Param + 2*v.path.points[4].Param) / 3
	if err := answer(v, strconv.FormatFloat(delta, 'g', -1, 64)); err != nil || v.at != 3 || v.param != delta {
		t.Fatalf("δ = %g gave index %d at %g, %v", delta, v.at, v.param, err)
	}
	press(v, "kl")
	if v.at != 4 || v.phase != arrived {
		t.Errorf("a step from inside a segment went to index %d, not to its end", v.at)
	}
	press(v, "G")
	shows(t, v, "no smaller δ is feasible")
}

func TestBarsTouchTheWallsAllAlongThePath(t *testing.T) {
	for _, problem := range []string{"linf", "dantzig", "lasso", "slda"} {
		v := open(t, problem, "")
		press(v, "rj")
		for range notches {
			press(v, "l")
			values := v.solution().confined
			if peak := max(slices.Max(values), -slices.Min(values)); math.Abs(peak-v.param) > 1e-7*v.param {
				t.Fatalf("%s: the bars reach %g between walls at %g", problem, peak, v.param)
			}
		}
		if v.at != v.last() || v.phase != arrived {
			t.Errorf("%s: sliding stopped short of the end, at %g", problem, v.param)
		}
	}
}

func TestPlayKeepsTimeAndStopsAtTheEnd(t *testing.T) {
	v, clock := open(t, "dantzig", "diabetes"), time.Unix(0, 0)
	v.now = func() time.Time { return clock }
	press(v, "r ")
	clock = clock.Add(2 * slowestStep)
	v.Tick()
	if v.at != 2 || !v.Busy() {
		t.Fatalf("after two beats the index is %d, busy %v", v.at, v.Busy())
	}
	clock = clock.Add(longestPlay)
	v.Tick()
	if v.at != v.last() || v.Busy() {
		t.Fatalf("at the end the index is %d, busy %v", v.at, v.Busy())
	}
}

func TestHiddenViewWaitsAndResumes(t *testing.T) {
	whole := len(open(t, "linf", "sparse").path.points)
	synctest.Test(t, func(t *testing.T) {
		c, v := explorer(t, "linf", "sparse"), New().(*view)
		v.Show(c)
		v.Hide()
		before := len(v.stream.latest().points)
		synctest.Wait()
		if after := len(v.stream.latest().points); after > before+1 {
			t.Errorf("the hidden view went from %d to %d breakpoints", before, after)
		}
		v.Show(c)
		if got := len(settle(v).path.points); got != whole {
			t.Errorf("%d breakpoints after resuming, want %d", got, whole)
		}
	})
}

func TestALongPathStopsWhenItsRoomIsFull(t *testing.T) {
	v := &view{now: time.Now, room: 1000}
	v.Show(explorer(t, "linf", "sparse"))
	settle(v)
	if !errors.Is(v.path.err, screen.ErrNoRoom) || len(v.path.points) > 13 {
		t.Fatalf("%d breakpoints, %v", len(v.path.points), v.path.err)
	}
	press(v, "r")
	shows(t, v, "out of room")
}

func TestAProblemWithoutAPathOffersOne(t *testing.T) {
	v := open(t, "l1tv", "")
	shows(t, v, "l1tv has no path")
	v.c.Open = func(in spec.Input) { v.Show(explorer(t, in.Problem, in.Instance)) }
	press(v, "\r")
	shows(t, settle(v), "breakpoint 35 of")
}

func TestLongSetsKeepTheirChanges(t *testing.T) {
	set := solvers.IndexSet{Entered: []int{98}, Left: []int{100}}
	for i := range 100 {
		set.Members = append(set.Members, i)
	}
	numbered := side{label: strconv.Itoa, own: func(int) color.Color { return nil }, other: color.White}
	lines := setLines(theme.New(theme.Terminal{}), set, numbered, 16, 2)
	got := ansi.Strip(strings.Join(lines, "|"))
	if want := "+98 −100 0 1 2 3|4 5 6 … 92 more"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func BenchmarkStep(b *testing.B) {
	v := open(b, "linf", "sparse")
	for b.Loop() {
		v.jump((v.at + 1) % len(v.path.points))
		v.Render(200, 50)
	}
}
