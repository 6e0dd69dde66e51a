package graphui

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/subject/graph"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/systemui"
	"gapscope/tui/internal/theme"
)

// solution shows the estimate of all columns, where the other views work on one.
type solution struct {
	systemui.Common
	network network
	// scrolled is the first edge in the list.
	scrolled int
}

func (v *solution) Tick()      { v.network.follow(v.C) }
func (v *solution) Busy() bool { return !v.network.work.Idle() }
func (v *solution) Hide()      { v.network.hide() }
func (v *solution) Close()     { v.network.work.Drop() }

// ExactAnswer has none: the estimate is no x.
func (*solution) ExactAnswer() (x []float64, param float64) { return nil, 0 }

// edges returns those of the estimate on the screen.
func (v *solution) edges() []graph.Link {
	if e := v.network.now.estimate; e != nil {
		return e.Edges
	}
	return nil
}

func (v *solution) Status() screen.Status {
	s := screen.Status{Facts: v.facts(), Warning: v.warning()}
	s.Headline, s.Color = v.headline()
	return s
}

func (v *solution) Keys() []screen.Binding {
	scroll := func(direction int) { v.scrolled = max(0, min(len(v.edges())-1, v.scrolled+direction)) }
	return []screen.Binding{screen.UpDown("scroll", scroll)}
}

func (v *solution) headline() (string, color.Color) {
	t, a := v.C.Theme, v.network.now.answer
	if a == nil {
		return "No estimate", t.Muted
	}
	words := "Estimate at "
	if job.SolverNamed(a.Settings.Solver).Exact {
		words = "Exact estimate at "
	}
	words += v.Setting(a.Settings.Param.Value)
	if v.network.now.trouble != "" {
		return words, t.Warn
	}
	return words, t.Good
}

// facts follow the headline.
func (v *solution) facts() (facts []string) {
	t, n := v.C.Theme, &v.network
	switch {
	case !n.asked.Param.Set:
		facts = append(facts, theme.Paint(t.Warn, "choosing "+v.Instance.Kind.Symbol+"…"))
	case !n.work.Idle():
		facts = append(facts, theme.Paint(t.Warn, strings.TrimSpace("solving "+v.Setting(n.asked.Param.Value)+"… "+n.now.progress)))
	}
	if a := n.now.answer; a != nil {
		facts = append(facts, theme.Paint(t.Muted, "edges ")+text.Count(len(v.edges())))
		for _, f := range a.Figures {
			facts = append(facts, v.Figure(f))
		}
	}
	return facts
}

func (v *solution) warning() string {
	if v.network.now.trouble == "" {
		return ""
	}
	return "No answer at " + v.Setting(v.network.asked.Param.Value) + " for " + text.Plain(v.network.now.trouble) + "."
}

func (v *solution) Layout() screen.Layout {
	now := v.network.now
	estimate := v.Prose("estimate", "")
	edges := v.edgesPane("edges", "strongest edges", v.edges(), v.scrolled)
	own := v.ownEdgesPane()
	if now.answer != nil {
		estimate = v.matrixPane("estimate", "estimate: direct links", &now.pattern)
		estimate.Caption = v.legend()
	}
	correlation := v.matrixPane("correlation", "", now.correlation)
	l := screen.Layout{Panes: []screen.Pane{estimate, correlation, edges, own}, Short: screen.EvenRow(estimate, edges)}
	var truth screen.Block
	if now.truth != nil {
		pane := v.matrixPane("truth", "true links", now.truth)
		l.Panes = append(l.Panes, pane)
		truth = screen.Framed(pane)
	}
	references := screen.Row(screen.Framed(correlation), truth)
	l.Ordinary = screen.Row(screen.Framed(estimate), screen.Column(references.Weighted(11), screen.Share(8, edges)))
	matrices := screen.Row(screen.Share(9, estimate), screen.Share(8, correlation), truth.Weighted(8))
	l.Roomy = screen.Column(matrices.Weighted(2), screen.EvenRow(edges, own))
	return l
}

func (v *solution) matrixPane(name, title string, m *chart.Matrix) screen.Pane {
	return screen.Pane{Name: name, Title: title, Draw: func(width, height int) string {
		if m == nil {
			return ""
		}
		return m.Render(v.C.Theme, width, height, v.Instance.ColumnName, v.C.Settings.Frame)
	}}
}

func (v *solution) legend() string {
	t := v.C.Theme
	return chart.Sign(t, 1) + v.Muted(" positive  ") + chart.Sign(t, -1) + v.Muted(" negative  ") + chart.Sign(t, 0) + v.Muted(" none")
}

// ownEdgesPane lists the edges of the column that the other views work on.
func (v *solution) ownEdgesPane() screen.Pane {
	j := v.C.Settings.Frame
	own := slices.DeleteFunc(slices.Clone(v.edges()), func(e graph.Link) bool { return e.I != j && e.J != j })
	return v.edgesPane("column", "edges of "+v.network.graph.Parts().Name(j), own, 0)
}

func (v *solution) edgesPane(name, title string, edges []graph.Link, scrolled int) screen.Pane {
	edges = edges[max(0, min(scrolled, len(edges)-1)):]
	if len(edges) == 0 && v.network.now.answer != nil {
		pane := v.Prose(name, "None. Press [ for a smaller "+v.Instance.Kind.Symbol+", which lets more in.")
		pane.Title = title
		return pane
	}
	return screen.Pane{
		Name:  name,
		Title: title,
		Draw:  func(width, height int) string { return v.edgeTable(edges[:min(len(edges), height-1)], width) },
		SizedCaption: func(_, height int) string {
			if more := len(edges) - (height - 1); more > 0 {
				return v.Muted("↓ " + text.Count(more) + " more")
			}
			return ""
		},
	}
}

// edgeTable gives each edge a line with its names, its partial correlation and, room
// permitting, a bar. An edge that the truth lacks says so.
func (v *solution) edgeTable(edges []graph.Link, width int) string {
	const (
		// The sign before the names, and the dash between them, take these widths with their spaces.
		signWidth, dashWidth = 3, 3
		partialWidth         = 8
		falseEdge            = " false"
	)
	t, truth := v.C.Theme, v.network.graph.Truth
	name := func(j int) string { return text.Plain(v.Instance.ColumnName(j)) }

	// room is for both names and the bar. Each name may take half of it, and what the other leaves.
	room := width - signWidth - dashWidth - partialWidth
	if truth != nil {
		room -= len(falseEdge)
	}
	var first, second int
	for _, e := range edges {
		first = max(first, ansi.StringWidth(name(e.I)))
		second = max(second, ansi.StringWidth(name(e.J)))
	}
	first = max(1, min(first, max(room/2, room-second)))
	second = max(1, min(second, room-first))
	longestBar := room - first - second - 1

	heading := "partial"
	if longestBar >= len("correlation") {
		heading += " correlation"
	}
	lines := []string{v.Muted("   " + theme.Line("between", first+dashWidth+second) + " " + heading)}
	for _, e := range edges {
		line := " " + chart.Sign(t, math.Copysign(1, -e.Value)) + " " +
			theme.Line(name(e.I), first) + v.Muted(" – ") + theme.Line(name(e.J), second) +
			fmt.Sprintf("%*s", partialWidth, text.Number(e.Partial, 2))
		if longestBar >= systemui.ShortestBars && !math.IsNaN(e.Partial) {
			line += " " + theme.Paint(chart.Shade(t, math.Copysign(1, e.Partial)), systemui.Bar(min(1, math.Abs(e.Partial)), longestBar))
		}
		if truth != nil && !truth.Has(e) {
			line += theme.Paint(t.Bad, falseEdge)
		}
		lines = append(lines, line)
	}
	return theme.Stack(lines...)
}
