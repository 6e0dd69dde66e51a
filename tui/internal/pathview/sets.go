package pathview

import (
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// namedSet is one of the index sets at the cursor.
type namedSet struct {
	solvers.IndexSet
	label, meaning string
	// free is set if the half step at the cursor may change it.
	free bool
	of   side
}

// The places of the sets in the list of them. Only a step with a dual half has the last two.
const (
	primalSupport = iota
	activeColumns
	dualSupport
	activeRows
)

// sets lists those at the cursor. With a box, the entries on a bound come last.
func (v *view) sets() []namedSet {
	here, step := &v.path.points[v.at], v.segment()
	bounds := v.onBounds()
	support := step.PrimalSupport
	columns := step.ActiveColumns
	priced := step.DualSupport
	rows := step.ActiveRows
	x, y := v.columns(), v.rows()
	dual := v.phase == jumped
	switch {
	case dual:
		support = solvers.IndexSet{Members: here.X.Index}
		rows = solvers.IndexSet{Members: here.ActiveRows.Members}
	case v.phase == sliding && !v.inSteps():
		support = solvers.IndexSet{Members: union(here.X.Index, step.X.Index), Entered: support.Entered}
		if v.hasDual() {
			rows = v.onWalls(y, here.ActiveRows, step.Y.Index)
		} else {
			columns = v.onWalls(x, here.ActiveColumns, without(support.Members, bounds.Members))
		}
	}
	sets := []namedSet{{support, "primal support", "columns x uses: x ≠ 0", !dual, x}}
	switch {
	case v.inSteps():
		sets = append(sets,
			namedSet{columns, "active columns", "pull reaches " + v.columnWalls(), true, x},
			namedSet{rows, "active rows", "exactly on the " + v.fit().name, true, y})
	case v.hasDual():
		if !dual {
			columns = solvers.IndexSet{Members: columns.Members}
			priced = solvers.IndexSet{Members: priced.Members}
		}
		meaning := v.penalty.either("x may use them: ", "may be used: ") + "Aᵀy = " + v.columnWalls()
		sets = append(sets,
			namedSet{columns, "active columns", meaning, dual, x},
			namedSet{priced, "dual support", "rows held on a wall: y ≠ 0", dual, y},
			namedSet{rows, "active rows", "on a wall: Ax−b = " + v.rowWalls(), !dual, y})
	default:
		meaning := "correlation " + v.penalty.either("on a wall ", "at ") + v.columnWalls()
		sets = append(sets, namedSet{columns, "active columns", meaning, true, x})
	}
	if v.hasBox() {
		sets = append(sets, namedSet{bounds, "on a bound", "their pull may pass " + v.columnWalls(), !dual, x})
	}
	return sets
}

// without returns the elements of a that are not in b, which is sorted.
func without(a, b []int) []int {
	return slices.DeleteFunc(slices.Clone(a), func(i int) bool {
		_, found := slices.BinarySearch(b, i)
		return found
	})
}

func union(a, b []int) []int {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

// onWalls returns an active set inside a segment: what is held on a wall, and what of
// the set at the segment's start has stayed on one.
func (v *view) onWalls(of side, before solvers.IndexSet, held []int) (set solvers.IndexSet) {
	values := v.solution().confined
	for _, i := range union(before.Members, held) {
		_, isHeld := slices.BinarySearch(held, i)
		onZeroWall := of.weights.at(i) == 0 && values[i] == 0
		if isHeld || onZeroWall || math.Abs(values[i]) == v.param {
			set.Members = append(set.Members, i)
		} else {
			set.Left = append(set.Left, i)
		}
	}
	return set
}

func (v *view) setsPane() screen.Pane {
	t := v.c.Theme
	return screen.Pane{
		Name:    "sets",
		Title:   "sets  " + theme.Paint(t.Good, "+entered") + " " + theme.Paint(t.Bad, "−left"),
		Caption: theme.Paint(t.Muted, "active: no room to spare"),
		Draw: func(width, height int) string {
			sets := v.sets()
			var free int
			for _, set := range sets {
				if set.free {
					free++
				}
			}
			blocks := make([]string, len(sets))
			for k, set := range sets {
				rows := max(1, height/len(sets))
				// If only some can show their meaning, it is those that may change.
				if rows == 1 && set.free && height >= len(sets)+free {
					rows++
				}
				blocks[k] = theme.Fit(v.drawSet(set, width, rows), width, rows)
			}
			return theme.Stack(blocks...)
		},
	}
}

// drawSet gives a set's name, its meaning and its members a line each, if it has three.
func (v *view) drawSet(set namedSet, width, height int) string {
	t := v.c.Theme
	head, state := " "+set.label, theme.Paint(t.Muted, "fixed")
	if set.free {
		head, state = theme.Bold(t.Accent, "▸"+set.label), theme.Paint(t.Accent, "may change")
	}
	meaning := theme.Paint(t.Muted, " "+set.meaning)
	if height < 3 {
		members := setLines(t, set.IndexSet, set.of, width-ansi.StringWidth(head)-1, 1)
		// Members that do not fit beside the name take the meaning's line.
		whole := setLines(t, set.IndexSet, set.of, width-1, 1)
		if height == 2 && whole[0] != members[0] {
			return theme.Stack(head+" "+text.Count(len(set.Members)), " "+whole[0])
		}
		return theme.Stack(head+" "+members[0], meaning)
	}
	head += " " + text.Count(len(set.Members))
	if v.hasDual() {
		head = spread(head, state, width)
	}
	return theme.Stack(head, meaning, " "+strings.Join(setLines(t, set.IndexSet, set.of, width-1, height-2), "\n "))
}

// setLines lists a set in at most so many lines. If it does not fit, what entered
// and left comes first and the rest is counted.
func setLines(t theme.Theme, set solvers.IndexSet, of side, width, height int) []string {
	total := len(set.Members) + len(set.Left)
	if total == 0 {
		return []string{theme.Paint(t.Muted, "none")}
	}
	var entered, left, stayed []string
	// No more than these can fit, as a name with its space takes about three cells at least.
	most := max(0, width*height/3+2)
	for _, i := range set.Entered[:min(len(set.Entered), most)] {
		entered = append(entered, theme.Bold(t.Good, "+"+of.name(i)))
	}
	for _, i := range set.Left[:min(len(set.Left), most)] {
		left = append(left, theme.Bold(t.Bad, "−"+of.name(i)))
	}
	for _, i := range set.Members {
		if _, isNew := slices.BinarySearch(set.Entered, i); !isNew && len(stayed) < most {
			stayed = append(stayed, of.painted(i))
		}
	}

	lines, used := []string{""}, 0
	for k, word := range slices.Concat(entered, left, stayed) {
		size := ansi.StringWidth(word)
		rest := " … " + text.Count(total-k) + " more"
		if used > 0 && used+size > width && len(lines) < height {
			lines, used = append(lines, ""), 0
		}
		if len(lines) == height && used > 0 {
			// The last line keeps room to count what follows this word.
			reserve := 0
			if k < total-1 {
				reserve = ansi.StringWidth(rest)
			}
			if used+size+reserve > width {
				lines[height-1] += theme.Paint(t.Muted, rest)
				break
			}
		}
		if used > 0 {
			word = " " + word
		}
		lines[len(lines)-1] += word
		used += size + 1
	}
	return lines
}
