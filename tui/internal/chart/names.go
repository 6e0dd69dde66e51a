package chart

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// names writes each bar's name under it or, where bars are too thin for that, the
// names of the largest that have room. It takes as few of the rows as it needs.
func (b Bars) names(t theme.Theme, width, rows int) (lines []string) {
	g, n, used := newGrid(width, rows), len(b.Values), 1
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
		if room := rows*(width/n) - 1; room >= shortest {
			name = name[:min(len(name), room)]
		}
		name = name[:min(len(name), longest, width)]
		left, right := b.columns(i, width)
		at := min(max(0, (left+right-len(name)+1)/2), width-len(name))
		for row := range rows {
			if g.holds(at-1, row, len(name)+2, ' ') {
				g.write(at, row, string(name), g.ink(cmp.Or(b.colour(i), t.Muted)))
				used = max(used, row+1)
				break
			}
		}
	}
	return strings.Split(g.String(), "\n")[:used]
}
