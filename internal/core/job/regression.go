package job

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// Regression is a table of samples behind a problem.
type Regression struct {
	// Rows and Target are the data as the user gave them.
	Rows   [][]float64
	Target []float64
	// Standardize centres each column and the target, and scales each column to
	// length one. Dantzig replaces A and b by AᵀA and Aᵀb.
	Standardize, Dantzig bool

	columns, target centring
	scale           []float64
	// design and response are Rows and Target as they are fitted.
	design   model.Operator
	response []float64
}

// System returns A and b, given the rows as a matrix if they already are one.
func (r *Regression) System(stored *mat.Dense) (model.Operator, []float64) {
	r.response = r.Target
	if r.Standardize {
		r.columns, r.target = newCentring(r.Rows), newCentring(asColumn(r.Target))
		stored, r.response = r.columns.centred(r.Rows), r.target.centred(asColumn(r.Target)).RawMatrix().Data
		r.scale = normalize(stored)
	} else if stored == nil {
		stored = stack(r.Rows)
	}
	if r.design = model.NewDense(stored); r.Dantzig {
		return NormalEquations(r.design, r.response)
	}
	return r.design, r.response
}

func asColumn(v []float64) [][]float64 { return slices.Collect(slices.Chunk(v, 1)) }

// NormalEquations returns AᵀA, unformed, and Aᵀb.
func NormalEquations(a model.Operator, b []float64) (model.Operator, []float64) {
	_, n := a.Dims()
	atb := make([]float64, n)
	a.Adjoint(atb, b)
	return model.NewGram(a), atb
}

// Constant lists the columns that standardising has found not to vary, and reports
// whether the target is such.
func (r *Regression) Constant() (columns []int, target bool) {
	return marked(r.columns.constant), slices.Contains(r.target.constant, true)
}

// asFitted returns other samples in the units of the fit.
func (r *Regression) asFitted(rows [][]float64, target []float64) (model.Operator, []float64) {
	if !r.Standardize {
		return model.NewDense(stack(rows)), target
	}
	a, b := r.columns.centred(rows), make([]float64, len(target))
	divide(a, r.scale)
	for i := range b {
		r.target.subtract(b[i:i+1], target[i:i+1])
	}
	return model.NewDense(a), b
}

// figures takes x, and beta, which is x in the original units.
func (r *Regression) figures(x, beta []float64) []Figure {
	if !r.Standardize {
		return nil
	}
	residual := make([]float64, len(r.response))
	r.design.Apply(residual, x)
	kernel.Axpy(residual, -1, r.response)
	explained := 1.0
	if total := kernel.Dot(r.response, r.response); total > 0 {
		explained -= kernel.Dot(residual, residual) / total
	}
	return []Figure{
		{Key: "intercept", Label: "intercept", Value: r.target.meanTimes([]float64{1}) - r.columns.meanTimes(beta)},
		{Key: "r_squared", Label: "R²", Value: explained},
	}
}
