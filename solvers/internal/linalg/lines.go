package linalg

import (
	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

const (
	// idleEntries bounds the memory, in float64s, of lines that nobody holds.
	idleEntries = 4 << 20
	// Lines are cut from slabs of this size, which cost one page fault each, once
	// there are enough of them.
	slabEntries = 256 << 10
)

// Lines hands out the lines of an operator, that is its rows or its columns, as contiguous
// vectors. A line is computed when first taken, and kept for a while after its
// release: active sets often take back what they just gave up.
type Lines struct {
	// views has the rows of a dense matrix, which need none of the other fields.
	views [][]float64

	// fill computes a line, of so many entries.
	fill   func(dst []float64, i int)
	length int
	// kept has the lines that were computed. idle lists those that were released, oldest first.
	kept map[int]*line
	idle []int
	// slab is what is left of the storage that new lines are cut from.
	slab []float64
	// slabsFrom is how many entries the lines must have before slabs are used.
	slabsFrom int
	// cut is the storage of the lines that cutTo last returned.
	cut []float64
}

type line struct {
	values  []float64
	holders int
}

// NewLines returns the rows and the columns of a. For XᵀX they are the same.
func NewLines(a model.Operator) (rows, columns *Lines) {
	m, n := a.Dims()
	from := slabThreshold(a)
	columns = &Lines{length: m, fill: Column(a), kept: map[int]*line{}, slabsFrom: from}
	if stored := storedRows(a); stored != nil {
		return &Lines{views: stored}, columns
	}
	if _, ok := a.(*model.Gram); ok {
		return columns, columns
	}
	return &Lines{length: n, fill: unitProduct(m, a.Adjoint), kept: map[int]*line{}, slabsFrom: from}, columns
}

// cutTo returns stored lines cut down to some entries, with room for so many. They last until the next call.
func (l *Lines) cutTo(entries []int, count int) *Lines {
	if size := count * padded(len(entries)); len(l.cut) < size {
		l.cut = make([]float64, 2*size)
	}
	fill := func(dst []float64, i int) { Gather(dst, l.views[i], entries) }
	return &Lines{length: len(entries), fill: fill, kept: map[int]*line{}, slab: l.cut}
}

// slabThreshold is higher for small data: beside it a slab doubles the heap, and
// the collection that this sets off costs a short path more than the slab saves.
func slabThreshold(a model.Operator) int {
	if gram, ok := a.(*model.Gram); ok {
		a = gram.Factor()
	}
	if m, n := a.Dims(); m*n < 2*slabEntries {
		return slabEntries / 2
	}
	return slabEntries / 8
}

// Column returns a function that writes a column of a to dst.
func Column(a model.Operator) func(dst []float64, j int) {
	if stored := storedRows(a); stored != nil {
		return func(dst []float64, j int) {
			for i, row := range stored {
				dst[i] = row[j]
			}
		}
	}
	if a, ok := a.(*model.Gram); ok {
		m, _ := a.Factor().Dims()
		inner, column := make([]float64, m), Column(a.Factor())
		return func(dst []float64, j int) {
			column(inner, j)
			a.Factor().Adjoint(dst, inner)
		}
	}
	_, n := a.Dims()
	return unitProduct(n, a.Apply)
}

// unitProduct returns a function that applies a product to the unit vector j, of length n.
func unitProduct(n int, product func(dst, v []float64)) func(dst []float64, j int) {
	unit := make([]float64, n)
	return func(dst []float64, j int) {
		unit[j] = 1
		product(dst, unit)
		unit[j] = 0
	}
}

// Take returns line i, which stays valid until its Release.
func (l *Lines) Take(i int) []float64 {
	if l.views != nil {
		return l.views[i]
	}
	kept := l.kept[i]
	if kept == nil {
		kept = &line{values: l.storage()}
		l.fill(kept.values, i)
		l.kept[i] = kept
	}
	kept.holders++
	return kept.values
}

// Release gives line i back.
func (l *Lines) Release(i int) {
	if l.views != nil {
		return
	}
	l.kept[i].holders--
	if l.kept[i].holders == 0 {
		l.idle = append(l.idle, i)
	}
}

// storage returns room for a line. Once too many are idle, it is that of the one idle for longest.
func (l *Lines) storage() []float64 {
	for len(l.idle)*l.length > idleEntries {
		i := l.idle[0]
		l.idle = l.idle[1:]
		if old := l.kept[i]; old != nil && old.holders == 0 {
			delete(l.kept, i)
			return old.values
		}
	}
	if len(l.kept)*l.length < l.slabsFrom {
		return make([]float64, l.length)
	}
	stride := padded(l.length)
	if len(l.slab) < stride {
		l.slab = kernel.NewVector(max(slabEntries, stride))
	}
	values := l.slab[:l.length:l.length]
	l.slab = l.slab[stride:]
	return values
}
