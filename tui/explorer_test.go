package tui

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

func TestAnAdoptedCellTakesTheIterationsThatTheMapPromised(t *testing.T) {
	settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
		before := e.gap.Latest().Sample.Iteration
		press(e, "4")
		awaitIdle(t, e)
		w := e.view().Findings().Sweep
		await(t, e, "["+w.Cells[w.Recommended].Label("")+"*]")
		press(e, "h", "j", "enter")
		awaitIdle(t, e)
		want := w.Cells[w.Recommended-len(w.Ratios)+1]
		if got := e.gap.Latest().Sample.Iteration; e.front != gapTab || got != want.Iterations || got >= before {
			t.Errorf("%d iterations after adopting a cell of %d; %d before", got, want.Iterations, before)
		}
	})
}

func TestPinsStayOnTheChartAndJoinTheRace(t *testing.T) {
	settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
		pinned := e.gap.Latest().Sample.Iteration
		press(e, "P", "jj", "enter", "100", "enter")
		awaitIdle(t, e)
		await(t, e, "pin 1")
		press(e, "3")
		awaitIdle(t, e)
		lanes := e.view().Findings().Race
		if len(lanes) != 4 || lanes[3].Last.Iteration != pinned || lanes[1].Last.Iteration != e.gap.Latest().Sample.Iteration {
			t.Fatalf("the pin took %d iterations:\n%s", pinned, shown(e))
		}
		press(e, "k", "enter", "P")
		await(t, e, "Pin 1 is gone")
	})
}

func TestExactSolversRaceWithABoxTooButLPNever(t *testing.T) {
	settled(t, spec.Input{Problem: "linf", Instance: "tiny"}, Options{}, func(t *testing.T, e *explorer) {
		optimum := 3.0
		names := func() (names []string) {
			awaitIdle(t, e)
			for _, l := range e.view().Findings().Race {
				names = append(names, l.Name)
				if l.Last.Status != solvers.Optimal || math.Abs(l.Last.Primal-optimum) > 1e-5 {
					t.Errorf("%s ended %v at %g", l.Name, l.Last.Status, l.Last.Primal)
				}
			}
			return names
		}
		press(e, "3")
		if !slices.Equal(names(), []string{"houdini", "pdhg", "restarted", "admm"}) {
			t.Errorf("the lanes are %v", names())
		}
		// With x0 held to 1.75, the first row needs x2 = 1.5.
		optimum = 1.75 + 1.5
		e.settings.change(spec.Settings{Box: spec.Bounds(0, 1.75)})
		if !slices.Contains(names(), "houdini") {
			t.Error("houdini sits out when there is a box")
		}
	})
}

func TestMarksAgreeWithTheGap(t *testing.T) {
	settled(t, smallPicture, Options{Settings: spec.Settings{Box: spec.Bounds(0.3, 0.6)}}, func(t *testing.T, e *explorer) {
		p := e.gap.Latest()
		inside := slices.DeleteFunc(slices.Clone(p.Raw.X), func(u float64) bool { return u == 0.3 || u == 0.6 })
		press(e, "5m")
		await(t, e, "on the box: "+text.Count(len(p.X)-len(inside))+" ")
		await(t, e, "infeasible: "+text.Count(p.Sample.Terms.FConjugate.Outside)+" ")
		press(e, "++")
		await(t, e, "a crop: ")
	})
	boxed := Options{Settings: spec.Settings{Box: spec.Bounds(-9, 1.5)}}
	settled(t, spec.Input{Problem: "custom", Instance: "lad"}, boxed, func(t *testing.T, e *explorer) {
		press(e, "5")
		await(t, e, "◆ on the box")
		await(t, e, "! raw dual infeasible: "+text.Count(e.gap.Latest().Sample.Terms.FConjugate.Outside))
	})
}

func TestTheTourPerformsEveryLesson(t *testing.T) {
	settled(t, spec.Input{Problem: "linf"}, Options{MaxSize: 32}, func(t *testing.T, e *explorer) {
		await(t, e, "g tour")
		for _, want := range []string{
			"F, G and A", "optimal", "gap = ∞", "f* in the box", "bound     0.3", "too large", "balance     100",
			"A path with corners", "breakpoint 2 of", "So y", "y as δ falls", "diabetes", "That was the tour",
		} {
			press(e, "g")
			await(t, e, want)
		}
	})
}

func TestPickerSeedAndSize(t *testing.T) {
	settled(t, smallPicture, Options{MaxSize: 20}, func(t *testing.T, e *explorer) {
		press(e, "i", "more rows", "enter")
		await(t, e, "linf · tall 20×4")
		first := e.c.Instance.B
		press(e, "N")
		await(t, e, "tall 20×4")
		awaitIdle(t, e)
		if e.c.Instance.Input.Seed != 2 || slices.Equal(e.c.Instance.B, first) {
			t.Error("a new seed gave the same data")
		}
		press(e, "Z21", "enter")
		await(t, e, "in that range")
		press(e, "esc", "Z15", "enter")
		await(t, e, "tall 15×3")
		press(e, "itiny", "enter")
		await(t, e, "tiny")
		press(e, "N")
		await(t, e, "This data is fixed")
	})
}

func TestTheMouse(t *testing.T) {
	settled(t, spec.Input{Problem: "linf", Instance: "tiny"}, Options{}, func(t *testing.T, e *explorer) {
		e.Update(tea.WindowSizeMsg{Width: 120, Height: 40})
		clickOn(t, e, "tol stop")
		clickOn(t, e, "›")
		await(t, e, "‹ 1e-5 ›")
		e.Update(tea.MouseWheelMsg{Button: tea.MouseWheelUp})
		await(t, e, "▸ δ")

		e.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
		clickOn(t, e, "4 Tune")
		awaitIdle(t, e)
		clickOn(t, e, "diverged")
		await(t, e, "these steps are too long")

		clickOn(t, e, "3 Race")
		awaitIdle(t, e)
		clickOn(t, e, "a admm")
		await(t, e, "▸ a admm")

		clickOn(t, e, "5 Solution")
		awaitIdle(t, e)
		clickOn(t, e, "dual y")
		press(e, "f")
		if strings.Contains(shown(e), "residual") {
			t.Errorf("the pane was not enlarged:\n%s", shown(e))
		}
		clickOn(t, e, "tiny")
		clickOn(t, e, "lasso wide")
		await(t, e, "lasso · wide")
	})
}

// slowFiles cannot browse, fail to load, and save once they are let.
type slowFiles struct {
	data.Source
	let   context.Context
	saved chan []float64
}

func (slowFiles) Load(string) (spec.Spec, error) { return spec.Spec{}, errors.New("\x1b[2Jbroken") }

func (f slowFiles) Save(_ string, _ *job.Instance, _ spec.Settings, x []float64, _ []solvers.Sample) error {
	<-f.let.Done()
	f.saved <- x
	return nil
}

func TestFilesNeverHoldUpTheScreenOrSpoilTheWork(t *testing.T) {
	let, release := context.WithCancel(t.Context())
	defer release()
	files := slowFiles{let: let, saved: make(chan []float64, 1)}
	// So early, the iterate itself is not feasible.
	e := beginOn(t, spec.Input{Problem: "linf"}, Options{Files: files, Settings: spec.Settings{MaxIter: 10}})
	in := e.c.Instance
	await(t, e, "limit")
	press(e, "wx.npy", "enter", "j")
	await(t, e, "▸ σ")
	await(t, e, "saving…")
	release()
	await(t, e, "Saved x.npy")
	residual := in.Residual(e.c.Settings, <-files.saved)
	if worst := max(slices.Max(residual), -slices.Min(residual)); worst > in.Defaults.Param.Value*(1+1e-9) {
		t.Errorf("the saved x misses b by %g", worst)
	}

	press(e, "oa.toml", "enter")
	await(t, e, "[2Jbroken")
	if strings.Contains(e.View().Content, "\x1b[2J") || e.c.Instance != in || e.c.Settings.MaxIter != 10 {
		t.Error("a failed load reached the terminal, or changed the work")
	}
}

func TestQuittingWaitsForASave(t *testing.T) {
	let, release := context.WithCancel(t.Context())
	defer release()
	files := slowFiles{let: let, saved: make(chan []float64, 1)}
	e := begin(t, Options{Files: files, FrameInterval: func() time.Duration { return 0 }})
	quits := func(msg tea.Msg) bool {
		_, cmd := e.Update(msg)
		return cmd != nil && cmd() == tea.QuitMsg{}
	}
	press(e, "wx.npy", "enter")
	if quits(tea.KeyPressMsg{Code: 'q', Text: "q"}) || quits(tickMsg{}) {
		t.Fatal("the save was given up")
	}
	release()
	for tries := 0; !quits(tickMsg{}); tries++ {
		time.Sleep(time.Millisecond)
		if tries > 30_000 {
			t.Fatal("the explorer stays after the save")
		}
	}
}

func TestWorkWaitsWhereItWasLeft(t *testing.T) {
	box := spec.Bounds(-3, 3)
	o := Options{Settings: spec.Settings{Box: box, Tau: 0.1}}
	settled(t, spec.Input{Problem: "linf", Size: 16}, o, func(t *testing.T, e *explorer) {
		press(e, "kh")
		await(t, e, "follows the path within the box")
		press(e, "l")
		if e.c.Settings.Box != box || e.c.Settings.Tau != 0.1 {
			t.Errorf("after passing an exact solver: %+v", e.c.Settings)
		}
		press(e, "n")
		await(t, e, "tiny")
		press(e, "p")
		await(t, e, "sparse 16×40")
		press(e, "uu")
		if e.c.Settings.Box != box || e.dialogs.Notice.Words != "" {
			t.Errorf("after coming back: %+v, %s", e.c.Settings, e.dialogs.Notice.Words)
		}
	})
}

// priceFiles has one table, whose target is in the hundreds of thousands.
type priceFiles struct{ noFiles }

func (priceFiles) Table(string, data.Query) (*data.Table, error) {
	return &data.Table{
		Features: data.Matrix{Rows: 5, Cols: 2, Dense: []float64{50, 30, 70, 5, 90, 40, 120, 12, 160, 25}},
		Values:   []float64{150e3, 260e3, 270e3, 410e3, 500e3},
	}, nil
}

func TestATableInLargeUnitsConverges(t *testing.T) {
	e := begin(t, Options{Files: priceFiles{}})
	press(e, "ohouses.csv", "enter")
	await(t, e, "what to solve")
	press(e, "lasso data", "enter")
	await(t, e, "target column")
	press(e, "price", "enter")
	await(t, e, "to suit the size of the data")
	awaitIdle(t, e)
	if e.gap.Latest().Sample.Status != solvers.Optimal || e.gap.Latest().Sample.Iteration > 2000 {
		t.Errorf("%+v", e.gap.Latest().Sample)
	}
}
