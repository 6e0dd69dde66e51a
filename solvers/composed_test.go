package solvers_test

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gapscope/model"
	"gapscope/solvers"
)

// statedSquares is a program's own ‖z − b‖²/2. Embedding the interface hides every trait but the stated one.
type statedSquares struct {
	model.Function
	b []float64
}

func (s statedSquares) Summands() (summands []model.Summand) {
	for _, centre := range s.b {
		summands = append(summands, model.Summand{Centre: centre, Curvature: 1})
	}
	return summands
}

// statedMatrix is a program's own operator, which gives a matrix.
type statedMatrix struct {
	model.Operator
	matrix model.Operator
}

func (s statedMatrix) Matrix() model.Operator { return s.matrix }

func squaresAbout(b []float64) model.Function {
	return model.Shifted{F: model.SquaredL2{Weight: 1}, By: b}
}

// resultOf does not recompute the lower bound, as solve does: where F is flat, the rounding in Aᵀy would make it infinite.
func resultOf(t *testing.T, p model.Problem, method solvers.Method, s solvers.Settings) solvers.Result {
	t.Helper()
	r, err := solvers.Solve(t.Context(), p, method, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func rowsOf(a *mat.Dense, begin, end int) *mat.Dense {
	return a.Slice(begin, end, 0, a.RawMatrix().Cols).(*mat.Dense)
}

// writings states f(x) + g(Ax − b) in several ways. store makes an operator of some rows.
func writings(f, g model.Function, a *mat.Dense, b []float64, store func(*mat.Dense) model.Operator) map[string]model.Problem {
	m, n := a.Dims()
	cut := m / 3
	fit := model.Shifted{F: g, By: b}
	top, bottom := store(rowsOf(a, 0, cut)), store(rowsOf(a, cut, m))
	once := model.Problem{F: model.Sum{{F: f, Size: n}}, G: model.Sum{{F: fit, Size: m}}, A: model.NewStack(store(a))}
	return map[string]model.Problem{
		"plain":        {F: f, G: fit, A: store(a)},
		"wrapped once": once,
		"wrapped twice": {
			F: &model.Shifted{F: once.F, By: make([]float64, n)},
			G: &model.Sum{{F: once.G, Size: m}},
			A: model.NewStack(once.A),
		},
		"cut in two": {
			F: model.Sum{{F: f, Size: 1}, {F: f, Size: n - 1}},
			G: model.Sum{{F: model.Shifted{F: g, By: b[:cut]}, Size: cut}, {F: model.Shifted{F: g, By: b[cut:]}, Size: m - cut}},
			A: model.NewStack(top, bottom),
		},
		"shifted outside": {
			F: f,
			G: model.Shifted{F: model.Sum{{F: g, Size: cut}, {F: g, Size: m - cut}}, By: b},
			A: model.NewStack(model.NewStack(top), bottom),
		},
	}
}

var stores = map[string]func(*mat.Dense) model.Operator{
	"dense":  func(a *mat.Dense) model.Operator { return model.NewDense(a) },
	"sparse": func(a *mat.Dense) model.Operator { return sparseOf(a) },
}

func badlyScaled() (a *mat.Dense, b []float64) {
	random := seeded(2)
	return matrix(30, 12, func(_, j int) float64 { return (1 + random.NormFloat64()) * math.Pow10(j/2-3) }), noise(random, 30)
}

func TestWrappingChangesNoIterationAndNoBit(t *testing.T) {
	a, b := badlyScaled()
	l1, square := model.L1{Weight: 0.01}, model.SquaredL2{Weight: 1}
	inBox := boxed(t, model.Problem{F: l1}, model.Interval(-1, 2)).F
	splitting := []solvers.Method{solvers.PDHG{}, solvers.Restarted{}, solvers.ADMM{}}
	for name, c := range map[string]struct {
		f, g  model.Function
		exact []solvers.Method
	}{
		"lasso":          {l1, square, []solvers.Method{solvers.Homotopy{}}},
		"lasso in a box": {inBox, square, []solvers.Method{solvers.Homotopy{}}},
		"tube":           {l1, model.LinfBall(1.8), []solvers.Method{solvers.Houdini{}, solvers.Simplex{}}},
		"deviations":     {model.Zero{}, model.L1{Weight: 1}, nil},
		"non-negative":   {model.Interval(0, math.Inf(1)), model.Huber{Weight: 1, Width: 0.5}, nil},
	} {
		for storage, store := range stores {
			problems := writings(c.f, c.g, a, b, store)
			for _, method := range slices.Concat(splitting, c.exact) {
				settings := solvers.Settings{Tol: 1e-6, MaxIter: 400}
				want := resultOf(t, problems["plain"], method, settings)
				for writing, p := range problems {
					got := resultOf(t, p, method, settings)
					got.Elapsed = want.Elapsed
					if !reflect.DeepEqual(got, want) {
						t.Errorf("%s, %s, %s, %T:\n got %+v\nwant %+v", name, storage, writing, method, got.Sample, want.Sample)
					}
				}
			}
		}
	}
}

func TestAPathTakesAStackOfMatricesAsOne(t *testing.T) {
	a, b, _ := planted(seeded(3), 40, 900, 5)
	follow := func(a model.Operator) (path []solvers.Breakpoint) {
		for p, err := range solvers.LassoPath(t.Context(), a, b, solvers.PathSettings{}) {
			if err != nil {
				t.Fatal(err)
			}
			path = append(path, p)
		}
		return path
	}
	// The copy lies elsewhere in memory, so the rows of the whole have no one stride.
	stack := model.NewStack(model.NewDense(mat.DenseCopyOf(rowsOf(a, 0, 15))), model.NewDense(rowsOf(a, 15, 40)))
	if !reflect.DeepEqual(follow(stack), follow(model.NewDense(a))) {
		t.Error("the paths differ")
	}
}

func TestAProgramsOwnTraitsGiveItRescalingFinishingAndThePath(t *testing.T) {
	a, b := badlyScaled()
	dense := model.NewDense(a)
	plain := model.Problem{F: model.L1{Weight: 0.01}, G: squaresAbout(b), A: dense}
	own := model.Problem{F: plain.F, G: statedSquares{plain.G, b}, A: statedMatrix{dense, dense}}
	settings := solvers.Settings{Tol: 1e-6, MaxIter: 1000}
	for _, method := range []solvers.Method{solvers.Restarted{}, solvers.ADMM{}, solvers.Homotopy{}} {
		want, got := resultOf(t, plain, method, settings), resultOf(t, own, method, settings)
		sameCourse := got.Iteration == want.Iteration && got.Finished == want.Finished
		if got.Status != solvers.Optimal || !sameCourse || !near(got.Primal, want.Primal) {
			t.Errorf("%T:\n got %+v\nwant %+v", method, got.Sample, want.Sample)
		}
	}
	own.G = statedSquares{plain.G, make([]float64, len(b))}
	if _, err := solvers.Solve(t.Context(), own, solvers.Restarted{}, settings); !errors.Is(err, solvers.ErrInconsistent) {
		t.Errorf("a false trait gives %v", err)
	}
}

func TestBoundsThatArePartOfFReachTheHomotopy(t *testing.T) {
	a, b, _ := planted(seeded(4), 20, 10, 4)
	f := model.Sum{{F: model.L1{Weight: 0.1}, Size: 4}, {F: model.Interval(0, math.Inf(1)), Size: 6}}
	for _, f := range []model.Function{f, f[1].F, model.Zero{}} {
		p := model.Problem{F: f, G: squaresAbout(b), A: model.NewDense(a)}
		settings := solvers.Settings{Tol: 1e-9, MaxIter: 10_000}
		want, got := resultOf(t, p, solvers.Restarted{}, settings), resultOf(t, p, solvers.Homotopy{}, settings)
		if got.Status != solvers.Optimal || want.Status != solvers.Optimal || !near(got.Primal, want.Primal) {
			t.Errorf("%v:\n got %+v\nwant %+v", f, got.Sample, want.Sample)
		}
	}
}

// The fused lasso is ‖Xx − b‖²/2 + λ‖x‖₁/2 + λ‖Dx‖₁, where D takes differences.
func TestAFusedLassoWithoutFEndsOptimalAtAnyScale(t *testing.T) {
	const m, n = 20, 30
	identity := matrix(n, n, func(i, j int) float64 { return float64(1 - min(1, i^j)) })
	differences := matrix(n-1, n, func(i, j int) float64 { return identity.At(i+1, j) - identity.At(i, j) })
	everything := model.Mask(slices.Repeat([]bool{true}, n))
	gradient := model.Gradient{Planes: 1, Height: 1, Width: n}
	for _, scale := range []float64{0.01, 1, 1000} {
		random := seeded(5)
		x := matrix(m, n, func(int, int) float64 { return scale * random.NormFloat64() })
		lambda := 3 * scale * scale
		fit := model.Block{F: squaresAbout(sumOfColumns(x, 9)), Size: m}
		sparsity := model.Block{F: model.L1{Weight: lambda / 2}, Size: n}
		jumps := func(size int) model.Block { return model.Block{F: model.L1{Weight: lambda}, Size: size} }
		data := model.NewDense(x)
		var optimum float64
		for _, c := range []struct {
			last model.Block
			a    model.Operator
		}{
			{jumps(n - 1), model.NewStack(data, model.NewDense(identity), model.NewDense(differences))},
			{jumps(n - 1), model.NewStack(data, sparseOf(identity), sparseOf(differences))},
			{jumps(n - 1), model.NewStack(data, everything, statedMatrix{sparseOf(differences), sparseOf(differences)})},
			{jumps(2 * n), model.NewStack(data, everything, gradient)},
			{model.Block{F: model.L21{Weight: lambda}, Size: 2 * n}, model.NewStack(data, everything, gradient)},
		} {
			for _, method := range adaptive {
				p := model.Problem{F: model.Zero{}, G: model.Sum{fit, sparsity, c.last}, A: c.a}
				r := resultOf(t, p, method, solvers.Settings{Tol: 1e-6, MaxIter: 2000})
				if optimum == 0 {
					optimum = r.Primal
				}
				if r.Status != solvers.Optimal || math.Abs(r.Primal-optimum) > 2e-6*optimum || r.Dual > optimum*(1+1e-12) {
					t.Errorf("scale %g, %T, %v: %+v, against %g", scale, method, c.last, r.Sample, optimum)
				}
			}
		}
	}
}
