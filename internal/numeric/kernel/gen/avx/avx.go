// Package avx lets the assembly generators write AVX2 code as formulas: an
// operation emits its instruction and returns a new register with the result.
package avx

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Vec is a register of four float64.
type Vec = reg.VecVirtual

// Lanes is the number of float64 in a Vec.
const Lanes = 4

// Begin starts the assembly file of a package that declares the functions.
func Begin(pkg string) {
	Package(pkg)
	ConstraintExpr("amd64,!purego")
}

// Func emits the declared function name.
func Func(name string, body func()) {
	Implement(name)
	Attributes(NOSPLIT)
	body()
	VZEROUPPER()
	RET()
}

// Word loads a pointer or an integer.
func Word(c gotypes.Component) reg.Register { return Load(c, GP64()) }

// Address returns where a scalar component lies.
func Address(c gotypes.Component) Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// Int returns a new register that holds v, a register or a constant.
func Int(v Op) reg.Register {
	r := GP64()
	MOVQ(v, r)
	return r
}

// At addresses base[j], for float64 entries.
func At(base, j reg.Register) Mem { return Mem{Base: base, Index: j, Scale: 8} }

// While emits: for ; j+step ≤ n; j += step { body }.
func While(label string, j, n reg.Register, step int, body func()) {
	last := GP64()
	LEAQ(Mem{Base: n, Disp: -step}, last)
	JMP(LabelRef(label + "_test"))
	Label(label)
	body()
	ADDQ(U32(step), j)
	Label(label + "_test")
	CMPQ(j, last)
	JLE(LabelRef(label))
}

// Apply emits an instruction whose last operand is a new register.
func Apply(instruction func(...Op), operands ...Op) Vec {
	r := YMM()
	instruction(append(operands, r)...)
	return r
}

// Zero returns a register of zeros.
func Zero() Vec {
	r := YMM()
	VXORPD(r, r, r)
	return r
}

// Splat returns the float64 at m in every lane.
func Splat(m Mem) Vec { return Apply(VBROADCASTSD, m) }

// Read returns a copy of a register or of memory.
func Read(v Op) Vec { return Apply(VMOVUPD, v) }

// Add returns a + b.
func Add(a Vec, b Op) Vec { return Apply(VADDPD, b, a) }

// Sub returns a − b.
func Sub(a Vec, b Op) Vec { return Apply(VSUBPD, b, a) }

// Mul returns a·b.
func Mul(a Vec, b Op) Vec { return Apply(VMULPD, b, a) }

// And returns the bits that a and b share.
func And(a Vec, b Op) Vec { return Apply(VANDPD, b, a) }

// Min returns the lesser of a and b, and b if either is NaN.
func Min(a Vec, b Op) Vec { return Apply(VMINPD, b, a) }

// Max returns the greater of a and b, and b if either is NaN.
func Max(a Vec, b Op) Vec { return Apply(VMAXPD, b, a) }

// AddProduct adds a·b to sum, in place and with one rounding, and returns sum.
func AddProduct(sum, a Vec, b Op) Vec {
	VFMADD231PD(b, a, sum)
	return sum
}

// Magnitude returns the mask that clears the sign of every lane.
func Magnitude() Vec {
	r := Zero()
	VPCMPEQQ(r, r, r)
	VPSRLQ(U8(1), r, r)
	return r
}

// Fold reduces the lanes of v by a packed instruction, into the lowest lane.
func Fold(instruction func(...Op), v Vec) Vec {
	high := XMM()
	VEXTRACTF128(U8(1), v, high)
	instruction(high, v.AsX(), v.AsX())
	VPERMILPD(U8(1), v.AsX(), high)
	instruction(high, v.AsX(), v.AsX())
	return v
}
