package homotopy

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/samples"
	"gapscope/model"
)

func TestLeavingOutEmptyLinesChangesNoCorner(t *testing.T) {
	const m, n = manyLines / 2, manyLines
	for variant := range uint64(8) {
		random := rand.New(rand.NewPCG(variant, 3))
		var is, js []int
		var values []float64
		b, correlations := make([]float64, m), make([]float64, n)
		for range 30 {
			i := 7 + 100*random.IntN(6)
			is = append(is, i)
			js = append(js, 5+90*random.IntN(12))
			values = append(values, random.NormFloat64())
			b[i] = random.NormFloat64()
		}
		sparse, _ := model.NewSparse(m, n, is, js, values)
		p := Problem{A: sparse, B: b, Objective: objectiveFor(variant%4, n, random)}
		if variant == 4 {
			b[50] = 0.01 // No x reaches this row.
		} else if variant > 4 {
			p.A = samples.Sparse(sparse, b).Design(samples.Method{Standardize: true}).A
			p.Target = 0.1
		}
		p.A.Adjoint(correlations, b)
		dantzig := Problem{A: model.NewGram(p.A), B: correlations, Objective: p.Objective, Target: p.Target}
		for name, paths := range map[string][2]Path{
			"lasso":   {ScreenedLasso(t.Context(), p, nil), NewLasso(t.Context(), p, nil)},
			"linf":    {ScreenedHoudini(t.Context(), p, nil), NewHoudini(t.Context(), p, nil)},
			"dantzig": {ScreenedHoudini(t.Context(), dantzig, nil), NewHoudini(t.Context(), dantzig, nil)},
		} {
			got, _ := cornersOf(t, paths[0])
			want, _ := cornersOf(t, paths[1])
			_, isTrimmed := paths[0].(*trimmed)
			sameEnd := errors.Is(paths[0].Err(), paths[1].Err()) && len(paths[0].Ray()) == len(paths[1].Ray())
			if !isTrimmed || !sameEnd {
				t.Errorf("%s %d: a %T ends with %v, and all of A with %v", name, variant, paths[0], paths[0].Err(), paths[1].Err())
			}
			if !slices.EqualFunc(got, want, func(c, d Corner) bool {
				sameEvent := math.Abs(c.Param-d.Param) < 1e-9 && c.Stop == d.Stop && c.Index == d.Index
				sameActive := slices.Equal(c.ActiveRows, d.ActiveRows) && slices.Equal(c.ActiveColumns, d.ActiveColumns)
				return sameEvent && sameActive && floats.EqualApprox(dense(c.X, n), dense(d.X, n), 1e-8)
			}) {
				t.Errorf("%s %d: the %d corners are not the %d of all of A", name, variant, len(got), len(want))
			}
		}
	}
}
