// Gen writes the AVX2+FMA and AVX-512 assembly of package kernel.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"gapscope/internal/numeric/kernel/gen/avx"
)

func main() {
	avx.Begin("gapscope/internal/numeric/kernel")
	avx.Func("dotAVX", dot)
	avx.Func("sumAbsAVX", sumAbs)
	avx.Func("maxAbsAVX", maxAbs)
	avx.Func("axpyAVX", axpy)
	avx.Func("mixAVX", mix)
	avx.Func("combine8AVX", func() { combine(8) })
	avx.Func("combine4AVX", func() { combine(4) })
	avx.Func("dots4AVX", func() { dots(4) })
	avx.Func("multiplyAVX", multiply)
	avx.Func("addSquaresAVX", addSquares)
	avx.Func("encloseAVX", enclose)
	avx.Func("firstBeyondAVX", firstBeyond)
	avx.Func("markNotBelowAVX", markNotBelow)
	avx.Func("clearanceAVX", clearance)
	avx.Func("combineGroupsAVX", combineGroups)
	avx.Func("tiles1AVX", func() { tiles(1, ymm, single) })
	avx.Func("tiles4AVX", func() { tiles(4, ymm, single) })
	avx.Func("tiles8AVX512", func() { tiles(8, zmm) })
	avx.Func("packAVX", pack)
	avx.Func("enclosePanelAVX", enclosePanelAVX)
	avx.Func("enclosePanelAVX512", enclosePanelAVX512)
	Generate()
}

// span is what one emitted statement covers: a vector of entries, or in the tail
// of a loop a single entry, with zeros in the other lanes. The arithmetic is the
// same in both, so an entry's result does not depend on where it falls.
type span struct {
	j      reg.Register
	slot   int // which vector of an unrolled iteration
	single bool
}

func (s span) address(base reg.Register) Mem { return avx.At(base, s.j).Offset(8 * avx.Lanes * s.slot) }

func (s span) load(base reg.Register) avx.Vec {
	if !s.single {
		return avx.Read(s.address(base))
	}
	v := YMM()
	VMOVSD(s.address(base), v.AsX())
	return v
}

// operand is load for a value that is used once.
func (s span) operand(base reg.Register) Op {
	if s.single {
		return s.load(base)
	}
	return s.address(base)
}

func (s span) store(base reg.Register, v avx.Vec) {
	if s.single {
		VMOVSD(v.AsX(), s.address(base))
	} else {
		VMOVUPD(v, s.address(base))
	}
}

// each emits a loop over the slice parameter name, unroll vectors at a time.
func each(name string, unroll int, body func(span)) {
	j, n := avx.Int(U32(0)), avx.Word(Param(name).Len())
	avx.While("unrolled", j, n, unroll*avx.Lanes, func() {
		for slot := range unroll {
			body(span{j: j, slot: slot})
		}
	})
	avx.While("vector", j, n, avx.Lanes, func() { body(span{j: j}) })
	avx.While("single", j, n, 1, func() { body(span{j: j, single: true}) })
}

// base loads the address of a slice parameter's entries.
func base(name string) reg.Register { return avx.Word(Param(name).Base()) }

// scalar loads a parameter into every lane.
func scalar(name string) avx.Vec { return avx.Splat(avx.Address(Param(name))) }

func zeros(count int) []avx.Vec {
	vs := make([]avx.Vec, count)
	for i := range vs {
		vs[i] = avx.Zero()
	}
	return vs
}

// total reduces a power of two of accumulators to the lowest lane.
func total(instruction func(...Op), vs []avx.Vec) reg.Register {
	for half := len(vs) / 2; half > 0; half /= 2 {
		for i := range half {
			instruction(vs[half+i], vs[i], vs[i])
		}
	}
	return avx.Fold(instruction, vs[0]).AsX()
}

// chains is the number of independent sums that hides the latency of an FMA.
const chains = 8

func dot() {
	x, y := base("x"), base("y")
	sums := zeros(chains)
	each("x", chains, func(s span) { avx.AddProduct(sums[s.slot], s.load(x), s.operand(y)) })
	VMOVSD(total(VADDPD, sums), avx.Address(ReturnIndex(0)))
}

func sumAbs() {
	x := base("x")
	magnitude := avx.Magnitude()
	sums := zeros(chains)
	each("x", chains, func(s span) { VADDPD(avx.And(magnitude, s.operand(x)), sums[s.slot], sums[s.slot]) })
	VMOVSD(total(VADDPD, sums), avx.Address(ReturnIndex(0)))
}

// maxAbs also keeps the sum, which is NaN exactly if an entry is: VMAXPD drops NaN.
func maxAbs() {
	const unroll = 4
	x := base("x")
	magnitude := avx.Magnitude()
	largest := zeros(unroll)
	sums := zeros(unroll)
	each("x", unroll, func(s span) {
		v := avx.And(magnitude, s.operand(x))
		VMAXPD(v, largest[s.slot], largest[s.slot])
		VADDPD(v, sums[s.slot], sums[s.slot])
	})
	result, sum := total(VMAXPD, largest), total(VADDPD, sums)
	const unordered = 3
	VCMPPD(U8(unordered), sum, sum, sum) // all ones, itself a NaN, if the sum is NaN
	VORPD(sum, result, result)
	VMOVSD(result, avx.Address(ReturnIndex(0)))
}

func axpy() {
	dst, x := base("dst"), base("x")
	a := scalar("a")
	each("dst", 4, func(s span) { s.store(dst, avx.AddProduct(s.load(dst), a, s.operand(x))) })
}

func mix() {
	dst := base("dst")
	x := base("x")
	y := base("y")
	a := scalar("a")
	b := scalar("b")
	each("dst", 4, func(s span) { s.store(dst, avx.AddProduct(avx.Mul(a, s.operand(x)), b, s.operand(y))) })
}

func multiply() {
	dst, x := base("dst"), base("x")
	each("dst", 4, func(s span) { s.store(dst, avx.Mul(s.load(dst), s.operand(x))) })
}

func addSquares() {
	dst, x := base("dst"), base("x")
	a := scalar("a")
	each("dst", 4, func(s span) {
		v := s.load(x)
		s.store(dst, avx.AddProduct(s.load(dst), avx.Mul(a, v), v))
	})
}

func enclose() {
	least, most := base("least"), base("most")
	x := base("x")
	each("x", 2, func(s span) {
		v := s.load(x)
		s.store(least, avx.Min(v, s.operand(least)))
		s.store(most, avx.Max(v, s.operand(most)))
	})
}

// headerSize is that of a slice, in bytes.
const headerSize = 24

// rows returns the bases of the first count rows.
func rows(count int) []reg.Register {
	headers := base("rows")
	bases := make([]reg.Register, count)
	for i := range bases {
		bases[i] = avx.Int(Mem{Base: headers, Disp: headerSize * i})
	}
	return bases
}

// combine emits addCombination for so many rows.
func combine(count int) {
	bases := rows(count)
	from := avx.Word(Param("from"))
	c := base("c")
	weights := make([]avx.Vec, count)
	for i, row := range bases {
		LEAQ(avx.At(row, from), row)
		weights[i] = avx.Splat(Mem{Base: c, Disp: 8 * i})
	}
	dst := base("dst")
	each("dst", 2, func(s span) {
		sum := s.load(dst)
		for i, row := range bases {
			avx.AddProduct(sum, weights[i], s.operand(row))
		}
		s.store(dst, sum)
	})
}

func combineGroups() {
	const vectors = group / avx.Lanes
	groups := base("groups")
	stride := avx.Word(Param("stride"))
	index := base("index")
	c := base("c")
	k := avx.Int(U32(0))
	n := avx.Word(Param("c").Len())
	last := avx.Word(Param("groups").Len())
	sums := zeros(2 * vectors)
	SUBQ(U32(group), last)
	add := func(slot int) {
		at := GP64()
		MOVL(Mem{Base: index, Index: k, Scale: 4, Disp: 4 * slot}, at.As32())
		IMULQ(stride, at)
		CMPQ(at, last)
		JG(LabelRef("end"))
		weight := avx.Splat(avx.At(c, k).Offset(8 * slot))
		for v := range vectors {
			avx.AddProduct(sums[slot*vectors+v], weight, avx.At(groups, at).Offset(8*avx.Lanes*v))
		}
	}
	avx.While("pairs", k, n, 2, func() {
		add(0)
		add(1)
	})
	avx.While("single", k, n, 1, func() { add(0) })
	Label("end")
	dst := avx.Word(Param("dst"))
	for v := range vectors {
		VMOVUPD(avx.Add(sums[v], sums[vectors+v]), Mem{Base: dst, Disp: 8 * avx.Lanes * v})
	}
	Store(k, ReturnIndex(0))
}

// dots emits Dots for so many rows.
func dots(count int) {
	unroll := chains / count
	bases := rows(count)
	x := base("x")
	sums := zeros(chains)
	each("x", unroll, func(s span) {
		v := s.load(x)
		for i, row := range bases {
			avx.AddProduct(sums[i*unroll+s.slot], v, s.operand(row))
		}
	})
	dst := base("dst")
	for i := range count {
		VMOVSD(total(VADDPD, sums[i*unroll:][:unroll]), Mem{Base: dst, Disp: 8 * i})
	}
}
