// Package data holds users' inputs once they are in memory, and the interface
// through which they arrive. It does no I/O.
package data

// Source hands out inputs by name. A name is a path, optionally followed by
// ":variable" for a file that holds several arrays or sheets; "-" is standard
// input. Every value that a Source returns is finite, but for the gaps that a
// [Query] asks to keep, and nothing is empty.
type Source interface {
	// Matrix reads a two-dimensional array.
	Matrix(name string) (*Matrix, error)
	// Vector reads one row or one column.
	Vector(name string) (*Vector, error)
	// Bounds is Vector, except that entries may be infinite.
	Bounds(name string) (*Vector, error)
	// Table reads named columns and splits off the target.
	Table(name string, query Query) (*Table, error)
	// Image reads a picture, or an array that stands for one.
	Image(name string) (*Image, error)
	// Sound reads a recording.
	Sound(name string) (*Sound, error)
}

// Matrix is dense or sparse: Dense is nil for a sparse one.
type Matrix struct {
	Rows, Cols int
	// Dense holds the entries row by row.
	Dense []float64
	// I, J and V list a sparse matrix's entries, from 0. Repeats add up.
	I, J []int
	V    []float64
	// ColumnNames and RowNames are nil when the file has none.
	ColumnNames, RowNames []string
	// Notes tell the user what was skipped, dropped or converted.
	Notes []string
}

// Vector is a list of numbers.
type Vector struct {
	Values []float64
	Notes  []string
}
