//go:build !amd64 || purego

package kernel

func dot(x, y []float64) float64 { return dotPlain(x, y) }

func axpy(dst []float64, a float64, x []float64) { axpyPlain(dst, a, x) }

func mix(dst []float64, a float64, x []float64, b float64, y []float64) { mixPlain(dst, a, x, b, y) }

func maxAbs(x []float64) float64 { return maxAbsPlain(x) }

func sumAbs(x []float64) float64 { return sumAbsPlain(x) }

func combine(dst []float64, rows [][]float64, c []float64, from int) {
	combinePlain(dst, rows, c, from)
}

func dots(dst []float64, rows [][]float64, x []float64) { dotsPlain(dst, rows, x) }

func rank1(rows [][]float64, u, v []float64) { rank1Plain(rows, u, v) }
