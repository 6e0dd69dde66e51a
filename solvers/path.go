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
	var absorbs absorber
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
	p := model.Problem{F: model.Zero{}, G: loss, A: a}
	return s.trace(p, false, absorbs, func(a model.Operator, team *kernel.Team) homotopy.Path {
		return homotopy.NewPinball(ctx, a, loss, s.sparse(nil).Penalty, s.Box, s.Target, false, team)
	})
}

func (s PathSettings) sparse(b []float64) form.Sparse {
	p := form.Sparse{B: b, Box: s.Box, Param: s.Target}
	if s.Weights != nil {
		p.Penalty = s.Weights.Columns
		p.Widths = s.Weights.Widths
	}
	return p
}

// absorber says whether a corner takes the place of the one before it.
type absorber func(before, now homotopy.Corner) bool

// starter starts a homotopy on the normal form of A.
type starter func(a model.Operator, team *kernel.Team) homotopy.Path

// trace streams a path of the data in p. absorbs may be nil if every corner is a breakpoint.
func (s PathSettings) trace(p model.Problem, takesWidths bool, absorbs absorber, start starter) iter.Seq2[Breakpoint, error] {
	return func(yield func(Breakpoint, error) bool) {
		if err := s.check(p, takesWidths); err != nil {
			yield(Breakpoint{}, err)
			return
		}
		team := kernel.NewTeam(s.Threads)
		path := start(linalg.Threaded(form.Operator(p.A), team), team)
		var before *Breakpoint
		for corner := range corners(path, absorbs) {
			before = new(newBreakpoint(corner, before, s.Box))
			if !yield(*before, nil) {
				return
			}
		}
		if path.Err() == nil {
			return
		}
		var end Breakpoint
		if ray := path.Ray(); ray != nil {
			end.Y = SparseVector(linalg.NonZero(ray))
		}
		yield(end, path.Err())
	}
}

// corners follows a path until it is done or fails. If absorbs is not nil, each corner is
// held back until it is known that the next one does not take its place.
func corners(path homotopy.Path, absorbs absorber) iter.Seq[homotopy.Corner] {
	return func(yield func(homotopy.Corner) bool) {
		var held *homotopy.Corner
		for ; path.Err() == nil; path.Advance() {
			corner := path.Corner()
			if held != nil && absorbs(*held, corner) {
				corner.Pivots += held.Pivots
			} else if held != nil && !yield(*held) {
				return
			}
			if path.Done() {
				yield(corner)
				return
			}
			if absorbs != nil {
				held = &corner
			} else if !yield(corner) {
				return
			}
		}
		if held != nil {
			yield(*held)
		}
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
	errs := []error{certify.CheckAdjoint(p.A)}
	given := s.sparse(nil)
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
