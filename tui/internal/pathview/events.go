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
	p, x, y := &v.path.points[k], v.columns(), v.rows()
	var next solvers.Breakpoint
	if k < v.last() {
		next = v.path.points[k+1]
	}
	columns := func(indices []int, one, many string) []string {
		if len(indices) == 1 {
			return []string{x.painted(indices[0]) + " " + one}
		}
		return x.clause(indices, one, many)
	}
	parts := slices.Concat(columns(p.PrimalSupport.Left, "leaves", "leave"), columns(next.PrimalSupport.Entered, "enters", "enter"))
	if left := p.PrimalSupport.Left; len(left) == 1 && slices.Equal(left, next.PrimalSupport.Entered) {
		parts = columns(left, "changes sign", "")
	}
	var rows []string
	if p.Stop.Kind == solvers.RowReachesBound {
		rows = y.clause([]int{p.Stop.Index}, "at "+v.wall(p.Stop.Sign), "")
	}
	for _, clause := range append(rows, y.clause(next.DualSupport.Left, "let go", "let go")...) {
		// Rows without names of their own are r0, r1, …, which says what they are.
		if v.instance.RowNames == nil {
			clause = strings.TrimPrefix(clause, y.noun+" ")
		}
		parts = append(parts, clause)
	}
	switch {
	case k == v.last() && v.path.done && v.path.err == nil:
		parts = append(parts, "the end")
	case len(parts) == 0 && k < v.last():
		parts = []string{"x turns"}
	}
	return strings.Join(parts, ", ")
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
		var digits int
		for k := range shown {
			digits = max(digits, len(number(shown[k].Param)))
		}
		lines := make([]string, len(shown))
		for k := range shown {
			place := fmt.Sprintf("%*s  %-*s  ", len(text.Count(len(v.path.points))), text.Count(first+k+1), digits, number(shown[k].Param))
			if lines[k] = theme.Paint(t.Muted, " "+place); first+k == v.at {
				lines[k] = theme.Bold(t.Accent, "▸"+place)
			}
			lines[k] += v.event(first + k)
		}
		return theme.Fit(theme.Stack(lines...), width, height)
	}}
}
