package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"gapscope/internal/numeric/kernel/gen/avx"
)

const (
	// panelBytes is the size of a pair of rows of a panel, which has kernel.Panel words.
	panelBytes = 4 * 32
	// group is kernel.Group.
	group = 8
)

func pack() {
	const highHalves = 0b10101010
	dst := base("dst")
	first := base("first")
	second := base("second")
	scale := base("scale")
	each("dst", 2, func(s span) {
		factors := s.load(scale)
		low, high := XMM(), XMM()
		VCVTPD2DQY(avx.Mul(factors, s.operand(first)), low)
		VCVTPD2DQY(avx.Mul(factors, s.operand(second)), high)
		VPSLLD(U8(16), high, high)
		VPBLENDW(U8(highHalves), high, low, low)
		out := Mem{Base: dst, Index: s.j, Scale: 4, Disp: 4 * avx.Lanes * s.slot}
		if s.single {
			VMOVD(low, out)
		} else {
			VMOVDQU(low, out)
		}
	})
}

// enclosePanel takes so many vectors at a time. addPairs adds to sum the products of the halves of a and b.
func enclosePanel(r registers, vectors int, addPairs func(a, b, sum avx.Vec)) {
	size := 8 * r.lanes
	width := panelBytes / size
	sums := avx.Word(Param("sums"))
	for first := 0; first < group; first += vectors {
		totals := make([]avx.Vec, vectors*width)
		for k := range totals {
			totals[k] = r.fresh()
			VXORPD(totals[k], totals[k], totals[k])
		}
		panel := base("panel")
		weights := base("vectors")
		left := avx.Word(Param("vectors").Len())
		label := fmt.Sprint("pair", first)
		Label(label)
		entries := make([]avx.Vec, width)
		for k := range entries {
			entries[k] = r.load(Mem{Base: panel, Disp: size * k})
			if first == 0 && size*k%cacheLine == 0 {
				PREFETCHT0(Mem{Base: panel, Disp: size*k + 2*prefetchBytes})
			}
		}
		for t := range vectors {
			w := r.fresh()
			VPBROADCASTD(Mem{Base: weights, Disp: 4 * (first + t)}, w)
			for k, v := range entries {
				addPairs(v, w, totals[t*width+k])
			}
		}
		ADDQ(U32(panelBytes), panel)
		ADDQ(U32(4*group), weights)
		SUBQ(U32(group), left)
		JG(LabelRef(label))
		for k := range width {
			keepExtremes(r, sums, size*k, totals[k:], width)
		}
	}
}

// keepExtremes takes every so many of the totals into the three fields of sums, at an offset.
func keepExtremes(r registers, sums reg.Register, offset int, totals []avx.Vec, every int) {
	field := func(k int) Mem { return Mem{Base: sums, Disp: k*panelBytes + offset} }
	least, most := r.load(field(0)), r.load(field(1))
	last := totals[0]
	for t := 0; t < len(totals); t += every {
		last = totals[t]
		VPMINSD(last, least, least)
		VPMAXSD(last, most, most)
	}
	for k, v := range []avx.Vec{least, most, last} {
		r.move(v, field(k))
	}
}

func enclosePanelAVX() {
	enclosePanel(ymm, 2, func(a, b, sum avx.Vec) { VPADDD(avx.Apply(VPMADDWD, a, b), sum, sum) })
}

func enclosePanelAVX512() {
	enclosePanel(zmm, group, func(a, b, sum avx.Vec) { VPDPWSSD(a, b, sum) })
}
