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
	// hottest is the multiple of the recommended cell's iterations at which the scale of colours ends.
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
	done := 0
	for _, c := range w.Cells {
		if c.Status != solvers.Running {
			done++
		}
	}
	return theme.Bold(v.c.Theme.Accent, fmt.Sprintf(" · %d of %d run", done, len(w.Cells)))
}

func (v *view) legend(w *job.Sweep, width int) string {
	t := v.c.Theme
	line := "* recommended  > given up"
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

// drawMap draws the cells under two headings, of regimes and of products. With too little
// room it drops the first, and then scrolls to keep the picked cell in view.
func (v *view) drawMap(w *job.Sweep, width, height int) string {
	headings := 2
	if height < len(w.Ratios)+headings {
		headings = 1
	}
	_, pickedRow := cellPlace(w, v.cursor(w))
	skipped := max(0, pickedRow+1+headings-height)
	v.origin = image.Pt(labelWidth, headings-skipped)
	v.pitch.X = max(2, (width-labelWidth)/len(w.Products))
	v.pitch.Y = max(1, (height-headings)/len(w.Ratios))

	var lines []string
	if headings == 2 {
		lines = append(lines, v.regimes(w))
	}
	lines = append(lines, v.line(w, "σ/τ", func(column int) string {
		return theme.Paint(v.c.Theme.Muted, centre(text.Number(w.Products[column], 3), v.pitch.X-1))
	}))
	for row := skipped; row < len(w.Ratios); row++ {
		for y := range v.pitch.Y {
			belowMiddle := y - (v.pitch.Y-1)/2
			var label string
			if belowMiddle == 0 {
				label = text.Number(w.Ratios[row], 2)
			}
			lines = append(lines, v.line(w, label, func(column int) string {
				return v.cell(w, cellIndex(w, column, row), belowMiddle)
			}))
		}
	}
	return theme.Stack(lines...)
}

func regimeName(r job.Regime) string {
	return [...]string{job.Safe: "safe", job.Edge: "edge", job.TooLarge: "no guarantee"}[r]
}

// regimes names each regime above its columns, as fully as it has room for.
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
	line := theme.Paint(t.Muted, fmt.Sprintf("%*s ", labelWidth-1, "balance"))
	separator := " "
	for r, count := range columns {
		if count == 0 {
			continue
		}
		room := count*v.pitch.X - 1
		fits := func(s string) bool { return ansi.StringWidth(t.Spell(s)) <= room }
		name := regimeName(job.Regime(r))
		if i := slices.IndexFunc(names[r], fits); i >= 0 {
			name = t.Spell(names[r][i])
		}
		line += separator + theme.Paint(v.regimeColour(job.Regime(r)), centre(name, room))
		separator = theme.Paint(t.Border, "│")
	}
	return line
}

// line draws one line across the map, with a rule between two regimes.
func (v *view) line(w *job.Sweep, label string, cell func(column int) string) string {
	t := v.c.Theme
	line := theme.Paint(t.Muted, fmt.Sprintf("%*s ", labelWidth-1, t.Spell(label)))
	for column, regime := range w.Regimes {
		separator := " "
		if column > 0 && regime != w.Regimes[column-1] {
			separator = theme.Paint(t.Border, "│")
		}
		line += separator + cell(column)
	}
	return line
}

func centre(s string, width int) string {
	return theme.Line(strings.Repeat(" ", max(0, (width-ansi.StringWidth(s))/2))+s, width)
}

// risky reports whether a cell without a guarantee has beaten all that have one.
func risky(w *job.Sweep, k int) bool {
	c := w.Cells[k]
	if c.Status != solvers.Optimal || w.Regime(k) != job.TooLarge {
		return false
	}
	return w.Recommended < 0 || c.Iterations < w.Cells[w.Recommended].Iterations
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

// cell draws one line of cell k. The middle line, 0, has its iterations, and line 1 its time.
func (v *view) cell(w *job.Sweep, k, line int) string {
	c := w.Cells[k]
	var label string
	switch {
	case line == 0:
		// The brackets and the sign always have room.
		label = c.Label(notRun)
		if len(label+sign(w, k)) > v.pitch.X-3 {
			label = brief(c)
		}
		label += sign(w, k)
		if k == v.cursor(w) {
			label = "[" + label + "]"
		}
	case line == 1 && c.Status == solvers.Optimal:
		label = text.Duration(c.Elapsed)
	}
	return v.cellStyle(w, k, line).Render(centre(label, v.pitch.X-1))
}

// cellStyle fills a cell with colour only if it has reached the tolerance, and has a guarantee.
func (v *view) cellStyle(w *job.Sweep, k, line int) lipgloss.Style {
	t, c := v.c.Theme, w.Cells[k]
	style := lipgloss.NewStyle()
	switch {
	case k == v.cursor(w):
		return style.Bold(true).Reverse(true)
	case c.Status == solvers.Diverged:
		return style.Foreground(t.Bad)
	case c.Status == solvers.Optimal && w.Regime(k) != job.TooLarge:
		multiple := float64(c.Iterations+1) / float64(w.Cells[w.Recommended].Iterations+1)
		return v.heated(multiple).Bold(line == 0 && v.pitch.Y > 1)
	case c.Status == solvers.Optimal && line == 0:
		return style.Foreground(t.Warn)
	}
	return style.Foreground(t.Muted)
}

// heated is the style for a multiple of the recommended cell's iterations.
func (v *view) heated(multiple float64) lipgloss.Style {
	heat := min(1, math.Log(multiple)/math.Log(hottest))
	return lipgloss.NewStyle().Foreground(lipgloss.Black).Background(v.c.Theme.Heat(heat))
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
