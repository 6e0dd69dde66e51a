package kernel

import "math"

// Combine sets dst = Σᵢ c[i]·rows[i][:len(dst)]. dst must not overlap the inputs.
func Combine(dst []float64, rows [][]float64, c []float64) {
	mustCover(rows, len(c), len(dst))
	combine(dst, rows, c, 0)
}

// AddCombination is [Combine] that adds to dst.
func AddCombination(dst []float64, rows [][]float64, c []float64) {
	mustCover(rows, len(c), len(dst))
	addCombination(dst, rows, c, 0)
}

func combine(dst []float64, rows [][]float64, c []float64, from int) {
	clear(dst)
	addCombination(dst, rows, c, from)
}

// AddMoments adds Σᵢ c[i]·rows[i][from+j] to each sumsⱼ, and the squares of those entries to squaresⱼ.
func AddMoments(sums, squares []float64, rows [][]float64, c []float64, from int) {
	mustCover(rows, len(c), from+len(sums))
	// A stretch of all rows stays in the cache between the two kinds of sum.
	const stretch = 256
	for j := 0; j < len(sums); j += stretch {
		end := min(j+stretch, len(sums))
		addCombination(sums[j:end], rows, c, from+j)
		for _, row := range rows {
			addSquares(squares[j:end], 1, row[from+j:from+end])
		}
	}
}

// CombineGroups sets dst to Σₖ c[k]·groups[index[k]·stride:][:Group].
func CombineGroups(dst *[Group]float64, groups []float64, stride int, index []int32, c []float64) {
	mustMatch(len(index), len(c))
	strideFits := 0 <= stride && stride <= math.MaxInt32
	hasAGroup := len(c) == 0 || len(groups) >= Group
	// The kernel checks each index as it goes.
	if !strideFits || !hasAGroup || !combineGroups(dst, groups, stride, index, c) {
		panic("kernel: a group lies outside its matrix")
	}
}

// Dots sets dst[i] = ⟨rows[i][:len(x)], x⟩. dst must not overlap the inputs.
func Dots(dst []float64, rows [][]float64, x []float64) {
	mustCover(rows, len(dst), len(x))
	dots(dst, rows, x)
}

// Rank1 adds u[i]·v to rows[i][:len(v)]. The rows must not overlap u or v.
func Rank1(rows [][]float64, u, v []float64) {
	mustCover(rows, len(u), len(v))
	rank1(rows, u, v)
}

// mustCover panics unless there are k rows of at least n entries.
func mustCover(rows [][]float64, k, n int) {
	mustMatch(len(rows), k)
	for _, row := range rows {
		if len(row) < n {
			panic("kernel: a row is too short")
		}
	}
}
