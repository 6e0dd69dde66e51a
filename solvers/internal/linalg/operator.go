package linalg

import (
	"context"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
	"gapscope/model"
)

// Threaded returns a with its dense products spread over the team.
func Threaded(a model.Operator, team *kernel.Team) model.Operator {
	switch a := a.(type) {
	case *model.Dense:
		return threaded{Dense: a, team: team}
	case *model.Gram:
		return model.NewGram(Threaded(a.Factor(), team))
	}
	return a
}

type threaded struct {
	*model.Dense
	team *kernel.Team
	// sparse is set if the vectors are likely to be.
	sparse bool
}

// ForSparse returns a [Threaded] operator whose products look for zeros in their vectors.
func ForSparse(a model.Operator) model.Operator {
	if t, ok := a.(threaded); ok {
		t.sparse = true
		return t
	}
	return a
}

const (
	// Picking out the columns pays if at most one in fewColumns is needed, since most cache lines then have none.
	fewColumns = 32
	// Picking out the rows pays if at most one in fewRows is needed.
	fewRows = 2
)

// Apply reads only the columns whose entry of x is not zero, if those are few.
func (t threaded) Apply(dst, x []float64) {
	m, n := t.Dims()
	lengthsFit := len(x) == n && len(dst) == m
	if t.sparse && n >= 2*strip && lengthsFit {
		if few := NonZero(x); fewColumns*len(few.Index) <= n {
			t.applySparse(dst, few)
			return
		}
	}
	t.team.Dots(dst, t.Rows(), x)
}

func (t threaded) applySparse(dst []float64, x Vector) {
	inRanges(t.team, len(dst), gathered, func(_, begin, end int) {
		picked := make([]float64, len(x.Index))
		for i := begin; i < end; i++ {
			dst[i] = kernel.Dot(Gather(picked, t.Rows()[i], x.Index), x.Value)
		}
	})
}

// Adjoint reads only the rows whose entry of y is not zero, if those are few.
func (t threaded) Adjoint(dst, y []float64) {
	rows := t.Rows()
	if t.sparse && len(dst) >= strip && len(y) == len(rows) {
		if few := NonZero(y); fewRows*len(few.Index) <= len(y) {
			rows = samples.Pick(rows, few.Index)
			y = few.Value
		}
	}
	t.team.Combine(dst, rows, y)
}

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
