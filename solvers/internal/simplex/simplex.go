// Package simplex solves min ‖x‖₁ subject to ‖Ax − b‖∞ ≤ δ with gonum's simplex method.
package simplex

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// feasible is the share of b's size by which x may miss a constraint.
const feasible = 1e-10

// Solve returns an optimal x and y. If ctx ends, it leaves gonum's routine running.
func Solve(ctx context.Context, a model.Operator, b []float64, delta float64) (x, y []float64, err error) {
	m, n := a.Dims()
	x, y = make([]float64, n), make([]float64, m)
	if kernel.MaxAbs(b) <= delta {
		return x, y, nil
	}
	p := newProgram(a, b, delta)
	// The routine returns no duals, and cycles on ties. Loosening each bound by a
	// small random amount leaves one basis, which gives x and y for the true bounds.
	cause := errors.New("its answer did not pass the check")
	for _, perturbation := range []float64{1e-7, 1e-9, 1e-5, 1e-11} {
		solution, err := p.solve(ctx, perturbation)
		switch {
		case err == nil && p.recover(solution, x, y):
			return x, y, nil
		case ctx.Err() != nil, errors.Is(err, lp.ErrInfeasible):
			return nil, nil, cmp.Or(ctx.Err(), err)
		case err != nil:
			cause = err
		}
	}
	return nil, nil, cause
}

// program is the problem with its zero columns left out.
type program struct {
	columns [][]float64
	index   []int
	b       []float64
	delta   float64
}

func newProgram(a model.Operator, b []float64, delta float64) *program {
	p := &program{b: b, delta: delta}
	_, n := a.Dims()
	fill := linalg.Column(a)
	for j := range n {
		column := make([]float64, len(b))
		fill(column, j)
		if kernel.MaxAbs(column) > 0 {
			p.columns, p.index = append(p.columns, column), append(p.index, j)
		}
	}
	return p
}

// solve returns x⁺, x⁻ and the slacks of the upper and the lower bounds, in
// units that make every column and b of size one.
func (p *program) solve(ctx context.Context, perturbation float64) ([]float64, error) {
	m, n := len(p.b), len(p.columns)
	a := mat.NewDense(2*m, 2*n+2*m, nil)
	cost := make([]float64, 2*n+2*m)
	rhs := make([]float64, 2*m)
	for j, column := range p.columns {
		unit := 1 / kernel.MaxAbs(column)
		cost[j], cost[n+j] = unit, unit
		for i, v := range column {
			a.Set(i, j, v*unit)
			a.Set(i, n+j, -v*unit)
			a.Set(m+i, j, -v*unit)
			a.Set(m+i, n+j, v*unit)
		}
	}
	if most := kernel.MaxAbs(cost); most > 0 {
		kernel.Mix(cost, 1/most, cost, 0, cost)
	}
	random, top := rand.New(rand.NewPCG(1, 3)), kernel.MaxAbs(p.b)
	for i := range rhs {
		a.Set(i, 2*n+i, 1)
		rhs[i] = (p.delta+p.b[i%m]*float64(1-2*(i/m)))/top + perturbation*(1+random.Float64())
	}

	type answer struct {
		solution []float64
		err      error
	}
	answers := make(chan answer, 1)
	go func() {
		defer func() {
			if r := recover(); r != nil {
				answers <- answer{err: fmt.Errorf("%v", r)}
			}
		}()
		_, solution, err := lp.Simplex(cost, a, rhs, 1e-12, nil)
		answers <- answer{solution, err}
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case got := <-answers:
		return got.solution, got.err
	}
}

// recover reads the basis off a solution, solves it for x and y with the true
// bounds, and reports whether both are feasible.
func (p *program) recover(solution, x, y []float64) bool {
	m, n := len(p.b), len(p.columns)
	var rows, columns []int
	var walls, signs []float64
	for k, v := range solution {
		if k < 2*n && v != 0 {
			columns, signs = append(columns, k%n), append(signs, float64(2*(k/n)-1))
		} else if i := k - 2*n; i >= 0 && v == 0 {
			rows, walls = append(rows, i%m), append(walls, p.b[i%m]+p.delta*float64(1-2*(i/m)))
		}
	}
	k := len(rows)
	if k == 0 || len(columns) != k {
		return false
	}
	basis := mat.NewDense(k, k, nil)
	basis.Apply(func(q, c int, _ float64) float64 { return p.columns[columns[c]][rows[q]] }, basis)
	var lu mat.LU
	lu.Factorize(basis)
	var xJ, yI mat.VecDense
	// A poor condition number is only a warning: the check below decides.
	var warning mat.Condition
	for _, err := range []error{lu.SolveVecTo(&xJ, false, mat.NewVecDense(k, walls)), lu.SolveVecTo(&yI, true, mat.NewVecDense(k, signs))} {
		if err != nil && (!errors.As(err, &warning) || math.IsInf(float64(warning), 1)) {
			return false
		}
	}
	linalg.Scatter(y, yI.RawVector().Data, rows)
	clear(x)
	residual := make([]float64, m)
	kernel.Axpy(residual, -1, p.b)
	for c, j := range columns {
		x[p.index[j]] = xJ.AtVec(c)
		kernel.Axpy(residual, xJ.AtVec(c), p.columns[j])
	}
	correlation := make([]float64, n)
	kernel.Dots(correlation, p.columns, y)
	lower := (-kernel.Dot(p.b, y) - p.delta*kernel.SumAbs(y)) / max(1, kernel.MaxAbs(correlation))
	return kernel.MaxAbs(residual)-p.delta <= feasible*kernel.MaxAbs(p.b) && lower >= (1-1e-7)*kernel.SumAbs(x)
}
