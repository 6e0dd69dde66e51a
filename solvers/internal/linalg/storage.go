package linalg

import (
	"slices"
	"sync"

	"gapscope/internal/base/memory"
	"gapscope/internal/numeric/kernel"
)

// workspace is a matrix whose storage is kept from one use to the next.
type workspace struct {
	entries []float64
	rows    [][]float64
}

// matrix returns m rows of n entries, which may have any value.
func (w *workspace) matrix(m, n int) [][]float64 {
	if m*n > len(w.entries) {
		w.entries = kernel.OnHugePages(make([]float64, max(m*n, len(w.entries)*3/2)))
	}
	w.rows = slices.Grow(w.rows[:0], m)[:m]
	for i := range w.rows {
		w.rows[i] = w.entries[i*n : (i+1)*n : (i+1)*n]
	}
	return w.rows
}

// zeros returns m rows of n zeros.
func (w *workspace) zeros(m, n int) [][]float64 {
	if m*n <= len(w.entries) {
		clear(w.entries[:m*n])
	}
	return w.matrix(m, n)
}

// storage is the large arrays behind a [Stored]. Fresh memory can cost as much as the work done in
// it, so the paths of a cross-validation hand them on.
type storage struct {
	// images and weights hold the results and the inputs of products with several vectors.
	images, weights workspace
	// compact holds copies of columns, block a [GramBlock], and fresh the products that are new to it.
	compact, block, fresh workspace
	// scratch has one for each thread.
	scratch []workspace
	// panels holds a [Narrow].
	panels []int32
}

var unusedStorage sync.Pool

func takeStorage(threads int) *storage {
	s, ok := unusedStorage.Get().(*storage)
	if !ok {
		s = new(storage)
	}
	for len(s.scratch) < threads {
		s.scratch = append(s.scratch, workspace{})
	}
	return s
}

func (s *storage) arrays() *storage { return s }

// Release implements [Stored].
func (s *storage) Release() {
	handed := *s
	*s = storage{}
	unusedStorage.Put(&handed)
}

// Fits reports whether so many more entries leave half of the free memory.
func Fits(entries int) bool {
	bytes := 2 * 8 * float64(entries)
	// For a few megabytes, asking takes longer than filling them.
	return entries < 4*firstEntries || memory.Room(bytes) >= bytes
}

// firstEntries is how many entries a growing matrix is given at once. A second allocation would cost
// more than leaving these unused.
const firstEntries = 1 << 18

// capacityFor returns a length with room for size to grow by half, and no less than least.
func capacityFor(size, least int) int { return padded(max(size+size/2, least)) }

// padded rounds a length up to an odd number of cache lines. Rows of that length start on a line
// each, and spread a column over the cache.
func padded(length int) int { return (length+7)/8*8 | 8 }
