// Package dct computes the orthonormal DCT-II of any length in O(n log n), and
// solves the screened Poisson equation on an image with it.
package dct

import (
	"math"
	"math/cmplx"
	"sync"
)

//go:generate go run ./gen -out avx_amd64.s

// A Plan transforms vectors of one length. It is safe for concurrent use.
//
// With v the even samples followed by the odd ones reversed, and V its Fourier
// transform, Xₖ − iXₙ₋ₖ is a multiple of exp(−iπk/2n)·Vₖ (Makhoul, 1980). For even
// n, v is packed into n/2 complex numbers.
type Plan struct {
	n       int
	fourier fourier
	// With Z the transform of the packed v, of length m, and 0 < k ≤ n/2:
	// Xₖ − iXₙ₋ₖ = direct[k]·Zₖ + mirror[k]·conj(Zₘ₋ₖ). Odd n has no mirror.
	direct, mirror []complex128
	scratch        sync.Pool
}

// workspace holds the input of a Fourier transform and room for it to work in.
type workspace struct{ z, spare []complex128 }

// New returns the Plan for length n ≥ 1.
func New(n int) *Plan {
	if n < 1 {
		panic("dct: the length must be positive")
	}
	p := &Plan{n: n, direct: make([]complex128, n/2+1)}
	m := n
	if n%2 == 0 {
		m = n / 2
		p.mirror = make([]complex128, n/2+1)
	}
	for k := range p.direct {
		shift := scaled(root(k, 4*n), math.Sqrt(2/float64(n)))
		p.direct[k] = shift
		if n%2 == 0 {
			odd := 1i * root(k, n)
			p.direct[k], p.mirror[k] = scaled(shift*(1-odd), 0.5), scaled(shift*(1+odd), 0.5)
		}
	}
	p.fourier = newFourier(m)
	p.scratch.New = func() any {
		capacity := p.fourier.capacity()
		return &workspace{make([]complex128, m, capacity), make([]complex128, capacity)}
	}
	return p
}

// Forward sets dstₖ = cₖ Σⱼ srcⱼ cos(πk(2j+1)/2n), with c₀ = √(1/n) and cₖ = √(2/n)
// otherwise. dst may be src.
func (p *Plan) Forward(dst, src []float64) { p.apply((*Plan).forward, dst, src) }

// Inverse applies the inverse of Forward, which is its transpose. dst may be src.
func (p *Plan) Inverse(dst, src []float64) { p.apply((*Plan).inverse, dst, src) }

func (p *Plan) apply(transform func(*Plan, []float64, []float64, *workspace), dst, src []float64) {
	if len(dst) != p.n || len(src) != p.n {
		panic("dct: the length does not fit the plan")
	}
	w := p.scratch.Get().(*workspace)
	transform(p, dst, src, w)
	p.scratch.Put(w)
}

func (p *Plan) forward(dst, src []float64, w *workspace) {
	n, m := p.n, len(w.z)
	pack(w.z, src)
	z := p.fourier.transform(w.z, w.spare)
	c0 := 1 / math.Sqrt(float64(n))
	if n%2 == 1 {
		dst[0] = c0 * real(z[0])
		for k := 1; k <= n/2; k++ {
			v := p.direct[k] * z[k]
			dst[k], dst[n-k] = real(v), -imag(v)
		}
		return
	}
	dst[0], dst[m] = c0*(real(z[0])+imag(z[0])), c0*(real(z[0])-imag(z[0]))
	direct, mirror := p.direct[:len(z)], p.mirror[:len(z)]
	for k := 1; k < len(z); k++ {
		v := direct[k]*z[k] + mirror[k]*cmplx.Conj(z[m-k])
		dst[k], dst[n-k] = real(v), -imag(v)
	}
}

// inverse is forward transposed, line by line. It works on conjugates, which
// turns the adjoint Fourier transform into the plain one.
func (p *Plan) inverse(dst, src []float64, w *workspace) {
	n, m := p.n, len(w.z)
	z := w.z
	c0 := 1 / math.Sqrt(float64(n))
	if n%2 == 1 {
		z[0] = complex(c0*src[0], 0)
		for k := 1; k <= n/2; k++ {
			z[k], z[n-k] = p.direct[k]*complex(src[k], src[n-k]), 0
		}
	} else {
		z[0] = complex(c0*(src[0]+src[m]), c0*(src[m]-src[0]))
		for k, l := 1, m-1; k <= l; k, l = k+1, l-1 {
			u, v := complex(src[k], src[n-k]), complex(src[l], src[n-l])
			z[k] = p.direct[k]*u + cmplx.Conj(p.mirror[l]*v)
			z[l] = p.direct[l]*v + cmplx.Conj(p.mirror[k]*u)
		}
	}
	unpack(dst, p.fourier.transform(z, w.spare))
}

// pack reorders x into z: one sample to an entry for odd lengths, two for even.
func pack(z []complex128, x []float64) {
	last := len(z) - 1
	if len(x)%2 == 1 {
		for j := range len(x) / 2 {
			z[j], z[last-j] = complex(x[2*j], 0), complex(x[2*j+1], 0)
		}
		z[last/2] = complex(x[last], 0)
		return
	}
	for j := 0; len(x) >= 4; j, x = j+1, x[4:] {
		z[j], z[last-j] = complex(x[0], x[2]), complex(x[3], x[1])
	}
	if len(x) == 2 {
		z[last/2] = complex(x[0], x[1])
	}
}

// unpack undoes pack on the conjugate of z.
func unpack(x []float64, z []complex128) {
	last := len(z) - 1
	if len(x)%2 == 1 {
		for j := range len(x) / 2 {
			x[2*j], x[2*j+1] = real(z[j]), real(z[last-j])
		}
		x[last] = real(z[last/2])
		return
	}
	for j := 0; len(x) >= 4; j, x = j+1, x[4:] {
		u, v := z[j], z[last-j]
		x[0], x[1], x[2], x[3] = real(u), -imag(v), -imag(u), real(v)
	}
	if len(x) == 2 {
		x[0], x[1] = real(z[last/2]), -imag(z[last/2])
	}
}
