// Gen writes the AVX2+FMA assembly of package blur. The formulas are those of the
// plain kernels there.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"gapscope/internal/numeric/kernel/gen/avx"
)

// A source and a comb are each a slice followed by four weights.
const (
	weights = 4
	// weightsAt is their offset and itemSize the size of the whole, in bytes.
	weightsAt = 24
	itemSize  = weightsAt + 8*weights
)

func main() {
	avx.Begin("gapscope/internal/numeric/blur")
	avx.Func("downAVX", down)
	avx.Func("alongAVX", along)
	Generate()
}

// tile is some vectors of a row from column j on, or a single entry.
type tile struct {
	label   string
	j       reg.Register
	vectors int
	single  bool
}

// tiles covers n columns with tiles of so many vectors, then of one, then with single entries.
func tiles(n reg.Register, vectors int, body func(tile)) {
	j := avx.Int(U32(0))
	avx.While("wide", j, n, vectors*avx.Lanes, func() { body(tile{"wide", j, vectors, false}) })
	avx.While("vector", j, n, avx.Lanes, func() { body(tile{"vector", j, 1, false}) })
	avx.While("single", j, n, 1, func() { body(tile{"single", j, 1, true}) })
}

func (t tile) load(row reg.Register, slot int) avx.Vec {
	at := avx.At(row, t.j).Offset(8 * avx.Lanes * slot)
	if t.single {
		return avx.Splat(at)
	}
	return avx.Read(at)
}

func (t tile) store(row reg.Register, sums []avx.Vec) {
	for slot, sum := range sums {
		at := avx.At(row, t.j).Offset(8 * avx.Lanes * slot)
		if t.single {
			VMOVSD(sum.AsX(), at)
		} else {
			VMOVUPD(sum, at)
		}
	}
}

func (t tile) zeros() (sums []avx.Vec) {
	for range t.vectors {
		sums = append(sums, avx.Zero())
	}
	return sums
}

// each emits a loop over the sources or combs in a parameter.
func (t tile) each(name string, body func(row reg.Register, weight func(k int) avx.Vec)) {
	item := avx.Word(Param(name).Base())
	avx.While(t.label+"_"+name, avx.Int(U32(0)), avx.Word(Param(name).Len()), 1, func() {
		weight := func(k int) avx.Vec { return avx.Splat(Mem{Base: item, Disp: weightsAt + 8*k}) }
		body(avx.Int(Mem{Base: item}), weight)
		ADDQ(U32(itemSize), item)
	})
}

func down() {
	dst := Dereference(Param("dst"))
	tiles(avx.Word(dst.Index(0).Len()), 3, func(t tile) {
		var sums [weights][]avx.Vec
		for r := range sums {
			sums[r] = t.zeros()
		}
		t.each("sources", func(row reg.Register, weight func(int) avx.Vec) {
			var values []avx.Vec
			for slot := range t.vectors {
				values = append(values, t.load(row, slot))
			}
			for r := range sums {
				w := weight(r)
				for slot, v := range values {
					avx.AddProduct(sums[r][slot], w, v)
				}
			}
		})
		for r := range sums {
			t.store(avx.Word(dst.Index(r).Base()), sums[r])
		}
	})
}

func along() {
	dst := avx.Word(Param("dst").Base())
	tiles(avx.Word(Param("dst").Len()), 8, func(t tile) {
		sums := t.zeros()
		t.each("combs", func(row reg.Register, weight func(int) avx.Vec) {
			var teeth [weights]avx.Vec
			for k := range teeth {
				teeth[k] = weight(k)
			}
			for slot := range t.vectors + weights - 1 {
				v := t.load(row, slot)
				for k := max(0, slot-t.vectors+1); k <= min(slot, weights-1); k++ {
					avx.AddProduct(sums[slot-k], teeth[k], v)
				}
			}
		})
		t.store(dst, sums)
	})
}
