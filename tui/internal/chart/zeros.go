package chart

import (
	"image/color"
	"math"
	"slices"
)

// least returns the smallest size that counts as not zero.
func (b Bars) least() float64 {
	if b.Exact {
		return math.SmallestNonzeroFloat64
	}
	return max(Visible*peak(b.Values), math.SmallestNonzeroFloat64)
}

// NotZero lists the bars that count as not zero.
func (b Bars) NotZero() (indices []int) {
	least := b.least()
	for i, v := range b.Values {
		if math.Abs(v) >= least {
			indices = append(indices, i)
		}
	}
	return indices
}

// Only keeps the bars at some rising indices, each with its name, colour, ring and signs.
func (b Bars) Only(indices []int) Bars {
	only := Bars{Exact: b.Exact, Limit: b.Limit, Color: func(k int) color.Color { return b.colour(indices[k]) }}
	if b.Name != nil {
		only.Name = func(k int) string { return b.Name(indices[k]) }
	}
	for _, i := range indices {
		only.Values = append(only.Values, b.Values[i])
		if b.Truth != nil {
			only.Truth = append(only.Truth, b.Truth[i])
		}
	}
	for _, strip := range b.Strips {
		kept := Strip{Sign: strip.Sign, Color: strip.Color}
		for _, i := range strip.Indices {
			if k, found := slices.BinarySearch(indices, i); found {
				kept.Indices = append(kept.Indices, k)
			}
		}
		only.Strips = append(only.Strips, kept)
	}
	return only
}

func peak(values []float64) (size float64) {
	for _, v := range values {
		if Finite(v) {
			size = max(size, math.Abs(v))
		}
	}
	return size
}
