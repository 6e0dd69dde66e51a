package scaling

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Standard is the change of units in which a regression is fitted with an intercept:
// the columns and the target are centred, and each column has length one.
type Standard struct {
	Columns, Target Centring
	// Scale is what each column is divided by.
	Scale []float64
}

// Standardize returns the units that suit a table, and the table in them.
func Standardize(rows [][]float64, target []float64) (s *Standard, a *mat.Dense, b []float64) {
	column := slices.Collect(slices.Chunk(target, 1))
	s = &Standard{Columns: NewCentring(rows), Target: NewCentring(column)}
	a = s.Columns.Centred(rows)
	s.Scale = Normalize(a)
	return s, a, s.Target.Centred(column).RawMatrix().Data
}

// Apply returns other rows and their targets in these units.
func (s *Standard) Apply(rows [][]float64, target []float64) (a *mat.Dense, b []float64) {
	a, b = s.Columns.Centred(rows), make([]float64, len(target))
	divide(a, s.Scale)
	for i := range b {
		s.Target.Subtract(b[i:i+1], target[i:i+1])
	}
	return a, b
}

// Original returns the coefficients and the intercept of a fit x, in the table's own units.
func (s *Standard) Original(x []float64) (beta []float64, intercept float64) {
	beta = floats.DivTo(make([]float64, len(x)), x, s.Scale)
	return beta, s.Target.MeanTimes([]float64{1}) - s.Columns.MeanTimes(beta)
}
