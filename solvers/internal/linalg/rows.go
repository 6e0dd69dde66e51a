package linalg

import (
	"context"

	"gapscope/model"
)

// RowsOf returns the operator of the rows of a from begin up to end, for one goroutine. Once ctx has ended, its results mean nothing.
func RowsOf(ctx context.Context, a model.Operator, begin, end int) model.Operator {
	if stack, ok := a.(*model.Stack); ok {
		top := 0
		for _, part := range stack.Parts() {
			m, _ := part.Dims()
			if top <= begin && end <= top+m {
				return RowsOf(ctx, part, begin-top, end-top)
			}
			top += m
		}
	}
	m, _ := a.Dims()
	if end-begin == m {
		return a
	}
	return &someRows{ctx: ctx, whole: a, begin: begin, end: end, all: make([]float64, m)}
}

// someRows takes its products from those of the whole operator.
type someRows struct {
	ctx        context.Context
	whole      model.Operator
	begin, end int
	// all has an entry for each row of the whole.
	all []float64
}

func (r *someRows) Dims() (m, n int) {
	_, n = r.whole.Dims()
	return r.end - r.begin, n
}

func (r *someRows) Apply(dst, x []float64) {
	if r.ctx.Err() != nil {
		// A product of zero ends the estimate of the norm.
		clear(dst)
		return
	}
	r.whole.Apply(r.all, x)
	copy(dst, r.all[r.begin:r.end])
}

func (r *someRows) Adjoint(dst, y []float64) {
	clear(r.all)
	copy(r.all[r.begin:], y)
	r.whole.Adjoint(dst, r.all)
}

func (r *someRows) Norm() float64 { return model.NormBound(r) }
