package solvers_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gapscope/model"
	"gapscope/solvers"
)

var awkwardTables = flag.Int("tables", 60, "how many awkward tables the verdicts are judged on")

// awkwardTable has columns that are nearly collinear, far from zero, powers of a
// year or of very different sizes, in any mixture.
func awkwardTable(random *rand.Rand) (x *mat.Dense, y []float64) {
	m, n := 3+random.IntN(8), 2+random.IntN(3)
	decades := func(low, high float64) float64 { return math.Pow(10, low+(high-low)*random.Float64()) }
	x, y = gaussian(random, m, n), noise(random, m)
	if random.IntN(5) == 0 {
		x = matrix(m, n, func(i, j int) float64 { return math.Pow(1960+float64(i*60/m), float64(j+1)) })
	}
	centre, scale := random.IntN(3) == 0, random.IntN(2) == 0
	for j := range n {
		column := mat.Col(nil, j, x)
		switch kind := random.IntN(4); {
		case kind == 0 && j > 0:
			floats.AddScaledTo(column, mat.Col(nil, random.IntN(j), x), decades(-10, -3), column)
		case kind == 1:
			floats.AddConst(decades(2, 9), column)
		}
		if centre {
			floats.AddConst(-stat.Mean(column, nil), column)
			floats.Scale(1/floats.Norm(column, 2), column)
		}
		x.SetCol(j, column)
	}
	for j := 0; scale && j < n; j++ {
		x.SetCol(j, floats.ScaleTo(make([]float64, m), decades(-5, 5), mat.Col(nil, j, x)))
	}
	if random.IntN(4) == 0 {
		floats.AddConst(decades(0, 6), y)
	}
	return x, y
}

// linfJudge solves a linf problem in exact arithmetic, as the reference for a method's verdict.
type linfJudge struct {
	columns [][]rational
	b       []float64
	// unit is the size of the data in each row.
	unit []float64
}

func newLinfJudge(columns [][]rational, b []float64) linfJudge {
	j := linfJudge{columns: columns, b: b, unit: make([]float64, len(b))}
	for _, column := range columns {
		var size float64
		for _, v := range column {
			size = math.Hypot(size, rounded(v))
		}
		for i, v := range column {
			j.unit[i] = math.Hypot(j.unit[i], rounded(v)/size)
		}
	}
	floats.Scale(maxAbs(floats.DivTo(make([]float64, len(b)), b, j.unit)), j.unit)
	return j
}

// optimum solves the problem with each constraint loosened by a share of its data.
func (j linfJudge) optimum(delta, share float64) float64 {
	width := floats.ScaleTo(make([]float64, len(j.b)), share, j.unit)
	floats.AddConst(delta*(1+share), width)
	return exactLinf(j.columns, j.b, width)
}

// enclose checks two bounds against the optimum, and against that of the loosened problem.
func enclose(primal, dual, optimum, loosened float64) error {
	if dual > optimum*(1+1e-7) || primal < loosened*(1-1e-7) {
		return fmt.Errorf("[%.10g, %.10g] misses the optimum %.10g (%.10g if loosened)", dual, primal, optimum, loosened)
	}
	return nil
}

func checkTolerance(r solvers.Result, tol float64) error {
	if r.Status == solvers.Optimal && !(r.Gap() <= tol*r.Primal) {
		return fmt.Errorf("optimal with the gap %g", r.RelativeGap())
	}
	return nil
}

// dependentColumns reports whether a change in the 12th digit makes them so. Then
// either verdict on feasibility is right.
func dependentColumns(x *mat.Dense) bool {
	m, n := x.Dims()
	return mat.Cond(matrix(m, n, func(i, j int) float64 { return x.At(i, j) / mat.Norm(x.ColView(j), 2) }), 2) > 1e12
}

// Whatever the status, the bounds hold. The exact methods also get there.
func TestNoFalseVerdictOnAwkwardTables(t *testing.T) {
	const tol = 1e-6
	runs, limits := 0, 0
	for seed := range *awkwardTables {
		random := seeded(seed)
		x, y := awkwardTable(random)
		op, xty := model.NewDense(x), times(x.T(), y)
		share := []float64{0, 1e-9, 1e-6, 1e-3, 0.3}[random.IntN(5)]
		try := func(name string, p model.Problem, exact []solvers.Method, judge func(solvers.Result) error) {
			for k, method := range append(exact, solvers.Restarted{}, solvers.ADMM{}) {
				r, err := solvers.Solve(t.Context(), p, method, solvers.Settings{Tol: tol, MaxIter: 2000})
				if errors.Is(err, solvers.ErrSimplex) {
					continue
				}
				err = errors.Join(err, checkTolerance(r, tol), judge(r))
				if err != nil {
					t.Errorf("seed %d, %s by %T at %g: %v: %v", seed, name, method, share, r.Status, err)
				}
				if k == 0 {
					runs++
					if r.Status == solvers.Limit {
						limits++
						t.Logf("seed %d, %s at %g: %s", seed, name, share, r.Message)
					}
				}
			}
		}
		for name, j := range map[string]linfJudge{
			"linf":    newLinfJudge(exactColumns(x, false), y),
			"dantzig": newLinfJudge(exactColumns(x, true), xty),
		} {
			delta := share * maxAbs(j.b)
			p := solvers.Linf(op, j.b, delta)
			if name == "dantzig" {
				p.A = model.NewGram(op)
			}
			optimum, loosened := j.optimum(delta, 0), j.optimum(delta, 1e-9)
			try(name, p, []solvers.Method{solvers.Houdini{}, solvers.Simplex{}}, func(r solvers.Result) error {
				if r.Status == solvers.Infeasible && !math.IsInf(optimum, 1) && !dependentColumns(x) {
					return fmt.Errorf("the optimum is %g", optimum)
				}
				return enclose(r.Primal, r.Dual, optimum, loosened)
			})
			for point, err := range solvers.LinfPath(t.Context(), p.A, j.b, solvers.PathSettings{}) {
				if err == nil && random.IntN(3) == 0 {
					tightened, loosened := j.optimum(point.Param, -1e-8), j.optimum(point.Param, 1e-8)
					if err := enclose(point.Objective, point.Objective, tightened, loosened); err != nil {
						t.Errorf("seed %d, the path of %s at %g: %v", seed, name, point.Param, err)
					}
				}
			}
		}
		lambda := max(share, 1e-12) * maxAbs(xty)
		optimum := exactLasso(x, y, lambda)
		try("lasso", solvers.Lasso(op, y, lambda), []solvers.Method{solvers.Homotopy{}}, func(r solvers.Result) error {
			return enclose(r.Primal, r.Dual, optimum, optimum)
		})
	}
	t.Logf("%d of %d exact runs ended at a limit", limits, runs)
	if limits*20 > runs {
		t.Error("that is too many")
	}
}
