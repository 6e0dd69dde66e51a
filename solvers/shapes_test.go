package solvers_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/samples"
	"gapscope/model"
	"gapscope/solvers"
)

// correlated has columns that share eight factors, as measurements do. Ten of them explain b.
func correlated(m, n int) (*model.Dense, []float64) {
	random := seeded(1)
	normal := func(int, int) float64 { return random.NormFloat64() }
	var a mat.Dense
	a.Mul(matrix(m, 8, normal), matrix(8, n, normal))
	a.Apply(func(_, _ int, shared float64) float64 { return shared/4 + random.NormFloat64() }, &a)
	b := sumOfColumns(&a, 10)
	for i := range b {
		b[i] += random.NormFloat64()
	}
	return model.NewDense(&a), b
}

// wordCounts has a few common columns and many rare ones.
func wordCounts(m, n, entries int) (*model.Sparse, []float64) {
	random := seeded(1)
	x, b := make([]float64, n), make([]float64, m)
	rows := make([]int, entries)
	columns := make([]int, entries)
	values := make([]float64, entries)
	for k := range values {
		rows[k] = random.IntN(m)
		columns[k] = int(float64(n) * math.Pow(random.Float64(), 3))
		values[k] = random.Float64()
	}
	for range n / 100 {
		x[random.IntN(n/10)] = random.NormFloat64()
	}
	a, _ := model.NewSparse(m, n, rows, columns, values) // The indices fit.
	a.Apply(b, x)
	for i := range b {
		b[i] += 0.1 * random.NormFloat64()
	}
	return a, b
}

func BenchmarkShapes(b *testing.B) {
	lasso := func(name string, share float64, data func() (model.Operator, []float64)) {
		b.Run(name, func(b *testing.B) {
			a, rhs := data()
			_, n := a.Dims()
			correlations := make([]float64, n)
			a.Adjoint(correlations, rhs)
			for b.Loop() {
				for _, err := range solvers.LassoPath(b.Context(), a, rhs, solvers.PathSettings{Target: share * maxAbs(correlations)}) {
					if err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
	lasso("lasso 500×2000", 0.01, func() (model.Operator, []float64) {
		a, rhs, _ := planted(seeded(1), 500, 2000, 50)
		return model.NewDense(a), rhs
	})
	lasso("lasso 200×50000", 0.01, func() (model.Operator, []float64) { return correlated(200, 50_000) })
	lasso("lasso 100000×100", 1e-4, func() (model.Operator, []float64) { return correlated(100_000, 100) })
	lasso("lasso sparse", 1e-3, func() (model.Operator, []float64) { return wordCounts(20_000, 50_000, 1_500_000) })
	b.Run("linf 512×4096", func(b *testing.B) {
		a, rhs, delta := planted(seeded(1), 512, 4096, 30)
		for b.Loop() {
			solve(b, solvers.Linf(model.NewDense(a), rhs, delta), solvers.Houdini{}, solvers.Settings{Tol: 1e-8})
		}
	})
	validate := func(name string, m, n int) {
		b.Run(name, func(b *testing.B) {
			d := samples.Dense(correlated(m, n)).Design(samples.Method{Standardize: true})
			for b.Loop() {
				if _, err := d.CrossValidate(b.Context(), samples.Plan{Lean: true, Follow: followLasso}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	validate("cv 200×10000", 200, 10_000)
	validate("cv 100000×100", 100_000, 100)
}

func followLasso(ctx context.Context, d *samples.Design, _ []int, visit func(samples.Fit)) error {
	for p, err := range solvers.LassoPath(ctx, d.A, d.B, solvers.PathSettings{}) {
		if err != nil {
			return err
		}
		visit(samples.Fit{Param: p.Param, Index: p.X.Index, Value: p.X.Value})
	}
	return nil
}

// These are large enough for a working set. solve recomputes the bounds from A itself.
func TestLargeProblemsAreCertifiedAtEveryStage(t *testing.T) {
	wide, b := correlated(70, 8000)
	tall, c := correlated(3000, 40)
	sparse, d := wordCounts(800, 3000, 70_000)
	correlations := make([]float64, 8000)
	wide.Adjoint(correlations, b)
	for name, p := range map[string]model.Problem{
		"wide":    solvers.Lasso(wide, b, 2),
		"tall":    solvers.Lasso(tall, c, 2),
		"sparse":  solvers.Lasso(sparse, d, 0.5),
		"linf":    solvers.Linf(wide, b, 0.5),
		"dantzig": solvers.Linf(model.NewGram(wide), correlations, 15),
	} {
		var method solvers.Method = solvers.Homotopy{}
		if name == "linf" || name == "dantzig" {
			method = solvers.Houdini{}
		}
		for _, p := range []model.Problem{p, boxed(t, p, model.Interval(-0.1, 0.4))} {
			want := solve(t, p, method, solvers.Settings{Tol: 1e-9, Threads: 1})
			if got := solve(t, p, method, solvers.Settings{Tol: 1e-9, Threads: 3}); !slices.Equal(got.X, want.X) {
				t.Errorf("%s: x depends on the number of threads", name)
			}
			early := solve(t, p, method, solvers.Settings{MaxIter: want.Iteration * 2 / 3})
			encloses := 0 < early.Dual && early.Dual <= want.Primal && want.Primal <= early.Primal
			if want.Status != solvers.Optimal || early.Status != solvers.Limit || !encloses {
				t.Errorf("%s: %v at %g, and cut short %v within [%g, %g]",
					name, want.Status, want.Primal, early.Status, early.Dual, early.Primal)
			}
		}
	}
}

// counting is a context that counts how often it is asked, which a path does at every step.
type counting struct {
	context.Context
	asked int
}

func (c *counting) Err() error {
	c.asked++
	return c.Context.Err()
}

func TestALargePathStreamsAndStops(t *testing.T) {
	a, b := correlated(150, 5000)
	inner, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx, count := &counting{Context: inner}, 0
	var last error
	for _, last = range solvers.LassoPath(ctx, a, b, solvers.PathSettings{}) {
		count++
		if count == 3 {
			cancel()
		}
	}
	if count != 4 || !errors.Is(last, context.Canceled) || ctx.asked > 60 {
		t.Errorf("%d pairs after %d steps, the last with %v", count, ctx.asked, last)
	}
}
