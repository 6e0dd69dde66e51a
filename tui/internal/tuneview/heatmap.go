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
	"gapscope/internal/core/job"
	"gapscope/solvers"
	"gapscope/tui/internal/theme"
)

const (
	// labelWidth is that of the column of ratios.
	labelWidth = 10
	// hottest is the multiple of the fewest iterations at which the heat is full.
	hottest = 6
	// notRun stands in a cell that is still to come.
	notRun = "·"
)

func (v *view) Render(width, height int) string {
	w, failure := v.Latest()
	t := v.c.Theme
	v.pitch = image.Point{}
	switch {
	case v.instance.Tolerance(v.settings) == 0:
		failure = "The map counts the iterations to the tolerance, which is 0. Press 1, and raise tol."
	case slices.ContainsFunc(w.Cells, func(c job.Cell) bool { return c.Status == solvers.Infeasible }):
		failure = "No x is feasible, whatever the steps. Press 1: the Gap view says why."
	}
	switch {
	case failure != "":
		return t.Panel("no map", theme.Stack(t.Wrap(t.Warn, text.Plain(failure), width-2)...), width, height)
	case len(w.Cells) == 0:
		return t.Panel("iterations of pdhg", " Finding the range of σ/τ…", width, height)
	}
	// With little room the line of regimes goes, and the map scrolls.
	head := 2
	if height < len(w.Ratios)+8 {
		head = 1
	}
	v.pitch = image.Pt(max(2, (width-2-labelWidth)/len(w.Products)), max(1, min(height-12, height*4/5-4)/len(w.Ratios)))
	top := min(height, 2+head+v.pitch.Y*len(w.Ratios))
	skipped := max(0, v.cursor(w)%len(w.Ratios)+3+head-top)
	v.origin = image.Pt(1+labelWidth, 1+head-skipped)

	lines := []string{v.regimes(w), v.row(w, "σ/τ", func(p int) string {
		return theme.Paint(t.Muted, centre(text.Number(w.Products[p], 3), v.pitch.X-1))
	})}[2-head:]
	for r := min(skipped, len(w.Ratios)); r < len(w.Ratios); r++ {
		for sub := range v.pitch.Y {
			label, worded := "", sub == (v.pitch.Y-1)/2
			if worded {
				label = text.Number(w.Ratios[r], 2)
			}
			lines = append(lines, v.row(w, label, func(p int) string { return v.cell(w, p*len(w.Ratios)+r, worded) }))
		}
	}
	title := "iterations of pdhg to " + text.Number(w.Settings.Tol.Value, 2)
	if head == 1 {
		title += " · στ‖A‖² across"
	}
	if v.Busy() {
		waiting := len(slices.DeleteFunc(slices.Clone(w.Cells), func(c job.Cell) bool { return c.Status != solvers.Running }))
		title += theme.Bold(t.Accent, fmt.Sprintf(" · %d of %d run", len(w.Cells)-waiting, len(w.Cells)))
	}
	return theme.Fit(theme.Stack(t.Panel(title, theme.Stack(lines...), width, top), v.details(w, width, height-top)), width, height)
}

// regime is 0 where convergence is certain for every method, 1 up to PDHG's sharp
// bound, and 2 beyond.
func regime(product float64) int {
	switch {
	case product < 1:
		return 0
	case product < 4.0/3:
		return 1
	}
	return 2
}

// regimes names the stretches between the limits.
func (v *view) regimes(w job.Sweep) string {
	t := v.c.Theme
	var columns [3]int
	for _, product := range w.Products {
		columns[regime(product)]++
	}
	line := theme.Paint(t.Muted, fmt.Sprintf("%*s ", labelWidth-1, t.Spell("στ‖A‖²"))) + " "
	for k, name := range []string{"below 1: safe", "below 4/3", "no guarantee"} {
		if k > 0 {
			line += theme.Paint(t.Warn, "│")
		}
		line += theme.Paint(t.Muted, centre(name, columns[k]*v.pitch.X-1))
	}
	return line
}

func (v *view) row(w job.Sweep, label string, cell func(p int) string) string {
	t := v.c.Theme
	line := theme.Paint(t.Muted, fmt.Sprintf("%*s ", labelWidth-1, t.Spell(label)))
	for p, product := range w.Products {
		wall := " "
		if p > 0 && regime(product) > regime(w.Products[p-1]) {
			wall = theme.Paint(t.Warn, "│")
		}
		line += wall + cell(p)
	}
	return line
}

func centre(s string, width int) string {
	return theme.Line(strings.Repeat(" ", max(0, (width-ansi.StringWidth(s))/2))+s, width)
}

func (v *view) cell(w job.Sweep, k int, worded bool) string {
	c, label, picked := w.Cells[k], "", k == v.cursor(w)
	if worded {
		// The brackets and the star always have room.
		if label = c.Label(notRun); len(label) > v.pitch.X-3 || k == w.Best && len(label) == v.pitch.X-3 {
			label = brief(c)
		}
		if k == w.Best {
			label += "*"
		}
		if picked {
			label = "[" + label + "]"
		}
	}
	t := v.c.Theme
	style := lipgloss.NewStyle().Foreground(t.Muted)
	switch {
	case picked:
		style = lipgloss.NewStyle().Bold(true).Reverse(true)
	case c.Status == solvers.Diverged:
		style = style.Foreground(t.Bad)
	case c.Status == solvers.Optimal:
		style = v.heated(math.Log(float64(c.Iterations+1)/float64(w.Cells[w.Best].Iterations+1)) / math.Log(hottest))
	}
	return style.Render(centre(label, v.pitch.X-1))
}

func (v *view) heated(share float64) lipgloss.Style {
	return lipgloss.NewStyle().Foreground(lipgloss.Black).Background(v.c.Theme.Heat(min(1, share)))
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
