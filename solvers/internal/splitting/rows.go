package splitting

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// hasFewTerms reports whether G has several terms, and few enough for each to be treated by itself.
func (t Start) hasFewTerms() bool {
	terms := len(t.Terms())
	return terms > 1 && terms <= form.FewTerms
}

// termSizes returns, for the rows of each term of G, the geometric mean of the lengths of their columns that are not zero.
// The longest column would not do: a weak penalty that is scaled up to it hides the short columns of the data.
func (t Start) termSizes(ctx context.Context) []float64 {
	terms := t.Terms()
	sizes := make([]float64, len(terms))
	for k, term := range terms {
		lengths := linalg.ColumnScales(linalg.RowsOf(ctx, t.A, term.Begin, term.End))
		lengths = slices.DeleteFunc(lengths, func(length float64) bool { return length == 0 })
		if len(lengths) > 0 {
			sizes[k] = stat.GeometricMean(lengths, nil)
		}
	}
	return sizes
}

// equilibratedTerms multiplies the rows of each term of G by a factor, so that all have about one size. Otherwise
// the largest term alone would decide how the columns are scaled. It returns nil if there is nothing to do.
func equilibratedTerms(ctx context.Context, t Start) *restatement {
	if !t.hasFewTerms() || linalg.ColumnNorms(t.Matrix()) == nil {
		return nil
	}
	factors := equilibrium(t.termSizes(ctx))
	if factors == nil {
		return nil
	}
	var g model.Sum
	var byRow []float64
	for k, term := range t.Terms() {
		size := term.End - term.Begin
		g = append(g, model.Block{F: dilated{term.G, factors[k]}, Size: size})
		byRow = append(byRow, slices.Repeat([]float64{factors[k]}, size)...)
	}
	a := linalg.Rescaled(t.Matrix(), func(i, _ int) float64 { return byRow[i] })
	inner := Start{Problem: derived(t.F, g, a), X: t.X, Team: t.Team}
	if t.Y != nil {
		_, y := t.Origin()
		inner.Y = divided(y, byRow)
	}
	y := make([]float64, len(byRow))
	return &restatement{inner, func(x, v []float64) (_, _ []float64) { return x, floats.MulTo(y, v, byRow) }}
}

// dilated is z ↦ f(z/by), for by > 0.
type dilated struct {
	f  model.Function
	by float64
}

func (d dilated) Value(z []float64) float64 { return d.f.Value(linalg.Scaled(nil, 1/d.by, z)) }

func (d dilated) Conjugate(y []float64) float64 { return d.f.Conjugate(linalg.Scaled(nil, d.by, y)) }

func (d dilated) Prox(dst, v []float64, t float64) {
	kernel.Mix(dst, 1/d.by, v, 0, v)
	d.f.Prox(dst, dst, t/d.by/d.by)
	kernel.Mix(dst, d.by, dst, 0, dst)
}
