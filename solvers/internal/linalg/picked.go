package linalg

import (
	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// picked is the rows of a sparse matrix, cut down to the columns that have lately been of use.
type picked struct {
	// Row i has the entries from start[i] up to end[i], and room for all that it has in the matrix.
	start, end []int
	// Each entry has the slot of its column, and a value.
	slots  []int32
	values []float64
	// slot is one more than a column's place in columns, or 0.
	slot    []int32
	columns []int
}

func newPicked(a *model.Sparse) *picked {
	m, n := a.Dims()
	p := &picked{start: make([]int, m+1), end: make([]int, m), slot: make([]int32, n)}
	for i := range m {
		columns, _ := a.Row(i)
		p.start[i+1] = p.start[i] + len(columns)
		p.end[i] = p.start[i]
	}
	p.slots = kernel.NewWords(p.start[m])
	p.values = kernel.OnHugePages(make([]float64, p.start[m]))
	return p
}

// pick makes sure that the rows have these columns. It drops the others once they are two in three.
func (p *picked) pick(columns []int, from *transpose) {
	if len(p.columns) > 3*len(columns) {
		for _, j := range p.columns {
			p.slot[j] = 0
		}
		p.columns = p.columns[:0]
		copy(p.end, p.start)
	}
	for _, j := range columns {
		if p.slot[j] > 0 {
			continue
		}
		p.columns = append(p.columns, j)
		p.slot[j] = int32(len(p.columns))
		rows, values := from.Row(j)
		for k, i := range rows {
			at := p.end[i]
			p.slots[at], p.values[at] = p.slot[j], values[k]
			p.end[i] = at + 1
		}
	}
}

// products sets dst to the products of some picked columns with the vector that has weights in some rows.
func (p *picked) products(dst []float64, columns []int, rows []int32, weights []float64) {
	sums := make([]float64, len(p.columns)+1)
	for k, i := range rows {
		slots, weight := p.slots[p.start[i]:p.end[i]], weights[k]
		for c, v := range p.values[p.start[i]:][:len(slots)] {
			sums[slots[c]] += weight * v
		}
	}
	for q, j := range columns {
		dst[q] = sums[p.slot[j]]
	}
}
