// Package array is the form that every array file takes in memory, on its way
// to becoming a matrix, a vector or an image.
package array

import (
	"fmt"
	"math"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
)

// Array is dense, of any rank, or a sparse matrix.
type Array struct {
	Shape []int
	// Values holds all entries in C order, or a sparse matrix's entries at I, J.
	Values []float64
	Sparse bool
	I, J   []int
	// Stored is the entries' type in the file. Zero stands for float64.
	Stored Type
	Notes  []string
}

// Zeros allocates n numbers, if they fit in memory.
func Zeros(n int) ([]float64, error) {
	if err := input.CheckMemory(n*input.NumberBytes, n, "numbers"); err != nil {
		return nil, err
	}
	return input.NewNumbers(n), nil
}

// Matrix views the array as a matrix. A list of numbers is one row.
func (a *Array) Matrix() (*data.Matrix, error) {
	m, err := a.Unchecked()
	if err == nil {
		err = a.Check(false)
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

// Unchecked is [Array.Matrix] with NaN and infinities left in.
func (a *Array) Unchecked() (*data.Matrix, error) {
	shape := a.Shape
	if len(shape) > 2 {
		shape = squeeze(shape)
	}
	if len(shape) > 2 {
		return nil, fmt.Errorf("the array is %s, and a matrix has two dimensions; save one slice of it", input.Shape(a.Shape...))
	}
	if err := a.checkSize(); err != nil {
		return nil, err
	}
	shape = append([]int{1, 1}[len(shape):], shape...)
	m := &data.Matrix{Rows: shape[0], Cols: shape[1], Notes: a.Notes}
	if a.Sparse {
		m.I = a.I
		m.J = a.J
		m.V = a.Values
	} else {
		m.Dense = a.Values
	}
	return m, nil
}

// Vector views one row or one column as a vector.
func (a *Array) Vector(infinite bool) (*data.Vector, error) {
	if len(squeeze(a.Shape)) > 1 {
		return nil, fmt.Errorf("the array is %s; one row or one column is needed", input.Shape(a.Shape...))
	}
	if err := a.Densify(); err != nil {
		return nil, err
	}
	if err := a.Check(infinite); err != nil {
		return nil, err
	}
	return &data.Vector{Values: a.Values, Notes: a.Notes}, nil
}

// Squeezed returns the shape without its dimensions of 1.
func (a *Array) Squeezed() []int { return squeeze(a.Shape) }

func squeeze(shape []int) []int {
	return slices.DeleteFunc(slices.Clone(shape), func(d int) bool { return d == 1 })
}

// Densify spells out the zeros of a sparse matrix.
func (a *Array) Densify() error {
	if !a.Sparse {
		return nil
	}
	n, err := input.Count(input.MaxValues, "numbers", a.Shape...)
	if err != nil {
		return err
	}
	dense, err := Zeros(n)
	if err != nil {
		return err
	}
	for k, v := range a.Values {
		dense[a.I[k]*a.Shape[1]+a.J[k]] += v
	}
	a.Values = dense
	a.Sparse = false
	a.I, a.J = nil, nil
	return nil
}

// Check refuses an empty array, NaN and, unless they are allowed, infinities.
func (a *Array) Check(infinite bool) error {
	if err := a.checkSize(); err != nil {
		return err
	}
	for k, v := range a.Values {
		if math.IsNaN(v) || !infinite && math.IsInf(v, 0) {
			return input.At(a.place(k), input.NotFinite(v, "remove it or fill it in"))
		}
	}
	return nil
}

func (a *Array) checkSize() error {
	if slices.Contains(a.Shape, 0) {
		return fmt.Errorf("the array is empty (%s)", input.Shape(a.Shape...))
	}
	return nil
}

// place names the k-th stored value, counting from 1.
func (a *Array) place(k int) string {
	switch {
	case a.Sparse:
		return fmt.Sprintf("row %d, column %d", a.I[k]+1, a.J[k]+1)
	case len(a.Shape) < 2:
		return fmt.Sprintf("entry %d", k+1)
	}
	row := len(a.Values) / a.Shape[0]
	return fmt.Sprintf("row %d, column %d", k/row+1, k%row/(row/a.Shape[1])+1)
}
