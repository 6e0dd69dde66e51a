package model

import (
	"math"
	"slices"
)

// entrywise is what [Separable] adds to a Function.
type entrywise interface {
	ValueAt(i int, v float64) float64
	Maximiser(i int, slope float64) float64
}

// separate gives access to the fᵢ of a separable function. [Shifted], [Sum] and [Boxed] are
// separable only if their parts are, and so cannot promise it by their methods.
func separate(f Function) (_ entrywise, ok bool) {
	if isNil(f) {
		return nil, false
	}
	switch f := f.(type) {
	case *Shifted:
		return separate(*f)
	case *Sum:
		return separate(*f)
	case Shifted:
		inner, ok := separate(f.F)
		return shiftedEntries{inner, f.By}, ok
	case Sum:
		return separateBlocks(f)
	case *Boxed:
		return boxedEntries{f.entries, f.box}, f.entries != nil
	case Separable:
		return f, true
	}
	return nil, false
}

type shiftedEntries struct {
	inner entrywise
	by    []float64
}

func (s shiftedEntries) ValueAt(i int, v float64) float64 {
	d := v - s.by[i]
	value := s.inner.ValueAt(i, d)
	if value == infinity {
		// Subtracting the shift can round a point on the boundary out of the domain.
		slack := 0x1p-51 * max(math.Abs(v), math.Abs(s.by[i]))
		return min(s.inner.ValueAt(i, d-slack), s.inner.ValueAt(i, d+slack))
	}
	return value
}

func (s shiftedEntries) Maximiser(i int, slope float64) float64 {
	return s.inner.Maximiser(i, slope) + s.by[i]
}

type boxedEntries struct {
	inner entrywise
	box   Box
}

func (b boxedEntries) ValueAt(i int, v float64) float64 {
	return b.inner.ValueAt(i, v) + b.box.ValueAt(i, v)
}

func (b boxedEntries) Maximiser(i int, slope float64) float64 {
	lower, upper := b.box.At(i)
	return clip(b.inner.Maximiser(i, slope), lower, upper)
}

// blockEntries are those of a Sum. Block k begins at the entry starts[k].
type blockEntries struct {
	blocks []entrywise
	starts []int
}

func separateBlocks(s Sum) (_ entrywise, ok bool) {
	var all blockEntries
	start := 0
	for _, b := range s {
		block, ok := separate(b.F)
		if !ok {
			return nil, false
		}
		all.blocks = append(all.blocks, block)
		all.starts = append(all.starts, start)
		start += b.Size
	}
	return all, true
}

// locate returns the block of entry i, and the entry's index in it.
func (b blockEntries) locate(i int) (entrywise, int) {
	k, isFirst := slices.BinarySearch(b.starts, i)
	if !isFirst {
		k--
	}
	return b.blocks[k], i - b.starts[k]
}

func (b blockEntries) ValueAt(i int, v float64) float64 {
	block, within := b.locate(i)
	return block.ValueAt(within, v)
}

func (b blockEntries) Maximiser(i int, slope float64) float64 {
	block, within := b.locate(i)
	return block.Maximiser(within, slope)
}
