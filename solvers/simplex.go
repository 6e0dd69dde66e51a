package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// The largest A that [Simplex] takes. gonum factors a dense matrix of order 2m
// three times for every pivot.
const (
	simplexRows    = 128
	simplexColumns = 2000
)

var (
	// ErrTooLarge is the error for a problem beyond the size limit of [Simplex].
	ErrTooLarge = fmt.Errorf("the simplex solver takes at most %d constraints and %d variables", simplexRows, simplexColumns)
	// ErrSimplex is the error for a program on which gonum's simplex method fails.
	ErrSimplex = errors.New("gonum's simplex method failed on this program")
)

// Simplex solves a [Linf] problem of up to 128×2000 as the linear program
//
//	minimise 1ᵀx⁺ + 1ᵀx⁻  subject to  ±(A(x⁺ − x⁻) − b) ≤ δ,  x⁺, x⁻ ≥ 0
//
// with gonum's simplex method: the general-purpose baseline. All the work happens
// in [Start], and is not counted in iterations. The routine cannot be stopped:
// when the context ends, Start returns and leaves it running in a goroutine.
type Simplex struct{}

func (Simplex) exact() {}

func (Simplex) start(ctx context.Context, t *task) (state, error) {
	b, delta, err := asLinf(t.Problem)
	if err != nil {
		return nil, err
	}
	m, n := t.A.Dims()
	if m > simplexRows || n > simplexColumns {
		return nil, fmt.Errorf("%w, and this problem has %d and %d", ErrTooLarge, m, n)
	}
	// gonum would take entries that are not finite.
	if err := checkSteps(t.A); err != nil {
		return nil, err
	}
	s := &finished{x: make([]float64, n), y: make([]float64, m), end: &ending{status: Optimal}}
	if kernel.MaxAbs(b) <= delta {
		return s, nil
	}
	p := newProgram(t, b, delta)
	// The routine returns no duals, and cycles on ties. Loosening each bound by a
	// random trifle leaves one basis, which gives x and y for the true bounds.
	cause := errors.New("its answer did not pass the check")
	for _, trifle := range []float64{1e-7, 1e-9, 1e-5, 1e-11} {
		solution, err := p.solve(ctx, trifle)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err == nil && p.recover(solution, s.x, s.y):
			return s, nil
		case err != nil:
			cause = err
		}
		if errors.Is(err, lp.ErrInfeasible) {
			break
		}
	}
	// Nor does it prove infeasibility; the path does.
	primal := newSide(t.A, nil, nil, 0)
	if primal.followPath(ctx, b, delta, t.team); primal.proof != nil {
		s.end = primal.proof
		return s, nil
	}
	return nil, fmt.Errorf("%w: %w", ErrSimplex, cause)
}

// program is a Linf problem with its zero columns left out.
type program struct {
	columns [][]float64
	index   []int
	b       []float64
	delta   float64
}

func newProgram(t *task, b []float64, delta float64) *program {
	p := &program{b: b, delta: delta}
	_, n := t.A.Dims()
	fill := linalg.Column(t.A)
	for j := range n {
		column := make([]float64, len(b))
		if fill(column, j); kernel.MaxAbs(column) > 0 {
			p.columns, p.index = append(p.columns, column), append(p.index, j)
		}
	}
	return p
}

// solve returns x⁺, x⁻ and the slacks of the upper and the lower bounds, in
// units that make every column and b of size one.
func (p *program) solve(ctx context.Context, trifle float64) ([]float64, error) {
	m, n := len(p.b), len(p.columns)
	a, cost, rhs := mat.NewDense(2*m, 2*n+2*m, nil), make([]float64, 2*n+2*m), make([]float64, 2*m)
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
		rhs[i] = (p.delta+p.b[i%m]*float64(1-2*(i/m)))/top + trifle*(1+random.Float64())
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
	scatter(y, yI.RawVector().Data, rows)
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
	return kernel.MaxAbs(residual)-p.delta <= endSlack*kernel.MaxAbs(p.b) && lower >= (1-1e-7)*kernel.SumAbs(x)
}
