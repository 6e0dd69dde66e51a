package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"gapscope/internal/numeric/kernel/gen/avx"
)

const (
	// tileVectors is the width of a tile. Its sums and one row then fill the registers.
	tileVectors = 3
	// prefetchBytes is how many bytes of each row are asked for before they are needed. The
	// processor does not follow so many rows by itself.
	prefetchBytes = 768
	cacheLine     = 64
)

// registers is a kind of vector register, and how many of its lanes are used.
type registers struct {
	lanes int
	fresh func() avx.Vec
	move  func(...Op)
}

var (
	zmm    = registers{8, ZMM, VMOVUPD}
	ymm    = registers{avx.Lanes, YMM, VMOVUPD}
	single = registers{1, XMM, VMOVSD}
)

func (r registers) load(m Mem) avx.Vec {
	v := r.fresh()
	r.move(m, v)
	return v
}

func (r registers) splat(m Mem) avx.Vec {
	if r.lanes == 1 {
		return r.load(m)
	}
	v := r.fresh()
	VBROADCASTSD(m, v)
	return v
}

// tiles emits AddProducts for the first height rows of dst. The last kind of register covers
// what the others leave. Every entry is summed in the same order in all of them.
func tiles(height int, kinds ...registers) {
	j, n := avx.Word(Param("begin")), avx.Word(Param("end"))
	loop := func(r registers, width int) {
		label := fmt.Sprintf("tile%dx%d", width, r.lanes)
		avx.While(label, j, n, width*r.lanes, func() { tile(label, r, height, width, j) })
	}
	loop(kinds[0], tileVectors)
	for _, r := range kinds {
		loop(r, 1)
	}
}

// tile adds to height rows of dst, and width vectors of each from entry j on.
func tile(label string, r registers, height, width int, j reg.Register) {
	sums := make([]avx.Vec, height*width)
	for k := range sums {
		sums[k] = r.fresh()
		VXORPD(sums[k], sums[k], sums[k])
	}
	row := base("rows")
	weights := base("c")
	left := avx.Word(Param("rows").Len())
	column, first := avx.Word(Param("from")), avx.Word(Param("first"))
	ADDQ(j, column)

	Label(label + "_row")
	entries := avx.At(avx.Int(Mem{Base: row}), column)
	weight := avx.At(avx.Int(Mem{Base: weights}), first)
	vs := make([]avx.Vec, width)
	for k := range vs {
		offset := 8 * r.lanes * k
		vs[k] = r.load(entries.Offset(offset))
		if width > 1 && offset%cacheLine == 0 {
			PREFETCHT0(entries.Offset(offset + prefetchBytes))
		}
	}
	for p := range height {
		w := r.splat(weight.Offset(8 * p))
		for k, v := range vs {
			avx.AddProduct(sums[p*width+k], w, v)
		}
	}
	ADDQ(U32(headerSize), row)
	ADDQ(U32(headerSize), weights)
	DECQ(left)
	JNZ(LabelRef(label + "_row"))

	dst := base("dst")
	for p := range height {
		out := avx.At(avx.Int(Mem{Base: dst, Disp: headerSize * p}), j)
		for k, sum := range sums[p*width:][:width] {
			at := out.Offset(8 * r.lanes * k)
			VADDPD(r.load(at), sum, sum)
			r.move(sum, at)
		}
	}
}
