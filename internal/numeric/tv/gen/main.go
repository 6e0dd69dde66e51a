// Gen writes the AVX2+FMA assembly of package tv. The formulas are those of the
// plain kernels there.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"gapscope/internal/numeric/kernel/gen/avx"
)

func main() {
	avx.Begin("gapscope/internal/numeric/tv")
	for i, name := range []string{"step", "reflect"} {
		reflect := i == 1
		avx.Func(name+"DualAVX", sweep{dual: true, reflect: reflect}.emit)
		for _, rule := range []string{"", gaps, pulled, masked} {
			if reflect && rule == masked {
				continue
			}
			avx.Func(name+"Primal"+rule+"AVX", sweep{primal: true, reflect: reflect, rule: rule}.emit)
			avx.Func(name+"Both"+rule+"AVX", sweep{primal: true, dual: true, reflect: reflect, rule: rule}.emit)
		}
		avx.Func(name+"PricesAVX", sweep{reflect: reflect}.prices)
	}
	avx.Func("pulledTermsAVX", pulledTerms)
	avx.Func("absoluteTermsAVX", absoluteTerms)
	avx.Func("quadraticTermsAVX", quadraticTerms)
	avx.Func("distanceAVX", distance)
	Generate()
}

// loop walks along a row, four columns at a time. Its body is emitted twice, the
// second time for the last 1 to 4 columns, with masks on all access to memory.
type loop struct {
	k, r  gotypes.Component       // the kernel's coefficients and row
	j     reg.Register            // the column
	bases map[string]reg.Register // the slices that are open
	held  map[string]avx.Vec      // the coefficients in registers
	tail  bool                    // set while the masked body is emitted
	left  avx.Vec                 // the previous four entries of across
}

func newLoop() *loop {
	return &loop{
		k:     Dereference(Param("k")),
		r:     Dereference(Param("r")),
		j:     avx.Int(U32(0)),
		bases: map[string]reg.Register{},
		held:  map[string]avx.Vec{},
	}
}

// open makes the named slices of a struct available to the body.
func (l *loop) open(row gotypes.Component, names ...string) {
	for _, name := range names {
		l.bases[name] = avx.Word(row.Field(name).Base())
	}
}

// openPixels prepares for xi.
func (l *loop) openPixels() {
	l.open(l.r.Field("pixels"), "x", "data", "above", "down", "across")
	l.left = avx.Zero()
}

// hold keeps coefficients in registers; the others are loaded at each use.
func (l *loop) hold(names ...string) {
	for _, name := range names {
		l.held[name] = l.scalar(name)
	}
}

// scalar returns a coefficient, which the caller must not overwrite.
func (l *loop) scalar(name string) avx.Vec {
	if v, ok := l.held[name]; ok {
		return v
	}
	return avx.Splat(avx.Address(l.k.Field(name)))
}

// run emits the loop over the length of a slice.
func (l *loop) run(row gotypes.Component, body func()) {
	n := avx.Word(row.Len())
	DECQ(n)
	avx.While("columns", l.j, n, avx.Lanes, body)
	l.tail = true
	body()
}

func (l *loop) mask(name string) avx.Vec { return avx.Read(avx.Address(l.k.Field(name).Index(0))) }

// only clears the lanes of the tail that are outside a mask.
func (l *loop) only(mask string, v avx.Vec) avx.Vec {
	if l.tail {
		return avx.And(v, l.mask(mask))
	}
	return v
}

func (l *loop) read(name string, offset int, mask string) avx.Vec {
	m := avx.At(l.bases[name], l.j).Offset(8 * offset)
	if !l.tail {
		return avx.Read(m)
	}
	v := YMM()
	VMASKMOVPD(m, l.mask(mask), v)
	return v
}

func (l *loop) load(name string) avx.Vec { return l.read(name, 0, "tail") }

// right returns the entries one column further.
func (l *loop) right(name string) avx.Vec { return l.read(name, 1, "inner") }

// forward returns right − here, and 0 in the last column.
func (l *loop) forward(right, here avx.Vec) avx.Vec { return l.only("inner", avx.Sub(right, here)) }

func (l *loop) store(name string, v avx.Vec) {
	if m := avx.At(l.bases[name], l.j); l.tail {
		VMASKMOVPD(v, l.mask("tail"), m)
	} else {
		VMOVUPD(v, m)
	}
}

// xi returns −Aᵀy. The left neighbours come from registers: in memory they would
// share their low address bits with the stores just made, and wait for them.
func (l *loop) xi() avx.Vec {
	across := l.read("across", 0, "inner")
	middle, left := YMM(), YMM()
	VPERM2F128(U8(0x21), across, l.left, middle)
	VSHUFPD(U8(0b0101), across, middle, left)
	VMOVUPD(across, l.left)
	return avx.Add(avx.Sub(l.load("down"), l.load("above")), avx.Sub(across, left))
}

// clip confines v to the box, and passes NaN through.
func (l *loop) clip(v avx.Vec) avx.Vec {
	return avx.Min(l.scalar("upper"), avx.Max(l.scalar("lower"), v))
}

func sqrt(v avx.Vec) avx.Vec { return avx.Apply(VSQRTPD, v) }
