package main

import (
	"strings"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"gapscope/internal/numeric/kernel/gen/avx"
)

// fold reduces v and the named field of the sums into that field.
func fold(instruction func(...Op), name string, v avx.Vec) {
	place := Dereference(Param("s"))
	for part := range strings.SplitSeq(name, ".") {
		place = place.Field(part)
	}
	field := avx.Address(place)
	result := avx.Fold(instruction, v).AsX()
	instruction(avx.Splat(field).AsX(), result, result)
	VMOVSD(result, field)
}

func accumulate(sum, v avx.Vec) { VADDPD(v, sum, sum) }

// greater returns all ones in the lanes where a > b.
func greater(a, b avx.Vec) avx.Vec {
	const greaterOrdered = 0x1e
	return avx.Apply(VCMPPD, U8(greaterOrdered), b, a)
}

// terms emits what both data terms share. pixel adds to f, conjugate and boxed.
func terms(l *loop, pixel func(residual, data, xi, f, conjugate, boxed avx.Vec)) {
	l.openPixels()
	l.open(l.r, "below")
	f := avx.Zero()
	tv := avx.Zero()
	conjugate := avx.Zero()
	boxed := avx.Zero()
	l.run(l.r.Field("below"), func() {
		x := l.load("x")
		down, across := avx.Sub(l.load("below"), x), l.forward(l.right("x"), x)
		accumulate(tv, sqrt(avx.AddProduct(avx.Mul(down, down), across, across)))
		xi, data := l.xi(), l.load("data")
		pixel(avx.Sub(x, data), data, xi, f, conjugate, boxed)
	})
	fold(VADDPD, "f", f)
	fold(VADDPD, "tv", tv)
	fold(VADDPD, "conjugate", conjugate)
	fold(VADDPD, "boxed", boxed)
}

func absoluteTerms() {
	l := newLoop()
	magnitude := avx.Magnitude()
	over := avx.Zero()
	largest := avx.Zero()
	l.hold("one", "lower", "upper")
	terms(l, func(residual, data, xi, f, conjugate, boxed avx.Vec) {
		accumulate(f, avx.And(residual, magnitude))
		avx.AddProduct(conjugate, xi, data)
		size := avx.And(xi, magnitude)
		VMAXPD(size, largest, largest)
		accumulate(over, avx.And(greater(size, l.scalar("limit")), l.scalar("one")))

		v := l.clip(data)
		value := avx.And(avx.Sub(v, data), magnitude)
		VFMSUB231PD(xi, v, value)
		// The masks also remove the NaN of 0·∞.
		up := avx.Mul(avx.Sub(xi, l.scalar("one")), avx.Sub(l.scalar("upper"), v))
		accumulate(value, avx.And(up, greater(xi, l.scalar("rise"))))
		down := avx.Mul(avx.Add(xi, l.scalar("one")), avx.Sub(l.scalar("lower"), v))
		accumulate(value, avx.And(down, greater(l.scalar("fall"), xi)))
		accumulate(boxed, l.only("tail", value))
	})
	fold(VADDPD, "over", over)
	fold(VMAXPD, "largest", largest)
}

func quadraticTerms() {
	l := newLoop()
	l.hold("half", "lower", "upper")
	terms(l, func(residual, data, xi, f, conjugate, boxed avx.Vec) {
		half := l.scalar("half")
		avx.AddProduct(f, avx.Mul(residual, half), residual)
		avx.AddProduct(conjugate, xi, avx.AddProduct(avx.Read(data), xi, half))
		v := l.clip(avx.Add(data, xi))
		r, value := avx.Sub(v, data), avx.Mul(xi, v)
		VFNMADD231PD(avx.Mul(r, half), r, value)
		accumulate(boxed, l.only("tail", value))
	})
}

func pulledTerms() {
	l := newLoop()
	l.openPixels()
	l.open(l.r, "below")
	tv := avx.Zero()
	touching := avx.Zero()
	pulls := avx.Zero()
	var sides [2]struct{ count, sum, largest avx.Vec }
	for i := range sides {
		sides[i].count = avx.Zero()
		sides[i].sum = avx.Zero()
		sides[i].largest = avx.Zero()
	}
	l.run(l.r.Field("below"), func() {
		x := l.load("x")
		down, across := avx.Sub(l.load("below"), x), l.forward(l.right("x"), x)
		accumulate(tv, sqrt(avx.AddProduct(avx.Mul(down, down), across, across)))
		inside := avx.And(greater(x, l.scalar("lower")), greater(l.scalar("upper"), x))
		accumulate(touching, l.only("tail", avx.Apply(VANDNPD, l.scalar("one"), inside)))
		xi := avx.Sub(l.xi(), l.load("data"))
		accumulate(pulls, avx.And(l.load("data"), avx.Magnitude()))
		for _, side := range sides {
			part := avx.Max(avx.Zero(), xi)
			accumulate(side.sum, part)
			VMAXPD(part, side.largest, side.largest)
			accumulate(side.count, avx.And(greater(part, avx.Zero()), l.scalar("one")))
			// This is the negative part of ξ, for the second side.
			xi = avx.Sub(part, xi)
		}
	})
	fold(VADDPD, "tv", tv)
	fold(VADDPD, "touching", touching)
	fold(VADDPD, "pulls", pulls)
	for i, name := range []string{"up", "down"} {
		fold(VADDPD, name+".count", sides[i].count)
		fold(VADDPD, name+".sum", sides[i].sum)
		fold(VMAXPD, name+".largest", sides[i].largest)
	}
}

func distance() {
	l := newLoop()
	l.open(l.r, "x1", "below1", "p1", "q1", "x2", "below2", "p2", "q2")
	difference := func(name string) avx.Vec { return avx.Sub(l.load(name+"1"), l.load(name+"2")) }
	xx := avx.Zero()
	pp := avx.Zero()
	qq := avx.Zero()
	down := avx.Zero()
	across := avx.Zero()
	l.run(l.r.Field("x1"), func() {
		dx := difference("x")
		dp, dq := difference("p"), difference("q")
		avx.AddProduct(xx, dx, dx)
		avx.AddProduct(pp, dp, dp)
		avx.AddProduct(qq, dq, dq)
		avx.AddProduct(down, dp, avx.Sub(difference("below"), dx))
		avx.AddProduct(across, dq, l.forward(avx.Sub(l.right("x1"), l.right("x2")), dx))
	})
	fold(VADDPD, "xx", xx)
	fold(VADDPD, "yy", avx.Add(pp, qq))
	fold(VADDPD, "cross", avx.Add(down, across))
}
