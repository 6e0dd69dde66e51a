package pathview

import (
	"image/color"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// fit is what the rows are compared with on a path in steps: a quantile's fit, or a
// classifier's margin.
type fit struct {
	// name is that of the level, and lower and higher are the words for its sides.
	name, lower, higher string
	level               float64
	// title and caption are those of the pane.
	title, caption string
}

func (v *view) classifies() bool { return v.instance.Kind.LossTraits().Margin }

func (v *view) fit() fit {
	if v.classifies() {
		return fit{
			name:    "margin",
			lower:   "inside",
			higher:  "beyond",
			level:   1,
			title:   "margins",
			caption: "beyond it: no say  × wrong class",
		}
	}
	return fit{name: "fit", lower: "below", higher: "above", level: 0, title: "residuals", caption: "a row pulls by its side alone"}
}

// standings returns, sorted, each row's residual b − Ax − c or, for classes, its margin b(Ax + c).
// The breakpoint's own c is used: other intercepts may be as good, but miss its active rows.
func (v *view) standings(p *solvers.Breakpoint, x []float64) []float64 {
	target := v.instance.B
	values := make([]float64, len(target))
	v.instance.A.Apply(values, x)
	floats.AddConst(p.Intercept, values)
	if v.classifies() {
		floats.Mul(values, target)
	} else {
		floats.SubTo(values, target, values)
	}
	for _, i := range p.ActiveRows.Members {
		values[i] = v.fit().level
	}
	slices.Sort(values)
	return values
}

// census counts the rows under the level, on it and over it.
func (v *view) census() (under, on, over int) {
	values, level := v.solution().confined, v.fit().level
	under = sort.SearchFloat64s(values, level)
	over = len(values) - sort.Search(len(values), func(k int) bool { return values[k] > level })
	return under, len(values) - under - over, over
}

func (v *view) fitPane() screen.Pane {
	t, f := v.c.Theme, v.fit()
	lower, higher := t.Warn, t.Accent
	under, on, over := v.census()
	return screen.Pane{
		Name: "residual",
		Title: f.title + " " + theme.Paint(lower, text.Count(under)+" "+f.lower) + " " + theme.Bold(t.Good, text.Count(on)+" on") + " " +
			theme.Paint(higher, text.Count(over)+" "+f.higher),
		Caption: theme.Paint(t.Muted, f.caption),
		Draw: func(width, height int) string {
			return chart.Ranks{Sorted: v.solution().confined, Level: f.level, Label: f.name, Sign: func(value float64) (rune, color.Color) {
				switch {
				case value == f.level:
					return '●', t.Good
				case value > f.level:
					return '▲', higher
				case value < 0 && v.classifies():
					return '×', t.Bad
				}
				return '▼', lower
			}}.Render(t, width, height)
		},
	}
}

// jumpOfX says what the jump of x at breakpoint k sets free, and what stops it, in the clauses of say.
func (v *view) jumpOfX(k int, say func(side, []int, string, string) []string) (freed, stopped []string) {
	here, next := &v.path.points[k], &v.path.points[k+1]
	x, y := v.columns(), v.rows()
	name := v.fit().name
	freed = slices.Concat(
		say(x, next.PrimalSupport.Entered, "enters", "enter"),
		say(x, offBounds(here, next), "leaves its bound", "leave their bounds"),
		say(y, next.ActiveRows.Left, "leaves the "+name, "leave the "+name))
	stopped = slices.Concat(
		say(x, next.PrimalSupport.Left, "returns to 0", "return to 0"),
		say(x, ontoBounds(here, next), "reaches its bound", "reach their bounds"),
		say(y, next.ActiveRows.Entered, "lands on the "+name, "land on the "+name))
	return freed, stopped
}

// stairStep tells the step from breakpoint k of a path in steps.
func (v *view) stairStep(k int) string {
	freed, stopped := v.jumpOfX(k, side.clause)
	words := "Below λ = " + number(v.path.points[k].Param) + " a larger x saves more loss than it costs"
	if freed != nil {
		words += ": " + text.List(freed, "and")
	}
	words += ". x jumps"
	if stopped != nil {
		words += " until " + text.List(stopped, "and")
	}
	return words + ", and then stands still down to λ = " + number(v.path.points[k+1].Param) + "."
}
