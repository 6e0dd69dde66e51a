package tabular_test

import (
	"context"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
	"gapscope/model"
	"gapscope/solvers"
)

// logMedian is a loss that no package knows: the median of the target's logarithm, on a grid of parameters.
type logMedian struct{ samples.QuantileLoss }

func (logMedian) Traits() samples.Traits {
	return samples.Traits{Path: samples.Curved, Link: samples.Link{Name: "logarithm", Inverse: math.Exp}, FreeIntercept: true}
}

func (logMedian) Prepare(d *samples.Design, t samples.Table) {
	d.UseRows(t)
	var logs []float64
	for _, b := range t.Target {
		logs = append(logs, math.Log(b))
	}
	d.G = model.Quantile(logs, 0.5)
}

func (logMedian) Meter(h *samples.HeldOut) samples.Meter {
	return samples.Meter{Measure: func(fit samples.Fit) {
		h.Record(fit, h.Mean(func(i int) float64 { return math.Abs(math.Log(h.Target[i]) - h.Scores[i] - fit.Offset) }))
	}}
}

func (logMedian) Figures(d *samples.Design, x []float64, _ samples.Table) []samples.Figure {
	return []samples.Figure{{Key: "growth", Value: math.Exp(d.Original(x)[0])}}
}

// onGrid visits the solutions at a few parameters.
func onGrid(g samples.InterceptFunction) solvers.PathFunc {
	return func(ctx context.Context, a model.Operator, _ []float64, s solvers.PathSettings) iter.Seq2[solvers.Breakpoint, error] {
		return func(yield func(solvers.Breakpoint, error) bool) {
			for _, s.Target = range []float64{100, 1, 0.01} {
				var last solvers.Breakpoint
				var err error
				for p, failure := range solvers.PinballPath(ctx, a, g.(model.Pinball), s) {
					last, err = p, failure
				}
				last.Param = s.Target
				if !yield(last, err) {
					return
				}
			}
		}
	}
}

// doubling is a table whose target is 3·2ᵃ, under a problem with that loss.
func doubling(rows int) *tabular.Table {
	var column, target []float64
	for i := range rows {
		a := float64(i) / 8
		column = append(column, a)
		target = append(target, 3*math.Exp2(a))
	}
	kind := &job.Kind{
		Name:  "growth",
		Param: "lambda",
		Loss:  logMedian{},
		Path:  &job.Path{Solver: "houdini", TraceFor: onGrid},
	}
	kind.Functions = func(_ []float64, lambda float64) (f, g model.Function) { return model.L1{Weight: lambda}, nil }
	table := &tabular.Table{
		Samples: samples.Dense(model.NewDense(mat.NewDense(rows, 1, column)), target),
		Method:  samples.Method{Standardize: true},
	}
	(&job.Instance{Subject: table}).Bind(kind.Complete())
	return table
}

func TestANewLossNeedsNothingButItsProblem(t *testing.T) {
	table := doubling(30)
	v, err := table.CrossValidate(t.Context(), spec.Settings{}, tabular.Folding{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if v.Error > 1e-9 || v.Errors[0] < 0.5 {
		t.Errorf("the error falls from %g to %g", v.Errors[0], v.Error)
	}
	var keys []string
	var values []float64
	for _, figure := range table.Figures(v.X) {
		keys = append(keys, figure.Key)
		values = append(values, figure.Value)
	}
	if !slices.Equal(keys, []string{"intercept", "growth"}) || !floats.EqualApprox(values, []float64{math.Log(3), 2}, 1e-9) {
		t.Errorf("the figures %v are %v", keys, values)
	}
	if size := floats.Norm(table.Instance.Residual(spec.Settings{}, v.X), 2); size > 1e-8 {
		t.Errorf("through the link, the residual has the length %g", size)
	}
	answer := solve(t, table.Instance, spec.Settings{Param: spec.Of(0.01)})
	if !floats.EqualApprox(answer.X, v.X, 1e-9) {
		t.Errorf("a solve gives %v, and cross-validation %v", answer.X, v.X)
	}
}

func TestAModelIsNotAppliedWithoutItsLink(t *testing.T) {
	_, err := doubling(30).Model([]float64{1}, 0).Apply(nil, "new.csv")
	if err == nil || !strings.Contains(err.Error(), `the link "logarithm"`) {
		t.Errorf("got %v", err)
	}
}
