package tuneview

import (
	"image"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
	"gapscope/tui/internal/wording"
)

const (
	// mapEdges is the rows of the map's frame and headings.
	mapEdges = 4
	// The heights of the panel of details, and of the lowest charts worth drawing.
	detailRows, chartRows = 5, 10
	// With the details beside it, the map grows only while that leaves the charts wideChartRows.
	wideChartRows = 14
	// The least widths for two panes under the map, and for the details beside it.
	twoPanesFrom, detailsBesideFrom = 100, 140
)

// sweep returns the latest map, or why there is none.
func (v *view) sweep() (w *job.Sweep, obstacle string) {
	latest, failure := v.Latest()
	anyCellIs := func(status solvers.Status) bool {
		return slices.ContainsFunc(latest.Cells, func(c job.Cell) bool { return c.Status == status })
	}
	noBound := wording.NoLowerBound(v.instance, v.settings)
	switch {
	case noBound != "" && !anyCellIs(solvers.Optimal):
		return nil, noBound + " An iterate misses that, so no steps reach the tolerance. Press B, and type a box with two finite sides."
	case v.instance.Tolerance(v.settings) == 0:
		return nil, "The map counts the iterations to the tolerance, which is 0. Press 1, and raise tol."
	case anyCellIs(solvers.Infeasible):
		return nil, "No " + v.instance.Terms.X.Symbols + " is feasible, whatever the steps. Press 1: the Gap view says why."
	case failure != "" || len(latest.Cells) == 0:
		return nil, text.Plain(failure)
	}
	return &latest, ""
}

// Panes implements [screen.View].
func (v *view) Panes() []screen.Pane {
	w, _ := v.sweep()
	if w == nil {
		return nil
	}
	return []screen.Pane{v.heatmap(w, 0), v.curves(w), v.profile(w), v.details(w)}
}

func (v *view) Render(width, height int) string {
	t := v.c.Theme
	v.board.Clear()
	w, obstacle := v.sweep()
	switch {
	case obstacle != "":
		return t.Panel("no map", theme.Stack(t.Wrap(t.Warn, obstacle, width-2)...), width, height)
	case w == nil:
		return t.Panel("iterations of pdhg", " Finding the range of the steps…", width, height)
	}
	top := mapRows(w, height-wideChartRows)
	if width < detailsBesideFrom || height-top < chartRows {
		return v.stackedLayout(w, width, height)
	}
	left := width * 3 / 5
	upper := theme.Beside(v.place(v.heatmap(w, left), 0, 0, left, top), v.place(v.details(w), left, 0, width-left, top))
	return theme.Stack(upper, v.placeCharts(w, top, width, height-top))
}

func (v *view) place(p screen.Pane, x, y, width, height int) string {
	return v.board.Place(v.c, p, image.Rect(x, y, x+width, y+height))
}

// mapRows is the height of the tallest map that fits in room, or else of the lowest there is.
func mapRows(w *job.Sweep, room int) int {
	return mapEdges + len(w.Ratios)*max(1, (room-mapEdges)/len(w.Ratios))
}

// stackedLayout has the map across the whole width, and under it what else there is room for.
func (v *view) stackedLayout(w *job.Sweep, width, height int) string {
	top := mapRows(w, height-detailRows-2*chartRows)
	rest := height - top
	if rest < detailRows-1 {
		return v.place(v.mapAlone(w, width), 0, 0, width, height)
	}
	heatmap := v.place(v.heatmap(w, width), 0, 0, width, top)
	switch {
	case rest >= detailRows+chartRows:
		details := v.place(v.details(w), 0, top, width, detailRows)
		return theme.Stack(heatmap, details, v.placeCharts(w, top+detailRows, width, rest-detailRows))
	case rest >= chartRows && width >= twoPanesFrom:
		left := width * 3 / 5
		details := v.place(v.details(w), 0, top, left, rest)
		return theme.Stack(heatmap, theme.Beside(details, v.place(v.curves(w), left, top, width-left, rest)))
	}
	return theme.Stack(heatmap, v.place(v.details(w), 0, top, width, rest))
}

// placeCharts draws one chart, or both if the width allows, from the row top down.
func (v *view) placeCharts(w *job.Sweep, top, width, height int) string {
	if width < twoPanesFrom {
		return v.place(v.curves(w), 0, top, width, height)
	}
	left := width / 2
	return theme.Beside(v.place(v.curves(w), 0, top, left, height), v.place(v.profile(w), left, top, width-left, height))
}

// mapAlone is the map for a screen with no room for the details, whose gist goes into its title and caption.
func (v *view) mapAlone(w *job.Sweep, width int) screen.Pane {
	t, k := v.c.Theme, v.cursor(w)
	steps := "steps τ " + text.Number(w.Cells[k].Tau, 2) + ", σ " + text.Number(w.Cells[k].Sigma, 2)
	heatmap := v.heatmap(w, width)
	heatmap.Title = t.Spell("iterations · στ‖A‖² across · * recommended") + v.progress(w)
	heatmap.Caption = t.Spell(steps) + " · " + regimeName(w.Regime(k))
	return heatmap
}
