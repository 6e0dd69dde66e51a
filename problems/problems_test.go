package problems_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/job"
	"gapscope/internal/job/recheck"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/solvers"
)

func open(t *testing.T, in spec.Input) *job.Instance {
	t.Helper()
	instance, err := problems.Open(in, nil)
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

func solve(t *testing.T, in *job.Instance, s spec.Settings) *job.Answer {
	t.Helper()
	answer, err := in.Solve(t.Context(), s, job.Watch{})
	if err != nil {
		t.Fatal(err)
	}
	// The bounds of many problems are sums, whose points are not kept.
	if in.Subject.Parts().Count == 0 {
		p, err := in.Problem(answer.Settings)
		err = errors.Join(err, recheck.Bounds(p, answer.Result))
		if err != nil {
			t.Fatalf("%s %s by %s: %v", in.Kind.Name, in.Name, s.Solver, err)
		}
	}
	return answer
}

func figure(a *job.Answer, key string) float64 {
	return a.Figures[slices.IndexFunc(a.Figures, func(f job.Figure) bool { return f.Key == key })].Value
}

func TestEverySolverCertifiesEveryBuiltin(t *testing.T) {
	for _, kind := range problems.List() {
		for _, builtin := range kind.Builtins {
			in := open(t, spec.Input{Problem: kind.Name, Instance: builtin.Name})
			var first *job.Answer
			for _, solver := range kind.Solvers {
				if m, _ := in.A.Dims(); m > 64 && job.SolverNamed(solver).Exact && solver != kind.Solvers[0] {
					continue // Right, but too slow for a test at this size.
				}
				a := solve(t, in, spec.Settings{Solver: solver})
				t.Log(kind.Name, builtin.Name, solver, a.Status, a.Iteration, a.Elapsed, a.Figures)
				if first == nil {
					first = a
				}
				// Plain PDHG with σ = τ may run out of iterations; its bounds must still hold.
				unsolved := a.Status != solvers.Optimal && solver != "pdhg"
				disagrees := a.Dual > first.Primal*(1+1e-9) || a.Primal < first.Dual*(1-1e-9)
				if unsolved || disagrees {
					t.Errorf("%s %s by %s: %v, [%g, %g] against %g",
						kind.Name, builtin.Name, solver, a.Status, a.Dual, a.Primal, first.Primal)
				}
			}
		}
	}
}

func TestMairalYuHasEveryBreakpoint(t *testing.T) {
	for p := 1; p <= 6; p++ {
		count := 0
		for _, err := range open(t, spec.Input{Problem: "lasso", Instance: "mairal-yu", Size: p}).Path(t.Context(), spec.Settings{}, nil) {
			count++
			if err != nil {
				t.Fatal(err)
			}
		}
		if want := (int(math.Pow(3, float64(p))) + 1) / 2; count != want {
			t.Errorf("%d variables give %d breakpoints, want %d", p, count, want)
		}
	}
}

func TestTheBestOfASweepRepeats(t *testing.T) {
	in := open(t, spec.Input{Problem: "l1tv", Size: 32})
	w, err := in.Sweep(t.Context(), spec.Settings{}, job.NewBudget(1), nil)
	if err != nil || w.Best < 0 {
		t.Fatal(w, err)
	}
	best := w.Cells[w.Best]
	if a := solve(t, in, spec.Settings{Solver: "pdhg", Tau: best.Tau, Sigma: best.Sigma}); a.Iteration != best.Iterations {
		t.Errorf("%d iterations in the sweep, %d alone", best.Iterations, a.Iteration)
	}
}

func TestDiscriminantFindsThePlantedFeatures(t *testing.T) {
	in := open(t, spec.Input{Problem: "slda"})
	a := solve(t, in, spec.Settings{})
	if figure(a, "accuracy") < 0.8 || slices.Min(a.X[:4]) <= 0 {
		t.Errorf("%v, %v", a.Figures, in.Coefficients(a.X))
	}
}

func TestLeastAbsoluteDeviationsByPDHGNeedTheBox(t *testing.T) {
	a := solve(t, open(t, spec.Input{Problem: "custom"}), spec.Settings{Solver: "pdhg", Box: spec.Box{Mode: spec.BoxNone}, MaxIter: 200})
	if a.Status != solvers.Limit || !math.IsInf(a.Dual, -1) || !strings.Contains(a.Message, "--box") {
		t.Errorf("%v, dual %g: %s", a.Status, a.Dual, a.Message)
	}
}

func TestCustomWritesOutItsFunctions(t *testing.T) {
	for _, c := range [][3]string{
		{"zero", "l1", "0 + ‖Ax−b‖₁"},
		{"nonneg", "squared-l2:weight=3", "[x ≥ 0] + 3·‖Ax−b‖₂²/2"},
		{"elastic-net:l2=0.5,shift=-2", "huber", "‖x+2‖₁ + 0.5·‖x+2‖₂²/2 + huber(Ax−b)"},
		{"l1", "linf-ball", "‖x‖₁ + [‖Ax−b‖∞ ≤ 1]"},
	} {
		in, err := problems.Open(spec.Input{Problem: "custom", Instance: "lad", F: c[0], G: c[1]}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := in.Terms.F.Symbols + " + " + in.Terms.G.Symbols; got != c[2] {
			t.Errorf("got %s, want %s", got, c[2])
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for want, s := range map[string]spec.Spec{
		`did you mean "lasso"`:   {Input: spec.Input{Problem: "laso"}},
		"--image does not apply": {Input: spec.Input{Problem: "linf", Image: "a.png"}},
		"files cannot be opened": {Input: spec.Input{Problem: "l1tv", Image: "a.png"}},
		`did you mean "weight"`:  {Input: spec.Input{Problem: "custom", F: "l1:wieght=1"}},
		"separable":              {Input: spec.Input{Problem: "custom", F: "l2-ball"}, Settings: spec.Settings{Box: spec.Bounds(0, 1)}},
		"--delta is -1":          {Input: spec.Input{Problem: "linf"}, Settings: spec.Settings{Param: spec.Of(-1)}},
		"do not apply":           {Input: spec.Input{Problem: "linf"}, Settings: spec.Settings{Tau: 1}},
	} {
		in, err := problems.Open(s.Input, nil)
		if err == nil {
			_, err = in.Solve(t.Context(), s.Settings, job.Watch{})
			if !errors.As(err, new(job.UsageError)) {
				t.Errorf("%v is not a usage error", err)
			}
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
