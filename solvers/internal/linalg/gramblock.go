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
	return b.a.ProductsCost(added, len(columns)) + 6*len(columns)*len(columns)
}

// Fits reports whether there is memory for a block of some size, its room to grow and its new products.
func (b *GramBlock) Fits(size int) bool {
	return size <= len(b.rows)+len(b.idle) && b.a.perColumn(size) == 0 || Fits(size*(4*size+b.a.perColumn(size)))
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
	size, old := len(columns), b.columns
	if size == len(b.a.Norms()) && 2*len(old) < size {
		old = nil // All products at once take half the time.
	}
	// A column was at source in the old block, or is that many after it in the list of new ones.
	source, added := make([]int, size), []int(nil)
	from := 0
	for q, j := range columns {
		for from < len(old) && old[from] < j {
			from++
		}
		source[q] = from
		if from == len(old) || old[from] != j {
			source[q], added = len(old)+len(added), append(added, j)
		}
	}
	fresh := b.a.arrays().fresh.matrix(len(added), size)
	b.a.Products(ctx, fresh, added, columns)
	rows := b.storage(source, len(old))
	inRanges(b.team, size, (size+b.team.Size()-1)/b.team.Size(), func(_, begin, end int) {
		known := make([]float64, len(old)+len(added))
		for q := begin; q < end; q++ {
			if source[q] >= len(old) {
				copy(rows[q], fresh[source[q]-len(old)])
				continue
			}
			copy(known, b.rows[source[q]])
			for p, products := range fresh {
				known[len(old)+p] = products[q]
			}
			Gather(rows[q], known, source)
		}
	})
	b.columns, b.rows = columns, rows
}

// storage returns the rows of the next block. One that stays keeps its storage, while that is long enough.
func (b *GramBlock) storage(source []int, known int) [][]float64 {
	size, rows := len(source), make([][]float64, len(source))
	if len(b.rows)+len(b.idle) < size {
		n := len(b.a.Norms())
		side := min(room(size, int(math.Sqrt(ample))), padded(n))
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
			rows[q], stays[from] = b.rows[from][:size], true
		}
	}
	for from, row := range b.rows {
		if !stays[from] {
			b.idle = append(b.idle, row)
		}
	}
	for q, last := range rows {
		if last == nil {
			rows[q], b.idle = b.idle[len(b.idle)-1][:size], b.idle[:len(b.idle)-1]
		}
	}
	return rows
}
