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

const (
	// shift, relative to the diagonal, makes a singular system give its solution nearest to the
	// iterate. Refinement removes its effect from a regular one.
	shift       = 1e-12
	refinements = 4
	// slowness is how many of the kernels' multiplications one in a factorisation counts for.
	slowness = 4
	// mostEntries bounds the memory of the columns that a system holds, beyond that of A.
	mostEntries = 1 << 24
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
	step          float64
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
	for j, term := range s.Finisher.f {
		var step float64
		if scale := s.columnScale[j]; scale > 0 {
			step = stepF / scale / scale
		}
		s.pieces.f[j] = term.PieceAt(s.x[j], -s.aty[j], step)
		if !s.pieces.f[j].Fixed && s.columnScale[j] > 0 {
			s.columns = append(s.columns, j)
		}
	}
	for i, term := range s.Finisher.g {
		s.pieces.g[i] = term.PieceAt(s.ax[i], s.y[i], stepG)
		if s.pieces.g[i].Fixed {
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
	column, order := m, k+float64(len(s.rows))
	if s.entries != m*float64(len(s.x)) {
		column = s.entries
	}
	return k*column + m*k*k/2 + slowness*order*order*order/3 + (2*refinements+4)*s.entries
}

// solve moves x and y to the solution, by Newton's method. It reports whether they are finite.
func (s *system) solve() bool {
	for j, piece := range s.pieces.f {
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
	k, change := len(s.columns), make([]float64, matrix.Rows)
	for range refinements {
		for p, j := range s.columns {
			change[p] = -(s.aty[j] + slopeOn(s.pieces.f[j], s.x[j])) * units[p] * s.step
		}
		for q, i := range s.rows {
			change[k+q] = (s.pieces.g[i].At - s.ax[i]) * units[k+q]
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

func slopeOn(p form.Piece, v float64) float64 { return p.Slope + p.Curvature*(v-p.At) }

// update computes Ax, the entries of y that follow from it, and Aᵀy.
func (s *system) update() {
	s.a.Apply(s.ax, s.x)
	for i, piece := range s.pieces.g {
		if !piece.Fixed {
			s.y[i] = slopeOn(piece, s.ax[i])
		}
	}
	s.a.Adjoint(s.aty, s.y)
}

// matrix returns Newton's matrix [H Bᵀ; B 0], with B = A[I,J] and H the curvature in x_J, for
// unknowns in the returned units, which give its columns and rows length one.
func (s *system) matrix() (blas64.General, []float64) {
	k, order := len(s.columns), len(s.columns)+len(s.rows)
	a, units, fill := mat.NewDense(order, order, nil), make([]float64, order), linalg.Column(s.a)
	lines, curved := make([][]float64, k), make([]float64, len(s.y))
	for p, j := range s.columns {
		lines[p] = make([]float64, len(s.y))
		fill(lines[p], j)
		units[p] = 1 / linalg.Norm(lines[p])
		kernel.Mix(lines[p], units[p], lines[p], 0, lines[p])
		for i, piece := range s.pieces.g {
			curved[i] = s.step * piece.Curvature * lines[p][i]
		}
		row := a.RawRowView(p)
		kernel.Dots(row[:p+1], lines[:p+1], curved)
		row[p] += s.step * s.pieces.f[j].Curvature * units[p] * units[p]
		for other, v := range row[:p] {
			a.Set(other, p, v)
		}
		if row[p] > 0 {
			row[p] *= 1 + shift
		} else {
			row[p] = shift
		}
	}
	for q, i := range s.rows {
		row := a.RawRowView(k + q)
		for p, line := range lines {
			row[p] = line[i]
		}
		units[k+q] = 1
		if kernel.MaxAbs(row) > 0 {
			units[k+q] = 1 / linalg.Norm(row)
		}
		for p := range lines {
			row[p] *= units[k+q]
			a.Set(p, k+q, row[p])
		}
		row[k+q] = -shift
	}
	return a.RawMatrix(), units
}
