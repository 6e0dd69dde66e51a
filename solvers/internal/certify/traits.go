package certify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// CheckTraits tests, on random vectors, what the foreign parts of a problem say of themselves.
// It comes before the normal form, which takes them at their word.
func CheckTraits(p model.Problem) error {
	m, n := p.A.Dims()
	for _, base := range slices.Concat(foreignBases(p.F, n), foreignBases(p.G, m)) {
		if err := checkSummands(base.F, base.Size); err != nil {
			return fmt.Errorf("%w: Summands of %T: %w", ErrInconsistent, base.F, err)
		}
	}
	for _, leaf := range foreignLeaves(p.A) {
		if err := checkMatrix(leaf); err != nil {
			return fmt.Errorf("%w: Matrix of %T: %w", ErrInconsistent, leaf, err)
		}
		if model.IsOrthogonal(leaf) && !keepsVectors(leaf) {
			return fmt.Errorf("%w: %T says that it is orthogonal, but AᵀAx is not x", ErrInconsistent, leaf)
		}
	}
	return nil
}

func checkSummands(f model.Function, n int) error {
	summands := model.Summands(f)
	if summands == nil {
		return nil
	}
	if len(summands) != 1 && len(summands) != n {
		return fmt.Errorf("there are %d for %d entries; give one for each, or one for all", len(summands), n)
	}
	for _, s := range summands {
		if !linalg.Finite([]float64{s.Centre, s.Slope, s.Kink, s.Curvature, s.Width}) || min(s.Kink, s.Curvature, s.Width) < 0 {
			return fmt.Errorf("%+v must be finite, and only Centre and Slope may be negative", s)
		}
	}
	stated := form.Scalars(f, n)
	if stated == nil {
		return errors.New("a function that has them needs a model.Box as its domain, or none")
	}
	draw := normals()
	// Kinks, widths and bounds may have any scale.
	for _, spread := range []float64{1e-6, 1e-3, 1, 1e3, 1e6} {
		for _, step := range []float64{1e-3, 1, 1e3} {
			v := draw(n)
			for i, s := range stated {
				v[i] = s.Centre + spread*v[i]
			}
			if err := compareAt(f, stated, v, step); err != nil {
				return err
			}
		}
	}
	return nil
}

// compareAt compares the proximal points of v, and the values there.
func compareAt(f model.Function, stated form.Piecewise, v []float64, step float64) error {
	own, want := make([]float64, len(v)), make([]float64, len(v))
	f.Prox(own, v, step)
	stated.Prox(want, v, step)
	for i := range v {
		if !(math.Abs(own[i]-want[i]) <= lawSlack*(math.Abs(v[i])+math.Abs(want[i]))) {
			return fmt.Errorf("with the step %g they take entry %d from %.6g to %.6g, and Prox takes it to %.6g",
				step, i, v[i], want[i], own[i])
		}
	}
	// A value is as uncertain as its slopes times its argument.
	slopes := floats.SubTo(make([]float64, len(v)), v, want)
	value, statedValue := f.Value(want), stated.Value(want)
	if !(math.Abs(value-statedValue) <= lawSlack*(math.Abs(statedValue)+linalg.AbsDot(slopes, want)/step)) {
		return fmt.Errorf("they add up to %.6g where Value gives %.6g", statedValue, value)
	}
	return nil
}

func checkMatrix(a model.Operator) error {
	matrix := model.Matrix(a)
	switch matrix.(type) {
	case nil:
		return nil
	case *model.Dense, *model.Sparse:
	default:
		return fmt.Errorf("it is a %T, and must be a *model.Dense or a *model.Sparse", matrix)
	}
	if err := (model.Problem{F: model.Zero{}, G: model.Zero{}, A: matrix}).Check(); err != nil {
		return err
	}
	m, n := a.Dims()
	if rows, columns := matrix.Dims(); rows != m || columns != n {
		return fmt.Errorf("it is %d×%d, and the operator %d×%d", rows, columns, m, n)
	}
	// In these units, a long column hides no error in a short one.
	x := normals()(n)
	for j, length := range linalg.ColumnNorms(matrix) {
		x[j] /= cmp.Or(length, 1)
	}
	own, stated := make([]float64, m), make([]float64, m)
	a.Apply(own, x)
	matrix.Apply(stated, x)
	if !agree(own, stated) {
		return errors.New("its product with a vector is not that of Apply")
	}
	return nil
}

// keepsVectors tests AᵀAx = x.
func keepsVectors(a model.Operator) bool {
	_, n := a.Dims()
	x, back := normals()(n), make([]float64, n)
	model.NewGram(a).Apply(back, x)
	return agree(x, back)
}

func agree(u, v []float64) bool { return floats.Distance(u, v, 2) <= traitSlack*linalg.Norm(u) }
