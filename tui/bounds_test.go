package tui

import (
	"math"
	"slices"
	"testing"

	"gapscope/internal/spec"
	"gapscope/solvers"
)

func TestTheBoxKeysActOnThePath(t *testing.T) {
	settled(t, spec.Input{Problem: "lasso"}, Options{}, func(t *testing.T, e *explorer) {
		press(e, "2")
		for _, step := range []struct {
			keys []string
			want spec.Box
		}{
			{[]string{"b"}, spec.Bounds(0, math.Inf(1))},
			// The largest entry down to λ = 50 is 516.
			{[]string{"b"}, spec.Bounds(-410, 410)},
			{[]string{"b"}, spec.Box{}},
			{[]string{"u"}, spec.Bounds(-410, 410)},
			{[]string{"{"}, spec.Bounds(-365, 365)},
			{[]string{"B20:300", "enter"}, spec.Bounds(20, 300)},
			{[]string{"}"}, spec.Bounds(20, 334)},
			{[]string{"b"}, spec.Box{}},
			{[]string{"b"}, spec.Bounds(20, 334)},
		} {
			press(e, step.keys...)
			awaitIdle(t, e)
			if e.c.Settings.Box != step.want || e.front != pathTab {
				t.Fatalf("after %v the box is %v, want %v", step.keys, e.c.Settings.Box, step.want)
			}
			path, box := e.view().Findings().Path, step.want
			end := path[len(path)-1].X.Dense(10)
			least, most := slices.Min(end), slices.Max(end)
			// Without a box, the path ends in least squares, which has an entry of −792.
			ok := least <= -790
			if box.Mode == spec.BoxBounds {
				ok = least >= box.Lower && most <= box.Upper
			}
			if !ok {
				t.Fatalf("in the box %v the path ends between %g and %g", box, least, most)
			}
		}
		press(e, "C")
		await(t, e, "20:334")
	})
}

func TestTheCuttingBoxIsFoundOnEveryPath(t *testing.T) {
	for _, problem := range []string{"linf", "quantile", "svm", "slda", "dequant", "clime"} {
		settled(t, spec.Input{Problem: problem}, Options{}, func(t *testing.T, e *explorer) {
			press(e, "2bb")
			awaitIdle(t, e)
			for _, p := range e.view().Findings().Path {
				if len(p.AtBounds.Members) > 0 {
					return
				}
			}
			t.Errorf("%s: no entry reaches the box %v", problem, e.c.Settings.Box)
		})
	}
}

func TestEverySolverCertifiesQuantileAndSVM(t *testing.T) {
	for _, problem := range []string{"quantile", "svm"} {
		for _, box := range []spec.Box{{}, spec.Bounds(-0.5, 0.5)} {
			settled(t, spec.Input{Problem: problem}, Options{Settings: spec.Settings{Box: box}}, func(t *testing.T, e *explorer) {
				press(e, "3")
				awaitIdle(t, e)
				lanes := e.view().Findings().Race
				if len(lanes) != 4 {
					t.Fatalf("%s in %v has %d lanes", problem, box, len(lanes))
				}
				exact := lanes[0].Last.Primal
				for _, l := range lanes {
					if l.Last.Status != solvers.Optimal || math.Abs(l.Last.Primal-exact) > 2e-6*exact {
						t.Errorf("%s in %v: %s ended %v at %g, not %g", problem, box, l.Name, l.Last.Status, l.Last.Primal, exact)
					}
				}
			})
		}
	}
}

func TestTheViewsSayWhyAFreeEntryHasNoLowerBound(t *testing.T) {
	for why, s := range map[string]spec.Spec{
		"At λ = 0 x is free": {Input: spec.Input{Problem: "quantile", Size: 16}, Settings: spec.Settings{Param: spec.Of(0), MaxIter: 2000}},
		"Column age is free": {Input: spec.Input{Problem: "lasso", Keep: []string{"age"}}, Settings: spec.Settings{MaxIter: 200}},
	} {
		settled(t, s.Input, Options{Settings: s.Settings}, func(t *testing.T, e *explorer) {
			for _, view := range []string{"3", "4", "1"} {
				press(e, view)
				await(t, e, why)
			}
			press(e, "b")
			awaitIdle(t, e)
			if math.IsInf(e.gap.Latest().Sample.Gap(), 0) {
				t.Errorf("the box %v leaves the gap infinite", e.c.Settings.Box)
			}
		})
	}
}
