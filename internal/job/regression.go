package job

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gapscope/internal/kernel"
	"gapscope/model"
)

// constant is the spread, relative to the mean, below which a column does not vary.
const constant = 1e-13

// Regression is a table of samples behind a problem.
type Regression struct {
	// Rows and Target are the data as the user gave them.
	Rows   [][]float64
	Target []float64
	// Standardize centres each column and the target, and scales each column to
	// length one. Dantzig replaces A and b by AᵀA and Aᵀb.
	Standardize, Dantzig bool

	mean, scale []float64
	targetMean  float64
}

// System returns A and b, given the rows as a matrix if they already are one.
func (r *Regression) System(stored *mat.Dense) (model.Operator, []float64) {
	b := r.Target
	if r.Standardize {
		stored, r.mean, r.scale = standardize(r.Rows)
		r.targetMean, b = stat.Mean(b, nil), append([]float64(nil), b...)
		floats.AddConst(-r.targetMean, b)
	} else if stored == nil {
		stored = stack(r.Rows)
	}
	if r.Dantzig {
		return NormalEquations(model.NewDense(stored), b)
	}
	return model.NewDense(stored), b
}

// NormalEquations returns AᵀA, unformed, and Aᵀb.
func NormalEquations(a model.Operator, b []float64) (model.Operator, []float64) {
	_, n := a.Dims()
	atb := make([]float64, n)
	a.Adjoint(atb, b)
	return model.NewGram(a), atb
}

func stack(rows [][]float64) *mat.Dense {
	a := mat.NewDense(len(rows), len(rows[0]), nil)
	for i, row := range rows {
		a.SetRow(i, row)
	}
	return a
}

func columnMeans(rows [][]float64) []float64 {
	mean := make([]float64, len(rows[0]))
	for _, row := range rows {
		kernel.Axpy(mean, 1, row)
	}
	floats.Scale(1/float64(len(rows)), mean)
	return mean
}

func standardize(rows [][]float64) (a *mat.Dense, mean, scale []float64) {
	a, mean = stack(rows), columnMeans(rows)
	for i := range rows {
		kernel.Axpy(a.RawRowView(i), -1, mean)
	}
	return a, mean, normalize(a, mean)
}

// normalize scales the centred columns of a to length one and returns their
// lengths. A column that does not vary becomes zero, with length one.
func normalize(a *mat.Dense, mean []float64) []float64 {
	m, n := a.Dims()
	scale, factor := make([]float64, n), make([]float64, n)
	for i := range m {
		for j, v := range a.RawRowView(i) {
			scale[j] += v * v
		}
	}
	for j, square := range scale {
		if scale[j] = math.Sqrt(square); scale[j] > constant*math.Abs(mean[j])*math.Sqrt(float64(m)) {
			factor[j] = 1 / scale[j]
		} else {
			scale[j] = 1
		}
	}
	for i := range m {
		floats.Mul(a.RawRowView(i), factor)
	}
	return scale
}

func (r *Regression) intercept(beta []float64) float64 {
	if !r.Standardize {
		return 0
	}
	return r.targetMean - kernel.Dot(r.mean, beta)
}

func (r *Regression) figures(beta []float64) []Figure {
	if !r.Standardize {
		return nil
	}
	fitted := make([]float64, len(r.Rows))
	kernel.Dots(fitted, r.Rows, beta)
	floats.AddConst(r.intercept(beta), fitted)
	return []Figure{
		{Key: "intercept", Label: "intercept", Value: r.intercept(beta)},
		{Key: "r_squared", Label: "R²", Value: stat.RSquaredFrom(fitted, r.Target, nil)},
	}
}
