package pathview

import (
	"fmt"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// event says what happens at breakpoint k: what joins or leaves x, then what the rows do.
func (v *view) event(k int) string {
	var parts []string
	if !v.inSteps() {
		parts = v.turn(k)
	} else if k < v.last() {
		parts = slices.Concat(v.jumpOfX(k, v.brief))
	}
	switch {
	case k == v.last() && v.path.done && v.path.err == nil:
		parts = append(parts, "the end")
	case len(parts) == 0 && k < v.last():
		parts = []string{"x turns"}
		if v.inSteps() {
			parts = []string{"x jumps"}
		}
	}
	return strings.Join(parts, ", ")
}

// brief is [side.clause] in the fewest words.
func (v *view) brief(of side, indices []int, one, many string) []string {
	one, many = shorter.Replace(one), shorter.Replace(many)
	switch {
	case len(indices) != 1:
	case of.noun == v.columns().noun:
		return []string{of.painted(indices[0]) + " " + one}
	case v.instance.RowNames == nil:
		// Rows without names of their own are r0, r1, …, which says what they are.
		return []string{of.name(indices[0]) + " " + one}
	}
	return of.clause(indices, one, many)
}

var shorter = strings.NewReplacer(
	"leaves the", "off", "leave the", "off", "leaves its", "off", "leave their", "off",
	"lands on the", "on", "land on the", "on", "reaches its", "on", "reach their", "on",
	"returns to 0", "leaves", "return to 0", "leave")

// turn lists what happens at breakpoint k of a path that is straight in between.
func (v *view) turn(k int) []string {
	p := &v.path.points[k]
	x, y := v.columns(), v.rows()
	var next solvers.Breakpoint
	var off []int
	if k < v.last() {
		next = v.path.points[k+1]
		off = offBounds(p, &next)
	}
	left, entered := p.PrimalSupport.Left, next.PrimalSupport.Entered
	support := slices.Concat(v.brief(x, left, "leaves", "leave"), v.brief(x, entered, "enters", "enter"))
	if len(left) == 1 && slices.Equal(left, entered) {
		support = v.brief(x, left, "changes sign", "")
	}
	onto := ontoBounds(&v.path.points[max(0, k-1)], p)
	parts := slices.Concat(
		v.brief(x, onto, "reaches its bound", "reach their bounds"),
		support,
		v.brief(x, off, "leaves its bound", "leave their bounds"))
	if p.Stop.Kind == solvers.RowReachesBound {
		parts = append(parts, v.brief(y, []int{p.Stop.Index}, "at "+v.wall(y, p.Stop), "")...)
	}
	return append(parts, v.brief(y, next.DualSupport.Left, "let go", "let go")...)
}

func (v *view) eventsPane() screen.Pane {
	t := v.c.Theme
	return screen.Pane{Name: "events", Title: "events, by breakpoint and " + v.symbol(), Draw: func(width, height int) string {
		first := max(0, min(v.at-height/2, len(v.path.points)-height))
		shown := v.path.points[first:min(first+height, len(v.path.points))]
		v.clicks["events"] = func(_, y int, _ bool) {
			if y >= 0 && y < len(shown) {
				v.hold()
				v.jump(first + y)
			}
		}
		countWidth := len(text.Count(len(v.path.points)))
		var digits int
		for k := range shown {
			digits = max(digits, len(number(shown[k].Param)))
		}
		lines := make([]string, len(shown))
		for k := range shown {
			place := fmt.Sprintf("%*s  %-*s  ", countWidth, text.Count(first+k+1), digits, number(shown[k].Param))
			lines[k] = theme.Paint(t.Muted, " "+place)
			if first+k == v.at {
				lines[k] = theme.Bold(t.Accent, "▸"+place)
			}
			lines[k] += v.event(first + k)
		}
		return theme.Fit(theme.Stack(lines...), width, height)
	}}
}
