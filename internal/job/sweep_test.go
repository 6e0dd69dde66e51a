package job

import (
	"testing"

	"gapscope/solvers"
)

func TestOnlyPlainPDHGIsGuaranteedBeyondOne(t *testing.T) {
	for _, c := range []struct {
		solver             string
		convexity, product float64
		want               Regime
	}{
		{Plain, 0, 0.99, Safe}, {Plain, 0, 1, Edge}, {Plain, 0, 1.33, Edge}, {Plain, 0, 4.0 / 3, TooLarge},
		{Plain, 1, 0.99, Safe}, {Plain, 1, 1, TooLarge}, {Adaptive, 0, 0.99, Safe}, {Adaptive, 0, 1.3, TooLarge},
	} {
		if got := SolverNamed(c.solver).Regime(&Kind{Convexity: c.convexity}, c.product); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestALuckyCellDoesNotCutTheGuaranteedOnesShort(t *testing.T) {
	w := &Sweep{
		Ratios: []float64{1}, Regimes: []Regime{Safe, Edge, TooLarge},
		Cells: make([]Cell, 3), Curves: make([]Curve, 3),
		Best: -1, Recommended: -1,
	}
	w.record(2, solvers.Sample{Status: solvers.Optimal, Iteration: 10}, Curve{})
	if w.Best != 2 || w.Recommended != -1 || w.chance(0, 2000) != 2000 || w.chance(2, 2000) != 60 {
		t.Errorf("after the lucky cell: %+v", w)
	}
	w.record(0, solvers.Sample{Status: solvers.Optimal, Iteration: 500}, Curve{})
	if w.Best != 2 || w.Recommended != 0 || w.chance(1, 2000) != 500 {
		t.Errorf("after a safe one: %+v", w)
	}
}
