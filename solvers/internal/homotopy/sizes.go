package homotopy

import "math"

// This file has the sizes that the tolerances are relative to.

// termSize returns the size of the terms that add up to the slack of row i, for an x of some size.
func (s *segment) termSize(i int, xSize float64) float64 {
	return s.absB[i] + s.param*s.width(i) + s.rowScale[i]*xSize
}

// dataSize returns the size of the data in row i, to which its constraint is met. x counts only
// as far as b calls for it, so a huge x whose terms cancel earns no extra room.
func (s *segment) dataSize(i int) float64 { return s.termSize(i, min(s.xSize, s.dataXSize)) }

// noiseXSize returns the size of x as far as rounding goes. In precise mode only the data are rounded.
func (s *segment) noiseXSize() float64 {
	if s.precise {
		return min(s.xSize, s.dataXSize)
	}
	return s.xSize
}

// noiseSize returns the size of the terms whose rounding is in r[i].
func (s *segment) noiseSize(i int) float64 { return s.termSize(i, s.noiseXSize()) }

// raiseXSizes widens the tolerances for a nonbasic entry of some size, which acts like data.
func (s *segment) raiseXSizes(size float64) {
	s.xSize = max(s.xSize, size)
	s.leastXSize = max(s.leastXSize, size)
	s.dataXSize = max(s.dataXSize, size)
}

// largest returns the greatest |v[k]|·scale[index[k]].
func largest(v, scale []float64, index []int) float64 {
	var most float64
	for k, i := range index {
		if size := math.Abs(v[k]) * scale[i]; size > most {
			most = size
		}
	}
	return most
}

// smallest returns the least |v| at some indices, or a bound if that is less.
func smallest(v []float64, index []int, bound float64) float64 {
	for _, i := range index {
		if size := math.Abs(v[i]); size < bound {
			bound = size
		}
	}
	return bound
}

// maxRatio returns the greater of worst and |v|/size, where 0/0 is zero. It divides only for a new maximum.
func maxRatio(worst, v, size float64) float64 {
	v = math.Abs(v)
	if v <= worst*size || v == 0 {
		return worst
	}
	return max(worst, v/size)
}
