package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"gapscope/internal/numeric/kernel/gen/avx"
)

// notLess is the comparison that NaN passes.
const notLess = 5

func clearance() {
	dst := base("dst")
	least := base("least")
	most := base("most")
	down := base("down")
	up := base("up")
	scale := base("scale")
	each("dst", 2, func(s span) {
		slack := avx.Min(avx.Sub(s.load(up), s.operand(most)), avx.Add(s.load(down), s.operand(least)))
		s.store(dst, avx.Mul(avx.Sub(slack, s.operand(dst)), s.operand(scale)))
	})
}

func markNotBelow() {
	x := avx.Word(Param("x"))
	bound := scalar("bound")
	cleared := scalar("cleared")
	flipped := scalar("flipped")
	marks := avx.Int(U32(0))
	for j := 0; j < 64; j += avx.Lanes {
		found := GP64()
		v := avx.Apply(VXORPD, flipped, avx.Apply(VANDNPD, Mem{Base: x, Disp: 8 * j}, cleared))
		VMOVMSKPD(avx.Apply(VCMPPD, U8(notLess), bound, v), found.As32())
		SHLQ(U8(j), found)
		ORQ(found, marks)
	}
	Store(marks, ReturnIndex(0))
}

func firstBeyond() {
	x := base("x")
	dx := base("dx")
	skip := base("skip")
	t := scalar("t")
	now := scalar("now")
	then := scalar("then")
	magnitude := avx.Magnitude()
	j, n := avx.Int(U32(0)), avx.Word(Param("x").Len())
	found := GP64()
	test := func(s span) {
		v := s.load(x)
		skipped := Mem{Base: skip, Index: j, Scale: 1}
		before := avx.Apply(VCMPPD, U8(notLess), now, avx.And(magnitude, v))
		after := avx.Apply(VCMPPD, U8(notLess), then, avx.And(magnitude, avx.AddProduct(v, t, s.operand(dx))))
		beyond := avx.Apply(VORPD, before, after)
		if s.single {
			wanted := GP32()
			MOVBLZX(skipped, wanted)
			XORL(U8(1), wanted)
			VMOVMSKPD(beyond, found.As32())
			ANDL(wanted, found.As32())
		} else {
			signs := avx.Apply(VPSLLQ, U8(63), avx.Apply(VPMOVZXBQ, skipped))
			VMOVMSKPD(avx.Apply(VANDNPD, beyond, signs), found.As32())
			TESTL(found.As32(), found.As32())
		}
		JNZ(LabelRef("found"))
	}
	avx.While("vector", j, n, avx.Lanes, func() { test(span{j: j}) })
	avx.While("single", j, n, 1, func() { test(span{j: j, single: true}) })
	MOVL(U32(1), found.As32()) // Nothing is added to j, which is n.
	Label("found")
	BSFL(found.As32(), found.As32())
	ADDQ(found, j)
	Store(j, ReturnIndex(0))
}
