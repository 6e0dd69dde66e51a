package pathview

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// A chart is zoomed if its lines grow so many times larger than at the cursor. y grows
	// by orders of magnitude as δ falls, which would flatten its early jumps. x seldom does,
	// unless it moves in steps, as it is then the y of a dual problem.
	steepX, steepY = 64, 3
	// A line keeps so many samples of zero beside its other values: a slope needs one to
	// start from, and stairs a whole column.
	slopeMargin, stairMargin = 1, 4
	// The jumps of x crowd together, and each adds a sample to the column.
	crowdedMargin = 3 * stairMargin
	// A zoomed chart reaches at least zoomHeadroom times as far as the values at the cursor.
	zoomHeadroom = 1.3
)

func (v *view) xPane() screen.Pane {
	x, limit := v.columns(), v.zoom(xOf, v.path.x.peak/steepX)
	if v.inSteps() {
		limit = v.zoom(xOf, v.path.x.peak/steepY)
	}
	caption := v.marksCaption()
	switch {
	case caption != "":
	case v.inSteps():
		caption = "jumps at the breakpoints ┴"
	case v.isCurved():
		caption = "a curve, known at the points ┴"
	case v.axis().log:
		caption = "straight lines, bent by the log axis"
	default:
		caption = "straight between the breakpoints ┴"
	}
	return screen.Pane{
		Name:    "x",
		Title:   v.legend("x", x, limit),
		Caption: theme.Paint(v.c.Theme.Muted, caption),
		Draw:    func(width, height int) string { return v.drawX(limit, width, height) },
	}
}

// drawX charts the entries of x up to a limit in size, over those of the pinned path.
func (v *view) drawX(limit float64, width, height int) string {
	x, a := v.columns(), v.axis()
	s := a.sample(&v.path, width)
	c := v.chartOn(a, s)
	support := v.segment().PrimalSupport
	drawn := x.drawn(slices.Concat(support.Entered, support.Left))
	c.Series[0].Step = v.inSteps()
	v.drawBounds(&c, a, s, drawn, limit)
	line := func(p *path, s sampling, j int) chart.Series {
		margin := slopeMargin
		if p.steps {
			margin = crowdedMargin
		}
		return chart.Series{X: s.places, Y: s.line(blend.x, j, limit, margin), Color: x.colour(j), Step: p.steps}
	}
	if pinned := v.overlay(); pinned != nil {
		behind := a.sample(pinned, width)
		for _, j := range pinned.x.drawn(nil) {
			dashed := line(pinned, behind, j)
			dashed.Dashed = true
			c.Series = append(c.Series, dashed)
		}
	}
	for _, j := range drawn {
		own := line(&v.path, s, j)
		own.Tag = v.tag(x, j)
		c.Series = append(c.Series, own)
	}
	return v.drawChart("x", c, a, width, height)
}

func (v *view) yPane() screen.Pane {
	y, limit := v.rows(), v.zoom(yOf, v.path.y.peak/steepY)
	caption := theme.Paint(v.c.Theme.Muted, "jumps at the breakpoints ┴")
	return screen.Pane{Name: "y", Title: v.legend("y", y, limit), Caption: caption, Draw: func(width, height int) string {
		a := v.axis()
		s := a.sample(&v.path, width)
		c := v.chartOn(a, s)
		c.Series[0].Step = true
		support := v.segment().DualSupport
		for _, i := range y.drawn(slices.Concat(support.Entered, support.Left)) {
			stairs := s.line(blend.y, i, limit, stairMargin)
			c.Series = append(c.Series, chart.Series{X: s.places, Y: stairs, Color: y.colour(i), Tag: v.tag(y, i), Step: true})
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
	here := of(&v.path.points[v.at])
	next := of(&v.path.points[min(v.at+1, v.last())])
	peak := max(kernel.MaxAbs(here.Value), kernel.MaxAbs(next.Value))
	limit := math.Pow(4, math.Ceil(math.Log2(zoomHeadroom*peak)/2))
	if limit < small {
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
func (s sampling) line(entry func(blend, int) float64, i int, limit float64, margin int) []float64 {
	values, line := make([]float64, len(s.points)), make([]float64, len(s.points))
	for k, point := range s.points {
		values[k] = entry(point, i)
	}
	for k, value := range values {
		near := values[max(0, k-margin):min(len(values), k+margin+1)]
		line[k] = value
		staysZero := value == 0 && slices.Max(near) == 0 && slices.Min(near) == 0
		if staysZero || math.Abs(value) > limit {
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
	if letter == "x" && v.c.Instance.Subject.Scale() != nil {
		title = "scaled " + title
	}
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
	if slices.ContainsFunc(v.path.points, func(p solvers.Breakpoint) bool { return len(p.AtBounds.Members) > 0 }) {
		marks = append(marks, string(boundSign)+" rests on a bound")
	}
	if v.overlay() != nil {
		marks = append(marks, "dashed: "+v.pinName())
	} else if v.isPinned() {
		marks = append(marks, "pinned")
	}
	if best, _ := v.c.Validation.Latest(); best != nil {
		marks = append(marks, string(validatedTag)+" cross-validated "+number(best.Param))
	}
	return strings.Join(marks, "  ")
}

// valuePane keeps to a linear axis where there is a slope to be seen.
func (v *view) valuePane() screen.Pane {
	t, norm := v.c.Theme, v.norm(v.path.at(v.param))
	colourF, _, _ := t.Parts()
	pane := screen.Pane{Name: "value", Title: theme.Bold(colourF, v.normName()) + " = " + number(norm) + ", as " + v.symbol() + " falls"}
	if v.hasDual() {
		pane.Caption = theme.Paint(t.Warn, "dashed: its slope "+v.widths.either("‖y‖₁ = ", "")+number(v.slope()))
	}
	pane.Draw = func(width, height int) string {
		a := v.axis()
		if v.hasDual() {
			a.log, a.floor = false, a.end
		}
		s := a.sample(&v.path, width)
		c := v.chartOn(a, s)
		norms := make([]float64, len(s.points))
		for k, point := range s.points {
			norms[k] = v.norm(point)
		}
		c.Series[0].Step = v.inSteps()
		if slope := v.slope(); slope > 0 {
			// The tangent at the cursor, from where it leaves zero or the chart begins.
			c.Series = append(c.Series, chart.Series{
				X:      []float64{min(a.top, v.param+norm/slope), a.end},
				Y:      []float64{max(0, norm-slope*(a.top-v.param)), norm + slope*(v.param-a.end)},
				Color:  t.Warn,
				Dashed: true,
			})
		}
		c.Series = append(c.Series, chart.Series{X: s.places, Y: norms, Color: colourF, Step: v.inSteps()})
		return v.drawChart("value", c, a, width, height)
	}
	return pane
}
