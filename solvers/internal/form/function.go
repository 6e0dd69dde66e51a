package form

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/model"
)

// block is base(z − shift) for z in box, where z has size entries. A nil shift or box is none.
type block struct {
	base  model.Function
	size  int
	shift []float64
	box   *model.Box
}

// function returns the normal form of a function of n entries, as G has it.
func function(f model.Function, n int) model.Function {
	var blocks []block
	for _, b := range normalBlocks(f, n) {
		blocks = append(blocks, b.splitByWeight()...)
	}
	normal, err := build(blocks)
	if err != nil {
		// Rounding in a shift has moved a box off the domain.
		return f
	}
	return normal
}

// boxedOutside returns the normal form that F has, with one box around all blocks if they allow that.
func boxedOutside(f model.Function, n int) model.Function {
	blocks := normalBlocks(f, n)
	box := joinBoxes(blocks)
	for k := range blocks {
		blocks[k].box = nil
	}
	unboxed, _ := build(blocks) // Only a box can fail.
	if box == nil {
		return unboxed
	}
	if boxed, err := model.NewBoxed(unboxed, uniform(*box)); err == nil {
		return boxed
	}
	return function(f, n)
}

func normalBlocks(f model.Function, n int) []block {
	blocks := flatten(f, n)
	for k, b := range blocks {
		blocks[k] = b.simplified()
	}
	return joinNeighbours(blocks)
}

// Bases returns the functions that f is made of, as they were given, without their shifts and boxes.
func Bases(f model.Function, n int) (bases []model.Block) {
	for _, b := range flatten(f, n) {
		bases = append(bases, model.Block{F: b.base, Size: b.size})
	}
	return bases
}

// flatten takes the sums, shifts and boxes of a function of n entries apart.
func flatten(f model.Function, n int) (blocks []block) {
	f = byValue(f)
	switch f := f.(type) {
	case model.Sum:
		for _, b := range f {
			blocks = append(blocks, flatten(b.F, b.Size)...)
		}
		return blocks
	case model.Shifted:
		return changeEach(flatten(f.F, n), func(b block, r Rows) block { return b.shifted(r.Of(f.By)) })
	case *model.Boxed:
		inner, box := f.Parts()
		return changeEach(flatten(inner, n), func(b block, r Rows) block { return b.within(boundsOf(box, r)) })
	}
	return []block{{base: f, size: n}}
}

// changeEach replaces each block by what change makes of it and of its place.
func changeEach(blocks []block, change func(block, Rows) block) []block {
	begin := 0
	for k, b := range blocks {
		blocks[k] = change(b, Rows{begin, begin + b.size})
		begin += b.size
	}
	return blocks
}

// shifted returns the block as a function of z − by.
func (b block) shifted(by []float64) block {
	if !slices.ContainsFunc(by, func(v float64) bool { return v != 0 }) {
		return b
	}
	if b.box != nil {
		b.box = new(moved(*b.box, by))
	}
	b.shift = plus(b.shift, by)
	return b
}

// part returns the block of some of the entries, with a base of its own.
func (b block) part(entries Rows, base model.Function) block {
	part := block{base: base, size: entries.End - entries.Begin}
	if b.shift != nil {
		part = part.shifted(entries.Of(b.shift))
	}
	if b.box != nil {
		part.box = new(boundsOf(*b.box, entries))
	}
	return part.simplified()
}

// plus returns u + v, where nil stands for zero.
func plus(u, v []float64) []float64 {
	switch {
	case u == nil:
		return v
	case v == nil:
		return u
	}
	return floats.AddTo(make([]float64, len(v)), u, v)
}

func (b block) within(box model.Box) block {
	if b.box != nil {
		box = intersection(*b.box, box, b.size)
	}
	b.box = &box
	return b
}

// build puts blocks together again.
func build(blocks []block) (model.Function, error) {
	sum := make(model.Sum, len(blocks))
	for k, b := range blocks {
		f := b.base
		if b.shift != nil {
			f = model.Shifted{F: f, By: b.shift}
		}
		if b.box != nil {
			boxed, err := model.NewBoxed(f, uniform(*b.box))
			if err != nil {
				return nil, err
			}
			f = boxed
		}
		sum[k] = model.Block{F: f, Size: b.size}
	}
	if len(sum) == 1 {
		return sum[0].F, nil
	}
	return sum, nil
}
