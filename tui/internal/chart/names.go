package chart

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

const (
	// A name is cut to longestBarName or to its bar's room, but not below shortestBarName.
	shortestBarName, longestBarName = 3, 12
	// mostNamed is how many of the largest bars are offered a name.
	mostNamed = 24
)

// names writes each bar's name under it or, where bars are too thin for that, the
// names of the largest that have room. It takes as few of the rows as it needs.
func (b Bars) names(t theme.Theme, width, rows int) (lines []string) {
	g := newGrid(width, rows)
	perBar := width / len(b.Values)
	used := 1
	for _, i := range b.largest(perBar > shortestBarName) {
		name := []rune(text.Plain(b.Name(i)))
		if room := rows*perBar - 1; room >= shortestBarName {
			name = name[:min(len(name), room)]
		}
		name = name[:min(len(name), longestBarName, width)]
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

// largest returns the indices of up to mostNamed bars by falling size. Of equal ones the first comes first.
func (b Bars) largest(withZeros bool) []int {
	// A tie counts as smaller, so that the search ends after all bars of the same size.
	compare := func(j int, size float64) int { return cmp.Or(cmp.Compare(size, math.Abs(b.Values[j])), -1) }
	order := make([]int, 0, mostNamed+1)
	for i, v := range b.Values {
		at, _ := slices.BinarySearchFunc(order, math.Abs(v), compare)
		if at < mostNamed && (v != 0 || withZeros) {
			order = slices.Insert(order, at, i)
			order = order[:min(len(order), mostNamed)]
		}
	}
	return order
}
