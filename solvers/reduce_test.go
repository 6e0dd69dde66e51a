package solvers_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"gapscope/internal/samples"
	"gapscope/model"
)

// validateLasso also counts the folds that were fitted to a square table.
func validateLasso(t *testing.T, d *samples.Design, lean bool, threads int) (v *samples.Validation, reduced int) {
	var square atomic.Int32
	v, err := d.CrossValidate(t.Context(), samples.Plan{Folds: 5, Lean: lean, Threads: threads,
		Follow: func(ctx context.Context, d *samples.Design, rows []int, visit func(samples.Fit)) error {
			if m, n := d.A.Dims(); m <= n+2 {
				square.Add(1)
			}
			return followLasso(ctx, d, rows, visit)
		}})
	if err != nil {
		t.Fatal(err)
	}
	if v.Message != "" {
		t.Fatal(v.Message)
	}
	return v, int(square.Load())
}

func TestTallFoldsAreFittedToTheirMoments(t *testing.T) {
	const m, n = 300, 9
	for _, c := range []struct {
		name string
		// change alters row i. reduced counts the folds, of five, whose moments must do.
		change  func(random *rand.Rand, i int, row []float64)
		reduced int
	}{
		{"plain", func(*rand.Rand, int, []float64) {}, 5},
		{"years and incomes", func(_ *rand.Rand, _ int, row []float64) { row[4], row[5] = 2000+10*row[4], 5e4+1e4*row[5] }, 5},
		{"gaps", func(r *rand.Rand, _ int, row []float64) {
			if r.IntN(4) == 0 {
				row[1+5*r.IntN(2)] = math.NaN()
			}
		}, 5},
		{"a category", func(r *rand.Rand, _ int, row []float64) {
			clear(row[5:])
			row[5+r.IntN(4)] = 1
		}, 5},
		{"a duplicate and a constant", func(_ *rand.Rand, _ int, row []float64) { row[7], row[4] = row[0], 0.1 }, 5},
		{"a level in one row", func(_ *rand.Rand, i int, row []float64) { row[6] = float64(1 - min(i, 1)) }, 5},
		{"an outlier", func(_ *rand.Rand, i int, row []float64) { row[6] += 1e9 * float64(1-min(i, 1)) }, 4},
		{"nearly singular", func(_ *rand.Rand, _ int, row []float64) { row[7] = row[0] - row[1] + 1e-6*row[7] }, 0},
		{"singular to ten digits", func(_ *rand.Rand, _ int, row []float64) { row[7] = row[0] - row[1] + 1e-10*row[7] }, 0},
	} {
		for variant := range 6 {
			t.Run(fmt.Sprint(c.name, variant), func(t *testing.T) {
				random, target := seeded(variant), make([]float64, m)
				a := matrix(m, n, func(int, int) float64 { return random.NormFloat64() })
				for i := range target {
					target[i] = 3 + floats.Sum(a.RawRowView(i)[:3]) + 2*random.NormFloat64()
					c.change(random, i, a.RawRowView(i))
				}
				table := samples.Dense(model.NewDense(a), target)
				for i := 0; variant/2 == 1 && i < m; i++ {
					table.Weights = append(table.Weights, 0.2+3*random.Float64())
					table.Groups = append(table.Groups, i/7)
				}
				for i := 0; variant/2 == 2 && i < m; i++ {
					table.Times = append(table.Times, i)
				}
				d := table.Design(samples.Method{Standardize: variant%2 == 0})
				want, none := validateLasso(t, d, false, 0)
				got, reduced := validateLasso(t, d, true, 0)
				// Folds in time never hold the first row out.
				if none != 0 || reduced < c.reduced || reduced > c.reduced && table.Times == nil {
					t.Errorf("%d folds were reduced, and %d unasked; expected %d", reduced, none, c.reduced)
				}
				figures := func(v *samples.Validation) []float64 {
					all := []float64{v.Error, v.StandardError, v.Baseline, v.Param1SE, v.ExplainedAt(want.Param1SE)}
					for _, share := range []float64{1, 0.3, 0.01, 1e-4} {
						mean, spread := v.ErrorAt(share * want.Params[0])
						all = append(all, mean, spread)
					}
					return all
				}
				agree := func(a, b float64) bool { return scalar.EqualWithinAbsOrRel(a, b, 1e-9, 1e-7) }
				if !floats.EqualFunc(figures(got), figures(want), agree) {
					t.Errorf("from the moments %v\nfrom the rows    %v", figures(got), figures(want))
				}
				if alone, _ := validateLasso(t, d, true, 1); !slices.Equal(alone.Errors, got.Errors) {
					t.Error("the curve depends on the number of threads")
				}
			})
		}
	}
}
