package screen

import (
	"cmp"
	"math"
	"slices"

	"gapscope/solvers"
)

// Entries sums up the entries of x, or of y, along a path.
type Entries struct {
	Order Order
	// Peaks has one for each entry that has been in the support, the largest first.
	Peaks []Peak
}

// Peak is the largest magnitude that an entry has had.
type Peak struct {
	Index int
	Size  float64
}

// Largest returns the largest magnitude that any entry has had.
func (e Entries) Largest() (size float64) {
	for _, p := range e.Peaks {
		size = max(size, p.Size)
	}
	return size
}

// tally gathers Entries, one breakpoint at a time.
type tally struct {
	order Order
	peaks map[int]float64
}

func (t *tally) add(v solvers.SparseVector) {
	if t.peaks == nil {
		t.peaks = map[int]float64{}
	}
	t.order.Add(v.Index)
	for k, i := range v.Index {
		t.peaks[i] = max(t.peaks[i], math.Abs(v.Value[k]))
	}
}

func (t *tally) entries() Entries {
	peaks := make([]Peak, 0, len(t.peaks))
	for i, size := range t.peaks {
		peaks = append(peaks, Peak{i, size})
	}
	// Sizes are compared in single precision, so that the last bits do not decide between equals.
	slices.SortFunc(peaks, func(a, b Peak) int {
		return cmp.Or(cmp.Compare(float32(b.Size), float32(a.Size)), a.Index-b.Index)
	})
	return Entries{Order: t.order, Peaks: peaks}
}
