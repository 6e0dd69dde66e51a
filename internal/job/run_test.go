package job_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/problems"
	"gapscope/solvers"
)

func open(t *testing.T, problem string) *job.Instance {
	t.Helper()
	in, err := problems.Open(spec.Input{Problem: problem}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestWorkThatNobodyWaitsForTakesNoTurn(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := open(t, "linf").Start(ended, spec.Settings{}, nil, job.NewBudget(1)); !errors.Is(err, context.Canceled) {
		t.Errorf("the run was set up: %v", err)
	}
}

func TestNoCellIsGivenUpSoonerThanAnother(t *testing.T) {
	w, err := open(t, "linf").Sweep(t.Context(), spec.Settings{Tol: spec.Of(1e-4)}, nil, nil)
	if err != nil || w.Best < 0 {
		t.Fatal(w, err)
	}
	for k, c := range w.Cells {
		if c.Status == solvers.Running || c.Hopeless && c.Iterations < 6*w.Cells[w.Best].Iterations {
			t.Errorf("%+v, where the best is %+v", c, w.Cells[w.Best])
		}
		if last := slices.Max(w.Curves[k].Iterations); last > float64(c.Iterations) || last < 0.96*float64(c.Iterations) {
			t.Errorf("the curve of %+v ends at %g", c, last)
		}
	}
}

func TestOneLaneRunsAtATime(t *testing.T) {
	in := open(t, "dantzig")
	var last []job.Lane
	in.Race(t.Context(), in.Contestants(spec.Settings{}), nil, func(lanes []job.Lane) {
		last = lanes
		for i := 1; i < len(lanes); i++ {
			if len(lanes[i].Curve.Gaps) > 0 && lanes[i-1].Last.Status == solvers.Running {
				t.Fatalf("%s began before %s had ended", lanes[i].Name, lanes[i-1].Name)
			}
		}
	})
	for _, l := range last {
		alone, err := in.Solve(t.Context(), l.Settings, job.Watch{})
		if err != nil || l.Last.Iteration != alone.Iteration || l.Last.Primal != alone.Primal {
			t.Errorf("%s: %+v in the race, and %+v alone (%v)", l.Name, l.Last, alone.Sample, err)
		}
	}
	if len(last) != 4 {
		t.Errorf("%d lanes", len(last))
	}
}

func TestASetupThatOverrunsTheTimeoutIsGivenUp(t *testing.T) {
	in := open(t, "l1tv")
	functions := in.Terms.Functions
	in.Terms.Functions = func(b []float64, param float64) (f, g model.Function) {
		select {
		case <-t.Context().Done():
		case <-time.After(10 * time.Second):
		}
		return functions(b, param)
	}
	answer, err := in.Solve(t.Context(), spec.Settings{Timeout: time.Millisecond}, job.Watch{})
	if err != nil || answer.Status != solvers.Limit || !math.IsInf(answer.Gap(), 1) || !strings.Contains(answer.Message, "being set up") {
		t.Errorf("%+v, %v", answer.Sample, err)
	}
}

// Only rounding can make a problem infeasible whose kind is always feasible. A kind that merely claims so stands in for that.
func TestAFeasibleKindIsNeverCalledInfeasibleWithoutABox(t *testing.T) {
	in, err := problems.Open(spec.Input{Problem: "linf", Instance: "tall"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		feasible bool
		box      spec.Box
		status   solvers.Status
		pathEnd  error
	}{
		{false, spec.Box{}, solvers.Infeasible, solvers.ErrInfeasible},
		{true, spec.Box{}, solvers.Limit, solvers.ErrPrecision},
		{true, spec.Bounds(-9, 9), solvers.Infeasible, solvers.ErrInfeasible},
	} {
		in.Kind.Feasible = c.feasible
		s := spec.Settings{Param: spec.Of(1e-6), Box: c.box}
		var last solvers.Sample
		answer, err := in.Solve(t.Context(), s, job.Watch{Sample: func(s solvers.Sample) { last = s }})
		if err != nil || answer.Status != c.status || last.Status != c.status {
			t.Errorf("%+v: the answer is %v and the last sample %v (%v)", c, answer.Status, last.Status, err)
		}
		var end error
		for _, err := range in.Path(t.Context(), s, nil) {
			end = err
		}
		if !errors.Is(end, c.pathEnd) {
			t.Errorf("%+v: the path ends with %v", c, end)
		}
	}
}
