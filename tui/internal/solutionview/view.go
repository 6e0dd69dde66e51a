// Package solutionview shows the Gap view's current point in detail.
package solutionview

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"gapscope/internal/job"
	"gapscope/internal/text"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

type view struct {
	screen.Background[*job.Validation]
	c        *screen.Context
	instance *job.Instance
	window   window
	// marks swaps an image's residual and dual for where bounds are met or broken.
	marks bool
}

// New returns the Solution view.
func New() screen.View { return new(view) }

func (v *view) Show(c *screen.Context) {
	in, budget := c.Instance, c.Budget
	if v.c = c; v.instance != in {
		v.instance, v.window = in, window{share: 1, x: 0.5, y: 0.5}
		v.Drop()
	}
	if v.Idle() && in.Kind.HasCV() && in.Regression != nil && len(in.Regression.Rows) >= 10 {
		v.Start(c.Tasks, func(ctx context.Context, publish func(*job.Validation)) error {
			result, err := in.CrossValidate(ctx, 0, budget)
			publish(result)
			return err
		})
	}
}

func (*view) Click(int, int) {}

func (v *view) Key(k tea.KeyPressMsg) bool {
	if v.instance.Image == nil {
		return false
	}
	if k.String() == "m" {
		v.marks = !v.marks
		return true
	}
	return v.window.key(k.String())
}

func (v *view) Keys() []key.Binding {
	if v.instance == nil || v.instance.Image == nil {
		return nil
	}
	return screen.Bindings("+/-", "zoom", "↑↓←→", "move", "m", "marks")
}

func (v *view) Render(width, height int) string {
	p := v.c.Latest()
	if m, n := v.instance.A.Dims(); len(p.X) != n || len(p.Y) != m || width < 12 || height < 6 {
		return theme.Fit(" Waiting for the first iterate…", width, height)
	}
	var panes [4]pane
	if v.instance.Image != nil {
		panes = v.imagePanes(p)
	} else {
		panes = v.vectorPanes(p)
	}
	var rows []string
	for r, h := range []int{height - height/2, height / 2} {
		var row []string
		for c, w := range []int{width / 2, width - width/2} {
			row = append(row, v.c.Theme.Panel(panes[2*r+c].title, panes[2*r+c].draw(w-2, h-2), w, h))
		}
		rows = append(rows, theme.Beside(row...))
	}
	return theme.Fit(strings.Join(rows, "\n"), width, height)
}

type pane struct {
	title string
	draw  func(width, height int) string
}

func (v *view) bars(title string, values []float64, limit float64) pane {
	return pane{title, func(w, h int) string { return chart.Bars(v.c.Theme, values, limit, w, h) }}
}

// lines draws values over a reference, which may be nil.
func (v *view) lines(title string, values, reference []float64) pane {
	t := v.c.Theme
	c := chart.Chart{Series: []chart.Series{{Y: reference, Color: t.Muted}, {Y: values, Color: t.Accent}}}
	return pane{title, func(w, h int) string { return c.Render(t, w, h) }}
}

func (v *view) vectorPanes(p screen.Point) [4]pane {
	in := v.instance
	var delta float64
	if in.Kind.Form == job.Linf {
		delta = p.Settings.Param.Value
	}
	panes := [4]pane{
		v.bars("iterate x", p.X, 0), {"largest coefficients", func(w, _ int) string { return v.table(p.X, w) }},
		v.bars("residual Ax − b", in.Residual(p.Settings, p.X), delta), v.bars("dual y", p.Y, 0),
	}
	if in.Truth != nil {
		panes[0] = v.lines("iterate x, over the truth", p.X, in.Truth)
	}
	if in.Sound != nil {
		quantised, _ := in.Sound.Frame(p.Settings.Frame)
		restored := make([]float64, len(quantised))
		in.A.Apply(restored, p.X)
		panes[0] = v.lines("reconstruction, over the staircase", restored, quantised)
	}
	if cv, _ := v.Latest(); cv != nil {
		c := chart.Chart{
			Series:   []chart.Series{{X: cv.Params, Y: cv.Errors, Color: v.c.Theme.Warn}},
			FallingX: true, XLabel: in.Kind.Symbol, Cursor: cv.Param, HasCursor: true,
		}
		panes[3] = pane{fmt.Sprintf("validation error, least at %s", text.Number(cv.Param, 3)), func(w, h int) string { return c.Render(v.c.Theme, w, h) }}
	}
	return panes
}

// table lists the coefficients in original units, those that matter most first.
func (v *view) table(x []float64, width int) string {
	list := v.instance.Coefficients(x)
	slices.SortStableFunc(list, func(a, b job.Coefficient) int { return cmp.Compare(math.Abs(x[b.Index]), math.Abs(x[a.Index])) })
	lines := []string{theme.Paint(v.c.Theme.Muted, fmt.Sprintf(" %d of %d are not zero", len(list), len(x)))}
	for _, c := range list[:min(len(list), 100)] {
		line := " " + theme.Line(text.Plain(c.Name), min(24, width/3)) + fmt.Sprintf("%11s", text.Number(c.Value, 4))
		if v.instance.Truth != nil {
			line += theme.Paint(v.c.Theme.Muted, "  true "+text.Number(v.instance.Truth[c.Index], 3))
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}
