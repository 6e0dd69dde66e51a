package job_test

import (
	"slices"
	"strings"
	"testing"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
)

func TestAnUnknownSolverIsNoSolver(t *testing.T) {
	if s := job.SolverNamed("newton"); s.Exact || s.Steps || s.Box {
		t.Errorf("%+v", s)
	}
	_, err := open(t, "linf").Solve(t.Context(), spec.Settings{Solver: "newton"}, job.Watch{})
	if err == nil || !strings.Contains(err.Error(), "unknown solver") {
		t.Errorf("got %v", err)
	}
}

func TestSwitchingSolversKeepsOnlyWhatTheNewOneTakes(t *testing.T) {
	all := spec.Settings{Tau: 1, Sigma: 2, Rho: 3, Box: spec.Bounds(0, 1), MaxIter: 5}
	for _, want := range []spec.Settings{
		{Solver: "pdhg", Tau: 1, Sigma: 2, Box: all.Box, MaxIter: 5},
		{Solver: "admm", Rho: 3, Box: all.Box, MaxIter: 5},
		{Solver: "houdini", Box: all.Box, MaxIter: 5},
		{Solver: "lp", MaxIter: 5},
	} {
		if got := job.For(want.Solver, all); got != want || open(t, "linf").Check(got) != nil {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

// What a problem and its solvers say of themselves must be complete, and name real settings.
func TestEveryProblemDescribesItself(t *testing.T) {
	field := func(name string) bool {
		return slices.ContainsFunc(spec.Fields(), func(f spec.Field) bool { return f.Name == name })
	}
	for _, kind := range problems.List() {
		for _, part := range []job.Part{kind.F, kind.G, kind.A} {
			if part.Symbols == "" || part.Words == "" {
				t.Errorf("%s: %+v", kind.Name, part)
			}
		}
		explained := field(kind.Param) || kind.Param == "" && kind.SetBy != ""
		if !explained || kind.HasCV() && !kind.HasPath() {
			t.Errorf("%s: the parameter %q", kind.Name, kind.Param)
		}
		if kind.Path != nil && !slices.Contains(kind.Solvers, kind.Path.Solver) {
			t.Errorf("%s: %s is not among %v", kind.Name, kind.Path.Solver, kind.Solvers)
		}
		flags := slices.Clone(kind.Flags)
		for _, solver := range kind.Solvers {
			for _, knob := range job.SolverNamed(solver).Knobs {
				flags = append(flags, knob.Flag)
			}
		}
		if unknown := slices.DeleteFunc(flags, field); len(unknown) > 0 {
			t.Errorf("%s: %v are no settings", kind.Name, unknown)
		}
	}
}
