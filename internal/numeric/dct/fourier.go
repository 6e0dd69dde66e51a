package dct

import (
	"math"
	"math/cmplx"
	"slices"
)

// fourier is a discrete Fourier transform Zₖ = Σⱼ zⱼ exp(−2πijk/n) of one length.
type fourier interface {
	// transform overwrites both arguments and returns the result in one of them.
	transform(z, spare []complex128) []complex128
	// capacity returns how much both arguments need.
	capacity() int
}

func newFourier(n int) fourier {
	if radices, ok := factor(n); ok {
		return newStockham(n, radices)
	}
	return newBluestein(n)
}

// Fourier is the discrete Fourier transform of one length. It is safe for concurrent use.
type Fourier struct{ plan *stockham }

// QuickLength returns the least multiple of 8, from n on, that has no prime factor above 5. All
// passes of its transform are vectorised.
func QuickLength(n int) int {
	for size := (n + 7) / 8 * 8; ; size += 8 {
		if radices, ok := factor(size); ok && slices.Max(radices) <= 5 {
			return size
		}
	}
}

// NewFourier takes a [QuickLength].
func NewFourier(n int) Fourier {
	radices, _ := factor(n)
	return Fourier{newStockham(n, radices)}
}

// Len returns the length.
func (f Fourier) Len() int { return f.plan.n }

// Transform works in place, and overwrites spare, which is at least as long as z.
func (f Fourier) Transform(z, spare []complex128) {
	if result := f.plan.transform(z, spare); &result[0] != &z[0] {
		copy(z, result)
	}
}

// root returns exp(−2πik/n).
func root(k, n int) complex128 {
	sin, cos := math.Sincos(2 * math.Pi * float64(k%n) / float64(n))
	return complex(cos, -sin)
}

func scaled(z complex128, a float64) complex128 { return complex(a*real(z), a*imag(z)) }

// bluestein writes a transform of any length as a convolution with a chirp, by
// jk = (j² + k² − (k−j)²)/2, and convolves at a length that is quick.
type bluestein struct {
	padded *stockham
	chirp  []complex128 // exp(−πij²/n)
	filter []complex128 // the transform of the conjugate chirp, over the padded length
}

func newBluestein(n int) *bluestein {
	size := powerOfTwo(2*n - 1)
	radices, _ := factor(size)
	b := &bluestein{padded: newStockham(size, radices), chirp: make([]complex128, n)}
	filter := make([]complex128, size)
	square := 0 // j² mod 2n
	for j := range b.chirp {
		b.chirp[j] = root(square, 2*n)
		filter[j] = scaled(cmplx.Conj(b.chirp[j]), 1/float64(size))
		filter[(size-j)%size] = filter[j]
		square = (square + 2*j + 1) % (2 * n)
	}
	b.filter = b.padded.transform(filter, make([]complex128, size))
	return b
}

// powerOfTwo returns the least power of two that is at least n.
func powerOfTwo(n int) int {
	size := 1
	for size < n {
		size *= 2
	}
	return size
}

func (b *bluestein) capacity() int { return len(b.filter) }

func (b *bluestein) transform(z, spare []complex128) []complex128 {
	n := len(b.chirp)
	z = z[:len(b.filter)]
	for j, c := range b.chirp {
		z[j] *= c
	}
	clear(z[n:])
	// The inverse transform is the plain one between two conjugations.
	spectrum := b.padded.transform(z, spare)
	for k, f := range b.filter {
		z[k] = cmplx.Conj(spectrum[k] * f)
	}
	result := b.padded.transform(z, spare)[:n]
	for k, c := range b.chirp {
		result[k] = c * cmplx.Conj(result[k])
	}
	return result
}
