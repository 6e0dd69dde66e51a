package samples

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/scaling"
)

// units is the change from a table's rows to a matrix's. Any part may be nil.
type units struct {
	// Row i has centres[class[i]] taken off, or the only one. Its constant columns become zero.
	centres []scaling.Centring
	class   []int
	// It is then divided by scale, entry by entry, and multiplied by factor[i].
	scale, factor []float64
	// keepZeros leaves the means in a sparse matrix, where taking them off would fill it.
	keepZeros bool
	// extra are further rows, which go in as they are.
	extra [][]entry
	// buffer is that of the [Table].
	buffer *[]float64
}

func (u units) classOf(i int) int {
	if u.class == nil {
		return 0
	}
	return u.class[i]
}

// columnFactors returns, for each centre, what multiplies each of n columns once it is centred.
func (u units) columnFactors(n int) [][]float64 {
	all := make([][]float64, max(1, len(u.centres)))
	for k := range all {
		all[k] = slices.Repeat([]float64{1}, n)
		if u.scale != nil {
			floats.Div(all[k], u.scale)
		}
		if u.centres != nil {
			zeroConstant(all[k], u.centres[k])
		}
	}
	return all
}

// zeroConstant clears the values of the constant columns, and returns all.
func zeroConstant(values []float64, means scaling.Centring) []float64 {
	for j, constant := range means.Constant {
		if constant {
			values[j] = 0
		}
	}
	return values
}
