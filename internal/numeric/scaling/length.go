package scaling

import "math"

const (
	// underflowSquares is the sum of squares below which some of its terms may have underflowed.
	underflowSquares = 0x1p-900
	// LeastLength is what a shorter vector counts as, unless it is zero. Dividing by it does not overflow.
	LeastLength = 0x1p-970
)

// IsFaint reports whether a sum of squares may have lost terms to underflow. The length then needs a [Length].
func IsFaint(squares float64) bool { return squares < underflowSquares }

// Length measures a vector entry by entry, however small they are. The zero value is that of no entries.
type Length float64

// Add takes in one more entry.
func (l *Length) Add(v float64) {
	if v != 0 {
		*l = Length(math.Hypot(float64(*l), v))
	}
}

// Value returns the length, which is zero or at least [LeastLength].
func (l Length) Value() float64 {
	if l == 0 {
		return 0
	}
	return max(float64(l), LeastLength)
}

// Roots turns the sums of squares of some columns into their lengths, in place. Those that may have
// underflowed are measured again: remeasure adds each entry of columns[k] to lengths[k].
func Roots(squares []float64, remeasure func(columns []int, lengths []Length)) []float64 {
	var faint []int
	for j, square := range squares {
		if IsFaint(square) {
			faint = append(faint, j)
		}
		squares[j] = math.Sqrt(square)
	}
	if faint == nil {
		return squares
	}
	lengths := make([]Length, len(faint))
	remeasure(faint, lengths)
	for k, j := range faint {
		squares[j] = lengths[k].Value()
	}
	return squares
}

// RootsOfRows is [Roots] for the columns of some rows, from the column first on.
func RootsOfRows(squares []float64, rows [][]float64, first int) []float64 {
	return Roots(squares, func(columns []int, lengths []Length) {
		for _, row := range rows {
			for k, j := range columns {
				lengths[k].Add(row[first+j])
			}
		}
	})
}
