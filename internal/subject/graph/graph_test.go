package graph_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/graph"
	"gapscope/model"
	"gapscope/problems"
	"gapscope/solvers"
)

// samples is a source with one matrix.
type samples struct {
	data.Source
	x *mat.Dense
}

func (s samples) Matrix(string) (*data.Matrix, error) {
	m, n := s.x.Dims()
	return &data.Matrix{Rows: m, Cols: n, Dense: slices.Clone(s.x.RawMatrix().Data)}, nil
}

func drawSamples(m, n int, seed uint64, entry func(r *rand.Rand, row []float64, j int) float64) *mat.Dense {
	x, random := mat.NewDense(m, n, nil), rand.New(rand.NewPCG(seed, 1))
	for k := range m * n {
		x.Set(k/n, k%n, entry(random, x.RawRowView(k/n), k%n))
	}
	return x
}

func randomWalk(r *rand.Rand, row []float64, j int) float64 {
	return row[max(0, j-1)] + r.NormFloat64()
}

func openSamples(t *testing.T, x *mat.Dense) *job.Instance {
	t.Helper()
	in, err := problems.Open(spec.Input{Problem: "clime", Matrix: "x"}, samples{x: x})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func solveColumns(t *testing.T, in *job.Instance, s spec.Settings, want solvers.Status) *job.Answer {
	t.Helper()
	a, err := in.Solve(t.Context(), s, job.Watch{})
	if err != nil {
		t.Fatal(err)
	}
	if a.Status != want {
		t.Fatalf("%+v: %v, %s; want %v", s, a.Status, a.Message, want)
	}
	return a
}

func whole(a *job.Answer) *graph.Solution { return a.Whole.(*graph.Solution) }

func covarianceOf(x *mat.Dense) *mat.SymDense {
	var sigma mat.SymDense
	m, _ := x.Dims()
	stat.CovarianceMatrix(&sigma, x, nil)
	sigma.ScaleSym(float64(m-1)/float64(m), &sigma)
	return &sigma
}

func TestClimeAgreesWithTheSimplexMethod(t *testing.T) {
	coin := func(r *rand.Rand, _ []float64, _ int) float64 { return float64(r.IntN(2)) }
	for seed := range uint64(6) {
		for _, x := range []*mat.Dense{drawSamples(40, 6, seed, randomWalk), drawSamples(16, 5, seed, coin)} {
			in := openSamples(t, x)
			want := solveColumns(t, in, spec.Settings{Solver: "lp", Param: spec.Of(0.1)}, solvers.Optimal).Primal
			for _, solver := range []string{"houdini", "restarted", "admm"} {
				a := solveColumns(t, in, spec.Settings{Solver: solver, Param: spec.Of(0.1)}, solvers.Optimal)
				if a.Dual > want*(1+1e-9) || a.Primal < want*(1-1e-9) || a.RelativeGap() > 1e-6 {
					t.Errorf("seed %d, %s: %g to %g; the simplex method has %g", seed, solver, a.Dual, a.Primal, want)
				}
			}
		}
	}
}

func TestClimeAtZeroIsTheInverse(t *testing.T) {
	x := drawSamples(600, 5, 1, func(r *rand.Rand, row []float64, j int) float64 { return 1e6 + randomWalk(r, row, j) })
	var inverse mat.Dense
	if err := inverse.Inverse(covarianceOf(x)); err != nil {
		t.Fatal(err)
	}
	e := whole(solveColumns(t, openSamples(t, x), spec.Settings{Param: spec.Of(0)}, solvers.Optimal)).Estimate
	if !floats.EqualApprox(e.Dense(), inverse.RawMatrix().Data, 1e-8) {
		t.Errorf("got %v, want %v", e.Dense(), inverse.RawMatrix().Data)
	}
	top := e.Edges[0]
	want := -inverse.At(top.I, top.J) / math.Sqrt(inverse.At(top.I, top.I)*inverse.At(top.J, top.J))
	if math.Abs(top.Partial-want) > 1e-8 {
		t.Errorf("partial correlation %g, want %g", top.Partial, want)
	}
}

func TestClimeKeepsTheSmallerOfEachPair(t *testing.T) {
	const n = 7
	in := openSamples(t, drawSamples(30, n, 2, randomWalk))
	s := spec.Settings{Param: spec.Of(0.05)}
	dense := whole(solveColumns(t, in, s, solvers.Optimal)).Estimate.Dense()
	var columns [n][]float64
	for s.Frame = range n {
		for point, err := range in.Path(t.Context(), s, nil) {
			if err != nil {
				t.Fatal(err)
			}
			columns[s.Frame] = point.X.Dense(n)
		}
	}
	for k, got := range dense {
		want, mirror := columns[k/n][k%n], columns[k%n][k/n]
		if math.Abs(mirror) < math.Abs(want) {
			want = mirror
		}
		if math.Abs(got-want) > 1e-10 {
			t.Errorf("entry %d, %d is %g, want %g", k/n, k%n, got, want)
		}
	}
}

func TestClimeFindsTheChainOnAnyNumberOfThreads(t *testing.T) {
	in, err := problems.Open(spec.Input{Problem: "clime", Size: 70}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var last string
	all, err := in.Solve(t.Context(), spec.Settings{}, job.Watch{Parts: func(words string) { last = words }})
	if err != nil || last != "column 70 of 70" || all.Figures[0].Value != 100 || all.Figures[1].Value > 3 {
		t.Fatalf("%v, %q, %+v", err, last, all)
	}
	one, estimate, err := in.Subject.(*graph.Graph).Exact(t.Context(), spec.Settings{}, job.NewBudget(1), nil)
	if err != nil || one.Primal != all.Primal || !reflect.DeepEqual(estimate, whole(all).Estimate) {
		t.Errorf("one thread gives another answer: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cut, err := in.Solve(ctx, spec.Settings{}, job.Watch{Parts: func(string) { cancel() }})
	if err != nil {
		t.Fatal(err)
	}
	interrupted := cut.Status == solvers.Limit && strings.HasPrefix(cut.Message, "interrupted")
	if !interrupted || whole(cut).Estimate != nil || cut.Dual > all.Dual {
		t.Errorf("interrupted: %+v", cut)
	}
}

// With x3 = x1/3, row 1 of Σx is three times row 3. So column 1 needs δ ≥ 1/4, and column 3 δ ≥ 3/4.
func TestClimeNamesTheColumnThatNeedsTheLargestDelta(t *testing.T) {
	x := drawSamples(50, 4, 1, func(r *rand.Rand, row []float64, j int) float64 {
		if j == 3 {
			return row[1] / 3
		}
		return r.NormFloat64()
	})
	in := openSamples(t, x)
	for _, solver := range in.Kind.Solvers {
		a := solveColumns(t, in, spec.Settings{Solver: solver, Param: spec.Of(0.1)}, solvers.Infeasible)
		if !strings.HasPrefix(a.Message, "column x3: the smallest feasible δ is 0.75;") || whole(a).Column != 3 {
			t.Fatalf("%s: %s", solver, a.Message)
		}
		var image mat.VecDense
		image.MulVec(covarianceOf(x), mat.NewVecDense(4, a.Y))
		if size := floats.Norm(a.Y, 1); image.Norm(2) > 1e-12*size || -a.Y[3] <= 0.1*size {
			t.Errorf("%s: %v proves nothing", solver, a.Y)
		}
	}
	if delta := solveColumns(t, in, spec.Settings{}, solvers.Optimal).Settings.Param.Value; delta <= 0.75 || delta >= 1 {
		t.Errorf("the default δ is %g", delta)
	}
}

func TestClimeCertifiesColumnsOfVeryDifferentSizes(t *testing.T) {
	for seed := range uint64(4) {
		x := drawSamples(200, 8, seed, randomWalk)
		x.Apply(func(_, j int, v float64) float64 { return v * math.Pow10(j-4) }, x)
		solveColumns(t, openSamples(t, x), spec.Settings{Param: spec.Of(0.1)}, solvers.Optimal)
	}
}

func TestClimeChoosesAFeasibleDeltaForFewSamples(t *testing.T) {
	in := openSamples(t, drawSamples(5, 24, 1, randomWalk))
	a := solveColumns(t, in, spec.Settings{}, solvers.Optimal)
	want := solveColumns(t, in, spec.Settings{Solver: "lp"}, solvers.Optimal).Primal
	if math.Abs(a.Primal-want) > 1e-9*want || want == 0 {
		t.Errorf("%g; the simplex method has %g", a.Primal, want)
	}
	solveColumns(t, in, spec.Settings{Param: spec.Of(0.1)}, solvers.Infeasible)
}

// Each entry is exact to a few roundings of its own two columns, however long they are and whatever their sizes.
func TestTheCovarianceIsAccurateForColumnsOfAnySize(t *testing.T) {
	const m, n = 50_000, 7
	x := drawSamples(m, n, 1, randomWalk)
	x.Apply(func(_, j int, v float64) float64 { return v * math.Pow10(8*j-24) }, x)
	rows := slices.Collect(slices.Chunk(x.RawMatrix().Data, n))
	_, operator := graph.OfSamples(rows, false)
	got := operator.(*model.Dense).Rows()
	want := covarianceOf(x)
	for i := range n {
		for j := range n {
			size := math.Sqrt(want.At(i, i) * want.At(j, j))
			if got[i][j] != got[j][i] || math.Abs(got[i][j]-want.At(i, j)) > 1e-13*size {
				t.Errorf("entry %d, %d is %.17g, want %.17g", i, j, got[i][j], want.At(i, j))
			}
		}
	}
}
