//go:build !amd64 || purego

package kernel

func dot(x, y []float64) float64 { return dotPlain(x, y) }

func axpy(dst []float64, a float64, x []float64) { axpyPlain(dst, a, x) }

func mix(dst []float64, a float64, x []float64, b float64, y []float64) { mixPlain(dst, a, x, b, y) }

func maxAbs(x []float64) float64 { return maxAbsPlain(x) }

func sumAbs(x []float64) float64 { return sumAbsPlain(x) }

func addCombination(dst []float64, rows [][]float64, c []float64, from int) {
	addCombinationPlain(dst, rows, c, from)
}

func dots(dst []float64, rows [][]float64, x []float64) { dotsPlain(dst, rows, x) }

func rank1(rows [][]float64, u, v []float64) { rank1Plain(rows, u, v) }

func multiply(dst, x []float64) { multiplyPlain(dst, x) }

func addSquares(dst []float64, a float64, x []float64) { addSquaresPlain(dst, a, x) }

func enclose(least, most, x []float64) { enclosePlain(least, most, x) }

func firstBeyond(x, dx []float64, skip []bool, t, now, then float64) int {
	return firstBeyondPlain(x, dx, skip, t, now, then)
}

func markNotBelow(x []float64, bound float64, cleared, flipped uint64) uint64 {
	return markNotBelowPlain(x, bound, cleared, flipped)
}

func clearance(dst, least, most, down, up, scale []float64) {
	clearancePlain(dst, least, most, down, up, scale)
}

func combineGroups(dst *[Group]float64, groups []float64, stride int, index []int32, c []float64) (inside bool) {
	return combineGroupsPlain(dst, groups, stride, index, c)
}

func addProducts(dst, c, rows [][]float64, first, from int) {
	addProductsPlain(dst, c, rows, first, from)
}

func pack(dst []int32, first, second, scale []float64) { packPlain(dst, first, second, scale) }

func enclosePanel(sums *PanelSums, panel, vectors []int32) { enclosePanelPlain(sums, panel, vectors) }
