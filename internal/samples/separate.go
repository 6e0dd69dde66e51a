package samples

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// A combination v of columns separates two classes if it is constant within each but differs between them:
// Σv = 0 and vᵀ(μ₁ − μ₀) ≠ 0. So it is for the levels of a category that decides the class. No x then comes
// near Σx = μ₁ − μ₀, and the x that comes nearest need not tell the classes apart at all.
const (
	// mostSearched is the most columns among which such a combination is looked for.
	mostSearched = 1000
	// cheapSearch is the number of multiplications up to which all columns are searched.
	cheapSearch = 1 << 28
	// ridge is added to the diagonal of Σ, which is one. Smaller eigenvalues count as zero.
	ridge = 1e-11
	// inverseIterations each keep the null space of Σ, and shrink the rest by ridge over its eigenvalue.
	inverseIterations = 3
	// leastApart is the share of μ₁ − μ₀ that must lie in the null space of Σ.
	leastApart = 1e-3
	// leastWeight is the share of the largest entry of v below which an entry is rounding.
	leastWeight = 1e-3
)

// searchedColumns lists the columns that may be part of a separating combination: all that vary within the classes or,
// in a large table, those that are constant in one of them. Columns as many as the rows always have such a
// combination, by chance, so at most half as many are searched.
func searchedColumns(within units, rows int) []int {
	var varying, oneSided []int
	for j := range within.scale {
		constantInFirst := within.centres[0].Constant[j]
		constantInSecond := within.centres[1].Constant[j]
		if !constantInFirst || !constantInSecond {
			varying = append(varying, j)
		}
		if constantInFirst != constantInSecond {
			oneSided = append(oneSided, j)
		}
	}
	most := min(mostSearched, rows/2)
	switch n := len(varying); {
	case n <= most && rows*n*n <= cheapSearch:
		return varying
	case len(oneSided) <= most:
		return oneSided
	}
	return nil
}

// separatingCombination finds the part of b, on some columns, that lies in the null space of WᵀW. It returns
// the columns in which that is not zero, or nil if there is no such part.
func separatingCombination(w model.Operator, b []float64, columns []int) (combined []int) {
	if len(columns) < 2 {
		return nil
	}
	sigma := gramOf(w, columns)
	for k := range columns {
		sigma.SetSym(k, k, sigma.At(k, k)+ridge)
	}
	var factor mat.Cholesky
	if !factor.Factorize(sigma) {
		return nil
	}
	v := mat.NewVecDense(len(columns), Pick(b, columns))
	whole := v.Norm(2)
	for range inverseIterations {
		// The only error is a warning that the matrix is ill-conditioned, which is what is looked for.
		_ = factor.SolveVecTo(v, v)
		v.ScaleVec(ridge, v)
	}
	weights := v.RawVector().Data
	if !(floats.Norm(weights, 2) > leastApart*whole) {
		return nil
	}
	largest := kernel.MaxAbs(weights)
	for k, weight := range weights {
		if math.Abs(weight) > leastWeight*largest {
			combined = append(combined, columns[k])
		}
	}
	return combined
}

// gramOf returns WᵀW on some columns.
func gramOf(w model.Operator, columns []int) *mat.SymDense {
	m, n := w.Dims()
	var products [][]float64
	if dense, ok := w.(*model.Dense); ok {
		var alone *kernel.Team
		products = alone.Gram(context.Background(), m, len(columns), func(dst []float64, i int) {
			for k, j := range columns {
				dst[k] = dense.Rows()[i][j]
			}
		})
	} else {
		unit := make([]float64, n)
		all := make([]float64, n)
		for _, j := range columns {
			unit[j] = 1
			w.Adjoint(all, product(w, unit))
			unit[j] = 0
			products = append(products, Pick(all, columns))
		}
	}
	gram := mat.NewSymDense(len(columns), nil)
	for k, row := range products {
		for l := k; l < len(columns); l++ {
			gram.SetSym(k, l, row[l])
		}
	}
	return gram
}
