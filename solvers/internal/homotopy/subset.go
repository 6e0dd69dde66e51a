package homotopy

import (
	"slices"

	"gapscope/internal/samples"
	"gapscope/solvers/internal/linalg"
)

// subset is a sorted list of rows or columns, or nil for all. A smaller problem on them knows each
// by its position in the list.
type subset []int

// original returns the index in the whole problem for a position.
func (w subset) original(position int) int {
	if w == nil {
		return position
	}
	return w[position]
}

// position undoes original.
func (w subset) position(original int) int {
	if w == nil {
		return original
	}
	position, _ := slices.BinarySearch(w, original)
	return position
}

// toOriginals turns positions into indices of the whole problem, in place.
func (w subset) toOriginals(list []int) {
	if w != nil {
		for k, position := range list {
			list[k] = w[position]
		}
	}
}

// pick returns a copy of the subset's entries of v, which may be nil.
func (w subset) pick(v []float64) []float64 {
	if w == nil {
		return slices.Clone(v)
	}
	return samples.Pick(v, w)
}

// put writes picked entries back to their places in v.
func (w subset) put(v, picked []float64) {
	for position, value := range picked {
		v[w.original(position)] = value
	}
}

// spread returns n entries: the picked ones in their places, and zeros between them.
func (w subset) spread(picked []float64, n int) []float64 {
	return linalg.Scatter(make([]float64, n), picked, w)
}

// complement lists what the subset leaves of 0, …, n−1.
func (w subset) complement(n int) []int {
	others := make([]int, 0, n-len(w))
	for i := range n {
		if len(w) > 0 && w[0] == i {
			w = w[1:]
		} else {
			others = append(others, i)
		}
	}
	return others
}

// mapped returns the image of a list.
func mapped(list []int, f func(int) int) []int {
	images := make([]int, len(list))
	for k, i := range list {
		images[k] = f(i)
	}
	return images
}

// mark sets the marks at a list of indices.
func mark(marks []bool, list []int) {
	for _, i := range list {
		marks[i] = true
	}
}
