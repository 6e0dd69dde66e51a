package solvers

import (
	"context"
	"errors"
	"fmt"

	"gapscope/model"
	"gapscope/solvers/internal/certify"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/homotopy"
	"gapscope/solvers/internal/linalg"
	"gapscope/solvers/internal/simplex"
)

// The largest A that [Simplex] takes. gonum factors a dense matrix of order 2m
// three times for every pivot.
const (
	simplexRows    = 128
	simplexColumns = 2000
)

var (
	// ErrForm is the error for a problem that an exact method does not solve.
	ErrForm = errors.New("this exact method does not fit the problem")
	// ErrTooLarge is the error for a problem beyond the size limit of [Simplex].
	ErrTooLarge = fmt.Errorf("the simplex solver takes at most %d constraints and %d variables", simplexRows, simplexColumns)
	// ErrSimplex is the error for a program on which gonum's simplex method fails.
	ErrSimplex = errors.New("gonum's simplex method failed on this program")
)

// exactMethod is a Method that ends by itself, at the optimum.
type exactMethod interface {
	Method
	exact()
}

// Houdini solves a [Linf] problem exactly, by following its path down to δ
// (Brauer, Lorenz and Tillmann, "A primal-dual homotopy algorithm for
// ℓ1-minimization with ℓ∞-constraints"). One iteration is one breakpoint.
// F may be any [model.L1] or [model.WeightedL1], with or without a box, and each row may have
// its own width. It also takes such an F with a [model.Pinball] as G, through the dual.
type Houdini struct{}

func (Houdini) exact() {}

func (Houdini) start(ctx context.Context, t *task) (state, error) {
	if p, ok := t.Pinball(); ok {
		return startFollowing(homotopy.NewPinball(ctx, t.A, p.Loss, p.Penalty, p.Box, p.Param, true, t.team), p)
	}
	p, ok := t.Linf()
	if !ok {
		return nil, ErrForm
	}
	return startFollowing(homotopy.ScreenedHoudini(ctx, homotopyProblem(t.A, p, true), t.team), p)
}

// Homotopy solves a [Lasso] problem exactly, by following its path down to λ
// (Osborne, Presnell and Turlach, "A new approach to variable selection in least
// squares problems", 2000). One iteration is one breakpoint. Both terms may have
// any positive weight, as in λ‖x‖₁ + ‖Ax − b‖²/2, and F may be any that [Houdini] takes.
type Homotopy struct{}

func (Homotopy) exact() {}

func (Homotopy) start(ctx context.Context, t *task) (state, error) {
	p, ok := t.Lasso()
	if !ok {
		return nil, ErrForm
	}
	return startFollowing(homotopy.ScreenedLasso(ctx, homotopyProblem(t.A, p, true), t.team), p)
}

func homotopyProblem(a model.Operator, p form.Sparse, endOnly bool) homotopy.Problem {
	_, n := a.Dims()
	objective := homotopy.Weighted(n, p.Penalty, p.Box)
	return homotopy.Problem{A: a, B: p.B, Objective: objective, Widths: p.Widths, Target: p.Param, EndOnly: endOnly}
}

// startFollowing takes a path whose search for a start may have ended it already.
func startFollowing(path homotopy.Path, p form.Sparse) (state, error) {
	f := following{path, p.Weight, p.Widths != nil}
	if err := path.Err(); !errors.Is(err, ErrInfeasible) && !errors.Is(err, ErrPrecision) {
		return f, err
	}
	return f, nil
}

// following runs a homotopy under the driver, one breakpoint to a step. The problem is
// weight times the homotopy's, which scales y and both bounds.
type following struct {
	path   homotopy.Path
	weight float64
	// widths is set if the rows have widths of their own.
	widths bool
}

func (f following) Step()          { f.path.Advance() }
func (following) describe(*Sample) {}

func (f following) Point() (x, y []float64) {
	x, y = f.path.Point()
	if f.weight != 1 {
		y = linalg.Scaled(nil, f.weight, y)
	}
	return x, y
}

func (f following) proof() *homotopy.Proof {
	p := f.path.Proof()
	if p == nil {
		return nil
	}
	return &homotopy.Proof{
		Primal: f.weight * p.Primal,
		Dual:   f.weight * p.Dual,
		Noise:  f.weight * p.Noise,
		X:      p.X,
		Y:      linalg.Scaled(nil, f.weight, p.Y),
	}
}

func (f following) ending() *ending {
	switch err := f.path.Err(); {
	case errors.Is(err, ErrInfeasible):
		return infeasible(certify.Below(f.path, f.widths))
	case err != nil:
		return &ending{status: Limit, message: err.Error()}
	case f.path.Done():
		return &ending{status: Optimal}
	}
	return nil
}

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
	p, ok := t.Linf()
	if !ok || !p.IsPlain() {
		return nil, ErrForm
	}
	m, n := t.A.Dims()
	if m > simplexRows || n > simplexColumns {
		return nil, fmt.Errorf("%w, and this problem has %d and %d", ErrTooLarge, m, n)
	}
	// gonum would take entries that are not finite.
	if err := checkSteps(ctx, t.A); err != nil {
		return nil, err
	}
	x, y, err := simplex.Solve(ctx, t.A, p.B, p.Param)
	if err == nil {
		return &finished{x: x, y: linalg.Scaled(y, p.Weight, y), end: &ending{status: Optimal}}, nil
	}
	// gonum gives no certificate of infeasibility; the path does.
	if _, proof := certify.ByPath(ctx, t.A, p.B, p.Param, t.team); proof != nil {
		return &finished{x: make([]float64, n), y: make([]float64, m), end: infeasible(proof)}, nil
	}
	return nil, fmt.Errorf("%w: %w", ErrSimplex, err)
}
