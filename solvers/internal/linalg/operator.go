package linalg

import (
	"context"
	"math"
	"math/rand/v2"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// Threaded returns a with its dense products spread over the team.
func Threaded(a model.Operator, team *kernel.Team) model.Operator {
	switch a := a.(type) {
	case *model.Dense:
		return threaded{a, team}
	case *model.Gram:
		return model.NewGram(Threaded(a.Factor(), team))
	}
	return a
}

type threaded struct {
	*model.Dense
	team *kernel.Team
}

func (t threaded) Apply(dst, x []float64)   { t.team.Dots(dst, t.Rows(), x) }
func (t threaded) Adjoint(dst, y []float64) { t.team.Combine(dst, t.Rows(), y) }

// storedRows returns the rows of a dense matrix, and nil for any other operator.
// It goes by the concrete type: a type that embeds a matrix has its rows, but may
// mean another operator.
func storedRows(a model.Operator) [][]float64 {
	switch a := a.(type) {
	case *model.Dense:
		return a.Rows()
	case threaded:
		return a.Rows()
	}
	return nil
}

// IsDense reports whether a is a dense matrix.
func IsDense(a model.Operator) bool { return storedRows(a) != nil }

// NegatedAdjoint is −Aᵀ, the operator of the dual problem.
type NegatedAdjoint struct {
	model.Operator
}

// Dims implements [model.Operator].
func (t NegatedAdjoint) Dims() (m, n int) {
	n, m = t.Operator.Dims()
	return m, n
}

// Apply implements [model.Operator].
func (t NegatedAdjoint) Apply(dst, y []float64) {
	t.Operator.Adjoint(dst, y)
	kernel.Mix(dst, -1, dst, 0, dst)
}

// Adjoint implements [model.Operator].
func (t NegatedAdjoint) Adjoint(dst, x []float64) {
	t.Operator.Apply(dst, x)
	kernel.Mix(dst, -1, dst, 0, dst)
}

// probes is how many random products estimate a norm. Four give its order of
// magnitude, which is all that a tolerance needs.
const probes = 4

// ColumnScales estimates the length of each column of a. It is zero for a zero
// column and for no other.
func ColumnScales(a model.Operator) []float64 {
	m, n := a.Dims()
	return probe(n, m, a.Adjoint, func(int) float64 { return 1 })
}

// RowScales estimates the length of each row of a once its columns are divided
// by their scales, so that |aᵢⱼ| is at most about rowᵢ·columnⱼ.
func RowScales(a model.Operator, columns []float64) []float64 {
	m, n := a.Dims()
	return probe(m, n, a.Apply, func(j int) float64 {
		if columns[j] == 0 {
			return 0
		}
		return 1 / columns[j]
	})
}

// probe returns the root mean square of products with weighted Gaussian vectors.
func probe(out, in int, product func(dst, v []float64), weight func(int) float64) []float64 {
	random := rand.New(rand.NewPCG(uint64(out), uint64(in)))
	squares, result, v := make([]float64, out), make([]float64, out), make([]float64, in)
	for range probes {
		for j := range v {
			v[j] = random.NormFloat64() * weight(j)
		}
		product(result, v)
		for i, r := range result {
			squares[i] += r * r
		}
	}
	for i, s := range squares {
		squares[i] = math.Sqrt(s / probes)
	}
	return squares
}

// NormContext is [model.NormContext] for an operator that may be [Threaded].
func NormContext(ctx context.Context, a model.Operator) (float64, error) {
	switch a := a.(type) {
	case threaded:
		return model.NormContext(ctx, a.Dense)
	case *model.Gram:
		norm, err := NormContext(ctx, a.Factor())
		return norm * norm, err
	}
	return model.NormContext(ctx, a)
}
