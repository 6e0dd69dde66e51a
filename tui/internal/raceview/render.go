package raceview

import (
	"cmp"
	"image"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	mainChart = "chart"
	// smallestChart is the height of the lowest chart worth drawing, with its frame. The
	// results get more than their table only if that leaves it roomyChart.
	smallestChart, roomyChart = 6, 18
	// twoChartsFrom is the least width for two charts, one by iteration and one by time.
	twoChartsFrom = 140
)

func (v *view) Render(width, height int) string {
	lanes, failure := v.Latest()
	v.board.Clear()
	if len(lanes) == 0 || failure != "" {
		return v.c.Theme.Panel("race", " "+cmp.Or(text.Plain(failure), "Lining up…"), width, height)
	}
	place := func(p screen.Pane, x, y, w, h int) string { return v.board.Place(v.c, p, image.Rect(x, y, x+w, y+h)) }
	results := v.results(lanes, width)
	// top is the height that the results, with their frame, leave for the chart.
	top := height - 2 - resultRows(len(lanes), width-2, height-roomyChart-2)
	if top+1 < smallestChart || width < 4 {
		return place(results, 0, 0, width, height)
	}
	main := v.chart(lanes, v.byTime)
	switch {
	case top < roomyChart:
		return shareEdge(place(main, 0, 0, width, top+1), place(results, 0, top, width, height-top))
	case width < twoChartsFrom:
		return theme.Stack(place(main, 0, 0, width, top), place(results, 0, top, width, height-top))
	}
	left := width * 3 / 5
	charts := theme.Beside(place(main, 0, 0, left, top), place(v.chart(lanes, !v.byTime), left, 0, width-left, top))
	return theme.Stack(charts, place(results, 0, top, width, height-top))
}

// shareEdge stacks two panels so that the top edge of the lower one closes the upper one, which saves a row.
func shareEdge(above, below string) string {
	below = strings.Replace(below, "╭", "├", 1)
	below = strings.Replace(below, "╮", "┤", 1)
	return above[:strings.LastIndexByte(above, '\n')+1] + below
}

// Panes implements [screen.View].
func (v *view) Panes() []screen.Pane {
	lanes, failure := v.Latest()
	if len(lanes) == 0 || failure != "" {
		return nil
	}
	return []screen.Pane{v.chart(lanes, v.byTime), v.results(lanes, 0), v.chart(lanes, !v.byTime)}
}

// chart has a logarithmic x axis, since the solvers differ by orders of magnitude.
func (v *view) chart(lanes []job.Lane, byTime bool) screen.Pane {
	t := v.c.Theme
	plot := chart.Chart{LogX: true, LogY: true, WholeX: true, XLabel: "iteration"}
	axis := "iteration"
	if byTime {
		plot.WholeX = false
		plot.XLabel = "ms"
		axis = "solving time"
	}
	plot.Level = v.c.Instance.Tolerance(v.c.Settings)
	if plot.Level > 0 {
		plot.LevelLabel = "tolerance"
	}
	pane := screen.Pane{Name: mainChart, Title: "relative gap by " + theme.Bold(t.Accent, axis)}
	if byTime != v.byTime {
		pane.Name = "other chart"
	}
	var onTop []chart.Series
	for i, l := range lanes {
		line := chart.Series{X: l.Curve.Iterations, Y: l.Curve.Gaps, Color: v.colour(i), Tag: v.marks[i].tag}
		if byTime {
			line.X = make([]float64, len(line.Y))
			for k, seconds := range l.Curve.Seconds {
				line.X[k] = 1e3 * seconds
			}
		}
		switch {
		case len(line.X) == 0:
		case l.Solver().Exact:
			if plot.Posts == nil {
				pane.Title += " · " + theme.Paint(line.Color, "┊") + " " + l.Name + " ends, exactly"
			}
			plot.Posts = append(plot.Posts, chart.Post{X: line.X[len(line.X)-1], Color: line.Color, Tag: line.Tag})
		case i == v.picked:
			onTop = append(onTop, line)
		default:
			plot.Series = append(plot.Series, line)
		}
	}
	plot.Series = append(plot.Series, onTop...)
	pane.Draw = func(width, height int) string { return plot.Render(t, width, height) }
	return pane
}
