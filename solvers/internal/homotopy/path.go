// Package homotopy follows the piecewise-linear solution paths of
//
//	min ‖x‖₁ subject to ‖Ax − b‖∞ ≤ δ   and   min ‖x‖₁ + ‖Ax − b‖²/(2λ)
//
// from corner to corner as the parameter falls, and certifies each corner.
package homotopy

import (
	"errors"

	"gapscope/internal/numeric/kernel"
)

var (
	// ErrInfeasible ends a path at the smallest feasible δ.
	ErrInfeasible = errors.New("no smaller δ is feasible")
	// ErrPrecision ends a path whose next corner could not be certified.
	ErrPrecision = errors.New("the data are too ill-conditioned to go further in double precision")
)

// Path is a homotopy under way. Vectors that it returns last until its next call.
type Path interface {
	// Advance moves to the next corner, or sets Err.
	Advance()
	Err() error
	// Param is the current δ or λ, and Done reports whether that is the target.
	Param() float64
	Done() bool
	// Point returns the current x and y.
	Point() (x, y []float64)
	Corner() Corner
	// Proof returns nil if the bounds can be had from Point.
	Proof() *Proof
}

// Corner describes a breakpoint.
type Corner struct {
	Param, Objective, Gap, Violation float64
	X, Y                             []float64
	ActiveRows, ActiveColumns        []int
	// Basis is the order of the basis, and Pivots counts its changes since the last corner.
	Basis, Pivots int
	// First is set where the path starts. Elsewhere it was stopped by an entry of x
	// that reached zero, by a row of the residual that reached its bound or, if Sign
	// is zero, by the target.
	First, ByEntry bool
	Index, Sign    int
}

// Proof has the bounds at the target, and the points whose exact values give them.
type Proof struct {
	Primal, Dual float64
	X, Y         []float64
}

func (s *segment) Err() error     { return s.err }
func (s *segment) Param() float64 { return s.param }
func (s *segment) Done() bool     { return s.param <= s.target }
func (s *segment) Proof() *Proof  { return s.proof }

// corner fills in what both homotopies share.
func (s *segment) corner(gap, violation float64) Corner {
	return Corner{
		Param: s.param, Objective: kernel.SumAbs(s.x), Gap: gap, Violation: violation, Basis: len(s.x), Pivots: s.pivots,
		First: s.param >= s.top, ByEntry: s.stop.column, Index: s.stop.index, Sign: s.stop.sign,
	}
}
