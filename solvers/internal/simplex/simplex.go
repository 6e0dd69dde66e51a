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
	for _, perturbation := range perturbations {
		solution, err := p.solve(ctx, perturbation)
		switch {
		case err == nil && p.solveBasis(solution, x, y):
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
	// index has the place of each in A.
	index []int
	b     []float64
	delta float64
}

func newProgram(a model.Operator, b []float64, delta float64) *program {
	p := &program{b: b, delta: delta}
	_, n := a.Dims()
	fill := linalg.Column(a)
	for j := range n {
		column := make([]float64, len(b))
		fill(column, j)
		if kernel.MaxAbs(column) > 0 {
			p.columns = append(p.columns, column)
			p.index = append(p.index, j)
		}
	}
	return p
}

// side returns 1 for the first m of 2m constraints or variables, and −1 for the others.
func side(k, m int) float64 { return float64(1 - 2*(k/m)) }

// standardForm returns the program min ⟨cost, z⟩ subject to az = rhs and z ≥ 0, in units that make every
// column and b of size one. z is x⁺, x⁻ and the slacks of Ax ≤ b + δ and of −Ax ≤ −b + δ.
func (p *program) standardForm(perturbation float64) (cost []float64, a *mat.Dense, rhs []float64) {
	m, n := len(p.b), len(p.columns)
	a = mat.NewDense(2*m, 2*n+2*m, nil)
	cost = make([]float64, 2*n+2*m)
	rhs = make([]float64, 2*m)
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
	random := rand.New(rand.NewPCG(1, 3))
	bSize := kernel.MaxAbs(p.b)
	for i := range rhs {
		a.Set(i, 2*n+i, 1)
		rhs[i] = (p.delta+p.b[i%m]*side(i, m))/bSize + perturbation*(1+random.Float64())
	}
	return cost, a, rhs
}

// solve returns the optimal z of the standard form. gonum's routine cannot be interrupted, and may
// panic, so it gets a goroutine of its own.
func (p *program) solve(ctx context.Context, perturbation float64) ([]float64, error) {
	cost, a, rhs := p.standardForm(perturbation)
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
		_, solution, err := lp.Simplex(cost, a, rhs, reducedCostTol, nil)
		answers <- answer{solution, err}
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case got := <-answers:
		return got.solution, got.err
	}
}

// basis is that of a vertex: A[rows, columns]·x = bounds, and its transpose times y is correlations.
type basis struct {
	rows, columns        []int
	bounds, correlations []float64
}

// basisOf reads it off a solution of the standard form, with the true bounds.
func (p *program) basisOf(solution []float64) (b basis) {
	m, n := len(p.b), len(p.columns)
	for k, v := range solution[:2*n] {
		if v != 0 {
			b.columns = append(b.columns, k%n)
			b.correlations = append(b.correlations, -side(k, n))
		}
	}
	for k, slack := range solution[2*n:] {
		if slack == 0 {
			b.rows = append(b.rows, k%m)
			b.bounds = append(b.bounds, p.b[k%m]+p.delta*side(k, m))
		}
	}
	return b
}

// solveBasis sets x and y from the basis of a solution, and reports whether they are optimal.
func (p *program) solveBasis(solution, x, y []float64) bool {
	b := p.basisOf(solution)
	k := len(b.rows)
	if k == 0 || len(b.columns) != k {
		return false
	}
	matrix := mat.NewDense(k, k, nil)
	matrix.Apply(func(q, c int, _ float64) float64 { return p.columns[b.columns[c]][b.rows[q]] }, matrix)
	var lu mat.LU
	lu.Factorize(matrix)
	var basicX, basicY mat.VecDense
	primalErr := lu.SolveVecTo(&basicX, false, mat.NewVecDense(k, b.bounds))
	dualErr := lu.SolveVecTo(&basicY, true, mat.NewVecDense(k, b.correlations))
	if isSingular(primalErr) || isSingular(dualErr) {
		return false
	}

	linalg.Scatter(y, basicY.RawVector().Data, b.rows)
	clear(x)
	residual := make([]float64, len(p.b))
	kernel.Axpy(residual, -1, p.b)
	for c, j := range b.columns {
		x[p.index[j]] = basicX.AtVec(c)
		kernel.Axpy(residual, basicX.AtVec(c), p.columns[j])
	}
	isFeasible := kernel.MaxAbs(residual)-p.delta <= feasibilityTol*kernel.MaxAbs(p.b)
	return isFeasible && p.lowerBound(y) >= (1-gapTol)*kernel.SumAbs(x)
}

// isSingular reports whether a solve has failed. A poor condition number is only a warning, since
// the result is checked.
func isSingular(err error) bool {
	var condition mat.Condition
	if errors.As(err, &condition) {
		return math.IsInf(float64(condition), 1)
	}
	return err != nil
}

// lowerBound returns the dual objective of y, scaled so that ‖Aᵀy‖∞ ≤ 1.
func (p *program) lowerBound(y []float64) float64 {
	correlation := make([]float64, len(p.columns))
	kernel.Dots(correlation, p.columns, y)
	return (-kernel.Dot(p.b, y) - p.delta*kernel.SumAbs(y)) / max(1, kernel.MaxAbs(correlation))
}
