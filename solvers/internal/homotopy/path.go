// Package homotopy follows the piecewise-linear solution paths of
//
//	min f(x) subject to |Ax − b| ≤ δw   and   min f(x) + ‖Ax − b‖²/(2λ)
//
// from corner to corner as the parameter falls, and certifies each corner. f is ‖x‖₁ or
// any other [Objective]. Through its dual, the first also gives the path of a [Pinball] fit.
package homotopy

import (
	"errors"
	"slices"

	"gapscope/model"
	"gapscope/solvers/internal/linalg"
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
	// Ray returns Farkas' certificate once the path has ended with [ErrInfeasible], and else nil. If the
	// equalities alone are infeasible, Param is then +Inf.
	Ray() []float64
}

// Problem is the data of a homotopy. Objective is nil for ‖x‖₁, and Widths if all are 1.
type Problem struct {
	A         model.Operator
	B         []float64
	Objective *Objective
	Widths    []float64
	Target    float64
	// EndOnly says that no corner but the last is used. The others then need no exact x, and Corner
	// may tell no more than the point.
	EndOnly bool
}

// Corner describes a breakpoint. Its lists outlast the path.
type Corner struct {
	Param, Objective, Gap, Violation float64
	// Price is the slope of the optimal value on the segment that ends here, if that is linear.
	Price, Intercept          float64
	X, Y                      linalg.Vector
	ActiveRows, ActiveColumns []int
	// Pivots counts the changes of basis since the last corner.
	Pivots int
	// Stop is what ended the segment. Index is the row or column, and Sign its side.
	Stop        Stop
	Index, Sign int
}

// Stop is a reason for a corner. Package solvers describes them, as events.
type Stop int

// The reasons.
const (
	AtTarget Stop = iota
	AtRow
	AtColumn
	AtZero
	AtBound
	OffFit
)

// Proof has the bounds at the target, and the points whose exact values give them.
type Proof struct {
	Primal, Dual float64
	X, Y         []float64
	// Noise is what rounding leaves of the gap where the optimum is zero.
	Noise float64
}

func (s *segment) Err() error     { return s.err }
func (s *segment) Param() float64 { return s.param }
func (s *segment) Done() bool     { return s.param <= s.target }

// corner fills in what both homotopies share.
func (s *segment) corner(gap, violation float64) Corner {
	c := Corner{Param: s.param, Objective: s.cost(), Gap: gap, Violation: violation, Pivots: s.pivots, Index: s.stop.index, Sign: s.stop.sign}
	if s.stop.column {
		c.Stop = AtZero
		if s.pieces[slices.Index(s.columns, c.Index)].end(c.Sign) != 0 {
			c.Stop, c.Sign = AtBound, -c.Sign
		}
	} else if c.Sign != 0 {
		c.Stop = AtRow
	}
	return c
}
