package linalg

import (
	"math"
	"math/rand/v2"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// probes is how many random products estimate a norm. Four give its order of
// magnitude, which is all that a tolerance needs.
const probes = 4

// ColumnScales estimates the length of each column of a. It is zero for a zero
// column and for no other.
func ColumnScales(a model.Operator) []float64 {
	m, n := a.Dims()
	return probe(n, m, gaussians(n, m, nil), a.Adjoint)
}

// RowScales estimates the length of each row of a once its columns are divided
// by their scales, so that |aᵢⱼ| is at most about rowᵢ·columnⱼ.
func RowScales(a model.Operator, columns []float64) []float64 {
	m, n := a.Dims()
	draw := gaussians(m, n, columns)
	dense, isDense := a.(threaded)
	if !isDense {
		return probe(m, n, draw, a.Apply)
	}
	// The probes share one pass.
	vectors := kernel.NewMatrix(probes, n)
	scales := make([]float64, m)
	for _, v := range vectors {
		draw(v)
	}
	inRanges(dense.team, m, 1+kernel.WorthAThread/n, func(_, begin, end int) {
		var products [probes]float64
		for i := begin; i < end; i++ {
			kernel.Dots(products[:], vectors, dense.Rows()[i])
			scales[i] = Norm(products[:]) / math.Sqrt(probes)
		}
	})
	return scales
}

// gaussians returns a source of Gaussian vectors, divided by some scales unless those are nil. The operator's size is its seed.
func gaussians(out, in int, scales []float64) func(dst []float64) []float64 {
	random := rand.New(rand.NewPCG(uint64(out), uint64(in)))
	return func(dst []float64) []float64 {
		for j := range dst {
			dst[j] = random.NormFloat64()
			switch {
			case scales == nil:
			case scales[j] == 0:
				dst[j] = 0
			default:
				dst[j] /= scales[j]
			}
		}
		return dst
	}
}

// probe returns the root mean square of products with drawn vectors.
func probe(out, in int, draw func(dst []float64) []float64, product func(dst, v []float64)) []float64 {
	squares, v := make([]float64, out), make([]float64, in)
	// sizes has the sum of the products' sizes, which stands in for a root that underflows.
	sizes, result := make([]float64, out), make([]float64, out)
	for range probes {
		product(result, draw(v))
		kernel.AddSquares(squares, 1.0/probes, result)
		for i, r := range result {
			sizes[i] += math.Abs(r)
		}
	}
	return scaling.Roots(squares, func(faint []int, lengths []scaling.Length) {
		for k, i := range faint {
			lengths[k].Add(sizes[i] / probes)
		}
	})
}
