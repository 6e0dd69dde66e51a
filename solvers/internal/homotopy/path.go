package homotopy

import (
	"errors"

	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

var (
	// ErrInfeasible ends a path at the smallest feasible δ.
	ErrInfeasible = errors.New("no smaller δ is feasible")
	// ErrPrecision ends a path whose next breakpoint could not be certified.
	ErrPrecision = errors.New("the data are too ill-conditioned to go further in double precision")
)

// Path is a homotopy under way. Vectors that it returns last until its next call.
type Path interface {
	// Advance moves to the next breakpoint, or sets Err.
	Advance()
	// Err returns what has ended the path before its target.
	Err() error
	// Param returns the current δ or λ.
	Param() float64
	// Done reports whether that is the target.
	Done() bool
	// Point returns the current x and y.
	Point() (x, y []float64)
	// Corner describes the current breakpoint.
	Corner() Corner
	// Proof returns nil if the bounds can be had from Point.
	Proof() *Proof
	// Ray returns Farkas' certificate once the path has ended with [ErrInfeasible], and else nil. If the
	// equalities alone are infeasible, Param is then +Inf.
	Ray() []float64
}

// Finish advances a path to its target or its error.
func Finish(p Path) {
	for p.Err() == nil && !p.Done() {
		p.Advance()
	}
}

// Problem is the data of a homotopy. Objective is nil for ‖x‖₁, and Widths if all are 1.
type Problem struct {
	A         model.Operator
	B         []float64
	Objective *Objective
	Widths    []float64
	Target    float64
	// EndOnly says that no breakpoint but the last is used. The others then need no exact x, and
	// Corner may give no more than the point.
	EndOnly bool
}

// Corner describes a breakpoint. Its lists outlast the path.
type Corner struct {
	Param, Objective, Gap, Violation float64
	// Price is the slope of the optimal value on the segment that ends here, if that is linear.
	Price float64
	// Intercept is that of a [Pinball] fit.
	Intercept                 float64
	X, Y                      linalg.Vector
	ActiveRows, ActiveColumns []int
	// Pivots counts the changes of basis since the last breakpoint.
	Pivots int
	// Stop is what ended the segment. Index is the row or column, and Sign its side.
	Stop        Stop
	Index, Sign int
}

// Stop is the reason for a breakpoint. Package solvers describes them, as events.
type Stop int

// The reasons.
const (
	AtTarget Stop = iota // The parameter reached its target.
	AtRow                // The residual of a row reached the tube.
	AtColumn             // The dual constraint of a column became tight.
	AtZero               // An entry of x reached zero.
	AtBound              // An entry of x reached a bound of its box.
	OffFit               // A row that a pinball fit met exactly is about to leave it.
)

// Proof has the bounds at the target, and the points whose exact values give them.
type Proof struct {
	Primal, Dual float64
	X, Y         []float64
	// Noise is what rounding leaves of the gap where the optimum is zero.
	Noise float64
}
