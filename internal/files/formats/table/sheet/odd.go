package sheet

import "gapscope/internal/files/formats/input"

// Spans is a rising list of rows, as stretches of neighbours.
type Spans []Span

// Span is the rows from one up to, but not including, another.
type Span struct{ From, To int32 }

// Add appends row i, and reports whether it starts a new stretch.
func (s *Spans) Add(i int) bool {
	if n := len(*s); n > 0 && int((*s)[n-1].To) == i {
		(*s)[n-1].To++
		return false
	}
	*s = append(*s, Span{int32(i), int32(i + 1)})
	return true
}

// OddCells collects the odd cells of a table, for as long as they fit in memory. A cell is odd
// unless it is sure to be a finite number without a unit, so the rules for gaps and text need look at no others.
type OddCells struct {
	ByColumn []Spans
	count    int
	Err      error
}

// NewOddCells returns an empty collection.
func NewOddCells(columns int) *OddCells { return &OddCells{ByColumn: make([]Spans, columns)} }

// Add records the cell in row i and column j. Rows must come in order.
func (o *OddCells) Add(i, j int) {
	if o.Err != nil || !o.ByColumn[j].Add(i) {
		return
	}
	// Each check holds until there are twice as many.
	o.count++
	if o.count&(o.count-1) == 0 {
		o.Err = input.CheckMemory(Growth*input.NumberBytes*o.count, 2*o.count, "gaps and words")
	}
}
