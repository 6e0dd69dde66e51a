// Package blur convolves a stack of pictures with a kernel, with mirrored edges, as
// scipy.ndimage.convolve does with mode="reflect". Results do not depend on the number of threads.
package blur

import "gapscope/internal/numeric/kernel"

// Problem is a kernel and the size of the pictures, which are laid out as (Planes, Height, Width).
type Problem struct {
	Planes, Height, Width int
	Kernel                Kernel
}

// A Filter applies a convolution and its transpose without allocating. It serves one
// goroutine at a time. dst must not overlap the argument.
type Filter interface {
	Apply(dst, x []float64)
	Adjoint(dst, y []float64)
}

// New returns the quickest Filter for p. team may be nil.
func New(p Problem, team *kernel.Team) Filter {
	return newDirect(p, team)
}
