package pathview

import (
	"math"
	"slices"
	"testing"
	"time"

	"gapscope/internal/spec"
)

func TestHalfStepsSayWhyTheOtherCouldNotGoOn(t *testing.T) {
	v := open(t, "linf", "plane")
	for _, step := range []struct {
		keys  string
		delta float64
		want  []string
	}{
		{"r", 10, []string{"breakpoint 1 of 5", "row r0 is on its wall"}},
		{".", 10, []string{
			"breakpoint 1 of 5", "So y must jump", "column x1 turns active", "▸active columns 1 may change", "active rows 1 fixed",
		}},
		{".", 6.25, []string{
			"breakpoint 2 of 5", "y jumped as far as it could: column x1", "row r1 reaches its wall −δ", "▸active rows 2 may change",
		}},
		{"l.", 4.5, []string{"push row r2 through its wall +δ", "row r1 is let go"}},
		{".", 2, []string{"row r1 has y = 0", "x1 returns to 0"}},
		{".", 2, []string{"x1 is back at 0"}},
		{",,", 4.5, []string{"breakpoint 3 of 5", "So y must jump"}},
		{"l", 2, []string{"breakpoint 4 of 5"}},
	} {
		press(v, step.keys)
		for _, want := range step.want {
			shows(t, v, want)
		}
		if got := v.c.Param().Value; math.Abs(got-step.delta) > 1e-12 {
			t.Errorf("after %q the shared δ is %g, want %g", step.keys, got, step.delta)
		}
	}
	ties := open(t, "linf", "ties")
	press(ties, "rl.")
	shows(t, ties, "this is a tie")
	lasso := open(t, "lasso", "diabetes")
	press(lasso, "r..,")
	shows(t, lasso, "breakpoint 2 of")
}

func TestAHalfStepChangesOnlyItsOwnSets(t *testing.T) {
	for _, name := range []string{"plane", "tall", "ties"} {
		v := open(t, "linf", name)
		press(v, "r")
		for v.at < v.last() {
			before := v.sets()
			press(v, ".")
			for k, set := range v.sets() {
				if !set.free && !slices.Equal(set.Members, before[k].Members) {
					t.Fatalf("%s, breakpoint %d: the %s is fixed, but went from %v to %v",
						name, v.at+1, set.label, before[k].Members, set.Members)
				}
			}
		}
	}
}

func TestTheCursorFollowsTheSharedParameter(t *testing.T) {
	v := open(t, "dantzig", "diabetes")
	if v.param != 50 || v.c.Settings.Param.Set {
		t.Fatalf("opened at %g, with the settings %+v", v.param, v.c.Settings)
	}
	v.c.SetParam(400)
	v.Show(v.c)
	if got := v.sets()[primalSupport].members(); v.param != 400 || got != "bmi, bp and s5" {
		t.Errorf("at %g the support is %s", v.param, got)
	}
}

func TestAParameterOffThePathStaysUntilTheCursorMoves(t *testing.T) {
	for delta, want := range map[float64]string{20: "lies above the start", 0.5: "lies below the end"} {
		v := open(t, "linf", "plane")
		v.c.SetParam(delta)
		v.Show(v.c)
		v.Tick()
		shows(t, v, want)
		if v.c.Param() != spec.Of(delta) {
			t.Errorf("δ = %g became %v", delta, v.c.Param())
		}
		press(v, "l")
		if v.offPath() || v.c.Param().Value != v.param {
			t.Errorf("the cursor moved to %g, and δ is %v", v.param, v.c.Param())
		}
	}
}

func TestTheLassoNeverSharesZero(t *testing.T) {
	v := open(t, "lasso", "diabetes")
	press(v, "G")
	v.Show(v.c)
	if v.param != 0 || math.Abs(v.c.Param().Value-1.31) > 0.01 {
		t.Errorf("the cursor is at %g, and λ is %v", v.param, v.c.Param())
	}
}

func TestASoundKeepsItsCursorToItself(t *testing.T) {
	v := &view{now: time.Now, room: 2000}
	v.Show(explorer(t, "dequant", ""))
	settle(v)
	if v.shared != v.instance.Defaults.Param {
		t.Errorf("the cursor was sent to %v", v.shared)
	}
	press(v, "rl")
	v.Show(v.c)
	if v.at != 1 || v.c.Settings.Param.Set {
		t.Errorf("the cursor is at index %d, with the settings %+v", v.at, v.c.Settings)
	}
}

func TestPlaySlidesWhereThereIsGeometry(t *testing.T) {
	v, clock := open(t, "linf", "plane"), time.Unix(0, 0)
	v.now = func() time.Time { return clock }
	press(v, "r ")
	clock = clock.Add(slowestSlide / 8)
	v.Tick()
	if v.phase != jumped || v.param != 10 {
		t.Fatalf("the step starts in phase %d at %g", v.phase, v.param)
	}
	clock = clock.Add(slowestSlide / 2)
	v.Tick()
	if math.Abs(v.c.Param().Value-8.125) > 1e-9 {
		t.Errorf("halfway from 10 to 6.25, δ is %v", v.c.Param())
	}
}
