package table

import "gapscope/internal/files/formats/input"

// spans is a rising list of rows, as stretches of neighbours.
type spans []span

type span struct{ from, to int32 }

// add reports whether row i starts a new stretch.
func (s *spans) add(i int) bool {
	if n := len(*s); n > 0 && int((*s)[n-1].to) == i {
		(*s)[n-1].to++
		return false
	}
	*s = append(*s, span{int32(i), int32(i + 1)})
	return true
}

// oddities collects the cells of a grid that need a closer look, for as long as they fit in memory.
type oddities struct {
	byColumn []spans
	count    int
	err      error
}

func newOddities(columns int) *oddities { return &oddities{byColumn: make([]spans, columns)} }

func (o *oddities) add(i, j int) {
	if o.err != nil || !o.byColumn[j].add(i) {
		return
	}
	// Each check holds until there are twice as many.
	o.count++
	if o.count&(o.count-1) == 0 {
		o.err = input.CheckMemory(growth*input.NumberBytes*o.count, 2*o.count, "gaps and words")
	}
}
