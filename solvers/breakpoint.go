package solvers

import (
	"slices"

	"gapscope/model"
	"gapscope/solvers/internal/homotopy"
)

// Breakpoint is a corner of a solution path, with the step that led to it.
//
// For [LinfPath] that step is a dual update, which changes Y, DualSupport and
// ActiveColumns, and then a primal update, which lowers δ and changes X,
// PrimalSupport and ActiveRows. [LassoPath] leaves Y, DualSupport and ActiveRows
// empty: its dual point is (Ax − b)/λ. [PinballPath] leaves Y and DualSupport empty, and its
// ActiveRows are those that the fit passes through.
type Breakpoint struct {
	// Param is δ or λ, and Objective the optimal value there.
	Param, Objective float64
	// X is linear between breakpoints, but for [PinballPath]. Y is optimal on the whole
	// segment that ends here.
	X, Y SparseVector
	// Intercept is that of [PinballPath].
	Intercept float64

	// PrimalSupport {xⱼ ≠ 0} lies in ActiveColumns {|Aᵀy|ⱼ = 1}, and
	// DualSupport {yᵢ ≠ 0} in ActiveRows {|Ax − b|ᵢ = δ}.
	PrimalSupport, ActiveColumns, DualSupport, ActiveRows IndexSet
	// AtBounds are the entries of x on a bound other than zero. They need not be active.
	AtBounds IndexSet

	// Pivots counts the changes of basis in the step: one, unless there were ties.
	Pivots int
	// Stop is what ended the step.
	Stop Event

	// Gap is the relative duality gap, and Violation the largest excess over a
	// constraint, relative to the size of the data in its row. For the lasso,
	// Violation is the error in the optimality conditions.
	Gap, Violation float64
}

// SparseVector lists the entries that are not zero, by rising index.
type SparseVector struct {
	Index []int
	Value []float64
}

// Dense returns the vector with all its n entries.
func (v SparseVector) Dense(n int) []float64 {
	dense := make([]float64, n)
	for k, i := range v.Index {
		dense[i] = v.Value[k]
	}
	return dense
}

// IndexSet is a set of rows or columns, and how it differs from the one at the
// breakpoint before. All three are sorted.
type IndexSet struct {
	Members, Entered, Left []int
}

// Event is what ends a segment of a path.
type Event struct {
	Kind EventKind
	// Index is the row or column, and Sign, ±1, the side that it reached or left.
	Index, Sign int
}

// EventKind tells events apart.
type EventKind int

const (
	// PathStart marks the first breakpoint.
	PathStart EventKind = iota
	// RowReachesBound: the residual of a row reaches ±δ.
	RowReachesBound
	// ColumnReachesBound: in the lasso or a pinball fit, a column's correlation reaches
	// ±λ, and its entry is free to move that way.
	ColumnReachesBound
	// EntryReachesZero: an entry of x returns to zero.
	EntryReachesZero
	// TargetReached: the parameter reaches the value asked for.
	TargetReached
	// EntryReachesBound: an entry of x reaches its upper or lower bound, which is not zero.
	EntryReachesBound
	// RowLeavesFit: in a pinball fit, a row that was fitted exactly is free to lie above or below.
	RowLeavesFit
)

var eventKinds = [...]EventKind{
	homotopy.AtTarget: TargetReached, homotopy.AtRow: RowReachesBound, homotopy.AtColumn: ColumnReachesBound,
	homotopy.AtZero: EntryReachesZero, homotopy.AtBound: EntryReachesBound, homotopy.OffFit: RowLeavesFit,
}

// newBreakpoint describes a corner, and how its sets differ from those before it, which is
// nil for the first. box may be nil.
func newBreakpoint(c homotopy.Corner, before *Breakpoint, box *model.Box) Breakpoint {
	p := Breakpoint{
		Param: c.Param, Objective: c.Objective, X: SparseVector(c.X), Y: SparseVector(c.Y), Intercept: c.Intercept,
		Pivots: c.Pivots, Stop: Event{eventKinds[c.Stop], c.Index, c.Sign}, Gap: c.Gap, Violation: c.Violation,
	}
	if before == nil {
		before = new(Breakpoint)
		p.Stop = Event{Kind: PathStart}
	}
	if box != nil {
		atBounds := []int{}
		for k, j := range p.X.Index {
			if lower, upper := box.At(j); p.X.Value[k] <= lower || p.X.Value[k] >= upper {
				atBounds = append(atBounds, j)
			}
		}
		p.AtBounds = changed(before.AtBounds, atBounds)
	}
	p.PrimalSupport, p.ActiveColumns = changed(before.PrimalSupport, p.X.Index), changed(before.ActiveColumns, c.ActiveColumns)
	p.DualSupport, p.ActiveRows = changed(before.DualSupport, p.Y.Index), changed(before.ActiveRows, c.ActiveRows)
	return p
}

// changed returns the set with these members, and how it differs from the one before.
func changed(before IndexSet, members []int) IndexSet {
	if slices.Equal(members, before.Members) {
		return IndexSet{Members: before.Members}
	}
	set := IndexSet{Members: members}
	old := before.Members
	k := 0
	for _, member := range members {
		for ; k < len(old) && old[k] < member; k++ {
			set.Left = append(set.Left, old[k])
		}
		if k < len(old) && old[k] == member {
			k++
		} else {
			set.Entered = append(set.Entered, member)
		}
	}
	set.Left = append(set.Left, old[k:]...)
	return set
}
