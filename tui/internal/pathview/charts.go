package pathview

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/numeric/kernel"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// A chart is zoomed if its lines grow so many times larger than at the cursor. y grows
	// by orders of magnitude as δ falls, which would flatten its early jumps; x seldom does.
	steepX, steepY = 64, 3
	// A line keeps so many samples of zero beside its other values: a slope needs one to
	// start from, and stairs a whole column.
	slopeMargin, stairMargin = 1, 4
)

func (v *view) xPane() screen.Pane {
	x, limit := v.columns(), v.zoom(xOf, v.path.x.peak/steepX)
	caption := v.marksCaption()
	if caption == "" {
		caption = "straight between the breakpoints ┴"
		if v.axis().log {
			caption = "straight lines, bent by the log axis"
		}
	}
	return screen.Pane{Name: "x", Title: v.legend("x", x, limit), Caption: theme.Paint(v.c.Theme.Muted, caption), Draw: func(width, height int) string {
		a := v.axis()
		s := a.sample(&v.path, width)
		c := v.chartOn(a, s)
		if pinned := v.overlay(); pinned != nil {
			behind := a.sample(pinned, width)
			for _, j := range pinned.x.drawn(nil) {
				c.Series = append(c.Series, chart.Series{X: behind.places, Y: behind.line(blend.x, j, limit, slopeMargin), Color: x.colour(j), Dashed: true})
			}
		}
		for _, j := range x.drawn(slices.Concat(v.segment().PrimalSupport.Entered, v.segment().PrimalSupport.Left)) {
			c.Series = append(c.Series, chart.Series{X: s.places, Y: s.line(blend.x, j, limit, slopeMargin), Color: x.colour(j), Tag: v.tag(x, j)})
		}
		return v.drawChart("x", c, a, width, height)
	}}
}

func (v *view) yPane() screen.Pane {
	y, limit := v.rows(), v.zoom(yOf, v.path.y.peak/steepY)
	caption := theme.Paint(v.c.Theme.Muted, "jumps at the breakpoints ┴")
	return screen.Pane{Name: "y", Title: v.legend("y", y, limit), Caption: caption, Draw: func(width, height int) string {
		a := v.axis()
		s := a.sample(&v.path, width)
		c := v.chartOn(a, s)
		c.Series[0].Step = true
		for _, i := range y.drawn(slices.Concat(v.segment().DualSupport.Entered, v.segment().DualSupport.Left)) {
			c.Series = append(c.Series, chart.Series{X: s.places, Y: s.line(blend.y, i, limit, stairMargin), Color: y.colour(i), Tag: v.tag(y, i), Step: true})
		}
		if v.phase == jumped {
			// The cursor's dots belong just after the jump.
			column := c.Column(width, height)
			c.Cursor = a.param(a.share(v.param) + 1/float64(max(1, column(a.floor)-column(a.top))))
		}
		return v.drawChart("y", c, a, width, height)
	}}
}

// zoom bounds x or y around the cursor, by a power of four so that it seldom changes. A
// bound that is not small is left out, as +Inf.
func (v *view) zoom(of vectorOf, small float64) float64 {
	peak := max(kernel.MaxAbs(of(&v.path.points[v.at]).Value), kernel.MaxAbs(of(&v.path.points[min(v.at+1, v.last())]).Value))
	if limit := math.Pow(4, math.Ceil(math.Log2(1.3*peak)/2)); limit < small {
		return limit
	}
	return math.Inf(1)
}

// drawn lists the entries that get a line, from the lowest layer up: the largest, the
// first to enter, and one of those that the step has changed.
func (e entries) drawn(changed []int) (indices []int) {
	for _, i := range slices.Concat(changed[:min(len(changed), 1)], e.first(), e.largest) {
		if !slices.Contains(indices, i) {
			indices = append(indices, i)
		}
	}
	slices.Reverse(indices)
	return indices
}

// first returns the first entries to enter, as many as there are colours.
func (e entries) first() []int { return e.order.Indices[:min(len(e.order.Indices), theme.Colours)] }

// line returns entry i at each sample. It has gaps where it is beyond the limit, and
// where it stays at zero, so as not to cover other lines there.
func (s samples) line(entry func(blend, int) float64, i int, limit float64, margin int) []float64 {
	values, line := make([]float64, len(s.points)), make([]float64, len(s.points))
	for k, point := range s.points {
		values[k] = entry(point, i)
	}
	for k, value := range values {
		near := values[max(0, k-margin):min(len(values), k+margin+1)]
		if line[k] = value; math.Abs(value) > limit || value == 0 && slices.Max(near) == 0 && slices.Min(near) == 0 {
			line[k] = math.NaN()
		}
	}
	return line
}

// tag numbers the first lines where there is no colour to tell them apart, and is otherwise 0.
func (v *view) tag(of side, i int) rune {
	if k := slices.Index(of.first(), i); k >= 0 && v.c.Theme.Plain {
		return rune('1' + k)
	}
	return 0
}

// legend is a chart's title, with the names of its lines in their order of entry.
func (v *view) legend(letter string, of side, limit float64) string {
	title := theme.Bold(v.c.Theme.Accent, letter) + " as " + v.symbol() + " falls"
	if !math.IsInf(limit, 0) {
		title += ", zoomed"
	}
	words, drawn := []string{title + " "}, of.drawn(nil)
	for k, i := range of.order.Indices {
		switch {
		case v.tag(of, i) != 0:
			words = append(words, strconv.Itoa(k+1)+":"+of.painted(i))
		case !v.c.Theme.Plain && slices.Contains(drawn, i):
			words = append(words, of.painted(i))
		}
	}
	return strings.TrimSpace(strings.Join(words, " "))
}

// marksCaption names what the chart of x has beside its own lines.
func (v *view) marksCaption() string {
	var marks []string
	if v.overlay() != nil {
		marks = append(marks, "dashed: "+v.pin.problem)
	} else if v.isPinned() {
		marks = append(marks, "pinned")
	}
	if best, _ := v.c.Validation.Latest(); best != nil {
		marks = append(marks, string(validatedTag)+" cross-validated "+number(best.Param))
	}
	return strings.Join(marks, "  ")
}

// slope returns ‖y‖₁ at the cursor.
func (v *view) slope() float64 { return kernel.SumAbs(v.segment().Y.Value) }

// valuePane keeps to a linear axis where there is a slope to be seen.
func (v *view) valuePane() screen.Pane {
	t, norm := v.c.Theme, v.path.at(v.param).norm()
	colourF, _, _ := t.Parts()
	pane := screen.Pane{Name: "value", Title: theme.Bold(colourF, "‖x‖₁") + " = " + number(norm) + ", as " + v.symbol() + " falls"}
	if v.hasDual() {
		pane.Caption = theme.Paint(t.Warn, "dashed: its slope ‖y‖₁ = "+number(v.slope()))
	}
	pane.Draw = func(width, height int) string {
		a := v.axis()
		if v.hasDual() {
			a.log, a.floor = false, a.end
		}
		s := a.sample(&v.path, width)
		c, norms := v.chartOn(a, s), make([]float64, len(s.points))
		for k, point := range s.points {
			norms[k] = point.norm()
		}
		if slope := v.slope(); slope > 0 {
			c.Series = append(c.Series, chart.Series{
				X: []float64{min(a.top, v.param+norm/slope), a.end}, Y: []float64{max(0, norm-slope*(a.top-v.param)), norm + slope*(v.param-a.end)}, Color: t.Warn, Dashed: true,
			})
		}
		c.Series = append(c.Series, chart.Series{X: s.places, Y: norms, Color: colourF})
		return v.drawChart("value", c, a, width, height)
	}
	return pane
}

func (v *view) residualPane() screen.Pane {
	t, walls := v.c.Theme, " within the walls ±"+v.symbol()
	title, caption, of := "residual Ax−b"+walls, "a bar for each row", v.rows()
	if !v.hasDual() {
		title, caption, of = "correlations"+walls, "Aᵀ(b−Ax), a bar for each column", v.columns()
	}
	return screen.Pane{Name: "residual", Title: title, Caption: theme.Paint(t.Muted, caption), Draw: func(width, height int) string {
		if v.param == 0 {
			return centred([]string{theme.Paint(t.Muted, "the walls meet at "+v.symbol()+" = 0")}, width, height)
		}
		bars := chart.Bars{Values: v.solution().confined, Limit: v.param, Name: of.name}
		// Many bars have one colour inside the walls and another on them.
		if len(bars.Values) <= mostLines {
			bars.Color = of.colour
		}
		return bars.Render(t, width, height)
	}}
}
