package tuneview

import (
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

func (v *view) chartPane(name, title string, plot chart.Chart) screen.Pane {
	return screen.Pane{Name: name, Title: title, Draw: func(width, height int) string { return plot.Render(v.c.Theme, width, height) }}
}

// curves compares the picked cell's run with the recommended one's.
func (v *view) curves(w *job.Sweep) screen.Pane {
	t, k := v.c.Theme, v.cursor(w)
	plot := chart.Chart{LogY: true, WholeX: true, XLabel: "iteration", Level: w.Settings.Tol.Value, LevelLabel: "tolerance"}
	title := "relative gap of " + theme.Bold(t.Accent, "this cell")
	if best := w.Recommended; best >= 0 && best != k {
		plot.Series = append(plot.Series, chart.Series{X: w.Curves[best].Iterations, Y: w.Curves[best].Gaps, Color: t.Good, Tag: '*'})
		title += " and " + theme.Bold(t.Good, "the recommended *")
	}
	plot.Series = append(plot.Series, chart.Series{X: w.Curves[k].Iterations, Y: w.Curves[k].Gaps, Color: t.Accent})
	return v.chartPane("gap chart", title, plot)
}

// profile draws the picked column of the map, which shows how sharp its optimum is.
func (v *view) profile(w *job.Sweep) screen.Pane {
	t, k := v.c.Theme, v.cursor(w)
	finished := chart.Series{X: w.Ratios, Y: make([]float64, len(w.Ratios)), Color: t.Accent}
	tried := chart.Series{X: w.Ratios, Y: make([]float64, len(w.Ratios)), Color: t.Muted, Dashed: true}
	column, _ := cellPlace(w, k)
	for r := range w.Ratios {
		c := w.Cells[cellIndex(w, column, r)]
		finished.Y[r], tried.Y[r] = math.NaN(), math.NaN()
		if c.Status == solvers.Optimal {
			finished.Y[r] = float64(c.Iterations)
		}
		if c.Status == solvers.Optimal || c.Status == solvers.Limit {
			tried.Y[r] = float64(c.Iterations)
		}
	}
	plot := chart.Chart{
		Series:    []chart.Series{tried, finished},
		LogX:      true,
		XLabel:    t.Spell("σ/τ"),
		Cursor:    w.Ratio(k),
		HasCursor: true,
	}
	title := "iterations by balance, in " + theme.Bold(t.Accent, "the column "+text.Number(w.Product(k), 3))
	pane := v.chartPane("column chart", title, plot)
	pane.Caption = theme.Paint(t.Muted, "dotted: given up there")
	return pane
}
