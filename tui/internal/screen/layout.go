package screen

import (
	"image"
	"slices"

	"gapscope/tui/internal/theme"
)

// Block is a part of a view's layout: a pane, some text, or a row or a column of blocks.
//
// Along its row or column, a block either has a length of its own or shares what those leave,
// in proportion to its weight. The zero Block is absent: it takes no room, whatever its length.
type Block struct {
	pane *Pane
	text func(width, height int) string
	// parts stand side by side or, if stacked is set, from top to bottom.
	parts   []Block
	stacked bool

	weight int
	// length is nil for a block that has a weight.
	length func(width, height int) int
}

// Framed is a block of weight 1 that shows a pane.
func Framed(p Pane) Block { return Block{pane: &p, weight: 1} }

// Unframed is a block of weight 1 that a click cannot pick. draw fills exactly so many cells.
func Unframed(draw func(width, height int) string) Block { return Block{text: draw, weight: 1} }

// Row is a block of weight 1 whose parts stand side by side.
func Row(parts ...Block) Block {
	return Block{parts: slices.DeleteFunc(slices.Clone(parts), Block.Absent), weight: 1}
}

// Column is a block of weight 1 whose parts stand from top to bottom.
func Column(parts ...Block) Block {
	column := Row(parts...)
	column.stacked = true
	return column
}

// Absent reports whether the block has nothing to show.
func (b Block) Absent() bool { return b.pane == nil && b.text == nil && len(b.parts) == 0 }

// Weighted returns the block with a positive weight, and no length of its own.
func (b Block) Weighted(weight int) Block {
	b.weight, b.length = weight, nil
	return b
}

// Fixed returns the block with a length of so many cells.
func (b Block) Fixed(cells int) Block {
	return b.Fitted(func(int, int) int { return cells })
}

// Fitted returns the block with a length that depends on the size of its whole row or column.
func (b Block) Fitted(length func(width, height int) int) Block {
	b.weight, b.length = 0, length
	return b
}

// lengths divides the width of a row, or the height of a column, among its parts. They add up
// to it if any part has a weight, and the others fit.
func (b Block) lengths(width, height int) []int {
	free := width
	if b.stacked {
		free = height
	}
	lengths := make([]int, len(b.parts))
	var totalWeight int
	for k, part := range b.parts {
		totalWeight += part.weight
		if part.length != nil {
			lengths[k] = max(0, part.length(width, height))
			free = max(0, free-lengths[k])
		}
	}
	// The boundaries are rounded, and not the lengths, so that no cell is lost.
	var weightSoFar, start int
	for k, part := range b.parts {
		if part.weight > 0 {
			weightSoFar += part.weight
			end := free * weightSoFar / totalWeight
			lengths[k] = end - start
			start = end
		}
	}
	return lengths
}

// Draw renders a block in an area of the view, and remembers where its panes are.
func (b *Board) Draw(c *Context, block Block, area image.Rectangle) string {
	switch {
	case block.pane != nil:
		return b.Place(c, *block.pane, area)
	case block.text != nil:
		return block.text(area.Dx(), area.Dy())
	}
	var drawn []string
	for k, length := range block.lengths(area.Dx(), area.Dy()) {
		share := area
		if block.stacked {
			share.Max.Y = share.Min.Y + length
			area.Min.Y += length
		} else {
			share.Max.X = share.Min.X + length
			area.Min.X += length
		}
		if !share.Empty() {
			drawn = append(drawn, b.Draw(c, block.parts[k], share))
		}
	}
	if block.stacked {
		return theme.Stack(drawn...)
	}
	return theme.Beside(drawn...)
}

// Share is a pane with a weight in its row or column.
func Share(weight int, pane Pane) Block { return Framed(pane).Weighted(weight) }

// EvenRow has panes of equal width.
func EvenRow(panes ...Pane) Block {
	blocks := make([]Block, len(panes))
	for k, pane := range panes {
		blocks[k] = Framed(pane)
	}
	return Row(blocks...)
}
