package solvers_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"gapscope/model"
	"gapscope/solvers"
)

func ExampleSolve() {
	a := model.NewDense(mat.NewDense(2, 3, []float64{2, 0, 1, 0, 1, 1}))
	p := solvers.Linf(a, []float64{6, 2}, 0.5)
	r, err := solvers.Solve(context.Background(), p, solvers.Houdini{}, solvers.Settings{Tol: 1e-9})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: x = %.3g, and %.3g ≤ optimum ≤ %.3g\n", r.Status, r.X, r.Dual, r.Primal)
	// Output: optimal: x = [2 0 1.5], and 3.5 ≤ optimum ≤ 3.5
}

func ExampleLinfPath() {
	a := model.NewDense(mat.NewDense(2, 3, []float64{2, 0, 1, 0, 1, 1}))
	for p, err := range solvers.LinfPath(context.Background(), a, []float64{6, 2}, solvers.PathSettings{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("δ = %g: x = %.3g\n", p.Param, p.X.Dense(3))
	}
	// Output:
	// δ = 6: x = [0 0 0]
	// δ = 2: x = [2 0 0]
	// δ = 0: x = [2 0 2]
}

// pinball is the loss of quantile regression, Σ max(q·z, (q−1)·z).
type pinball struct{ q float64 }

func (f pinball) Value(z []float64) (sum float64) {
	for _, v := range z {
		sum += max(f.q*v, (f.q-1)*v)
	}
	return sum
}

func (f pinball) Prox(dst, v []float64, t float64) {
	for i := range v {
		dst[i] = v[i] - min(max(v[i], t*(f.q-1)), t*f.q)
	}
}

func (f pinball) Conjugate(y []float64) float64 { return model.Interval(f.q-1, f.q).Value(y) }

func (f pinball) Domains() (primal, conjugate model.Set) { return nil, model.Interval(f.q-1, f.q) }

// Summands says that each term is (q − ½)·z + ½|z|.
func (f pinball) Summands() []model.Summand { return []model.Summand{{Slope: f.q - 0.5, Kink: 0.5}} }

// A program's own function gets the same solvers and the same gap. Here F = 0,
// so it takes a box to make that gap finite.
func Example_function() {
	f, err := model.NewBoxed(model.Zero{}, model.Interval(-100, 100))
	if err != nil {
		log.Fatal(err)
	}
	p := model.Problem{
		F: f,
		G: model.Shifted{F: pinball{q: 0.3}, By: []float64{1, 2, 3, 4, 50}},
		A: model.NewDense(mat.NewDense(5, 1, []float64{1, 1, 1, 1, 1})),
	}
	r, err := solvers.Solve(context.Background(), p, solvers.Restarted{}, solvers.Settings{Tol: 1e-9, MaxIter: 10_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: x = %.3f, objective %.3f\n", r.Status, r.X[0], r.Primal)
	// Output: optimal: x = 4.000, objective 34.000
}

// runningSum is (Ax)ᵢ = x₀ + … + xᵢ.
type runningSum int

func (n runningSum) Dims() (rows, columns int) { return int(n), int(n) }
func (n runningSum) Norm() float64             { return 1 / (2 * math.Sin(math.Pi/float64(4*n+2))) }

func (runningSum) Apply(dst, x []float64) {
	var sum float64
	for i, v := range x {
		sum += v
		dst[i] = sum
	}
}

func (runningSum) Adjoint(dst, y []float64) {
	var sum float64
	for i := len(y) - 1; i >= 0; i-- {
		sum += y[i]
		dst[i] = sum
	}
}

// A program's own operator needs no matrix, not even for an exact method.
func Example_operator() {
	p := solvers.Linf(runningSum(6), []float64{0, 0.1, 2, 2.1, 1.9, 5}, 0.25)
	for _, method := range []solvers.Method{solvers.Houdini{}, solvers.ADMM{}} {
		r, err := solvers.Solve(context.Background(), p, method, solvers.Settings{Tol: 1e-8, MaxIter: 10_000})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: %.4f\n", r.Status, r.Primal)
	}
	// Output:
	// optimal: 4.7500
	// optimal: 4.7500
}

// forgetful is runningSum with a mistake: its Adjoint is not the transpose.
type forgetful struct{ runningSum }

func (a forgetful) Adjoint(dst, y []float64) { a.Apply(dst, y) }

func Example_inconsistent() {
	p := solvers.Linf(forgetful{3}, []float64{1, 2, 3}, 0.25)
	_, err := solvers.Solve(context.Background(), p, solvers.Restarted{}, solvers.Settings{Tol: 1e-6, MaxIter: 10_000})
	fmt.Println(errors.Is(err, solvers.ErrInconsistent))
	// Output: true
}

func ExamplePinballPath() {
	a := model.NewDense(mat.NewDense(5, 1, []float64{0, 1, 2, 3, 4}))
	loss := model.Quantile([]float64{1, 3, 5, 7, 100}, 0.5)
	for p, err := range solvers.PinballPath(context.Background(), a, loss, solvers.PathSettings{Box: new(model.Interval(0, math.Inf(1)))}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("down to λ = %.3g: %.3g + %.3g·a\n", p.Param, p.Intercept, p.X.Dense(1)[0])
	}
	// Output:
	// down to λ = 3: 5 + 0·a
	// down to λ = 0: 1 + 2·a
}

// measurements returns three columns, and a target that is 3 + 2·x₀ with a little noise.
func measurements() (*model.Dense, []float64) {
	const rows = 60
	table, target := mat.NewDense(rows, 3, nil), make([]float64, rows)
	for i := range rows {
		t := float64(i)
		table.SetRow(i, []float64{t / 10, math.Sin(t), math.Cos(3 * t)})
		target[i] = 3 + 2*table.At(i, 0) + 0.1*math.Sin(t*t)
	}
	return model.NewDense(table), target
}

// Cross-validation follows each fold's exact path, so it needs no grid of λ.
func ExampleCrossValidate() {
	table, target := measurements()
	v, err := solvers.CrossValidate(context.Background(), solvers.LassoPath, table, target,
		solvers.ValidationSettings{Folds: 5, Standardize: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f + %.1f·x₀, with a mean squared error of %.3f\n", v.Intercept, v.Coefficients[0], v.Error)
	// Output: 3.0 + 2.0·x₀, with a mean squared error of 0.005
}

// dantzigPath is the path of: minimise ‖x‖₁ subject to ‖AᵀAx − Aᵀb‖∞ ≤ δ.
func dantzigPath(ctx context.Context, a model.Operator, b []float64, s solvers.PathSettings) iter.Seq2[solvers.Breakpoint, error] {
	_, n := a.Dims()
	correlations := make([]float64, n)
	a.Adjoint(correlations, b)
	return solvers.LinfPath(ctx, model.NewGram(a), correlations, s)
}

func ExampleCrossValidate_dantzig() {
	table, target := measurements()
	v, err := solvers.CrossValidate(context.Background(), dantzigPath, table, target,
		solvers.ValidationSettings{Folds: 5, Standardize: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f + %.1f·x₀, with a mean squared error of %.3f\n", v.Intercept, v.Coefficients[0], v.Error)
	// Output: 3.0 + 2.0·x₀, with a mean squared error of 0.005
}

// A signal is seen twice: blurred, and sharp at its two ends. The two fits and the total
// variation are the blocks of one G, and the box gives the lower bound.
func Example_composed() {
	blur, err := model.NewConvolution(1, 1, 8, mat.NewDense(1, 3, []float64{0.25, 0.5, 0.25}))
	if err != nil {
		log.Fatal(err)
	}
	blurred := []float64{0, 0, 0.25, 0.75, 1, 1, 1, 1}
	known := model.Mask{true, false, false, false, false, false, false, true}
	exact := []float64{0, 0, 0, 0, 0, 0, 0, 1}
	p := model.Problem{
		F: model.Interval(0, 1),
		A: model.NewStack(blur, known, model.Gradient{Planes: 1, Height: 1, Width: 8}),
		G: model.Sum{
			{F: model.Shifted{F: model.L1{Weight: 1}, By: blurred}, Size: 8},
			{F: model.Shifted{F: model.SquaredL2{Weight: 10}, By: exact}, Size: 8},
			{F: model.L21{Weight: 0.1}, Size: 16},
		},
	}
	r, err := solvers.Solve(context.Background(), p, solvers.Restarted{}, solvers.Settings{Tol: 1e-6})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.2f\n", r.Status, r.X)
	// Output: optimal: [0.00 0.00 0.00 1.00 1.00 1.00 1.00 1.00]
}

func Example_fusedLasso() {
	x := model.NewDense(mat.NewDense(3, 4, []float64{1, 1, 0, 0, 0, 1, 1, 0, 0, 0, 1, 1}))
	p := model.Problem{
		F: model.Zero{},
		A: model.NewStack(x, model.Gradient{Planes: 1, Height: 1, Width: 4}),
		G: model.Sum{
			{F: model.Shifted{F: model.SquaredL2{Weight: 1}, By: []float64{2, 6, 10}}, Size: 3},
			{F: model.L1{Weight: 1}, Size: 8},
		},
	}
	r, err := solvers.Solve(context.Background(), p, solvers.Restarted{}, solvers.Settings{Tol: 1e-9, MaxIter: 10_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: x = %.2f, objective %.2f\n", r.Status, r.X, r.Primal)
	// Output: optimal: x = [1.25 1.25 4.75 4.75], objective 3.75
}
