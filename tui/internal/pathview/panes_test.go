package pathview

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/spec"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
)

// paneShows checks the words of a pane that has the whole screen.
func paneShows(t *testing.T, v *view, name string, wants ...string) {
	t.Helper()
	panes := v.Panes()
	pane := panes[slices.IndexFunc(panes, func(p screen.Pane) bool { return p.Name == name })]
	got := ansi.Strip(pane.Render(v.c.Theme, 80, 20))
	for _, want := range wants {
		if !strings.Contains(strings.Join(strings.Fields(got), " "), want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestALargeScreenShowsEveryPane(t *testing.T) {
	for name, want := range map[[2]string]string{
		{"linf", "plane"}:     "geometry,x,y,value,events,coefficients,sets,residual",
		{"linf", "tiny"}:      "x,y,dual geometry,value,events,coefficients,sets,residual",
		{"lasso", "diabetes"}: "x,value,events,coefficients,sets,residual",
	} {
		v := open(t, name[0], name[1])
		whole := ansi.Strip(v.Render(160, 42))
		var names []string
		for _, pane := range v.Panes() {
			names = append(names, pane.Name)
			if !strings.Contains(whole, ansi.Strip(pane.Title)) {
				t.Errorf("%v lacks the pane %s:\n%s", name, pane.Name, whole)
			}
		}
		if got := strings.Join(names, ","); got != want {
			t.Errorf("%v has the panes %s", name, got)
		}
	}
}

func TestEventsAndLegendFollowTheOrderOfEntry(t *testing.T) {
	v := open(t, "lasso", "diabetes")
	paneShows(t, v, "x", "bmi s5 bp s3 sex s6 s1 s4 s2 age")
	paneShows(t, v, "events", "1 949.4 bmi enters", "2 889.3 s5 enters", "11 2.182 s3 leaves")
	// These are the least-squares coefficients of the table as it was measured.
	press(v, "G")
	paneShows(t, v, "coefficients", "bmi 5.603", "s5 68.48", "intercept -334.6")
}

func TestALineIsNotDrawnAlongZero(t *testing.T) {
	v := open(t, "linf", "tiny")
	s := v.axis().sample(&v.path, 20)
	for k, value := range s.line(blend.x, 2, math.Inf(1), slopeMargin) {
		// x2 = 2 − δ from δ = 2 down.
		if delta := s.places[k]; delta > 2 != math.IsNaN(value) || math.Abs(value-(2-delta)) > 1e-12 {
			t.Errorf("at δ = %g the line is at %g", delta, value)
		}
	}
}

func TestTheDiamondTouchesThePolygonAtX(t *testing.T) {
	v := open(t, "linf", "plane")
	for delta := 1.0; delta < 10; delta += 0.5 {
		// The path stays right of the origin, where ‖x‖₁ is linear above the axis and below it.
		right := chart.Box{Low: chart.Point{Y: -99}, High: chart.Point{X: 99, Y: 99}}
		polygon, least := intersect(right.Polygon(), v.path.strips.x, delta), math.Inf(1)
		for _, p := range slices.Concat(polygon.Cut(chart.Point{Y: 1}, 0), polygon.Cut(chart.Point{Y: -1}, 0)) {
			least = min(least, math.Abs(p.X)+math.Abs(p.Y))
		}
		if norm := v.norm(v.path.at(delta)); math.Abs(norm-least) > 1e-9 {
			t.Errorf("at δ = %g the diamond has radius %g, and the polygon is %g away", delta, norm, least)
		}
	}
	paneShows(t, v, "geometry", "r0 −δ", "r1 −δ")
	paneShows(t, open(t, "linf", "tiny"), "dual geometry", "x0 −1", "x2 −1")
}

func TestTheSlopeOfTheValueIsTheSizeOfY(t *testing.T) {
	v := open(t, "dantzig", "diabetes")
	if rise := v.norm(v.path.at(49)) - v.norm(v.path.at(50)); math.Abs(rise-v.slope()) > 1e-8 {
		t.Errorf("‖x‖₁ rises by %g, and ‖y‖₁ is %g", rise, v.slope())
	}
	paneShows(t, v, "value", "‖y‖₁ = 7.413")
	if words := v.Explain().Sections[3].Text; !strings.Contains(words, "‖y‖₁ = 7.413") {
		t.Error(words)
	}
}

func TestAPinShowsOnTheSameDataOnly(t *testing.T) {
	v := open(t, "dantzig", "diabetes")
	show := func(in spec.Input) {
		v.Show(explorer(t, in.Problem, in.Instance))
		settle(v)
	}
	v.c.Open = show
	press(v, "Pm")
	shows(t, v, "dashed: dantzig")
	paneShows(t, v, "coefficients", "s2 0 (-0.05497)")
	show(spec.Input{Problem: "lasso", Instance: "wide"})
	shows(t, v, "pin hidden: other data")
	show(spec.Input{Problem: "dantzig", Instance: "diabetes"})
	press(v, "P")
	if v.pin != nil {
		t.Error("P leaves the pinned path pinned")
	}
}

func TestFilesGoRoundTheProblemsThatTakeThem(t *testing.T) {
	next := map[string]string{"linf": "dantzig", "dantzig": "lasso", "lasso": "quantile", "quantile": "linf", "svm": "", "slda": ""}
	for from, want := range next {
		in := explorer(t, from, "").Instance
		in.Input = spec.Input{Problem: from, Data: "table.csv"}
		var got string
		if kind := siblingOf(in); kind != nil {
			got = kind.Name
		}
		if got != want {
			t.Errorf("after %s comes %q, want %q", from, got, want)
		}
	}
}

func TestTheValidatedParameterIsMarked(t *testing.T) {
	v := open(t, "lasso", "diabetes")
	v.c.Validate()
	for v.c.Validation.Busy() {
		time.Sleep(time.Millisecond)
	}
	shows(t, v, "★ cross-validated 1.815")
}
