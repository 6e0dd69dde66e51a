package certify

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// Shrinking y brings it back into the domain of G* only if zero is inside that domain. It is on the boundary for
// the hinge loss, and a loss with an intercept also needs y to sum to zero. Such a y is projected onto the
// equations of the free columns and onto the bounds of its domain at once.
//
// For an orthonormal basis Q of the free columns and the intercepts', that point is clip(y + Qu), where
// u solves Qᵀclip(y + Qu) = 0. The left side is the gradient of a convex, piecewise quadratic function,
// and Newton's method finds u. Only the entries of y that have room take part in its matrix.

// needsNewton reports whether zero is on the boundary of a domain.
func needsNewton(domain form.DualDomain) bool {
	return domain.Balanced != nil || slices.Contains(domain.Box.Lower, 0) || slices.Contains(domain.Box.Upper, 0)
}

// projectByNewton is [freeColumns.project] for a y that must stay in its domain.
func (f *freeColumns) projectByNewton(y, xi []float64) bool {
	q := f.basis.Q
	for _, rows := range f.domain.Balanced {
		q = withIntercept(q, rows, len(y))
	}
	residual := make([]float64, len(q))
	kernel.Dots(residual, q, y)
	if linalg.Norm(residual) > nearlyFeasible*linalg.Norm(y) {
		return false
	}
	unclipped := slices.Clone(y)
	direction := make([]float64, len(y))
	for range newtonSteps {
		kernel.Combine(direction, q, f.newtonStep(q, unclipped, residual))
		kernel.Axpy(unclipped, f.stepLength(unclipped, direction), direction)
		f.domain.Box.Project(y, unclipped)
		// The free columns' part of the residual comes from A itself, since Q has rounding in it.
		kernel.Dots(residual, q, y)
		f.dual.accurate(xi, y)
		for p, v := range f.basis.Coordinates(xi) {
			residual[p] = -v
		}
		if linalg.Norm(residual) <= orthogonal*linalg.Norm(y) {
			return true
		}
	}
	return false
}

// withIntercept extends an orthonormal basis of vectors of length m, so that its span has the one that is constant on some rows.
func withIntercept(q [][]float64, rows form.Rows, m int) [][]float64 {
	column := make([]float64, m)
	for i := rows.Begin; i < rows.End; i++ {
		column[i] = 1 / math.Sqrt(float64(rows.End-rows.Begin))
	}
	linalg.Orthogonalise(column, q, make([]float64, m))
	rest := linalg.Norm(column)
	if rest <= ownDirection {
		return q
	}
	return append(slices.Clip(q), linalg.Scaled(column, 1/rest, column))
}

// newtonStep returns the change of u that ends the residual, if no entry meets or leaves a bound.
func (f *freeColumns) newtonStep(q [][]float64, unclipped, residual []float64) []float64 {
	var withRoom []int
	for i, v := range unclipped {
		if lower, upper := f.domain.Box.At(i); lower < v && v < upper {
			withRoom = append(withRoom, i)
		}
	}
	// The Newton matrix is the Gram matrix of the parts of Q on those rows. Its factor grows by a row for each.
	parts := make([][]float64, len(q))
	var factor linalg.Cholesky
	for p, column := range q {
		parts[p] = linalg.Gather(make([]float64, len(withRoom)), column, withRoom)
		products := make([]float64, p+1)
		kernel.Dots(products, parts[:p+1], parts[p])
		row := products[:p]
		factor.Forward(row)
		factor.Append(row, max(0, products[p]-kernel.Dot(row, row))+damping)
	}
	step := linalg.Scaled(nil, -1, residual)
	factor.Solve(step)
	return step
}

// stepLength halves a step until it no longer passes the minimum along its direction by far.
func (f *freeColumns) stepLength(unclipped, direction []float64) float64 {
	slopeAt := func(length float64) (slope, size float64) {
		for i, d := range direction {
			lower, upper := f.domain.Box.At(i)
			term := d * min(max(unclipped[i]+length*d, lower), upper)
			slope += term
			size += math.Abs(term)
		}
		return slope, size
	}
	start, size := slopeAt(0)
	allowed := max(-start/2, orthogonal*size)
	length := 1.0
	for range halvings {
		if slope, _ := slopeAt(length); slope <= allowed {
			break
		}
		length /= 2
	}
	return length
}
