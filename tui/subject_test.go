package tui

import (
	"testing"
	"testing/synctest"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/problems"
)

// sum is a subject that the explorer does not list. It differs from a system in its shape and in one figure.
type sum struct{ job.System }

func (*sum) Shape() string { return "two terms" }

func (*sum) Figures(x []float64) []job.Figure {
	return []job.Figure{{Key: "total", Label: "total", Value: floats.Sum(x)}}
}

func TestAnUnlistedSubjectIsShownAsASystem(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		linf, err := problems.Open(spec.Input{Problem: "linf", Instance: "tiny"}, nil)
		if err != nil {
			t.Fatal(err)
		}
		in := &job.Instance{Input: linf.Input, Subject: new(sum), A: model.NewDense(mat.NewDense(1, 2, []float64{2, 1})), B: []float64{7}}
		in.Bind(linf.Kind)
		e := start(t, Options{Instance: in, Settings: spec.Settings{Param: spec.Of(1)}, Budget: job.NewBudget(1)})
		for _, view := range "12345" {
			press(e, string(view))
			awaitIdle(t, e)
			checkFrame(t, e)
		}
		// The sparsest x with 2x₁ + x₂ ≥ 6 is (3, 0).
		for _, want := range []string{"two terms", "Exact answer", "total 3"} {
			await(t, e, want)
		}
	})
}
