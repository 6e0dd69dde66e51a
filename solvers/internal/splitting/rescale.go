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

// Rescaled starts a method on the problem in variables that suit it better, if there are any, and
// reports its points in the problem's own. It first rescales the terms of G, and then the columns.
func Rescaled(ctx context.Context, t Start, start func(Start) (Method, error)) (Method, error) {
	if t.Matrix() == nil {
		return start(t)
	}
	if terms := t.Terms(); len(terms) == 1 && terms[0].HasIntercept() {
		// The intercept takes up any constant, so the columns' means change nothing.
		t.A = linalg.Threaded(linalg.Centred(t.Matrix()), t.Team)
	}
	var restatements []*restatement
	for _, restate := range []func(context.Context, Start) *restatement{equilibratedTerms, rescaledColumns} {
		if r := restate(ctx, t); r != nil {
			restatements = append(restatements, r)
			t = r.Start
			t.A = linalg.Threaded(t.A, t.Team)
		}
	}
	if _, err := linalg.NormContext(ctx, t.A); err != nil {
		return nil, err
	}
	method, err := start(t)
	for _, r := range slices.Backward(restatements) {
		method = r.report(method)
	}
	return method, err
}

// rescaledColumns takes, for F = 0, the coordinates of Ax in an orthonormal basis. For any other piecewise
// quadratic F, it gives the columns about one length. It returns nil if there is nothing to do.
func rescaledColumns(ctx context.Context, t Start) *restatement {
	_, n := t.A.Dims()
	f := form.Separate(t.F, n)
	if f == nil {
		return nil
	}
	if f.IsZero() {
		if r := orthonormal(ctx, t); r != nil {
			return r
		}
	}
	return equilibratedColumns(t, f)
}

// orthonormal takes Ax = Qu, where the columns of Q are orthonormal. It returns nil if Q would be empty or too large.
func orthonormal(ctx context.Context, t Start) *restatement {
	m, n := t.A.Dims()
	basis := linalg.NewBasis(ctx, t.Matrix(), linalg.Range(n))
	if basis == nil || basis.Q == nil {
		return nil
	}
	rank := len(basis.Q)
	q := mat.NewDense(m, rank, nil)
	for p, column := range basis.Q {
		q.SetCol(p, column)
	}
	inner := Start{Problem: derived(model.Zero{}, t.G, model.NewDense(q)), Y: t.Y, Team: t.Team}
	if t.X != nil {
		ax := make([]float64, m)
		t.A.Apply(ax, t.X)
		inner.X = make([]float64, rank)
		kernel.Dots(inner.X, basis.Q, ax)
	}
	// The way back needs only the triangular factor.
	basis.Q = nil
	x, scratch := make([]float64, n), make([]float64, rank)
	return &restatement{inner, func(u, y []float64) (_, _ []float64) {
		copy(scratch, u)
		basis.Expand(x, scratch)
		return x, y
	}}
}

// equilibratedColumns takes x = Du, with a diagonal D. It returns nil if the columns have about one length already.
func equilibratedColumns(t Start, f form.Piecewise) *restatement {
	if gram, ok := t.Matrix().(*model.Gram); ok {
		return equilibratedGram(t, f, gram.Factor())
	}
	d := equilibrium(linalg.ColumnNorms(t.Matrix()))
	if d == nil {
		return nil
	}
	scaled := derived(f.Rescaled(d), t.G, linalg.TimesDiagonal(t.Matrix(), d))
	inner := Start{Problem: scaled, X: divided(t.X, d), Y: t.Y, Team: t.Team}
	x := make([]float64, len(d))
	return &restatement{inner, func(u, y []float64) (_, _ []float64) { return floats.MulTo(x, u, d), y }}
}

// equilibratedGram scales the columns of the factor X of XᵀX. That scales the rows too, so y = Dv, and G must be piecewise quadratic.
func equilibratedGram(t Start, f form.Piecewise, factor model.Operator) *restatement {
	d := equilibrium(linalg.ColumnNorms(factor))
	if d == nil {
		return nil
	}
	g := form.Separate(t.G, len(d))
	if g == nil {
		return nil
	}
	inverse := divided(slices.Repeat([]float64{1}, len(d)), d)
	scaled := derived(f.Rescaled(d), g.Rescaled(inverse), model.NewGram(linalg.TimesDiagonal(factor, d)))
	inner := Start{Problem: scaled, X: divided(t.X, d), Y: divided(t.Y, d), Team: t.Team}
	x, y := make([]float64, len(d)), make([]float64, len(d))
	return &restatement{inner, func(u, v []float64) (_, _ []float64) { return floats.MulTo(x, u, d), floats.MulTo(y, v, d) }}
}

// divided returns v/d entry by entry, or nil for a nil v.
func divided(v, d []float64) []float64 {
	if v == nil {
		return nil
	}
	return floats.DivTo(make([]float64, len(d)), v, d)
}

// equilibrium returns the factors that bring each length near the greatest, or nil if they are alike
// already. They are powers of two, so that a point on a bound stays exactly on it.
func equilibrium(lengths []float64) []float64 {
	longest := kernel.MaxAbs(lengths)
	factors := make([]float64, len(lengths))
	for j, length := range lengths {
		factors[j] = 1
		if length > 0 {
			factors[j] = math.Exp2(math.Round(math.Log2(longest / length)))
		}
	}
	if most := kernel.MaxAbs(factors); !(most > uneven && most < mostUneven) {
		return nil
	}
	return factors
}
