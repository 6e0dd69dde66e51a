package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// findDirection solves A_JᵀA_J·dx = z, and refines dx while that helps.
func (l *Lasso) findDirection() {
	if l.precise {
		l.findDirectionPrecisely(l.preciseBasis(), l.columns, l.sides())
		return
	}
	known := len(l.forwardSlopes)
	l.forwardSlopes = append(l.forwardSlopes, l.slope[known:]...)
	l.factor.ForwardFrom(l.forwardSlopes, known)
	l.dx = append(l.dx[:0], l.forwardSlopes...)
	l.factor.Backward(l.dx)

	l.scratch = linalg.Resize(l.scratch, len(l.slope))
	before := math.Inf(1)
	for {
		worst := l.measureDirection(l.scratch)
		stalled := !(worst < before/leastRefinementGain)
		if worst <= refineTol || stalled {
			if !(worst <= zeroTol) {
				l.err = ErrPrecision
			}
			return
		}
		before = worst
		l.factor.Solve(l.scratch)
		kernel.Axpy(l.dx, -1, l.scratch)
	}
}

// measureDirection sets dr from dx, and residual to dr_J − z. It returns the relative size of that.
func (l *Lasso) measureDirection(residual []float64) (worst float64) {
	if l.restricted {
		l.lines.Combine(l.dr, l.dx)
	} else {
		l.lines.Combine(l.dMisfit, l.dx)
		l.a.Adjoint(l.dr, l.dMisfit)
	}
	l.dxSize = largest(l.dx, l.columnScale, l.columns)
	for p, j := range l.columns {
		residual[p] = l.dr[j] - l.slope[p]
		worst = maxRatio(worst, residual[p], l.width(j)+l.rowScale[j]*l.dxSize)
	}
	return worst
}

// pivot drops the column that reached a kink, or adds the one whose −r/λ reached a slope.
func (l *Lasso) pivot(blocking constraint) (released constraint) {
	if blocking.column {
		released = l.dropColumn(blocking)
	} else {
		released = l.addColumn(blocking)
	}
	l.cachedBasis = nil
	return released
}

func (l *Lasso) dropColumn(blocking constraint) (released constraint) {
	j := blocking.index
	p := l.makeNonbasic(blocking)
	l.factor.Remove(p)
	l.lines.Remove(p)
	l.forwardSlopes = l.forwardSlopes[:min(p, len(l.forwardSlopes))]
	l.columns = slices.Delete(l.columns, p, p+1)
	l.pieces = slices.Delete(l.pieces, p, p+1)
	l.slope = slices.Delete(l.slope, p, p+1)
	l.x = slices.Delete(l.x, p, p+1)

	// The span of J has shrunk, and may no longer hold the dependent columns.
	l.binding[j] = false
	for _, other := range l.dependent {
		l.binding[other] = false
	}
	l.dependent = l.dependent[:0]
	return rowBound(j, -blocking.sign)
}

func (l *Lasso) addColumn(blocking constraint) (released constraint) {
	j := blocking.index
	wasPrecise := l.precise
	l.lines.Add(j)
	if l.extendFactor(j) {
		l.binding[j] = true
		l.activate(j, -float64(blocking.sign))
		return columnBound(j, -blocking.sign)
	}
	l.lines.Remove(len(l.columns))
	// A column that has just called for precise mode must pass the ratio test there as well.
	if l.precise == wasPrecise {
		l.binding[j] = true
		l.dependent = append(l.dependent, j)
	}
	return constraint{}
}

// extendFactor adds column j, the last of the lines, to the Cholesky factor. It reports false if the
// column depends on J, or comes so near that the lasso has entered precise mode to decide.
func (l *Lasso) extendFactor(j int) bool {
	k := len(l.columns)
	l.scratch = linalg.Resize(l.scratch, k+1)
	line := l.lines.Line(k)
	if l.restricted {
		linalg.Gather(l.scratch, line, l.columns)
		l.scratch[k] = line[j]
	} else {
		l.lines.Dots(l.scratch, line)
	}
	newRow, lengthSquared := l.scratch[:k], l.scratch[k]
	l.factor.Forward(newRow)
	pivot := lengthSquared - kernel.Dot(newRow, newRow)
	if l.precise {
		pivot = l.distanceSquared(j)
	} else if !(pivot >= choleskyTol*lengthSquared) {
		if l.restricted {
			l.err = errRestricted
		} else if !l.isClearlyDependent(j, newRow) {
			l.enterPreciseMode()
		}
		return false
	}
	if pivot > 0 {
		l.factor.Append(newRow, pivot)
	}
	return pivot > 0
}

// isClearlyDependent reports whether double precision is enough to show that column j, the last of the
// lines, is in the span of J. That is so for a copy, and for the last level of a category.
// newRow is L⁻¹A_Jᵀaⱼ.
func (l *Lasso) isClearlyDependent(j int, newRow []float64) bool {
	k := len(l.columns)
	weights := append(slices.Clone(newRow), -1)
	correction := make([]float64, k+1)
	remainder := make([]float64, len(l.misfit))
	l.factor.Backward(weights[:k])
	for range spanRounds {
		l.lines.Combine(remainder, weights)
		if linalg.Norm(remainder) <= spanTol*l.columnScale[j] {
			return true
		}
		l.lines.Dots(correction, remainder)
		l.factor.Solve(correction[:k])
		kernel.Axpy(weights[:k], -1, correction[:k])
	}
	return false
}
