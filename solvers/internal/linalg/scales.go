package linalg

import (
	"math"
	"math/rand/v2"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// probes is how many random products estimate a norm. Four give its order of
// magnitude, which is all that a tolerance needs.
const probes = 4

// ColumnScales estimates the length of each column of a. It is zero for a zero
// column and for no other.
func ColumnScales(a model.Operator) []float64 {
	m, n := a.Dims()
	if a, ok := a.(threaded); ok && m < n {
		vectors, weights, products := probeVectors(n, m, nil), kernel.NewMatrix(m, probes), kernel.NewMatrix(probes, n)
		for i, row := range weights {
			for k, v := range vectors {
				row[k] = v[i]
			}
		}
		inRanges(a.team, n, strip, func(_, begin, end int) {
			var parts [probes][]float64
			for k := range parts {
				parts[k] = products[k][begin:end]
			}
			kernel.AddProducts(parts[:], weights, a.Rows(), 0, begin)
		})
		return rootMeanSquares(n, func(k int) []float64 { return products[k] })
	}
	return probe(n, probeVectors(n, m, nil), a.Adjoint)
}

// RowScales estimates the length of each row of a once its columns are divided
// by their scales, so that |aᵢⱼ| is at most about rowᵢ·columnⱼ.
func RowScales(a model.Operator, columns []float64) []float64 {
	m, n := a.Dims()
	vectors := probeVectors(m, n, columns)
	if a, ok := a.(threaded); ok {
		scales := make([]float64, m)
		inRanges(a.team, m, 1+kernel.WorthAThread/n, func(_, begin, end int) {
			var products [probes]float64
			for i := begin; i < end; i++ {
				kernel.Dots(products[:], vectors, a.Rows()[i])
				scales[i] = Norm(products[:]) / math.Sqrt(probes)
			}
		})
		return scales
	}
	return probe(m, vectors, a.Apply)
}

// probeVectors returns Gaussian vectors of length in, divided by some scales unless those are nil.
func probeVectors(out, in int, scales []float64) [][]float64 {
	random, vectors := rand.New(rand.NewPCG(uint64(out), uint64(in))), kernel.NewMatrix(probes, in)
	for _, v := range vectors {
		for j := range v {
			if draw := random.NormFloat64(); scales == nil {
				v[j] = draw
			} else if scales[j] != 0 {
				v[j] = draw / scales[j]
			}
		}
	}
	return vectors
}

func probe(out int, vectors [][]float64, product func(dst, v []float64)) []float64 {
	result := make([]float64, out)
	return rootMeanSquares(out, func(k int) []float64 {
		product(result, vectors[k])
		return result
	})
}

func rootMeanSquares(n int, product func(k int) []float64) []float64 {
	squares := make([]float64, n)
	for k := range probes {
		kernel.AddSquares(squares, 1.0/probes, product(k))
	}
	for i, square := range squares {
		squares[i] = math.Sqrt(square)
	}
	return squares
}
