package solutionview

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// scaleWidth is about what the scale of some bars takes, and namedWidth what a bar
	// needs for a name.
	scaleWidth, namedWidth = 6, 3
	// mostPicked is the most bars that are ever picked out of a long vector.
	mostPicked = 512
)

func (v *view) systemLayout() layout {
	kind := v.instance.Kind
	x := v.xPane()
	table := v.tablePane()
	residual := v.residualPane()
	dual := v.dualPane()
	l := layout{panes: []screen.Pane{x, table, residual, dual}, short: evenRow(x, table)}

	// A large screen leaves y out if the path keeps none, or if it is only the residual over λ.
	hasPull := kind.Path != nil && v.shown().pull != nil
	lacksY := kind.InSteps() && v.showsExact()
	repeatsResidual := hasPull && !kind.Path.Tube && !kind.InSteps()
	lower := []screen.Pane{residual}
	if !lacksY && !repeatsResidual {
		lower = append(lower, dual)
	}
	if hasPull {
		pull := v.pullPane()
		l.panes = append(l.panes, pull)
		lower = append(lower, pull)
	}

	side := screen.Column(share(13, table), share(6, dual))
	roomySide := screen.Framed(table)
	if v.c.CanValidate() {
		curve := v.validationPane()
		l.panes = append(l.panes, curve)
		side = screen.Column(share(9, table), share(10, curve))
		roomySide = screen.Column(screen.Framed(table), screen.Framed(curve))
	}
	l.ordinary = screen.Row(screen.Column(share(13, x), share(6, residual)).Weighted(11), side.Weighted(9))
	l.roomy = screen.Column(screen.Row(share(3, x), roomySide.Weighted(2)).Weighted(2), evenRow(lower...))
	return l
}

// colour is that of a column in every pane, and in the Path view. One that the path has
// not used is grey.
func (v *view) colour(j int) color.Color {
	t := v.c.Theme
	if v.exact.now.X == nil {
		return t.Accent
	}
	return cmp.Or(v.exact.now.order.Color(t, j), t.Muted)
}

// strips are the marks under the entries of x.
func (v *view) strips() []chart.Strip {
	t, p := v.c.Theme, v.shown()
	return []chart.Strip{{Indices: p.Infeasible, Sign: infeasible, Color: t.Bad}, {Indices: p.OnBox, Sign: onBox, Color: t.Warn}}
}

func (v *view) xPane() screen.Pane {
	in := v.instance
	title := "x"
	if in.Subject.Scale() != nil {
		title += ", per standardised column"
	}
	if in.Truth != nil {
		title += ", and the truth " + theme.Paint(v.c.Theme.Warn, "○")
	}
	b := chart.Bars{
		Values: v.shown().X,
		Exact:  v.showsExact(),
		Truth:  in.Truth,
		Strips: v.strips(),
		Name:   in.ColumnName,
		Color:  v.colour,
	}
	return v.bars("x", title, b, v.window)
}

func (v *view) pullPane() screen.Pane {
	pull := chart.Bars{Values: v.shown().pull, Limit: 1, Name: v.instance.ColumnName, Color: v.colour}
	title := "pull −Aᵀy"
	if v.instance.Kind.InSteps() || v.instance.Weights != nil {
		title += " over its cost"
	}
	if v.instance.HasBounds(v.c.Settings) {
		return v.barsOrCounts("pull", title+": beyond ±1 only at a bound", "columns", pull)
	}
	return v.barsOrCounts("pull", title+": x ≠ 0 only at ±1", "columns", pull)
}

// rowBars have the colours of the columns whose names they share.
func (v *view) rowBars(values []float64) chart.Bars {
	in := v.instance
	b := chart.Bars{Values: values, Name: in.RowName}
	if in.RowNames != nil && slices.Equal(in.RowNames, in.ColumnNames) {
		b.Color = v.colour
	}
	return b
}

// residualPane has walls if the problem confines the residual.
func (v *view) residualPane() screen.Pane {
	p := v.shown()
	title := "residual Ax − b"
	b := v.rowBars(p.residual)
	switch in := v.instance; {
	case hasWidths(in):
		b.Limit = p.param()
		title = "residual over its width, within ±δ"
	case in.Kind.InTube():
		b.Limit = p.param()
		title = "residual, within ±δ"
	case hasMargin(in):
		title = "margin: wrong below 0, free from 1"
	case in.Kind.InSteps():
		title = "residual Ax + c − b"
	}
	return v.barsOrCounts("residual", title, "rows", b)
}

func (v *view) dualPane() screen.Pane {
	y := v.shown().Y
	if y == nil && v.instance.Kind.InSteps() {
		return v.prose("dual y", "The path of this loss keeps no y. Press x for that of the iterate.")
	}
	if y == nil {
		return v.prose("dual y", "y is the residual over λ, so at λ = 0 there is none.")
	}
	return v.barsOrCounts("dual y", "dual y", "rows", v.rowBars(y))
}

// inView returns the bars in a window, with a caption. If named bars are too many for
// a width, and leaving the zeros out makes room, that is done.
func inView(b chart.Bars, w window, width int) (shown chart.Bars, caption string) {
	if from, to := w.span(len(b.Values)); w.share < 1 {
		b = b.Only(indices(from, to))
		caption = fmt.Sprintf("entries %d…%d", from, to-1)
	}
	room := width - scaleWidth
	if b.Name == nil || b.Limit > 0 || namedWidth*len(b.Values) <= room {
		return b, caption
	}
	kept := b.NotZero()
	if len(kept) > mostPicked {
		return b, caption
	}
	kept = append(kept, chart.Bars{Values: b.Truth, Exact: true}.NotZero()...)
	for _, strip := range b.Strips {
		kept = append(kept, strip.Indices...)
	}
	slices.Sort(kept)
	kept = slices.Compact(kept)
	if len(kept) == 0 || len(kept) > room || len(kept) == len(b.Values) {
		return b, caption
	}
	if caption != "" {
		caption += ", "
	}
	return b.Only(kept), caption + text.Count(len(b.Values)-len(kept)) + " zeros left out"
}

func (v *view) bars(name, title string, b chart.Bars, w window) screen.Pane {
	return screen.Pane{
		Name:  name,
		Title: title,
		SizedCaption: func(width, _ int) string {
			_, caption := inView(b, w, width)
			return v.muted(caption)
		},
		Draw: func(width, height int) string {
			shown, _ := inView(b, w, width)
			return shown.Render(v.c.Theme, width, height)
		},
	}
}

// barsOrCounts draws a histogram where bars would run together.
func (v *view) barsOrCounts(name, title, things string, b chart.Bars) screen.Pane {
	w := v.window
	at := func(width int) screen.Pane {
		shown, _ := inView(b, w, width)
		if len(shown.Values) <= width-scaleWidth || len(shown.Values) <= 2*fewestShown {
			return v.bars(name, title, b, w)
		}
		from, to := w.span(len(b.Values))
		counts := chart.Histogram{Values: b.Values[from:to], Limit: b.Limit}
		return screen.Pane{
			SizedCaption: func(int, int) string { return v.muted(text.Count(to-from) + " " + things + ", by value") },
			Draw:         func(width, height int) string { return counts.Render(v.c.Theme, width, height) },
		}
	}
	return screen.Pane{
		Name:         name,
		Title:        title,
		SizedCaption: func(width, height int) string { return at(width).SizedCaption(width, height) },
		Draw:         func(width, height int) string { return at(width).Draw(width, height) },
	}
}
