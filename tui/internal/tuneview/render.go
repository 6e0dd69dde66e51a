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
	// From twoCharts on, the width has room for both, and from beside on for the details
	// next to the map.
	twoCharts, beside = 100, 140
)

// sweep returns the latest map, or why there is none.
func (v *view) sweep() (w *job.Sweep, obstacle string) {
	latest, failure := v.Latest()
	noBound := wording.NoLowerBound(v.instance, v.settings)
	switch {
	case noBound != "" && !slices.ContainsFunc(latest.Cells, func(c job.Cell) bool { return c.Status == solvers.Optimal }):
		return nil, noBound + " An iterate misses that, so no steps reach the tolerance. Press B, and type a box with two finite sides."
	case v.instance.Tolerance(v.settings) == 0:
		return nil, "The map counts the iterations to the tolerance, which is 0. Press 1, and raise tol."
	case slices.ContainsFunc(latest.Cells, func(c job.Cell) bool { return c.Status == solvers.Infeasible }):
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
	place := func(p screen.Pane, x, y, w, h int) string { return v.board.Place(v.c, p, image.Rect(x, y, x+w, y+h)) }
	charts := func(top int) string {
		if width < twoCharts {
			return place(v.curves(w), 0, top, width, height-top)
		}
		return theme.Beside(place(v.curves(w), 0, top, width/2, height-top), place(v.profile(w), width/2, top, width-width/2, height-top))
	}
	// mapRows is the height of the tallest map that leaves so many rows.
	mapRows := func(left int) int { return mapEdges + len(w.Ratios)*max(1, (height-left-mapEdges)/len(w.Ratios)) }

	if top, left := mapRows(chartRows+4), width*3/5; width >= beside && height-top >= chartRows {
		return theme.Stack(theme.Beside(place(v.heatmap(w, left), 0, 0, left, top), place(v.details(w), left, 0, width-left, top)), charts(top))
	}
	top, heatmap := mapRows(detailRows+2*chartRows), v.heatmap(w, width)
	switch rest := height - top; {
	case rest < detailRows-1:
		return place(v.alone(w, heatmap), 0, 0, width, height)
	case rest < detailRows+chartRows && rest >= chartRows && width >= twoCharts:
		left := width * 3 / 5
		return theme.Stack(place(heatmap, 0, 0, width, top), theme.Beside(place(v.details(w), 0, top, left, rest), place(v.curves(w), left, top, width-left, rest)))
	case rest < detailRows+chartRows:
		return theme.Stack(place(heatmap, 0, 0, width, top), place(v.details(w), 0, top, width, rest))
	}
	return theme.Stack(place(heatmap, 0, 0, width, top), place(v.details(w), 0, top, width, detailRows), charts(top+detailRows))
}

// alone has the map's edges tell what there is no room for elsewhere.
func (v *view) alone(w *job.Sweep, heatmap screen.Pane) screen.Pane {
	t, k := v.c.Theme, v.cursor(w)
	heatmap.Title = t.Spell("iterations · στ‖A‖² across · * recommended") + v.progress(w)
	heatmap.Caption = t.Spell("steps τ "+text.Number(w.Cells[k].Tau, 2)+", σ "+text.Number(w.Cells[k].Sigma, 2)) + " · " + regimeName(w.Regime(k))
	return heatmap
}
