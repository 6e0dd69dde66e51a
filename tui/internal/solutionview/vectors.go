package solutionview

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/core/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/theme"
)

const (
	// negligible is the share of the largest entry below which one counts as noise.
	negligible = 1e-4
	// validationDecades is how far below the best parameter its curve is drawn.
	validationDecades = 2
)

// bars draws the part of values that is in view, with the marks if they are by entry of x.
func (v *view) bars(title string, weight int, b chart.Bars, marked bool) pane {
	t := v.c.Theme
	from, to := v.window.span(v.window.x, len(b.Values))
	if b.Values = b.Values[from:to]; b.Truth != nil {
		b.Truth = b.Truth[from:to]
	}
	within := func(marks []int) (shifted []int) {
		for _, j := range marks {
			if j >= from && j < to {
				shifted = append(shifted, j-from)
			}
		}
		return shifted
	}
	if marked {
		b.Strips = []chart.Strip{{Indices: within(v.now.Infeasible), Sign: infeasible, Color: t.Bad}, {Indices: within(v.now.OnBox), Sign: onBox, Color: t.Warn}}
	}
	if v.window.share < 1 {
		title = fmt.Sprintf("%s %d…%d", strings.Fields(title)[0], from, to-1)
	}
	return pane{title, weight, func(w, h int) string { return b.Render(t, w, h) }}
}

// lines draws a stretch of a result over its input and the truth, which may be
// nil. The stretch is counted from offset.
func (v *view) lines(title string, from, to, offset int, input, truth, result []float64, inputName string) pane {
	t, places := v.c.Theme, make([]float64, to-from)
	for k := range places {
		places[k] = float64(from + k)
	}
	stretch := func(values []float64) []float64 { return values[offset+from : offset+to] }
	c := chart.Chart{WholeX: true, Series: []chart.Series{{X: places, Y: stretch(input), Color: t.Border}}}
	switch {
	case t.Plain:
		title += " · ─ result  ··· " + inputName
	case truth != nil:
		c.Series = append(c.Series, chart.Series{X: places, Y: stretch(truth), Color: t.Warn})
		title += " · " + theme.Paint(t.Accent, "result") + " " + theme.Paint(t.Warn, "truth") + " " + theme.Paint(t.Muted, inputName)
	default:
		title += " · " + theme.Paint(t.Accent, "result") + " " + theme.Paint(t.Muted, inputName)
	}
	c.Series = append(c.Series, chart.Series{X: places, Y: stretch(result), Color: t.Accent})
	return pane{title, 1, func(w, h int) string { return c.Render(t, w, h) }}
}

// residual has walls if the problem confines it.
func (v *view) residual(weight int) pane {
	if v.instance.Kind.InTube() {
		return v.bars("residual ±δ", weight, chart.Bars{Values: v.now.residual, Limit: v.now.Settings.Param.Value}, false)
	}
	return v.bars("residual", weight, chart.Bars{Values: v.now.residual}, false)
}

func (v *view) signalPanes() [2][]pane {
	in, p := v.instance, v.now
	// y has the differences down the rows, then those across.
	n, along := v.image.Height*v.image.Width, p.Y
	if v.image.Height == 1 {
		along = p.Y[len(p.X):]
	}
	from, to := v.window.span(v.window.x, n)
	return [2][]pane{{v.lines("signal", from, to, 0, in.B, in.Truth, p.X, "input")}, {
		v.bars("residual", 1, chart.Bars{Values: p.residual[:n]}, true),
		v.bars("dual p ±λ", 1, chart.Bars{Values: along[:n], Limit: p.Settings.Param.Value}, false),
	}}
}

func (v *view) soundPanes() [2][]pane {
	p := v.now
	quantised, clean := v.sound.Frame(p.Settings.Frame)
	restored := slices.Clone(quantised)
	for i, r := range p.residual {
		restored[i] += r
	}
	from, to := v.window.span(v.window.x, len(restored))
	wave := v.lines("frame "+text.Count(p.Settings.Frame+1), from, to, 0, quantised, clean, restored, "staircase")
	// The spectrum keeps its place: speech lies in its lowest part.
	low := *v
	low.window.x = v.window.share / 2
	return [2][]pane{{wave}, {low.bars("spectrum x", 1, chart.Bars{Values: p.X}, true), v.residual(1), v.bars("dual y", 1, chart.Bars{Values: p.Y}, false)}}
}

func (v *view) vectorPanes() [2][]pane {
	in, p, title := v.instance, v.now, "x"
	if in.Truth != nil {
		title += " and the truth " + theme.Paint(v.c.Theme.Warn, "○")
	}
	rows := [2][]pane{
		{v.bars(title, 1, chart.Bars{Values: p.X, Truth: in.Truth}, true), {v.sparsity(), 1, v.table}},
		{v.residual(1), v.bars("dual y", 1, chart.Bars{Values: p.Y}, false)},
	}
	if !v.c.Validation.Idle() {
		rows[1] = append(rows[1], v.validationPane())
	}
	return rows
}

// largestFirst lists the coefficients in original units, those that matter most first.
func largestFirst(in *job.Instance, x []float64) []job.Coefficient {
	list := in.Coefficients(x)
	slices.SortStableFunc(list, func(a, b job.Coefficient) int { return cmp.Compare(math.Abs(x[b.Index]), math.Abs(x[a.Index])) })
	return list
}

// sparsity does not count the dust that a splitting method leaves in place of zeros.
func (v *view) sparsity() string {
	x, list := v.now.X, v.now.largest
	kept := slices.IndexFunc(list, func(c job.Coefficient) bool { return math.Abs(x[c.Index]) < negligible*math.Abs(x[list[0].Index]) })
	if kept < 0 {
		return "not zero: " + text.Count(len(list)) + " of " + text.Count(len(x))
	}
	return "clearly not zero: " + text.Count(kept) + " of " + text.Count(len(x))
}

func (v *view) table(width, height int) string {
	t, truth := v.c.Theme, v.instance.Truth
	const number = 10
	names := min(28, width-4-number)
	if truth != nil {
		names = min(28, width-4-2*number)
	}
	head := " " + theme.Line("name", names) + fmt.Sprintf("%*s", number, "value")
	if truth != nil {
		head += fmt.Sprintf("%*s", number, "truth")
	}
	lines := []string{theme.Paint(t.Muted, head)}
	list := v.now.largest[min(v.scrolled, len(v.now.largest)):]
	for _, c := range list[:min(len(list), height-1)] {
		line := " " + theme.Line(text.Plain(c.Name), names) + fmt.Sprintf("%*s", number, text.Number(c.Value, 4))
		if truth != nil {
			line += theme.Paint(t.Muted, fmt.Sprintf("%*s", number, text.Number(truth[c.Index], 4)))
		}
		line += " "
		if _, found := slices.BinarySearch(v.now.OnBox, c.Index); found {
			line += theme.Paint(t.Warn, string(onBox))
		}
		if _, found := slices.BinarySearch(v.now.Infeasible, c.Index); found {
			line += theme.Paint(t.Bad, string(infeasible))
		}
		lines = append(lines, line)
	}
	return theme.Stack(lines...)
}

func (v *view) validationPane() pane {
	t, symbol := v.c.Theme, v.instance.Kind.Symbol
	cv, failure := v.c.Validation.Latest()
	if cv == nil {
		words := cmp.Or(text.Plain(failure), "Following the path of each fold…")
		return pane{"cross-validation", 2, func(w, _ int) string { return theme.Stack(t.Wrap(t.Muted, words, w)...) }}
	}
	floor := cmp.Or(cv.Param, cv.Param1SE/10) * math.Pow10(-validationDecades)
	end := len(cv.Params)
	for end > 1 && cv.Params[end-1] <= floor {
		end--
	}
	c := chart.Chart{
		Series: []chart.Series{{X: cv.Params[:end], Y: cv.Errors[:end], Color: t.Good}},
		LogX:   true, FallingX: true, XLabel: symbol, Cursor: cv.Param, HasCursor: cv.Param > 0,
	}
	title := "cv error · best " + symbol + " " + text.Number(cv.Param, 3)
	return pane{title, 2, func(w, h int) string { return c.Render(t, w, h) }}
}
