package splitting

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// uneven is the ratio of two columns' lengths from which a matrix is rescaled.
const uneven = 8

// Rescaled starts a method on the problem in variables that suit it better, if there are any, and
// reports its points in the problem's own. For F = 0 those are the coordinates of Ax in an orthonormal
// basis. For any other separable F, they give the columns of a matrix about one length.
func Rescaled(ctx context.Context, t Start, start func(Start) (Method, error)) (Method, error) {
	if linalg.Entries(t.A) == 0 {
		return start(t)
	}
	if _, ok := t.G.(model.Pinball); ok {
		// Its intercept takes up any constant, so the columns' means change nothing.
		t.A = linalg.Threaded(linalg.Centred(t.A), t.Team)
	}
	_, n := t.A.Dims()
	var r *rescaled
	terms := form.Separate(t.F, n)
	if terms.IsZero() {
		r = orthonormal(ctx, t)
	}
	if r == nil && terms != nil {
		r = diagonal(t, terms)
	}
	if r == nil {
		return start(t)
	}
	r.inner.A = linalg.Threaded(r.inner.A, t.Team)
	if _, err := linalg.NormContext(ctx, r.inner.A); err != nil {
		return nil, err
	}
	var err error
	r.Method, err = start(r.inner)
	return r, err
}

type rescaled struct {
	Method
	inner Start
	// back returns the problem's own points for those of the inner one.
	back func(x, y []float64) (_, _ []float64)
}

func (r *rescaled) Point() (x, y []float64) { return r.back(r.Method.Point()) }

func orthonormal(ctx context.Context, t Start) *rescaled {
	m, n := t.A.Dims()
	all := make([]int, n)
	for j := range all {
		all[j] = j
	}
	basis := linalg.NewBasis(ctx, t.A, all)
	if basis == nil || basis.Q == nil {
		return nil
	}
	q := mat.NewDense(m, len(basis.Q), nil)
	for p, column := range basis.Q {
		q.SetCol(p, column)
	}
	r := &rescaled{inner: t}
	x := make([]float64, n)
	u := make([]float64, len(basis.Q))
	r.inner.F, r.inner.A = (model.Zero{}), model.NewDense(q)
	if t.X != nil {
		ax := make([]float64, m)
		t.A.Apply(ax, t.X)
		r.inner.X = make([]float64, len(u))
		kernel.Dots(r.inner.X, basis.Q, ax)
	}
	basis.Q = nil
	r.back = func(inner, y []float64) (_, _ []float64) {
		copy(u, inner)
		basis.Expand(x, u)
		return x, y
	}
	return r
}

// diagonal takes x = Du. For XᵀX it scales X, and so the rows as well.
func diagonal(t Start, f form.Terms) *rescaled {
	a, r := t.A, &rescaled{inner: t}
	gram, isGram := a.(*model.Gram)
	if isGram {
		a = gram.Factor()
	}
	d := evening(linalg.ColumnNorms(a))
	if d == nil {
		return nil
	}
	x, y := make([]float64, len(d)), []float64(nil)
	r.inner.F, r.inner.A = f.Rescaled(d), linalg.TimesDiagonal(a, d)
	if t.X != nil {
		r.inner.X = floats.DivTo(make([]float64, len(d)), t.X, d)
	}
	if isGram {
		g, inverse := form.Separate(t.G, len(d)), slices.Repeat([]float64{1}, len(d))
		if g == nil {
			return nil
		}
		floats.Div(inverse, d)
		r.inner.G, r.inner.A, y = g.Rescaled(inverse), model.NewGram(r.inner.A), make([]float64, len(d))
		if t.Y != nil {
			r.inner.Y = floats.DivTo(make([]float64, len(d)), t.Y, d)
		}
	}
	r.back = func(u, v []float64) (_, _ []float64) {
		if isGram {
			v = floats.MulTo(y, v, d)
		}
		return floats.MulTo(x, u, d), v
	}
	return r
}

// evening returns the factors that bring each length near the greatest, or nil if they are alike
// already. They are powers of two, so that a point on a bound stays exactly on it.
func evening(lengths []float64) []float64 {
	longest, factors := kernel.MaxAbs(lengths), make([]float64, len(lengths))
	for j, length := range lengths {
		factors[j] = 1
		if length > 0 {
			factors[j] = math.Exp2(math.Round(math.Log2(longest / length)))
		}
	}
	if most := kernel.MaxAbs(factors); !(most > uneven && most < 1e100) {
		return nil
	}
	return factors
}
