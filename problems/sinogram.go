package problems

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/data"
	"gapscope/model"
)

// A sinogram is read by columns only if both tests say so.
const (
	// clearlyWorse is the factor by which the misfit of reading by rows must exceed that of reading by columns.
	clearlyWorse = 1.5
	// plainMisfit is the share of a constant picture's misfit that reading by rows must leave.
	// Below that, K can fit any b, in any order.
	plainMisfit = 0.02
)

// gridReader is a source that can return a vector that was saved in two dimensions.
type gridReader interface {
	VectorOrGrid(name string) (*data.Matrix, error)
}

// sinogramSource is a source whose vector may have several rows and columns. It keeps that shape.
type sinogramSource struct {
	data.Source
	rows, columns int
}

// Vector reads row by row.
func (s *sinogramSource) Vector(name string) (*data.Vector, error) {
	reader, ok := s.Source.(gridReader)
	if !ok {
		return s.Source.Vector(name)
	}
	grid, err := reader.VectorOrGrid(name)
	if err != nil {
		return nil, err
	}
	s.rows, s.columns = grid.Rows, grid.Cols
	return &data.Vector{Values: grid.Dense, Notes: grid.Notes}, nil
}

func (s *sinogramSource) isGrid() bool { return s.rows > 1 && s.columns > 1 }

// order puts b, as read, in the order of K's rows, and says which that is. Programs differ on
// whether an angle is a row or a column, but only one of the two orders comes from a picture.
func (s *sinogramSource) order(k model.Operator, b []float64) string {
	byColumns := mat.DenseCopyOf(mat.NewDense(s.rows, s.columns, b).T()).RawMatrix().Data
	misfit := roughMisfit(k, b, roughSteps)
	if misfit > clearlyWorse*roughMisfit(k, byColumns, roughSteps) && misfit > plainMisfit*roughMisfit(k, b, 0) {
		copy(b, byColumns)
		return fmt.Sprintf("read the %d×%d measurements column by column, which fits the matrix far better than row by row; "+
			"save them as one column to set the order yourself", s.rows, s.columns)
	}
	return fmt.Sprintf("read the %d×%d measurements row by row, as the matrix's rows", s.rows, s.columns)
}

// roughMisfit is ‖Ku − b‖ after some steps of [leastSquares].
func roughMisfit(k model.Operator, b []float64, steps int) float64 {
	seen := make([]float64, len(b))
	k.Apply(seen, leastSquares(k, b, steps))
	return floats.Distance(seen, b, 2)
}
