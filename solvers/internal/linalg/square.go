package linalg

import (
	"context"
	"errors"
	"math"
	"slices"

	"gapscope/solvers/internal/dd"
)

const (
	// doubleDoubleTol is the residual or the pivot, relative to the terms of its row, that double-double
	// rounding leaves.
	doubleDoubleTol = 1e-29
	// leastRefinementGain is the factor by which a round of refinement must cut the residual, or M is factored.
	leastRefinementGain = 10
)

// ErrSingular is the error for a matrix that is singular even in double-double.
var ErrSingular = errors.New("the matrix is singular")

// Square solves systems with a square matrix M to double-double accuracy.
type Square struct {
	// Rows is M. |mᵢⱼ| is at most about RowScale[i]·ColumnScale[j].
	Rows                  [][]dd.Float
	RowScale, ColumnScale []float64
	// Approximate sets dst to M⁻¹v in double precision. Refining that costs O(k²);
	// where M is too ill-conditioned for it, M is factored in O(k³).
	Approximate func(dst, v []float64)

	// lu is the factorisation, whose row i comes from row order[i] of M.
	lu    [][]dd.Float
	order []int
}

// Factored reports whether Approximate was too poor for some solve.
func (s *Square) Factored() bool { return s != nil && s.lu != nil }

// Solve returns M⁻¹b. It fails with [ErrSingular], or if ctx ends.
func (s *Square) Solve(ctx context.Context, b []dd.Float) ([]dd.Float, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.lu == nil {
		if x, ok := s.refine(b); ok {
			return x, nil
		}
		if err := s.factor(ctx); err != nil {
			return nil, err
		}
	}
	x := make([]dd.Float, len(b))
	for i, row := range s.lu {
		x[i] = b[s.order[i]].Add(dd.Dot(row[:i], x).Neg())
	}
	for i, row := range slices.Backward(s.lu) {
		x[i] = x[i].Add(dd.Dot(row[i+1:], x[i+1:]).Neg()).Div(row[i])
	}
	return x, nil
}

// refine is iterative refinement. It gives up when a round gains too little.
func (s *Square) refine(b []dd.Float) (x []dd.Float, ok bool) {
	x = make([]dd.Float, len(b))
	residual, change := make([]float64, len(b)), make([]float64, len(b))
	before := math.Inf(1)
	for {
		var size, worst float64
		for j, v := range x {
			size = max(size, math.Abs(v.Hi)*s.ColumnScale[j])
		}
		for i, row := range s.Rows {
			residual[i] = b[i].Add(dd.Dot(row, x).Neg()).Hi
			if residual[i] != 0 {
				worst = max(worst, math.Abs(residual[i])/(math.Abs(b[i].Hi)+size*s.RowScale[i]))
			}
		}
		if worst <= doubleDoubleTol || !(worst < before/leastRefinementGain) {
			return x, worst <= doubleDoubleTol
		}
		before = worst
		s.Approximate(change, residual)
		for j, v := range change {
			x[j] = x[j].Add(dd.Of(v))
		}
	}
}

// factor is Gaussian elimination with scaled partial pivoting.
func (s *Square) factor(ctx context.Context) error {
	lu := make([][]dd.Float, len(s.Rows))
	order := Range(len(s.Rows))
	for i, row := range s.Rows {
		lu[i] = slices.Clone(row)
	}
	for j := range lu {
		if err := ctx.Err(); err != nil {
			return err
		}
		size := func(i int) float64 { return math.Abs(lu[i][j].Hi) / s.RowScale[order[i]] }
		best := j
		for i := j + 1; i < len(lu); i++ {
			if size(i) > size(best) {
				best = i
			}
		}
		if !(size(best) > doubleDoubleTol*s.ColumnScale[j]) {
			return ErrSingular
		}
		lu[j], lu[best] = lu[best], lu[j]
		order[j], order[best] = order[best], order[j]
		for _, row := range lu[j+1:] {
			row[j] = row[j].Div(lu[j][j])
			weight := row[j].Neg()
			for c := j + 1; c < len(row); c++ {
				row[c] = row[c].AddProduct(weight, lu[j][c])
			}
		}
	}
	s.lu, s.order = lu, order
	return nil
}
