package pathview

import (
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/core/spec"
	"gapscope/internal/numeric/kernel"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/theme"
)

// axis runs from the first breakpoint, at share 0, to the last, at share 1. A
// log axis cannot reach zero, so its floor stands for everything below.
type axis struct {
	top, floor, end float64
	log             bool
}

func (v *view) axis() axis {
	points := v.path.points
	a := axis{top: points[0].Param, end: points[v.last()].Param, log: v.logAxis && v.last() > 0}
	if a.floor = a.end; a.log && a.end == 0 {
		a.floor = points[v.last()-1].Param / 2
	}
	return a
}

func (a axis) param(share float64) float64 {
	switch {
	case share >= 1:
		return a.end
	case a.log:
		return a.top * math.Pow(a.floor/a.top, share)
	}
	return a.top + share*(a.floor-a.top)
}

func (a axis) share(param float64) float64 {
	if a.log {
		return math.Log(max(param, a.floor)/a.top) / math.Log(a.floor/a.top)
	}
	return (param - a.top) / (a.floor - a.top)
}

// pathPanel draws x, or y if dual, at column left under the line of controls.
func (v *view) pathPanel(dual bool, left, width, height int) string {
	t, axis, here := v.c.Theme, v.axis(), &v.path.points[v.at]
	title, name, largest, support := "x", v.instance.ColumnName, v.path.largestX, here.PrimalSupport
	if dual {
		title, name, largest, support = "y", v.instance.RowName, v.path.largestY, here.DualSupport
	}
	title = theme.Bold(t.Accent, title) + " as " + v.symbol() + " falls"

	// y grows by orders of magnitude as δ falls, which would flatten its early
	// steps. x seldom does, and is zoomed only then.
	limit := v.path.zoom(v.at, dual)
	if !dual && v.path.zoom(v.last(), false) < steepGrowth*limit {
		limit = math.Inf(1)
	}

	// The entry that this step changed lies on top, then the largest, then more of the support.
	shown := slices.Clone(largest[:min(len(largest), max(theme.Colours, height-4))])
	for _, i := range support.Members[:min(len(support.Members), height/2)] {
		if !slices.Contains(shown, i) {
			shown = append(shown, i)
		}
	}
	if changed := slices.Concat(support.Entered, support.Left); len(changed) > 0 {
		shown = slices.Insert(slices.DeleteFunc(shown, func(i int) bool { return i == changed[0] }), 0, changed[0])
	}

	// Sampling the axis, not the breakpoints, bounds the work and bends the
	// segments as a log axis should.
	samples := max(2, 2*width)
	params, places := make([]float64, samples), make([]float64, samples)
	for k := range params {
		params[k] = axis.param(float64(k) / float64(samples-1))
		places[k] = max(params[k], axis.floor)
	}
	c := chart.Chart{LogX: axis.log, FallingX: true, XLabel: v.symbol(), Cursor: v.param, HasCursor: true}
	zoomed := false
	for _, i := range shown {
		line := chart.Series{X: places, Y: v.path.sample(dual, i, params), Step: dual, Color: t.Border}
		if rank := slices.Index(largest, i); rank >= 0 && rank < theme.Colours {
			line.Color = t.Series(rank)
		}
		for k, y := range line.Y {
			if math.Abs(y) > limit {
				line.Y[k], zoomed = math.NaN(), true
			}
		}
		c.Series = append(c.Series, line)
	}
	if zoomed {
		title += ", zoomed"
	}
	if title += " "; t.Plain && len(shown) > 0 {
		title += " ─ " + short(name(shown[0]))
	}
	slices.Reverse(c.Series)
	if len(c.Series) == 0 {
		c.Series = []chart.Series{{X: places, Y: make([]float64, samples), Color: t.Border}}
	}
	for rank, i := range largest[:min(len(largest), theme.Colours)] {
		longer := title + " " + theme.Paint(t.Series(rank), short(name(i)))
		if t.Plain || ansi.StringWidth(longer) > width-5 {
			break
		}
		title = longer
	}
	title = strings.TrimSpace(title)
	for _, param := range params {
		c.Marks = append(c.Marks, v.path.points[v.path.segment(param)].Param)
	}

	v.spots = append(v.spots, spot{left + 1, 2, width - 2, height - 2, func(clicked int) {
		column := c.Column(width-2, height-2)
		distance := func(k int) int {
			d := column(v.path.points[k].Param) - clicked
			return d * d
		}
		nearest := v.at
		for k := range v.path.points {
			if distance(k) < distance(nearest) {
				nearest = k
			}
		}
		v.hold()
		v.jump(nearest)
	}})
	return t.Panel(title, c.Render(t, width-2, height-2), width, height)
}

// steepGrowth is the growth of x, from the cursor to the end, that calls for a zoom.
const steepGrowth = 64

// zoom bounds x, or y if dual, around breakpoint k, by a power of four so that it
// seldom changes.
func (p *path) zoom(k int, dual bool) float64 {
	var peak float64
	for _, point := range p.points[k:min(k+2, len(p.points))] {
		values := point.X.Value
		if dual {
			values = point.Y.Value
		}
		peak = max(peak, kernel.MaxAbs(values))
	}
	return math.Pow(4, math.Ceil(math.Log2(1.3*peak)/2))
}

// sample returns entry i of x, or of y if dual, at each parameter.
func (p *path) sample(dual bool, i int, params []float64) []float64 {
	values := make([]float64, len(params))
	for k, param := range params {
		upper, lower, weight := p.blend(param)
		if dual {
			values[k] = entry(lower.Y, i)
		} else {
			values[k] = weight*entry(upper.X, i) + (1-weight)*entry(lower.X, i)
		}
	}
	return values
}

// bars is what the walls at ±param confine: Ax − b, or for the lasso Aᵀ(b − Ax).
type bars struct {
	param  float64
	values []float64
}

func (v *view) confined() []float64 {
	if v.bars.values != nil && v.bars.param == v.param {
		return v.bars.values
	}
	_, n := v.instance.A.Dims()
	upper, lower, weight := v.path.blend(v.param)
	x := make([]float64, n)
	accumulate(x, weight, upper.X)
	accumulate(x, 1-weight, lower.X)
	values := v.instance.Residual(spec.Settings{Frame: v.frame}, x)
	if !v.hasDual() {
		v.instance.A.Adjoint(x, values)
		values = x
		for j := range values {
			values[j] = -values[j]
		}
	}
	// Rounding is at the scale of the data, and would pass for a violation of a tiny δ.
	rounding := 1e-11 * v.path.points[0].Param
	for i, value := range values {
		if v.param == 0 || math.Abs(math.Abs(value)-v.param) <= rounding {
			values[i] = math.Copysign(v.param, value)
		}
	}
	v.bars = bars{v.param, values}
	return values
}

func accumulate(x []float64, weight float64, v solvers.SparseVector) {
	for k, i := range v.Index {
		x[i] += weight * v.Value[k]
	}
}

func (v *view) barsPanel(width, height int) string {
	t, title := v.c.Theme, "residual"
	if !v.hasDual() {
		title = "correlations"
	}
	title += " inside ±" + v.symbol()
	if v.param == 0 {
		return t.Panel(title, centred([]string{theme.Paint(t.Muted, "the walls meet at "+v.symbol()+" = 0")}, width-2, height-2), width, height)
	}
	return t.Panel(title, chart.Bars{Values: v.confined(), Limit: v.param}.Render(t, width-2, height-2), width, height)
}
