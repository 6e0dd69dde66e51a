package solvers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/certify"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/homotopy"
	"gapscope/solvers/internal/linalg"
)

var (
	// ErrInfeasible ends a path whose last breakpoint is at the smallest feasible
	// δ, above the target.
	ErrInfeasible = homotopy.ErrInfeasible
	// ErrPrecision ends a path whose next breakpoint could not be certified.
	ErrPrecision = homotopy.ErrPrecision
)

// PathSettings control a path. The zero value asks for all of it.
type PathSettings struct {
	// Target is the δ or λ at which to stop.
	Target float64
	// Threads limits the cores used; 0 is all. Results do not depend on it.
	Threads int
	// Box bounds x, and need not hold zero. It may be nil, and so may Weights. With either,
	// the first breakpoint is a solution for every larger parameter, but x need not be zero there.
	Box     *model.Box
	Weights *Weights
}

// Weights are finite and not negative. Either list may be nil, for ones.
type Weights struct {
	// Columns puts Σ Columns[j]·|xⱼ| in the place of ‖x‖₁. A column of weight zero is free.
	Columns []float64
	// Widths is for [LinfPath] alone: |Ax − b|ᵢ ≤ δ·Widths[i]. Zero makes the row an equality.
	Widths []float64
}

// LinfPath streams the breakpoints of the solution of [Linf] as δ falls from
// ‖b‖∞ to the target, by [Houdini]. Each has passed the test of optimality.
// A path that ends early yields one last pair with the error: [ErrInfeasible],
// [ErrPrecision], that of ctx, or one about the input. With ErrInfeasible, that
// pair's Y is Farkas' certificate, as in [Result].
func LinfPath(ctx context.Context, a model.Operator, b []float64, s PathSettings) iter.Seq2[Breakpoint, error] {
	p := s.sparse(b)
	var absorbs func(before, now homotopy.Corner) bool
	if slices.Contains(p.Penalty, 0) {
		// The free columns move first, at no cost.
		absorbs = func(_, now homotopy.Corner) bool { return now.Price == 0 }
	}
	return s.trace(Linf(a, b, s.Target), true, absorbs, func(a model.Operator, team *kernel.Team) homotopy.Path {
		return homotopy.ScreenedHoudini(ctx, homotopyProblem(a, p, false), team)
	})
}

// LassoPath is [LinfPath] for [Lasso], by [Homotopy], as λ falls from ‖Aᵀb‖∞.
// At λ = 0 the objective is its limit, which is +Inf unless Ax = b.
func LassoPath(ctx context.Context, a model.Operator, b []float64, s PathSettings) iter.Seq2[Breakpoint, error] {
	return s.trace(Linf(a, b, s.Target), false, nil, func(a model.Operator, team *kernel.Team) homotopy.Path {
		return homotopy.ScreenedLasso(ctx, homotopyProblem(a, s.sparse(b), false), team)
	})
}

// samePrice is the relative difference up to which two segments have one slope.
const samePrice = 1e-12

// PinballPath is [LinfPath] for minimising loss(Ax) + λ‖x‖₁: quantile regression with
// [model.Quantile], and the support vector machine with [model.Hinge]. It starts at the least
// λ for which x = 0. Here x is constant between breakpoints: that of a breakpoint, with its
// Intercept, is optimal on the whole segment that ends there.
func PinballPath(ctx context.Context, a model.Operator, loss model.Pinball, s PathSettings) iter.Seq2[Breakpoint, error] {
	// Where only the dual point turns a corner, the optimal value keeps its slope.
	absorbs := func(before, now homotopy.Corner) bool { return now.Price-before.Price <= samePrice*now.Price }
	return s.trace(model.Problem{F: model.Zero{}, G: loss, A: a}, false, absorbs, func(a model.Operator, team *kernel.Team) homotopy.Path {
		return homotopy.NewPinball(ctx, a, loss, s.sparse(nil).Penalty, s.Box, s.Target, false, team)
	})
}

func (s PathSettings) sparse(b []float64) form.Sparse {
	p := form.Sparse{B: b, Box: s.Box, Param: s.Target}
	if s.Weights != nil {
		p.Penalty, p.Widths = s.Weights.Columns, s.Weights.Widths
	}
	return p
}

// trace streams a path of the data in p. If absorbs is not nil, it says whether a corner
// takes the place of the one before, which is held back until that is known.
func (s PathSettings) trace(p model.Problem, takesWidths bool, absorbs func(before, now homotopy.Corner) bool,
	start func(model.Operator, *kernel.Team) homotopy.Path) iter.Seq2[Breakpoint, error] {
	return func(yield func(Breakpoint, error) bool) {
		if err := s.check(p, takesWidths); err != nil {
			yield(Breakpoint{}, err)
			return
		}
		team := kernel.NewTeam(s.Threads)
		path := start(linalg.Threaded(p.A, team), team)
		var before, held *Breakpoint
		var heldCorner homotopy.Corner
		release := func() bool {
			if held == nil {
				return true
			}
			before, held = held, nil
			return yield(*before, nil)
		}
		for ; path.Err() == nil; path.Advance() {
			corner := path.Corner()
			if held != nil && absorbs(heldCorner, corner) {
				corner.Pivots += held.Pivots
			} else if !release() {
				return
			}
			held, heldCorner = new(newBreakpoint(corner, before, s.Box)), corner
			if (absorbs == nil || path.Done()) && !release() || path.Done() {
				return
			}
		}
		var end Breakpoint
		if ray := path.Ray(); ray != nil {
			end.Y = SparseVector(linalg.NonZero(ray))
		}
		_ = release() && yield(end, path.Err())
	}
}

func (s PathSettings) check(p model.Problem, takesWidths bool) error {
	if !(s.Target >= 0) || !linalg.Finite([]float64{s.Target}) {
		return fmt.Errorf("the target is %g; it must be finite and not negative", s.Target)
	}
	if err := p.Check(); err != nil {
		return err
	}
	// Each part is checked as a function of the vector that it goes with.
	check := func(what string, f, g model.Function) error {
		if err := (model.Problem{F: f, G: g, A: p.A}).Check(); err != nil {
			return fmt.Errorf("%s: %w", what, errors.Unwrap(err))
		}
		return nil
	}
	errs, given := []error{certify.CheckAdjoint(p.A)}, s.sparse(nil)
	if s.Box != nil {
		errs = append(errs, check("the box", *s.Box, model.Zero{}))
	}
	if given.Penalty != nil {
		errs = append(errs, check("the columns' weights", model.WeightedL1{Weights: given.Penalty}, model.Zero{}))
	}
	if given.Widths != nil && !takesWidths {
		errs = append(errs, errors.New("only LinfPath takes widths"))
	} else if given.Widths != nil {
		errs = append(errs, check("the widths", model.Zero{}, model.WeightedL1{Weights: given.Widths}))
	}
	return cmp.Or(errs...)
}
