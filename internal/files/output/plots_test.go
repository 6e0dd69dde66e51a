package output

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/job"
	"gapscope/solvers"
)

func TestFigures(t *testing.T) {
	in, inf := small(), math.Inf(1)
	gap := func(tol float64, samples ...solvers.Sample) func(string) error {
		return func(p string) error { return PlotGap(p, in, samples, tol) }
	}
	path := func(points ...solvers.Breakpoint) func(string) error {
		return func(p string) error { return PlotPath(p, in, points) }
	}
	sweep := func(w job.Sweep) func(string) error { return func(p string) error { return PlotSweep(p, in, &w) } }
	cv := func(v job.Validation) func(string) error {
		return func(p string) error { return PlotValidation(p, in, &v) }
	}
	huge := solvers.SparseVector{Index: []int{1}, Value: []float64{1e140}}
	for want, save := range map[string]func(string) error{
		"no iterations":       gap(0),
		"infinite throughout": gap(1e-6, solvers.Sample{Primal: inf, Dual: -inf}),
		"zero at iteration 3": gap(0, solvers.Sample{Iteration: 3, Primal: 1, Dual: 1}),
		"certified":           gap(1e-300, solvers.Sample{Primal: 1}, solvers.Sample{Iteration: 9, Primal: 1}),
		"0 breakpoints":       path(),
		"x is zero":           path(solvers.Breakpoint{}),
		"&lt;b&gt;":           path(solvers.Breakpoint{Param: 1}, solvers.Breakpoint{Param: 1 - 1e-16, X: huge}),
		"σ/τ":                 sweep(job.Sweep{Best: -1}),
		"diverged": sweep(job.Sweep{
			Ratios:   []float64{1},
			Products: []float64{0.5, 2},
			Cells:    []job.Cell{{Status: solvers.Optimal}, {Status: solvers.Diverged}},
		}),
		"no curve": cv(job.Validation{}),
		"within 1 s.e.: δ = 100": cv(job.Validation{
			Param1SE: 100,
			Params:   []float64{100, 1, 0},
			Errors:   []float64{3, 3, 3},
			Spreads:  make([]float64, 3),
		}),
	} {
		svg := written(t, "a.SVG", save)
		err := xml.Unmarshal([]byte(svg), &struct{}{})
		if err != nil || !strings.Contains(svg, want) || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
			t.Errorf("the figure for %q lacks it or is malformed: %v", want, err)
		}
	}
	for name, magic := range map[string]string{"a.png": "\x89PNG", "a.pdf": "%PDF"} {
		if got := written(t, name, gap(1e-6, solvers.Sample{Primal: 1})); !strings.HasPrefix(got, magic) {
			t.Errorf("%s starts with %.8q", name, got)
		}
	}
}

func TestLongTraceMakesASmallFigure(t *testing.T) {
	samples := make([]solvers.Sample, 100_000)
	for k := range samples {
		samples[k] = solvers.Sample{Iteration: k, Primal: 1, Dual: math.Sin(float64(k)) / 2}
	}
	if size := len(written(t, "a.svg", func(p string) error { return PlotGap(p, small(), samples, 0) })); size > 200_000 {
		t.Errorf("the figure has %d bytes", size)
	}
}

func TestCoefficientLeavesAndReturns(t *testing.T) {
	var points []solvers.Breakpoint
	for k, v := range []float64{0, 0, 2, 0, 0, -1} {
		points = append(points, solvers.Breakpoint{Param: float64(5 - k)})
		if v != 0 {
			points[k].X = solvers.SparseVector{Index: []int{7}, Value: []float64{v}}
		}
	}
	got := coefficientCurves(points)[7]
	if !slices.Equal(got.x, []float64{4, 3, 2, 1, 0}) || !slices.Equal(got.y, []float64{0, 2, 0, 0, -1}) {
		t.Errorf("got %v, %v", got.x, got.y)
	}
}
