package tuneview

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	mapPane = "map"
	// labelWidth is that of the column of ratios.
	labelWidth = 10
	// hottest is the multiple of the recommended cell's iterations at which the heat is full.
	hottest = 6
	// notRun stands in a cell that is still to come.
	notRun = "·"
)

// heatmap is the map, with a legend that suits a width; 0 is any.
func (v *view) heatmap(w *job.Sweep, width int) screen.Pane {
	return screen.Pane{
		Name:    mapPane,
		Title:   "iterations of pdhg until the gap is " + text.Number(w.Settings.Tol.Value, 2) + v.progress(w),
		Caption: v.legend(w, width),
		Draw:    func(width, height int) string { return v.drawMap(w, width, height) },
		Click:   func(x, y int, _ bool) { v.pickAt(w, image.Pt(x, y)) },
	}
}

func (v *view) progress(w *job.Sweep) string {
	if !v.Busy() {
		return ""
	}
	waiting := len(slices.DeleteFunc(slices.Clone(w.Cells), func(c job.Cell) bool { return c.Status != solvers.Running }))
	return theme.Bold(v.c.Theme.Accent, fmt.Sprintf(" · %d of %d run", len(w.Cells)-waiting, len(w.Cells)))
}

func (v *view) legend(w *job.Sweep, width int) string {
	t, line := v.c.Theme, "* recommended  > given up"
	if w.Best >= 0 && risky(w, w.Best) {
		line += "  ! faster, no guarantee"
	}
	line = theme.Paint(t.Muted, line)
	if t.Plain {
		return line
	}
	scale := "  "
	for _, multiple := range []float64{1, 2, hottest} {
		scale += v.heated(multiple).Render(" " + text.Number(multiple, 1) + "× ")
	}
	scale += theme.Paint(t.Muted, " the best")
	if width > 0 && ansi.StringWidth(line+scale) > width-4 {
		return line
	}
	return line + scale
}

// drawMap drops the line of regimes if it has little room, and then scrolls.
func (v *view) drawMap(w *job.Sweep, width, height int) string {
	t, head := v.c.Theme, 2
	if height < len(w.Ratios)+head {
		head = 1
	}
	v.pitch = image.Pt(max(2, (width-labelWidth)/len(w.Products)), max(1, (height-head)/len(w.Ratios)))
	skipped := max(0, v.cursor(w)%len(w.Ratios)+1+head-height)
	v.origin = image.Pt(labelWidth, head-skipped)

	lines := []string{v.regimes(w), v.row(w, "σ/τ", func(p int) string {
		return theme.Paint(t.Muted, centre(text.Number(w.Products[p], 3), v.pitch.X-1))
	})}[2-head:]
	for r := min(skipped, len(w.Ratios)); r < len(w.Ratios); r++ {
		for sub := range v.pitch.Y {
			label, line := "", sub-(v.pitch.Y-1)/2
			if line == 0 {
				label = text.Number(w.Ratios[r], 2)
			}
			lines = append(lines, v.row(w, label, func(p int) string { return v.cell(w, p*len(w.Ratios)+r, line) }))
		}
	}
	return theme.Stack(lines...)
}

func regimeName(r job.Regime) string {
	return [...]string{job.Safe: "safe", job.Edge: "edge", job.TooLarge: "no guarantee"}[r]
}

// regimes names the stretches between the limits, as fully as each has room for.
func (v *view) regimes(w *job.Sweep) string {
	t, limit := v.c.Theme, v.limit()
	names := [...][]string{
		job.Safe:     {"step length στ‖A‖² < 1: safe", "στ‖A‖² < 1: safe"},
		job.Edge:     {"< " + limit + ": edge", "<" + limit + " edge"},
		job.TooLarge: {"≥ " + limit + ": no guarantee"},
	}
	var columns [len(names)]int
	for _, r := range w.Regimes {
		columns[r]++
	}
	line, wall := theme.Paint(t.Muted, fmt.Sprintf("%*s ", labelWidth-1, "balance")), " "
	for r, count := range columns {
		if count == 0 {
			continue
		}
		name, room := regimeName(job.Regime(r)), count*v.pitch.X-1
		if i := slices.IndexFunc(names[r], func(s string) bool { return ansi.StringWidth(t.Spell(s)) <= room }); i >= 0 {
			name = t.Spell(names[r][i])
		}
		line, wall = line+wall+theme.Paint(v.regimeColour(job.Regime(r)), centre(name, room)), theme.Paint(t.Border, "│")
	}
	return line
}

func (v *view) row(w *job.Sweep, label string, cell func(p int) string) string {
	t := v.c.Theme
	line := theme.Paint(t.Muted, fmt.Sprintf("%*s ", labelWidth-1, t.Spell(label)))
	for p, regime := range w.Regimes {
		wall := " "
		if p > 0 && regime != w.Regimes[p-1] {
			wall = theme.Paint(t.Border, "│")
		}
		line += wall + cell(p)
	}
	return line
}

func centre(s string, width int) string {
	return theme.Line(strings.Repeat(" ", max(0, (width-ansi.StringWidth(s))/2))+s, width)
}

// risky reports whether a cell without a guarantee has beaten all that have one.
func risky(w *job.Sweep, k int) bool {
	c := w.Cells[k]
	return c.Status == solvers.Optimal && w.Regime(k) == job.TooLarge && (w.Recommended < 0 || c.Iterations < w.Cells[w.Recommended].Iterations)
}

// sign is the mark after a cell's iterations, if it has one.
func sign(w *job.Sweep, k int) string {
	switch {
	case k == w.Recommended:
		return "*"
	case risky(w, k):
		return "!"
	}
	return ""
}

// cell draws one line of cell k: line 0 has its iterations, and line 1 its time. Only
// a cell with a guarantee is filled with colour.
func (v *view) cell(w *job.Sweep, k, line int) string {
	t, c, label, picked := v.c.Theme, w.Cells[k], "", k == v.cursor(w)
	switch {
	case line == 0:
		// The brackets and the sign always have room.
		label = c.Label(notRun)
		if len(label+sign(w, k)) > v.pitch.X-3 {
			label = brief(c)
		}
		label += sign(w, k)
		if picked {
			label = "[" + label + "]"
		}
	case line == 1 && c.Status == solvers.Optimal:
		label = text.Duration(c.Elapsed)
	}
	style := lipgloss.NewStyle().Foreground(t.Muted)
	switch {
	case picked:
		style = lipgloss.NewStyle().Bold(true).Reverse(true)
	case c.Status == solvers.Diverged:
		style = style.Foreground(t.Bad)
	case c.Status != solvers.Optimal, w.Regime(k) == job.TooLarge && line != 0:
	case w.Regime(k) == job.TooLarge:
		style = style.Foreground(t.Warn)
	default:
		style = v.heated(float64(c.Iterations+1) / float64(w.Cells[w.Recommended].Iterations+1)).Bold(line == 0 && v.pitch.Y > 1)
	}
	return style.Render(centre(label, v.pitch.X-1))
}

// heated is the style for a multiple of the recommended cell's iterations.
func (v *view) heated(multiple float64) lipgloss.Style {
	return lipgloss.NewStyle().Foreground(lipgloss.Black).Background(v.c.Theme.Heat(min(1, math.Log(multiple)/math.Log(hottest))))
}

// brief is a cell's label in five characters or fewer.
func brief(c job.Cell) string {
	count := text.Count(c.Iterations)
	if c.Iterations >= 1000 {
		count = text.Number(float64(c.Iterations)/1000, 2) + "k"
	}
	switch c.Status {
	case solvers.Optimal:
		return count
	case solvers.Limit:
		return ">" + count
	case solvers.Running:
		return notRun
	}
	return "div."
}
