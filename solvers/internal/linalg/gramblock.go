package linalg

import (
	"context"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
)

// GramBlock is A_WᵀA_W for a set W of columns that changes a little at a time.
type GramBlock struct {
	a    Stored
	team *kernel.Team
	// columns is W, sorted, and rows the block. idle is storage for more rows.
	columns    []int
	rows, idle [][]float64
}

// NewGramBlock returns the block of no columns.
func NewGramBlock(a Stored, team *kernel.Team) *GramBlock { return &GramBlock{a: a, team: team} }

// Cost is about what Choose takes, in the units of [Stored].
func (b *GramBlock) Cost(columns []int) int {
	added := len(Union(b.columns, columns)) - len(b.columns)
	if added == 0 && len(columns) == len(b.columns) {
		return 0
	}
	const moveCost = 6 // of moving an entry to its new place
	return b.a.ProductsCost(added, len(columns)) + moveCost*len(columns)*len(columns)
}

// Fits reports whether there is memory for a block of some size, its room to grow and its new products.
func (b *GramBlock) Fits(size int) bool {
	perColumn := b.a.perColumn(size)
	allocated := size <= len(b.rows)+len(b.idle) && perColumn == 0
	return allocated || Fits(size*(4*size+perColumn))
}

// Choose makes W these sorted columns, and returns an empty list of the block's lines. If ctx
// ends, they mean nothing.
func (b *GramBlock) Choose(ctx context.Context, columns []int) *Held {
	if !slices.Equal(columns, b.columns) {
		b.update(ctx, columns)
	}
	return &Held{lines: &Lines{views: b.rows}, team: b.team}
}

// update computes the products that are new, and moves the others to their places.
func (b *GramBlock) update(ctx context.Context, columns []int) {
	size := len(columns)
	old := b.columns
	if size == len(b.a.Norms()) && 2*len(old) < size {
		old = nil // All products at once take half the time.
	}
	// source[q] is the position of column q in the list of the old columns followed by the added ones.
	source := make([]int, size)
	var added []int
	from := 0
	for q, j := range columns {
		for from < len(old) && old[from] < j {
			from++
		}
		source[q] = from
		if from == len(old) || old[from] != j {
			source[q] = len(old) + len(added)
			added = append(added, j)
		}
	}
	fresh := b.a.arrays().fresh.matrix(len(added), size)
	b.a.Products(ctx, fresh, added, columns)
	rows := b.nextRows(source, len(old))
	perThread := (size + b.team.Size() - 1) / b.team.Size()
	inRanges(b.team, size, perThread, func(_, begin, end int) {
		known := make([]float64, len(old)+len(added))
		for q := begin; q < end; q++ {
			if source[q] >= len(old) {
				copy(rows[q], fresh[source[q]-len(old)])
				continue
			}
			// An old row gets its new entries from the added rows, by symmetry.
			copy(known, b.rows[source[q]])
			for p, products := range fresh {
				known[len(old)+p] = products[q]
			}
			Gather(rows[q], known, source)
		}
	})
	b.columns, b.rows = columns, rows
}

// nextRows returns storage for the rows of the next block. A row with source below known stays from
// the old block, and keeps its storage while that is long enough.
func (b *GramBlock) nextRows(source []int, known int) [][]float64 {
	size := len(source)
	rows := make([][]float64, size)
	if len(b.rows)+len(b.idle) < size {
		n := len(b.a.Norms())
		side := min(capacityFor(size, int(math.Sqrt(firstEntries))), padded(n))
		space := &b.a.arrays().block
		if b.rows != nil {
			*space = workspace{} // Its rows are still in use.
		}
		all := space.matrix(side, side)
		for q := range rows {
			rows[q] = all[q][:size]
		}
		b.idle = slices.Clone(all[size:])
		return rows
	}
	stays := make([]bool, len(b.rows))
	for q, from := range source {
		if from < known {
			rows[q] = b.rows[from][:size]
			stays[from] = true
		}
	}
	for from, row := range b.rows {
		if !stays[from] {
			b.idle = append(b.idle, row)
		}
	}
	for q, row := range rows {
		if row == nil {
			last := len(b.idle) - 1
			rows[q] = b.idle[last][:size]
			b.idle = b.idle[:last]
		}
	}
	return rows
}
