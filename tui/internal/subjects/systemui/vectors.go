package systemui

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

// Layout implements [screen.Solution].
func (v *Answer) Layout() screen.Layout {
	if !v.HasPoint() {
		return EmptyLayout()
	}
	return v.VectorLayout(v.List(), nil)
}

// EmptyLayout is that of an answer without a point.
func EmptyLayout() screen.Layout {
	empty := screen.Pane{Name: "solution", Draw: func(int, int) string { return "" }}
	all := screen.Framed(empty)
	return screen.Layout{Panes: []screen.Pane{empty}, Short: all, Ordinary: all, Roomy: all}
}

// VectorLayout has the point as bars beside a list. extra, which may be nil, goes under the list.
func (v *Answer) VectorLayout(list List, extra *screen.Pane) screen.Layout {
	kind := v.Instance.Kind
	x := v.XPane()
	table := v.ListPane(list)
	residual := v.ResidualPane()
	dual := v.DualPane()
	l := screen.Layout{Panes: []screen.Pane{x, table, residual, dual}, Short: screen.EvenRow(x, table)}

	// A large screen leaves y out if the path keeps none, or if it is only the residual over λ.
	hasPull := kind.Path != nil && v.Shown().Pull != nil
	lacksY := kind.InSteps() && v.ShowsExact()
	repeatsResidual := hasPull && !kind.Path.Tube && !kind.LossTraits().FreeIntercept
	lower := []screen.Pane{residual}
	if !lacksY && !repeatsResidual {
		lower = append(lower, dual)
	}
	if hasPull {
		pull := v.PullPane()
		l.Panes = append(l.Panes, pull)
		lower = append(lower, pull)
	}

	side := screen.Column(screen.Share(13, table), screen.Share(6, dual))
	roomySide := screen.Framed(table)
	if extra != nil {
		l.Panes = append(l.Panes, *extra)
		side = screen.Column(screen.Share(9, table), screen.Share(10, *extra))
		roomySide = screen.Column(screen.Framed(table), screen.Framed(*extra))
	}
	l.Ordinary = screen.Row(screen.Column(screen.Share(13, x), screen.Share(6, residual)).Weighted(11), side.Weighted(9))
	l.Roomy = screen.Column(screen.Row(screen.Share(3, x), roomySide.Weighted(2)).Weighted(2), screen.EvenRow(lower...))
	return l
}

// colour is that of a column in every pane, and in the Path view. One that the path has
// not used is grey.
func (v *Answer) colour(j int) color.Color {
	t := v.C.Theme
	if v.exact.now.X == nil {
		return t.Accent
	}
	return cmp.Or(v.exact.now.order.Color(t, j), t.Muted)
}

// Strips are the marks under the entries of x.
func (v *Answer) Strips() []chart.Strip {
	t, p := v.C.Theme, v.Shown()
	return []chart.Strip{{Indices: p.Infeasible, Sign: infeasible, Color: t.Bad}, {Indices: p.OnBox, Sign: onBox, Color: t.Warn}}
}

// XPane has the bars of x.
func (v *Answer) XPane() screen.Pane {
	in := v.Instance
	title := "x"
	if in.Subject.Scale() != nil {
		title += ", per standardised column"
	}
	if in.Truth != nil {
		title += ", and the truth " + theme.Paint(v.C.Theme.Warn, "○")
	}
	b := chart.Bars{
		Values: v.Shown().X,
		Exact:  v.ShowsExact(),
		Truth:  in.Truth,
		Strips: v.Strips(),
		Name:   in.ColumnName,
		Color:  v.colour,
	}
	return v.Bars("x", title, b, v.Window)
}

// PullPane needs a point with a pull.
func (v *Answer) PullPane() screen.Pane {
	pull := chart.Bars{Values: v.Shown().Pull, Limit: 1, Name: v.Instance.ColumnName, Color: v.colour}
	title := "pull −Aᵀy"
	if v.Instance.Kind.LossTraits().FreeIntercept || v.Instance.Weights != nil {
		title += " over its cost"
	}
	if v.Instance.HasBounds(v.C.Settings) {
		return v.barsOrCounts("pull", title+": beyond ±1 only at a bound", "columns", pull)
	}
	return v.barsOrCounts("pull", title+": x ≠ 0 only at ±1", "columns", pull)
}

// rowBars have the colours of the columns whose names they share.
func (v *Answer) rowBars(values []float64) chart.Bars {
	in := v.Instance
	b := chart.Bars{Values: values, Name: in.RowName}
	if in.RowNames != nil && slices.Equal(in.RowNames, in.ColumnNames) {
		b.Color = v.colour
	}
	return b
}

// ResidualPane has walls if the problem confines the residual.
func (v *Answer) ResidualPane() screen.Pane {
	p := v.Shown()
	title := "residual Ax − b"
	b := v.rowBars(p.Residual)
	switch in := v.Instance; {
	case hasWidths(in):
		b.Limit = p.Param()
		title = "residual over its width, within ±δ"
	case in.Kind.InTube():
		b.Limit = p.Param()
		title = "residual, within ±δ"
	case in.Kind.HasCV():
		title = in.Kind.Loss.Words().RowTitle
	}
	return v.barsOrCounts("residual", title, "rows", b)
}

// DualPane has y, or says why there is none.
func (v *Answer) DualPane() screen.Pane {
	y := v.Shown().Y
	if y == nil && v.Instance.Kind.InSteps() {
		return v.Prose("dual y", "The path of this loss keeps no y. Press x for that of the iterate.")
	}
	if y == nil {
		return v.Prose("dual y", "y is the residual over λ, so at λ = 0 there is none.")
	}
	return v.barsOrCounts("dual y", "dual y", "rows", v.rowBars(y))
}

// inView returns the bars in a window, with a caption. If named bars are too many for
// a width, and leaving the zeros out makes room, that is done.
func inView(b chart.Bars, w Window, width int) (shown chart.Bars, caption string) {
	if from, to := w.Span(len(b.Values)); w.Share < 1 {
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

// Bars draws those in a window.
func (v *Answer) Bars(name, title string, b chart.Bars, w Window) screen.Pane {
	return screen.Pane{
		Name:  name,
		Title: title,
		SizedCaption: func(width, _ int) string {
			_, caption := inView(b, w, width)
			return v.Muted(caption)
		},
		Draw: func(width, height int) string {
			shown, _ := inView(b, w, width)
			return shown.Render(v.C.Theme, width, height)
		},
	}
}

// barsOrCounts draws a histogram where bars would run together.
func (v *Answer) barsOrCounts(name, title, things string, b chart.Bars) screen.Pane {
	w := v.Window
	at := func(width int) screen.Pane {
		shown, _ := inView(b, w, width)
		if len(shown.Values) <= width-scaleWidth || len(shown.Values) <= 2*fewestShown {
			return v.Bars(name, title, b, w)
		}
		from, to := w.Span(len(b.Values))
		counts := chart.Histogram{Values: b.Values[from:to], Limit: b.Limit}
		return screen.Pane{
			SizedCaption: func(int, int) string { return v.Muted(text.Count(to-from) + " " + things + ", by value") },
			Draw:         func(width, height int) string { return counts.Render(v.C.Theme, width, height) },
		}
	}
	return screen.Pane{
		Name:         name,
		Title:        title,
		SizedCaption: func(width, height int) string { return at(width).SizedCaption(width, height) },
		Draw:         func(width, height int) string { return at(width).Draw(width, height) },
	}
}
