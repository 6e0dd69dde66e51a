package solutionview

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

func (v *view) hasGraph() bool { return v.network.graph != nil }

// edges returns those of the estimate on the screen.
func (v *view) edges() []job.Link {
	if a := v.network.now.answer; a != nil {
		return a.Estimate.Edges
	}
	return nil
}

func (v *view) graphKeys() []screen.Binding {
	scroll := func(direction int) { v.scrolled = max(0, min(len(v.edges())-1, v.scrolled+direction)) }
	return []screen.Binding{screen.UpDown("scroll", scroll)}
}

func (v *view) graphHeadline() (string, color.Color) {
	t, a := v.c.Theme, v.network.now.answer
	if a == nil {
		return "No estimate", t.Muted
	}
	words := "Estimate at "
	if job.SolverNamed(a.Settings.Solver).Exact {
		words = "Exact estimate at "
	}
	words += v.setting(a.Settings.Param.Value)
	if v.network.now.trouble != "" {
		return words, t.Warn
	}
	return words, t.Good
}

// graphFacts follow the headline.
func (v *view) graphFacts() (facts []string) {
	t, n := v.c.Theme, &v.network
	switch {
	case !n.asked.Param.Set:
		facts = append(facts, theme.Paint(t.Warn, "choosing "+v.instance.Kind.Symbol+"…"))
	case !n.work.Idle():
		facts = append(facts, theme.Paint(t.Warn, strings.TrimSpace("solving "+v.setting(n.asked.Param.Value)+"… "+n.now.progress)))
	}
	if a := n.now.answer; a != nil {
		facts = append(facts, theme.Paint(t.Muted, "edges ")+text.Count(len(a.Estimate.Edges)))
		for _, f := range a.Figures {
			facts = append(facts, v.figure(f))
		}
	}
	return facts
}

func (v *view) graphWarning() string {
	if v.network.now.trouble == "" {
		return ""
	}
	return "No answer at " + v.setting(v.network.asked.Param.Value) + " for " + text.Plain(v.network.now.trouble) + "."
}

func (v *view) graphLayout() layout {
	now := v.network.now
	estimate := v.prose("estimate", "")
	edges := v.edgesPane("edges", "strongest edges", v.edges(), v.scrolled)
	own := v.ownEdgesPane()
	if now.answer != nil {
		estimate = v.matrixPane("estimate", "estimate: direct links", &now.pattern)
		estimate.Caption = v.legend()
	}
	correlation := v.matrixPane("correlation", "", now.correlation)
	l := layout{panes: []screen.Pane{estimate, correlation, edges, own}, short: evenRow(estimate, edges)}
	var truth screen.Block
	if now.truth != nil {
		pane := v.matrixPane("truth", "true links", now.truth)
		l.panes = append(l.panes, pane)
		truth = screen.Framed(pane)
	}
	references := screen.Row(screen.Framed(correlation), truth)
	l.ordinary = screen.Row(screen.Framed(estimate), screen.Column(references.Weighted(11), share(8, edges)))
	matrices := screen.Row(share(9, estimate), share(8, correlation), truth.Weighted(8))
	l.roomy = screen.Column(matrices.Weighted(2), evenRow(edges, own))
	return l
}

func (v *view) matrixPane(name, title string, m *chart.Matrix) screen.Pane {
	return screen.Pane{Name: name, Title: title, Draw: func(width, height int) string {
		if m == nil {
			return ""
		}
		return m.Render(v.c.Theme, width, height, v.instance.ColumnName, v.c.Settings.Frame)
	}}
}

func (v *view) legend() string {
	t := v.c.Theme
	return chart.Sign(t, 1) + v.muted(" positive  ") + chart.Sign(t, -1) + v.muted(" negative  ") + chart.Sign(t, 0) + v.muted(" none")
}

// ownEdgesPane lists the edges of the column that the other views work on.
func (v *view) ownEdgesPane() screen.Pane {
	j := v.c.Settings.Frame
	own := slices.DeleteFunc(slices.Clone(v.edges()), func(e job.Link) bool { return e.I != j && e.J != j })
	return v.edgesPane("column", "edges of "+v.instance.PartName(j), own, 0)
}

func (v *view) edgesPane(name, title string, edges []job.Link, scrolled int) screen.Pane {
	edges = edges[max(0, min(scrolled, len(edges)-1)):]
	if len(edges) == 0 && v.network.now.answer != nil {
		pane := v.prose(name, "None. Press [ for a smaller "+v.instance.Kind.Symbol+", which lets more in.")
		pane.Title = title
		return pane
	}
	return screen.Pane{
		Name:  name,
		Title: title,
		Draw:  func(width, height int) string { return v.edgeTable(edges[:min(len(edges), height-1)], width) },
		SizedCaption: func(_, height int) string {
			if more := len(edges) - (height - 1); more > 0 {
				return v.muted("↓ " + text.Count(more) + " more")
			}
			return ""
		},
	}
}

// edgeTable gives each edge a line with its names, its partial correlation and, room
// permitting, a bar. An edge that the truth lacks says so.
func (v *view) edgeTable(edges []job.Link, width int) string {
	const (
		// The sign before the names, and the dash between them, take these widths with their spaces.
		signWidth, dashWidth = 3, 3
		partialWidth         = 8
		falseEdge            = " false"
	)
	t, truth := v.c.Theme, v.network.graph.Truth
	name := func(j int) string { return text.Plain(v.instance.ColumnName(j)) }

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
	lines := []string{v.muted("   " + theme.Line("between", first+dashWidth+second) + " " + heading)}
	for _, e := range edges {
		line := " " + chart.Sign(t, math.Copysign(1, -e.Value)) + " " +
			theme.Line(name(e.I), first) + v.muted(" – ") + theme.Line(name(e.J), second) +
			fmt.Sprintf("%*s", partialWidth, text.Number(e.Partial, 2))
		if longestBar >= shortestBars && !math.IsNaN(e.Partial) {
			line += " " + theme.Paint(chart.Shade(t, math.Copysign(1, e.Partial)), bar(min(1, math.Abs(e.Partial)), longestBar))
		}
		if truth != nil && !truth.Has(e) {
			line += theme.Paint(t.Bad, falseEdge)
		}
		lines = append(lines, line)
	}
	return theme.Stack(lines...)
}
