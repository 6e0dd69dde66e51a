package solvers

import (
	"slices"

	"gapscope/solvers/internal/homotopy"
)

// Breakpoint is a corner of a solution path, with the step that led to it.
//
// For [LinfPath] that step is a dual update, which changes Y, DualSupport and
// ActiveColumns, and then a primal update, which lowers δ and changes X,
// PrimalSupport and ActiveRows. [LassoPath] leaves Y, DualSupport and ActiveRows
// empty: its dual point is (Ax − b)/λ.
type Breakpoint struct {
	// Param is δ or λ, and Objective the optimal value there.
	Param, Objective float64
	// X is linear between breakpoints. Y is optimal on the whole segment that
	// ends here.
	X, Y SparseVector

	// PrimalSupport {xⱼ ≠ 0} lies in ActiveColumns {|Aᵀy|ⱼ = 1}, and
	// DualSupport {yᵢ ≠ 0} in ActiveRows {|Ax − b|ᵢ = δ}.
	PrimalSupport, ActiveColumns, DualSupport, ActiveRows IndexSet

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
	// ColumnReachesBound: in the lasso, a column's correlation reaches ±λ.
	ColumnReachesBound
	// EntryReachesZero: an entry of x returns to zero.
	EntryReachesZero
	// TargetReached: the parameter reaches the value asked for.
	TargetReached
)

// newBreakpoint describes a corner, and how its sets differ from those before it.
func newBreakpoint(c homotopy.Corner, before Breakpoint) Breakpoint {
	p := Breakpoint{Param: c.Param, Objective: c.Objective, X: sparsify(c.X, c.Basis), Pivots: c.Pivots, Gap: c.Gap, Violation: c.Violation}
	if c.Y != nil {
		p.Y = sparsify(c.Y, c.Basis)
	}
	switch {
	case c.First:
		p.Stop = Event{Kind: PathStart}
	case c.Sign == 0:
		p.Stop = Event{Kind: TargetReached}
	case c.ByEntry:
		p.Stop = Event{Kind: EntryReachesZero, Index: c.Index, Sign: c.Sign}
	case c.Y == nil:
		// The lasso's residual is Aᵀ(Ax − b). The new entry will have the other sign.
		p.Stop = Event{Kind: ColumnReachesBound, Index: c.Index, Sign: -c.Sign}
	default:
		p.Stop = Event{Kind: RowReachesBound, Index: c.Index, Sign: c.Sign}
	}
	p.PrimalSupport, p.ActiveColumns = changed(before.PrimalSupport, p.X.Index), changed(before.ActiveColumns, c.ActiveColumns)
	p.DualSupport, p.ActiveRows = changed(before.DualSupport, p.Y.Index), changed(before.ActiveRows, c.ActiveRows)
	return p
}

// sparsify keeps the entries of dense that are not zero.
func sparsify(dense []float64, count int) SparseVector {
	v := SparseVector{Index: make([]int, 0, count), Value: make([]float64, 0, count)}
	for i, value := range dense {
		if value != 0 {
			v.Index, v.Value = append(v.Index, i), append(v.Value, value)
		}
	}
	return v
}

// changed returns the set with these members, and how it differs from the one before.
func changed(before IndexSet, members []int) IndexSet {
	if slices.Equal(members, before.Members) {
		return IndexSet{Members: before.Members}
	}
	return IndexSet{Members: members, Entered: without(members, before.Members), Left: without(before.Members, members)}
}

// without returns the elements of a that are not in b. Both are sorted.
func without(a, b []int) []int {
	var rest []int
	for _, v := range a {
		for len(b) > 0 && b[0] < v {
			b = b[1:]
		}
		if len(b) == 0 || b[0] != v {
			rest = append(rest, v)
		}
	}
	return rest
}
