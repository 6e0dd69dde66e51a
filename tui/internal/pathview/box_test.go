package pathview

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/theme"
)

var nonNegative = spec.Bounds(0, math.Inf(1))

// openWith opens a built-in instance under a box and weights, which may be nil.
func openWith(t testing.TB, problem, name string, box spec.Box, weights *solvers.Weights) *view {
	t.Helper()
	c := explorer(t, problem, name)
	c.Settings.Box = box
	c.Instance.Weights = weights
	v := New().(*view)
	v.Show(c)
	return settle(v)
}

// everywhere visits each breakpoint, the dual half after it and the middle of its segment.
func everywhere(v *view, visit func()) {
	for k := range v.path.points {
		v.jump(k)
		visit()
		if k == v.last() {
			return
		}
		if v.hasDual() {
			v.jumpY(k)
			visit()
		}
		v.seek((v.path.points[k].Param + v.path.points[k+1].Param) / 2)
		visit()
	}
}

// checkPulls holds the pulls at the cursor against the sets, and reports whether one is beyond its wall.
func checkPulls(t *testing.T, v *view, box spec.Box) (passed bool) {
	t.Helper()
	pulls, wall := v.solution().confined, v.param
	if v.hasDual() {
		pulls, wall = v.pull(), 1
	}
	sets := v.sets()
	for j, x := range v.solution().x {
		rests := math.Abs(x-box.Lower) < 1e-9 || math.Abs(x-box.Upper) < 1e-9
		beyond := wall > 0 && math.Abs(pulls[j]) > wall
		active := slices.Contains(sets[activeColumns].Members, j)
		passed = passed || beyond

		misfiled := rests != slices.Contains(v.onBounds().Members, j)
		wronglyBeyond := beyond && (!rests || active)
		wronglyUsed := x != 0 && !rests && !active
		if misfiled || wronglyBeyond || wronglyUsed {
			t.Fatalf("%s in %v at %g: x%d = %g has the pull %g, and the sets are %v",
				v.instance.Kind.Name, box, v.param, j, x, pulls[j], sets)
		}
	}
	return passed
}

func TestOnlyAnEntryOnABoundPassesItsWall(t *testing.T) {
	weights := &solvers.Weights{Columns: []float64{0, 2, 1, 0.5, 1, 1, 3, 1, 1, 1}}
	for _, problem := range []string{"lasso", "dantzig"} {
		for _, box := range []spec.Box{nonNegative, spec.Bounds(-300, 300), spec.Bounds(10, 400)} {
			for _, weights := range []*solvers.Weights{nil, weights} {
				v := openWith(t, problem, "diabetes", box, weights)
				passed := false
				everywhere(v, func() { passed = checkPulls(t, v, box) || passed })
				if !passed {
					t.Errorf("%s in %v: no pull ever passes its wall", problem, box)
				}
			}
		}
	}
}

func TestAnEntryReachesAndLeavesItsBound(t *testing.T) {
	v := openWith(t, "linf", "plane", spec.Bounds(-0.3, 2.8), nil)
	paneShows(t, v, "events", "2 8.5 x1 on bound, x0 enters", "3 3.5 x1 off bound", "5 1.8 x0 on bound, the end")
	press(v, "rl")
	shows(t, v, "reaches its lower bound")
	shows(t, v, "on a bound +x1")
	paneShows(t, v, "geometry", "x1 ≥ -0.3", "x0 ≤ 2.8")
	paneShows(t, v, "x", "◆ rests on a bound")
	press(v, ".")
	shows(t, v, "x is blocked: x1 has reached its lower bound.")
	press(v, "ll")
	shows(t, v, "so it leaves its bound")
	press(v, "G")
	shows(t, v, "no smaller δ is feasible within the box")
	got := v.Explain().Sections[0]
	if got.Heading != "Why is a box only two more kinks?" || !strings.Contains(got.Text, "on a bound now: x0.") {
		t.Error(got)
	}

	v = openWith(t, "linf", "tiny", spec.Bounds(0, 2), nil)
	paneShows(t, v, "dual geometry", "x0 −1 ◆")
}

func TestAPathThatStartsAwayFromZeroOrNotAtAll(t *testing.T) {
	v := openWith(t, "linf", "tiny", spec.Bounds(1, 2), nil)
	press(v, "r")
	shows(t, v, "Because of the box, x starts away from 0")
	// The second row needs 2x0 − x1 = 7.
	equality := &solvers.Weights{Widths: []float64{1, 0, 2, 1}}
	shows(t, openWith(t, "linf", "plane", spec.Bounds(0, 1), equality), "no x within the box (0 ≤ x ≤ 1) meets the equalities")
	v = openWith(t, "linf", "plane", spec.Box{}, equality)
	paneShows(t, v, "geometry", "r1 equality", "r2 +2δ")
	paneShows(t, v, "residual", "= equality")
}

func TestTheWeightedSlopeIsThatOfTheWeightedNorm(t *testing.T) {
	v := openWith(t, "linf", "plane", spec.Box{}, &solvers.Weights{Columns: []float64{2, 0.5}, Widths: []float64{1, 3, 2, 0.5}})
	for k := 1; k <= v.last(); k++ {
		v.jump(k)
		from, to := v.path.points[k-1], v.path.points[k]
		rise := (to.Objective - from.Objective) / (from.Param - to.Param)
		norm := v.norm(v.path.at(v.param))
		if math.Abs(rise-v.slope()) > 1e-9 || math.Abs(norm-to.Objective) > 1e-9 {
			t.Errorf("at δ = %g the objective %g rises by %g, and the slope is %g", to.Param, to.Objective, rise, v.slope())
		}
	}
}

func TestAPinShowsBehindAnotherBox(t *testing.T) {
	v := open(t, "lasso", "diabetes")
	press(v, "P")
	v.c.Settings.Box = nonNegative
	v.Show(v.c)
	shows(t, settle(v), "dashed: no box")
}

func TestStepsShowTheRowsOfTheirOwnFit(t *testing.T) {
	for _, box := range []spec.Box{{}, spec.Bounds(-0.5, 0.5)} {
		v := openWith(t, "quantile", "", box, nil)
		everywhere(v, func() {
			under, on, over := v.census()
			if half := (under + on + over) / 2; under > half || over > half || on != len(v.segment().ActiveRows.Members) {
				t.Fatalf("at λ = %g the median has %d rows below it, %d on it and %d above", v.param, under, on, over)
			}
		})
		// The optimal value is linear between breakpoints, and the margins shown must give it.
		v = openWith(t, "svm", "", box, nil)
		everywhere(v, func() {
			got := v.param * v.norm(v.path.at(v.param))
			for _, margin := range v.solution().confined {
				got += max(0, 1-margin)
			}
			straight := path{points: v.path.points}
			if b := straight.at(v.param); math.Abs(got-b.mix(b.upper.Objective, b.lower.Objective)) > 1e-9 {
				t.Fatalf("at λ = %g the margins give the objective %g", v.param, got)
			}
		})
	}
	shows(t, open(t, "quantile", ""), "residuals 21 below 6 on 21 above")
	shows(t, open(t, "svm", ""), "margins 31 inside 3 on 26 beyond")
}

func TestBoxedAndWeightedPathsFillEverySize(t *testing.T) {
	for _, v := range []*view{
		openWith(t, "linf", "plane", spec.Bounds(-0.3, 2.8), &solvers.Weights{Columns: []float64{0, 2}}),
		openWith(t, "linf", "tiny", spec.Bounds(1, 1), &solvers.Weights{Columns: []float64{0, 2, 1}}),
		openWith(t, "lasso", "diabetes", spec.Bounds(0, 0), nil),
		openWith(t, "quantile", "", nonNegative, nil),
		openWith(t, "svm", "", spec.Bounds(0, 0), nil),
	} {
		v.c.Theme = theme.New(theme.Terminal{ASCII: true})
		for _, keys := range []string{"r", ".", "G"} {
			press(v, keys)
			v.Explain()
			for _, size := range [][2]int{{1, 1}, {22, 6}, {56, 17}, {80, 20}, {80, 30}, {120, 20}, {160, 42}} {
				drawn := []string{v.Render(size[0], size[1])}
				for _, pane := range v.Panes() {
					drawn = append(drawn, pane.Render(v.c.Theme, size[0], size[1]))
				}
				for _, got := range drawn {
					fills := got == theme.Fit(got, size[0], size[1])
					lacksASCII := strings.Contains(theme.Transliterate(ansi.Strip(got)), "?")
					if !fills || lacksASCII || strings.Contains(got, "NaN") {
						t.Fatalf("%s at %v:\n%s", v.instance.Name, size, got)
					}
				}
			}
		}
	}
}
