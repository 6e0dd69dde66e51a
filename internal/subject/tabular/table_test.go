package tabular_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/job"
	"gapscope/internal/job/recheck"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
	"gapscope/model"
	"gapscope/problems"
)

func open(t *testing.T, input spec.Input) *job.Instance {
	t.Helper()
	in, err := problems.Open(input, nil)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func solve(t *testing.T, in *job.Instance, s spec.Settings) *job.Answer {
	t.Helper()
	a, err := in.Solve(t.Context(), s, job.Watch{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := in.Problem(a.Settings)
	if err := errors.Join(err, recheck.Bounds(p, a.Result)); err != nil {
		t.Fatal(err)
	}
	return a
}

func TestStandardisedCoefficientsAreInOriginalUnits(t *testing.T) {
	in := open(t, spec.Input{Problem: "dantzig"})
	a := solve(t, in, spec.Settings{Param: spec.Of(0)})
	// At δ = 0 the fit is least squares: its residual is orthogonal to every raw
	// column and to the constant.
	beta, sums := in.Original(a.X), make([]float64, 11)
	table := in.Subject.(*tabular.Table)
	if intercept := a.Figures[0]; intercept.Key != "intercept" || intercept.Value != table.InterceptOf(a.X) {
		t.Errorf("the first figure is %+v", intercept)
	}
	for i, row := range table.Samples.Given().(*model.Dense).Rows() {
		r := table.InterceptOf(a.X) - table.Samples.Target[i]
		for j, v := range row {
			r += v * beta[j]
		}
		for j, v := range append(slices.Clone(row), 1) {
			sums[j] += r * v
		}
	}
	if max(slices.Max(sums), -slices.Min(sums)) > 1e-5 {
		t.Errorf("the normal equations are missed by %v", sums)
	}
}

func TestCrossValidationFindsTheMinimumOfRefittedFolds(t *testing.T) {
	in := open(t, spec.Input{Problem: "lasso", Instance: "wide", Size: 20})
	table := in.Subject.(*tabular.Table)
	v, err := table.CrossValidate(t.Context(), spec.Settings{}, tabular.Folding{Folds: 4}, nil)
	if err != nil {
		t.Fatal(err)
	}
	refitted := func(lambda float64) (mean float64) {
		order := rand.New(rand.NewPCG(1, 7)).Perm(20)
		for fold := range 4 {
			var rows, target []float64
			for at, i := range order {
				if at%4 != fold {
					rows = append(rows, table.Samples.Given().(*model.Dense).Rows()[i]...)
					target = append(target, in.B[i])
				}
			}
			fit := &job.Instance{A: model.NewDense(mat.NewDense(len(target), len(rows)/len(target), rows)), B: target}
			fit.Bind(in.Kind)
			residual := in.Residual(spec.Settings{}, solve(t, fit, spec.Settings{Param: spec.Of(0.75 * lambda)}).X)
			for at := fold; at < 20; at += 4 {
				mean += residual[order[at]] * residual[order[at]] / 20
			}
		}
		return mean
	}
	if got := refitted(max(v.Param, 1e-12)); math.Abs(got-v.Error) > 1e-8 {
		t.Errorf("the error at %g is %g, reported %g", v.Param, got, v.Error)
	}
	if got := refitted(v.Param1SE); math.Abs(got-v.Error-v.StandardError) > 1e-8 {
		t.Errorf("the error at the one-standard-error choice is %g", got)
	}
	for lambda := 1e-3; lambda < 3; lambda *= 1.1 {
		if got := refitted(lambda); got < v.Error-1e-10 {
			t.Errorf("λ = %g has the error %g, below %g", lambda, got, v.Error)
		}
	}
}
