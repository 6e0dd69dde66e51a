package problems_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
)

// steps is a source of one 8×8 picture, whose values run from low to high.
type steps struct {
	data.Source
	low, high float64
}

func (s steps) Image(string) (*data.Image, error) {
	img := &data.Image{Planes: 1, Height: 8, Width: 8, Depth: data.Float64}
	for k := range 64 {
		img.Pix = append(img.Pix, s.low+(s.high-s.low)*float64(k%8/3+k/32*2)/4)
	}
	img.Extent = data.RangeOf(img.Pix)
	return img, nil
}

func openSteps(t *testing.T, problem string, noise, low, high float64) *job.Instance {
	t.Helper()
	in, err := problems.Open(spec.Input{Problem: problem, Image: "steps", Noise: noise}, steps{low: low, high: high})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestAChangeOfUnitsChangesNothingElse(t *testing.T) {
	ranges := []data.Range{{Low: 61, High: 208}, {Low: -3e5, High: 1e5}, {Low: 1e-9, High: 5e-9}, {Low: 1e6, High: 1e6 + 2}}
	for _, problem := range []string{"rof", "l1tv"} {
		for _, solver := range []string{"restarted", "pdhg", "admm"} {
			s := spec.Settings{Solver: solver}
			want := solve(t, openSteps(t, problem, 0.1, 0, 1), s)
			for _, r := range ranges {
				got := solve(t, openSteps(t, problem, 0.1, r.Low, r.High), s)
				same := slices.EqualFunc(got.X, want.X, func(x, unit float64) bool { return math.Abs(r.Share(x)-unit) < 1e-5 })
				psnrChange := math.Abs(figure(got, "psnr") - figure(want, "psnr"))
				if !same || got.Binding || got.Iteration != want.Iteration || psnrChange > 1e-3 {
					t.Errorf("%s by %s on %s: %d iterations, %v; want %d, %v",
						problem, solver, r, got.Iteration, got.Figures, want.Iteration, want.Figures)
				}
			}
		}
	}
}

func TestTheDefaultsHoldTheInput(t *testing.T) {
	for _, c := range []struct{ low, high, lower, upper, lambda float64 }{
		{0.4, 0.401, 0, 1, 0.1},
		{61.26, 208.14, 61.26, 208.2, 14.688},
		{-208.14, -61.268, -208.2, -61.26, 14.6872},
		{77, 77, 0, 77, 7.7},
		{-3, -3, -3, 0, 0.3},
	} {
		got := openSteps(t, "rof", 0, c.low, c.high).Defaults
		if got.Box != spec.Bounds(c.lower, c.upper) || math.Abs(got.Param.Value-c.lambda) > 1e-9 {
			t.Errorf("%g to %g: box %s, λ = %g", c.low, c.high, got.Box, got.Param.Value)
		}
	}
	if !solve(t, openSteps(t, "rof", 0, 61, 208), spec.Settings{Box: spec.Bounds(0, 1)}).Binding {
		t.Error("a box that misses the input goes unreported")
	}
}

func TestRangesThatRoundingSpoils(t *testing.T) {
	for _, high := range []float64{1e-200, 1e200} {
		_, err := problems.Open(spec.Input{Problem: "rof", Image: "steps"}, steps{high: high})
		if err == nil || !strings.Contains(err.Error(), "other units") {
			t.Errorf("0 to %g: %v", high, err)
		}
	}
	if notes := openSteps(t, "rof", 0, 1e12, 1e12+1).Notes; len(notes) != 1 || !strings.Contains(notes[0], "offset") {
		t.Errorf("got the notes %q", notes)
	}
}
