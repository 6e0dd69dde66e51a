package chart

import (
	"cmp"
	"math"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// names writes each bar's name under it or, where bars are too thin for that, the
// names of the largest that have room.
func (b Bars) names(t theme.Theme, width int) string {
	g, n := newGrid(width, 1), len(b.Values)
	const shortest, longest, mostTried = 3, 12, 24
	order := make([]int, 0, mostTried+1)
	for i, v := range b.Values {
		at, _ := slices.BinarySearchFunc(order, math.Abs(v), func(j int, size float64) int { return cmp.Or(cmp.Compare(size, math.Abs(b.Values[j])), -1) })
		if at < mostTried && (v != 0 || width/n > shortest) {
			order = slices.Insert(order, at, i)[:min(len(order)+1, mostTried)]
		}
	}
	for _, i := range order {
		name := []rune(text.Plain(b.Name(i)))
		if room := width/n - 1; room >= shortest {
			name = name[:min(len(name), room)]
		}
		name = name[:min(len(name), longest, width)]
		left, right := b.columns(i, width)
		if at := min(max(0, (left+right-len(name)+1)/2), width-len(name)); g.holds(at-1, 0, len(name)+2, ' ') {
			g.write(at, 0, string(name), g.ink(cmp.Or(b.colour(i), t.Muted)))
		}
	}
	return g.String()
}
