// Package blur convolves a stack of pictures with a kernel: with mirrored edges, as
// scipy.ndimage.convolve does with mode="reflect", or with free ones, as scipy.signal.convolve
// does with mode="valid". Results do not depend on the number of threads.
package blur

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
)

//go:generate go run ./gen -out avx_amd64.s

// transformCost is the time that a transform takes for each of its complex entries, in products of the direct sum.
const transformCost = 400

// Problem is a kernel and the size of the results, the frame. Pictures are laid out as (Planes, Height, Width).
type Problem struct {
	Planes, Height, Width int
	Kernel                Kernel
	// Free is set if the argument, the scene, goes on beyond the frame as far as the kernel reaches.
	// Otherwise it is the frame, and is mirrored.
	Free bool
}

// A Filter applies a convolution and its transpose without allocating. It serves one
// goroutine at a time. dst must not overlap the argument.
type Filter interface {
	Apply(dst, x []float64)
	Adjoint(dst, y []float64)
}

// New returns the quickest Filter for p. team may be nil.
func New(p Problem, team *kernel.Team) Filter {
	p = p.wrapped()
	if p.prefersTransform() {
		return newSpectral(p, team)
	}
	return newDirect(p, team)
}

// wrapped returns the same problem with the smallest kernel that mirroring allows.
func (p Problem) wrapped() Problem {
	if !p.Free {
		p.Kernel = p.Kernel.wrapped(p.Height, p.Width)
	}
	return p
}

// prefersTransform reports whether Fourier transforms are quicker than the direct sum.
func (p Problem) prefersTransform() bool {
	height, width := transformSize(p)
	rows, columns := p.Scene()
	return products(p.Kernel.terms())*rows*columns > transformCost*height*width
}

// Bytes bounds the memory of a Filter on so many threads.
func (p Problem) Bytes(threads int) float64 {
	p = p.wrapped()
	kernelBytes := 8 * len(p.Kernel.Values)
	if p.prefersTransform() {
		// Two complex planes, and for each row and column its tables and each thread's strip.
		const tableBytes = 100
		height, width := transformSize(p)
		return float64(kernelBytes + 2*16*height*width + (tableBytes+16*strip*threads)*(height+width))
	}
	height, _ := p.Scene()
	lines := (group*len(p.Kernel.terms()) + 1) * min(threads, p.Planes*height)
	return float64(kernelBytes + 8*lines*(p.Width+2*p.Kernel.Width+combReach))
}

// Of returns the problem with these sizes and this kernel, whose rows have no room between them.
func Of(planes, height, width int, k *mat.Dense) Problem {
	raw := k.RawMatrix()
	return Problem{Planes: planes, Height: height, Width: width, Kernel: Kernel{raw.Rows, raw.Cols, raw.Data}}
}

// Eigenvalues returns, for a symmetric kernel and mirrored edges, the factor on each coefficient of a plane's cosine transform.
func (p Problem) Eigenvalues() []float64 {
	k := p.Kernel.wrapped(p.Height, p.Width)
	r, c := k.reach()
	cosine := func(frequency, offset, n int) float64 {
		return math.Cos(math.Pi * float64(frequency*offset%(2*n)) / float64(n))
	}
	gains := make([]float64, p.Height*p.Width)
	across := make([][]float64, k.Width)
	for j := range across {
		across[j] = make([]float64, p.Width)
		for l := range across[j] {
			across[j][l] = cosine(l, j-c, p.Width)
		}
	}
	row := make([]float64, k.Width)
	for l := range p.Height {
		clear(row)
		for i := range k.Height {
			kernel.Axpy(row, cosine(l, i-r, p.Height), k.Values[i*k.Width:][:k.Width])
		}
		kernel.Combine(gains[l*p.Width:][:p.Width], across, row)
	}
	return gains
}
