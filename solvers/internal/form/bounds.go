package form

import (
	"cmp"
	"slices"

	"gapscope/model"
)

// uniform replaces a side whose bounds are all the same by that one bound.
func uniform(box model.Box) model.Box {
	for _, side := range []*[]float64{&box.Lower, &box.Upper} {
		if bounds := *side; isUniform(bounds) {
			*side = bounds[:1]
		}
	}
	return box
}

// isInterval reports whether a uniform box has one pair of bounds, or none, for all entries.
func isInterval(box model.Box) bool { return len(box.Lower) <= 1 && len(box.Upper) <= 1 }

// boundsOf returns the bounds of some entries.
func boundsOf(box model.Box, entries Rows) model.Box {
	for _, side := range []*[]float64{&box.Lower, &box.Upper} {
		if len(*side) > 1 {
			*side = entries.Of(*side)
		}
	}
	return box
}

// appendBounds adds those of the n entries of a box to a list.
func appendBounds(list, box model.Box, n int) model.Box {
	for i := range n {
		lower, upper := box.At(i)
		list.Lower = append(list.Lower, lower)
		list.Upper = append(list.Upper, upper)
	}
	return list
}

// joinBoxes returns the box of all the blocks, or nil if none has one.
func joinBoxes(blocks []block) *model.Box {
	if len(blocks) == 1 || !slices.ContainsFunc(blocks, func(b block) bool { return b.box != nil }) {
		return blocks[0].box
	}
	var whole model.Box
	for _, b := range blocks {
		whole = appendBounds(whole, *cmp.Or(b.box, new(model.Box)), b.size)
	}
	return &whole
}

// moved returns box + by.
func moved(box model.Box, by []float64) model.Box {
	box = appendBounds(model.Box{}, box, len(by))
	for i, shift := range by {
		box.Lower[i] += shift
		box.Upper[i] += shift
	}
	return box
}

func intersection(a, b model.Box, n int) model.Box {
	both := appendBounds(model.Box{}, a, n)
	for i := range n {
		lower, upper := b.At(i)
		both.Lower[i] = max(both.Lower[i], lower)
		both.Upper[i] = min(both.Upper[i], upper)
	}
	return both
}
