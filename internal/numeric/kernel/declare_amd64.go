//go:build !purego

package kernel

// These are in avx_amd64.s.

//go:noescape
func dotAVX(x, y []float64) float64

//go:noescape
func sumAbsAVX(x []float64) float64

//go:noescape
func maxAbsAVX(x []float64) float64

//go:noescape
func axpyAVX(dst []float64, a float64, x []float64)

//go:noescape
func mixAVX(dst []float64, a float64, x []float64, b float64, y []float64)

// combine8AVX adds c[i]·rows[i][from:] to dst for the first eight rows.
//
//go:noescape
func combine8AVX(dst []float64, rows [][]float64, c []float64, from int)

//go:noescape
func combine4AVX(dst []float64, rows [][]float64, c []float64, from int)

// dots4AVX is Dots for the first four rows.
//
//go:noescape
func dots4AVX(dst []float64, rows [][]float64, x []float64)

//go:noescape
func multiplyAVX(dst, x []float64)

//go:noescape
func addSquaresAVX(dst []float64, a float64, x []float64)

//go:noescape
func encloseAVX(least, most, x []float64)

//go:noescape
func firstBeyondAVX(x, dx []float64, skip []bool, t, now, then float64) int

//go:noescape
func markNotBelowAVX(x *[64]float64, bound float64, cleared, flipped uint64) uint64

//go:noescape
func clearanceAVX(dst, least, most, down, up, scale []float64)

// combineGroupsAVX stops before a group that lies outside, and returns how many it has taken.
//
//go:noescape
func combineGroupsAVX(dst *[Group]float64, groups []float64, stride int, index []int32, c []float64) int

// tiles1AVX is AddProducts for the first row of dst, from its entry begin up to end. There
// must be at least one of the rows.
//
//go:noescape
func tiles1AVX(dst, c, rows [][]float64, first, from, begin, end int)

//go:noescape
func tiles4AVX(dst, c, rows [][]float64, first, from, begin, end int)

// tiles8AVX512 leaves out the entries after the last whole vector of eight.
//
//go:noescape
func tiles8AVX512(dst, c, rows [][]float64, first, from, begin, end int)

//go:noescape
func packAVX(dst []int32, first, second, scale []float64)

//go:noescape
func enclosePanelAVX(sums *PanelSums, panel, vectors []int32)

//go:noescape
func enclosePanelAVX512(sums *PanelSums, panel, vectors []int32)
