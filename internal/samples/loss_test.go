package samples_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gapscope/internal/samples"
	"gapscope/model"
)

// ratioLoss is a loss that the package does not know. It fits the logarithm of a positive target, and is judged by the
// factor by which it misses. Unlike the package's own losses it has a link and a curved path.
type ratioLoss struct{}

func (ratioLoss) Traits() samples.Traits {
	return samples.Traits{Path: samples.Curved, Link: samples.Link{Name: "log", Inverse: math.Exp}, FreeIntercept: true}
}

func (ratioLoss) Words() samples.Words {
	return samples.Words{Error: "mean log ratio", Statistic: "the geometric mean"}
}

func (ratioLoss) Prepare(d *samples.Design, t samples.Table) {
	d.UseRows(t)
	var g logSquares
	for _, b := range t.Target {
		g.logs = append(g.logs, math.Log(b))
	}
	d.G = g
}

func (ratioLoss) Offset(d *samples.Design, x []float64) float64 { return d.BestIntercept(x) }

func (ratioLoss) Meter(h *samples.HeldOut) samples.Meter {
	meanRatio := func(offset float64) float64 {
		return h.Mean(func(i int) float64 { return math.Abs(math.Log(h.Target[i]) - h.Scores[i] - offset) })
	}
	return samples.Meter{
		Baseline: meanRatio(h.Design.Offset(h.X)),
		Measure:  func(fit samples.Fit) { h.Record(fit, meanRatio(fit.Offset)) },
	}
}

func (ratioLoss) Scores(v *samples.Validation, param float64) []samples.Score {
	ratio, _ := v.ErrorAt(param)
	return []samples.Score{{Label: "off by a factor", Value: fmt.Sprintf("%.1f", math.Exp(ratio))}}
}

func (ratioLoss) Figures(*samples.Design, []float64, samples.Table) []samples.Figure { return nil }

// logSquares is the least over c of ½‖logs − z − c‖². Cross-validation asks it for c alone.
type logSquares struct {
	model.Function
	logs []float64
}

func (g logSquares) Intercept(z []float64) float64 { return stat.Mean(g.logs, nil) - stat.Mean(z, nil) }

var ridgeGrid = []float64{64, 16, 4, 1, 1.0 / 4, 1.0 / 16, 1.0 / 64, 1.0 / 256}

// ridge returns the fit of one column under the penalty ½·param·x², which is not linear in the parameter.
func ridge(column, logs []float64, param float64) (slope, intercept float64) {
	freedom := float64(len(column) - 1)
	slope = freedom * stat.Covariance(column, logs, nil) / (freedom*stat.Variance(column, nil) + param)
	return slope, stat.Mean(logs, nil) - slope*stat.Mean(column, nil)
}

func followRidge(_ context.Context, d *samples.Design, _ []int, visit func(samples.Fit)) error {
	column := make([]float64, len(d.B))
	d.A.Apply(column, []float64{1})
	for _, param := range ridgeGrid {
		slope, intercept := ridge(column, d.G.(logSquares).logs, param)
		visit(samples.Fit{Param: param, Index: []int{0}, Value: []float64{slope}, Offset: intercept})
	}
	return nil
}

// growth is rows whose target is about exp(1 + column/2).
type growth struct{ column, logs, target []float64 }

func newGrowth(rows int) (g growth) {
	random := rand.New(rand.NewPCG(5, 6))
	for range rows {
		v := 3 + random.NormFloat64()
		log := 1 + v/2 + 0.1*random.NormFloat64()
		g.column = append(g.column, v)
		g.logs = append(g.logs, log)
		g.target = append(g.target, math.Exp(log))
	}
	return g
}

func (g growth) design(standardize bool) *samples.Design {
	a := model.NewDense(mat.NewDense(len(g.column), 1, g.column))
	return samples.Dense(a, g.target).Design(samples.Method{Loss: ratioLoss{}, Standardize: standardize})
}

// leaveOneOut returns the mean log ratio and the R² of each row's prediction from the others.
func (g growth) leaveOneOut(param float64) (ratio, explained float64) {
	var misfit, total float64
	for i, v := range g.column {
		others := func(values []float64) []float64 { return slices.Delete(slices.Clone(values), i, i+1) }
		slope, intercept := ridge(others(g.column), others(g.logs), param)
		score := intercept + slope*v
		ratio += math.Abs(g.logs[i]-score) / float64(len(g.column))
		misfit += math.Pow(g.target[i]-math.Exp(score), 2)
		total += math.Pow(g.target[i]-stat.Mean(others(g.target), nil), 2)
	}
	return ratio, 1 - misfit/total
}

func TestAForeignLossHasTheHeldOutErrorThatItDefines(t *testing.T) {
	const rows = 20
	g := newGrowth(rows)
	v, err := g.design(false).CrossValidate(t.Context(), samples.Plan{Folds: rows, Lean: true, Follow: followRidge})
	if err != nil {
		t.Fatal(err)
	}
	near := func(got, want float64) bool { return scalar.EqualWithinAbs(got, want, 1e-12) }
	// A fold's parameter stands for a larger one of the whole table.
	const share = (rows - 1.0) / rows
	var ratios []float64
	for _, param := range ridgeGrid {
		ratio, explained := g.leaveOneOut(param)
		ratios = append(ratios, ratio)
		got, _ := v.ErrorAt(param / share)
		if !near(got, ratio) || !near(v.ExplainedAt(param/share), explained) {
			t.Errorf("at %g: the error is %g and R² %g, not %g and %g", param, got, v.ExplainedAt(param/share), ratio, explained)
		}
	}
	between, _ := v.ErrorAt((0.75*ridgeGrid[0] + 0.25*ridgeGrid[1]) / share)
	if v.InSteps() || !near(between, 0.75*ratios[0]+0.25*ratios[1]) {
		t.Errorf("a quarter of the way from %g to %g, the error is %g", ratios[0], ratios[1], between)
	}
	onGrid := slices.Contains(ridgeGrid, v.Param) && slices.Contains(ridgeGrid, v.Param1SE)
	if !onGrid || v.Error != slices.Min(v.Errors) || v.Param1SE < v.Param {
		t.Errorf("from the errors %v at %v, the choices are %g and %g", v.Errors, v.Params, v.Param, v.Param1SE)
	}
	if constant, _ := g.leaveOneOut(math.Inf(1)); !near(v.Baseline, constant) {
		t.Errorf("the baseline is %g, not %g", v.Baseline, constant)
	}
}

func TestAForeignLossGivesAModelInTheTablesUnitsAndItsOwnWords(t *testing.T) {
	g := newGrowth(200)
	d := g.design(true)
	v, err := d.CrossValidate(t.Context(), samples.Plan{Follow: followRidge})
	if err != nil {
		t.Fatal(err)
	}
	line := []float64{d.Intercept(v.X, d.Offset(v.X)), d.Original(v.X)[0]}
	if !floats.EqualApprox(line, []float64{1, 0.5}, 0.15) {
		t.Errorf("the intercept and the slope are %v", line)
	}
	predictions := make([]float64, len(g.target))
	d.A.Apply(predictions, v.X)
	d.Predict(predictions)
	for i, got := range predictions {
		if want := math.Exp(line[0] + line[1]*g.column[i]); !scalar.EqualWithinRel(got, want, 1e-12) {
			t.Fatalf("row %d is predicted to be %g, not %g", i, got, want)
		}
	}
	if got := d.Predicts("price"); got != "the geometric mean of price" {
		t.Errorf("it predicts %s", got)
	}
	if got := v.Scores(v.Param); !slices.Equal(got, []samples.Score{{Label: "off by a factor", Value: "1.1"}}) {
		t.Errorf("the scores are %v", got)
	}
}
