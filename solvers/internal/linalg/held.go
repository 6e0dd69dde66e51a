package linalg

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// sparseShare is the density below which a product with all of a sparse matrix is about as quick
// as one with some of its lines as dense vectors.
const sparseShare = 1.0 / 8

// Held is a list of lines of an operator: the active rows, or the active columns, of a homotopy.
// Those of a sparse matrix are never stored, so that they take no more memory than it does.
type Held struct {
	lines *Lines
	team  *kernel.Team
	// index has the place of each in lines, and stored their entries.
	index  []int
	stored [][]float64
	// originals, if it is not nil, maps the arguments of Add to places in lines.
	originals []int
	// combine and dots are a sparse matrix's products with all of its lines, and all has an
	// entry for each. They are nil if the lines are stored.
	combine, dots func(dst, v []float64)
	all           []float64
}

func (h *Held) isStored() bool { return h.all == nil }

// NewHeld returns empty lists of the rows and of the columns of a.
func NewHeld(a model.Operator, team *kernel.Team) (rows, columns *Held) {
	rows, columns = &Held{team: team}, &Held{team: team}
	rows.lines, columns.lines = NewLines(a)
	factor := a
	if gram, ok := a.(*model.Gram); ok {
		factor = gram.Factor()
	}
	m, n := a.Dims()
	if sparseParts(factor) != nil && float64(Entries(a)) < sparseShare*float64(m)*float64(n) {
		rows.combine, rows.dots = a.Adjoint, a.Apply
		rows.all = make([]float64, m)
		columns.combine, columns.dots = a.Apply, a.Adjoint
		columns.all = make([]float64, n)
	}
	return rows, columns
}

// OnColumns returns empty lists of the rows and the columns of a dense matrix that is cut down to
// some columns, given those of all of it. The rows, of which about count will be needed, last until
// the next call.
func OnColumns(allRows, allColumns *Held, set []int, count int) (rows, columns *Held) {
	rows = &Held{lines: allRows.lines.cutTo(set, count), team: allRows.team}
	columns = &Held{lines: allColumns.lines, originals: set, team: allColumns.team}
	return rows, columns
}

// Reset makes the list that of the given lines.
func (h *Held) Reset(index []int) {
	// The old lines are released last, so that those which stay are not computed again.
	old := h.index
	h.index = nil
	h.stored = h.stored[:0]
	for _, i := range index {
		h.Add(i)
	}
	for _, i := range old {
		if h.isStored() {
			h.lines.Release(i)
		}
	}
}

// Add appends line i.
func (h *Held) Add(i int) {
	if h.originals != nil {
		i = h.originals[i]
	}
	h.index = append(h.index, i)
	if h.isStored() {
		h.stored = append(h.stored, h.lines.Take(i))
	}
}

// Remove deletes the line at position p, and keeps the order of the others.
func (h *Held) Remove(p int) {
	if h.isStored() {
		h.lines.Release(h.index[p])
		h.stored = slices.Delete(h.stored, p, p+1)
	}
	h.index = slices.Delete(h.index, p, p+1)
}

// SwapOut deletes the line at position p, and puts the last in its place.
func (h *Held) SwapOut(p int) {
	last := len(h.index) - 1
	h.index[p], h.index[last] = h.index[last], h.index[p]
	if h.isStored() {
		h.stored[p], h.stored[last] = h.stored[last], h.stored[p]
	}
	h.Remove(last)
}

// Line returns the line at position p, valid until another is asked for.
func (h *Held) Line(p int) []float64 {
	if h.isStored() {
		return h.stored[p]
	}
	defer h.lines.Release(h.index[p])
	return h.lines.Take(h.index[p])
}

// Combine sets dst to the sum of the lines, each times its entry of c.
func (h *Held) Combine(dst, c []float64) {
	if h.isStored() {
		h.team.Combine(dst, h.stored, c)
		return
	}
	h.combine(dst, Scatter(h.all, c, h.index))
}

// Dots sets dst to the product of each line with v.
func (h *Held) Dots(dst, v []float64) {
	if h.isStored() {
		h.team.Dots(dst, h.stored, v)
		return
	}
	h.dots(h.all, v)
	for p, i := range h.index {
		dst[p] = h.all[i]
	}
}
