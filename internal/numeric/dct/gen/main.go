// Gen writes the AVX2+FMA assembly of package dct: passes of the Fourier
// transform, with two complex numbers to a register.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"gapscope/internal/numeric/kernel/gen/avx"
)

// size is the number of bytes in a complex128.
const size = 16

func main() {
	avx.Begin("gapscope/internal/numeric/dct")
	signs := GLOBL("imaginarySigns", RODATA|NOPTR)
	for lane := range avx.Lanes {
		DATA(8*lane, U64(uint64(lane%2)<<63))
	}
	avx.Func("firstPass4AVX", func() { newPass(4, signs).first() })
	for radix := 2; radix <= 5; radix++ {
		avx.Func(fmt.Sprintf("pass%dAVX", radix), func() { newPass(radix, signs).strided() })
	}
	Generate()
}

// pass holds the registers of a pass. stride and part are in bytes.
type pass struct {
	radix                     int
	src, dst, twiddles, roots reg.Register
	count, stride, part       reg.Register
	signs                     avx.Vec
}

func newPass(radix int, signs Mem) pass {
	a := Dereference(Param("a"))
	p := pass{
		radix:    radix,
		src:      avx.Word(Param("src").Base()),
		dst:      avx.Word(Param("dst").Base()),
		twiddles: avx.Word(a.Field("twiddles").Base()),
		roots:    avx.Word(a.Field("roots").Base()),
		count:    avx.Word(a.Field("count")),
		stride:   avx.Word(a.Field("stride")),
		signs:    avx.Read(signs),
	}
	SHLQ(U8(4), p.stride)
	p.part = avx.Int(p.stride)
	IMULQ(p.count, p.part)
	return p
}

// nth addresses base + k·step, for k ≤ 4.
func nth(base, step reg.Register, k int) Mem {
	switch k {
	case 0:
		return Mem{Base: base}
	case 3:
		next := GP64()
		LEAQ(nth(base, step, 1), next)
		return nth(next, step, 2)
	}
	return Mem{Base: base, Index: step, Scale: uint8(k)}
}

func swapParts(z avx.Vec) avx.Vec { return avx.Apply(VPERMILPD, U8(0b0101), z) }

func (p pass) timesMinusI(z avx.Vec) avx.Vec { return avx.Apply(VXORPD, p.signs, swapParts(z)) }

// times returns z·(re + i·im).
func times(z, re, im avx.Vec) avx.Vec {
	product := avx.Mul(swapParts(z), im)
	VFMADDSUB231PD(z, re, product)
	return product
}

// butterfly reads the next two columns and returns their transforms of length radix.
func (p pass) butterfly() []avx.Vec {
	x := make([]avx.Vec, p.radix)
	for j := range x {
		x[j] = avx.Read(nth(p.src, p.part, j))
	}
	ADDQ(U8(2*size), p.src)
	switch p.radix {
	case 2:
		return []avx.Vec{avx.Add(x[0], x[1]), avx.Sub(x[0], x[1])}
	case 4:
		t0 := avx.Add(x[0], x[2])
		t1 := avx.Sub(x[0], x[2])
		t2 := avx.Add(x[1], x[3])
		t3 := p.timesMinusI(avx.Sub(x[1], x[3]))
		return []avx.Vec{avx.Add(t0, t2), avx.Add(t1, t3), avx.Sub(t0, t2), avx.Sub(t1, t3)}
	}
	return p.oddButterfly(x)
}

func (p pass) oddButterfly(x []avx.Vec) []avx.Vec {
	r := p.radix
	y := make([]avx.Vec, r)
	sum := make([]avx.Vec, r)
	difference := make([]avx.Vec, r)
	y[0] = x[0]
	for j := 1; j <= r/2; j++ {
		sum[j], difference[j] = avx.Add(x[j], x[r-j]), p.timesMinusI(avx.Sub(x[r-j], x[j]))
		y[0] = avx.Add(y[0], sum[j])
	}
	for k := 1; k <= r/2; k++ {
		even, odd := avx.Read(x[0]), avx.Zero()
		for j := 1; j <= r/2; j++ {
			root := Mem{Base: p.roots, Disp: size * (j * k % r)}
			avx.AddProduct(even, sum[j], avx.Splat(root))
			avx.AddProduct(odd, difference[j], avx.Splat(root.Offset(8)))
		}
		y[k], y[r-k] = avx.Add(even, odd), avx.Sub(even, odd)
	}
	return y
}

// twiddle addresses factor k ≥ 1 of the group that is ahead of the current one.
func (p pass) twiddle(ahead, k int) Mem {
	return Mem{Base: p.twiddles, Disp: size * ((p.radix-1)*ahead + k - 1)}
}

// groups emits a loop over the groups, step at a time.
func (p pass) groups(step int, body func()) {
	avx.While("groups", avx.Int(U32(0)), p.count, step, func() {
		body()
		ADDQ(U8(size*(p.radix-1)*step), p.twiddles)
	})
}

// strided pairs neighbours within a group, which share their twiddles.
func (p pass) strided() {
	p.groups(1, func() {
		avx.While("pairs", avx.Int(U32(0)), p.stride, 2*size, func() {
			for k, y := range p.butterfly() {
				if k > 0 {
					y = times(y, avx.Splat(p.twiddle(0, k)), avx.Splat(p.twiddle(0, k).Offset(8)))
				}
				VMOVUPD(y, nth(p.dst, p.stride, k))
			}
			ADDQ(U8(2*size), p.dst)
		})
		LEAQ(nth(p.dst, p.stride, p.radix-1), p.dst)
	})
}

// first pairs two groups, for a stride of one.
func (p pass) first() {
	p.groups(2, func() {
		for k, y := range p.butterfly() {
			if k > 0 {
				w := YMM()
				VMOVUPD(p.twiddle(0, k), w.AsX())
				VINSERTF128(U8(1), p.twiddle(1, k), w, w)
				y = times(y, avx.Apply(VMOVDDUP, w), avx.Apply(VPERMILPD, U8(0b1111), w))
			}
			VMOVUPD(y.AsX(), Mem{Base: p.dst, Disp: size * k})
			VEXTRACTF128(U8(1), y, Mem{Base: p.dst, Disp: size * (p.radix + k)})
		}
		ADDQ(U32(2*size*p.radix), p.dst)
	})
}
