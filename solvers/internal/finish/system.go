package finish

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// system is the conditions of optimality on given pieces. Its unknowns are the entries J of x that
// are on no kink, and the entries I of y whose rows are on one:
//
//	−(Aᵀy)_J = f′(x_J),  (Ax)_I = the kinks,  y = g′(Ax) on the other rows.
type system struct {
	*Finisher
	pieces
	x, y, ax, aty []float64
	// step is the size of Ax over that of y.
	step float64
	// columns is J, and rows is I.
	columns, rows []int
}

func (f *Finisher) newSystem(x, y []float64) *system {
	s := &system{Finisher: f, x: slices.Clone(x), y: slices.Clone(y), ax: make([]float64, len(y)), aty: make([]float64, len(x))}
	f.a.Apply(s.ax, x)
	s.step = max(linalg.Norm(s.ax), linalg.Largest(x, f.columnScale)) / linalg.Norm(y)
	return s
}

// locate finds the pieces, with the given weights on the slopes −Aᵀy and y.
func (s *system) locate(stepF, stepG float64) {
	s.pieces = pieces{make([]form.Piece, len(s.x)), make([]form.Piece, len(s.y))}
	s.columns, s.rows = nil, nil
	for j, scalar := range s.f {
		var step float64
		if scale := s.columnScale[j]; scale > 0 {
			step = stepF / scale / scale
		}
		s.ofF[j] = scalar.PieceAt(s.x[j], -s.aty[j], step)
		if !s.ofF[j].Fixed && s.columnScale[j] > 0 {
			s.columns = append(s.columns, j)
		}
	}
	for i, scalar := range s.g {
		s.ofG[i] = scalar.PieceAt(s.ax[i], s.y[i], stepG)
		if s.ofG[i].Fixed {
			s.rows = append(s.rows, i)
		}
	}
}

// cost counts the multiplications of solve, and of checking its result.
func (s *system) cost() float64 {
	m, k := float64(len(s.y)), float64(len(s.columns))
	if m*k > max(mostEntries, s.entries) {
		return math.Inf(1)
	}
	// Only a dense matrix gives a column without a product.
	perColumn := s.entries
	if s.entries == m*float64(len(s.x)) {
		perColumn = m
	}
	order := k + float64(len(s.rows))
	matrix := k*perColumn + m*k*k/2
	factorisation := slowness * order * order * order / 3
	products := (2*refinements + 4) * s.entries
	return matrix + factorisation + products
}

// solve moves x and y to the solution, by Newton's method. It reports whether they are finite.
func (s *system) solve() bool {
	for j, piece := range s.ofF {
		if piece.Fixed {
			s.x[j] = piece.At
		}
	}
	s.update()
	if len(s.columns) == 0 {
		return true
	}
	matrix, units := s.matrix()
	swaps := make([]int, matrix.Rows)
	if !lapack64.Getrf(matrix, swaps) {
		return false
	}
	k := len(s.columns)
	change := make([]float64, matrix.Rows)
	for range refinements {
		for p, j := range s.columns {
			change[p] = -(s.aty[j] + s.ofF[j].SlopeAt(s.x[j])) * units[p] * s.step
		}
		for q, i := range s.rows {
			change[k+q] = (s.ofG[i].At - s.ax[i]) * units[k+q]
		}
		lapack64.Getrs(blas.NoTrans, matrix, blas64.General{Rows: len(change), Cols: 1, Stride: 1, Data: change}, swaps)
		for p, j := range s.columns {
			s.x[j] += change[p] * units[p]
		}
		for q, i := range s.rows {
			s.y[i] += change[k+q] * units[k+q] / s.step
		}
		s.update()
	}
	return linalg.Finite(s.ax) && linalg.Finite(s.aty)
}

// update computes Ax, the entries of y that follow from it, and Aᵀy.
func (s *system) update() {
	s.a.Apply(s.ax, s.x)
	for i, piece := range s.ofG {
		if !piece.Fixed {
			s.y[i] = piece.SlopeAt(s.ax[i])
		}
	}
	s.a.Adjoint(s.aty, s.y)
}

// matrix returns Newton's matrix [H Bᵀ; B 0], with B = A[I,J] and H the curvature in x_J, for
// unknowns in the returned units, which give its columns and rows length one.
func (s *system) matrix() (_ blas64.General, units []float64) {
	order := len(s.columns) + len(s.rows)
	matrix := mat.NewDense(order, order, nil)
	columns, units := s.unitColumns()
	s.setCurvature(matrix, columns, units)
	units = append(units, s.setKinks(matrix, columns)...)
	return matrix.RawMatrix(), units
}

// unitColumns returns the columns J of A at length one, and the factors that bring them there.
func (s *system) unitColumns() (columns [][]float64, units []float64) {
	fill := linalg.Column(s.a)
	for _, j := range s.columns {
		column := make([]float64, len(s.y))
		fill(column, j)
		unit := 1 / linalg.Norm(column)
		columns = append(columns, linalg.Scaled(column, unit, column))
		units = append(units, unit)
	}
	return columns, units
}

// setCurvature fills in H = step·(A_Jᵀ·g″·A_J + f″).
func (s *system) setCurvature(matrix *mat.Dense, columns [][]float64, units []float64) {
	curved := make([]float64, len(s.y))
	for p, j := range s.columns {
		for i, piece := range s.ofG {
			curved[i] = s.step * piece.Curvature * columns[p][i]
		}
		row := matrix.RawRowView(p)
		kernel.Dots(row[:p+1], columns[:p+1], curved)
		row[p] += s.step * s.ofF[j].Curvature * units[p] * units[p]
		for other, v := range row[:p] {
			matrix.Set(other, p, v)
		}
		if row[p] > 0 {
			row[p] *= 1 + regularisation
		} else {
			row[p] = regularisation
		}
	}
}

// setKinks fills in B and Bᵀ, and returns the factors that give the rows of B length one.
func (s *system) setKinks(matrix *mat.Dense, columns [][]float64) (units []float64) {
	for q, i := range s.rows {
		at := len(columns) + q
		row := matrix.RawRowView(at)
		for p, column := range columns {
			row[p] = column[i]
		}
		unit := 1.0
		if kernel.MaxAbs(row) > 0 {
			unit = 1 / linalg.Norm(row)
		}
		for p := range columns {
			row[p] *= unit
			matrix.Set(p, at, row[p])
		}
		row[at] = -regularisation
		units = append(units, unit)
	}
	return units
}
