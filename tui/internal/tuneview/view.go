// Package tuneview maps PDHG's iterations over σ/τ and στ‖A‖².
package tuneview

import (
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/text"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// labelWidth is that of the column of ratios.
const labelWidth = 8

// notRun stands in a cell that is still to come.
const notRun = "·"

type view struct {
	screen.Background[job.Sweep]
	c        *screen.Context
	instance *job.Instance
	settings spec.Settings
	// picked is a cell, or −1 to follow the best.
	picked int
	// A cell's size, as last drawn.
	cellWidth, cellHeight int
}

// New returns the Tune view.
func New() screen.View { return new(view) }

func (v *view) Show(c *screen.Context) {
	s := c.Instance.For("pdhg", c.Settings)
	s.Tau, s.Sigma = 0, 0
	if v.c = c; !v.Idle() && v.instance == c.Instance && v.settings == s {
		return
	}
	in, budget := c.Instance, c.Budget
	v.instance, v.settings, v.picked = in, s, -1
	v.Start(c.Tasks, func(ctx context.Context, publish func(job.Sweep)) error {
		_, err := in.Sweep(ctx, s, budget, func(w *job.Sweep) {
			copied := *w
			copied.Cells = slices.Clone(w.Cells)
			publish(copied)
		})
		return err
	})
}

func (v *view) cursor(w job.Sweep) int {
	if v.picked >= 0 {
		return v.picked
	}
	return max(0, w.Best)
}

func (v *view) pick(w job.Sweep, product, ratio int) {
	if product >= 0 && product < len(w.Products) && ratio >= 0 && ratio < len(w.Ratios) {
		v.picked = product*len(w.Ratios) + ratio
	}
}

func (v *view) Key(k tea.KeyPressMsg) bool {
	w, _ := v.Latest()
	if len(w.Cells) == 0 {
		return false
	}
	product, ratio := v.cursor(w)/len(w.Ratios), v.cursor(w)%len(w.Ratios)
	switch k.String() {
	case "up", "k":
		v.pick(w, product, ratio-1)
	case "down", "j":
		v.pick(w, product, ratio+1)
	case "left", "h":
		v.pick(w, product-1, ratio)
	case "right", "l":
		v.pick(w, product+1, ratio)
	case "enter":
		s := v.settings
		s.Tau, s.Sigma = w.Cells[v.cursor(w)].Tau, w.Cells[v.cursor(w)].Sigma
		v.c.Adopt(s)
	default:
		return false
	}
	return true
}

func (v *view) Click(x, y int) {
	if w, _ := v.Latest(); v.cellWidth > 0 && x > labelWidth && y >= 2 {
		v.pick(w, (x-labelWidth-1)/(v.cellWidth+1), (y-2)/v.cellHeight)
	}
}

func (*view) Keys() []key.Binding { return screen.Bindings("↑↓←→", "pick", "enter", "adopt") }

func (v *view) Render(width, height int) string {
	w, failure := v.Latest()
	t, title := v.c.Theme, "iterations of pdhg · σ/τ down, στ‖A‖² across"
	if len(w.Cells) == 0 {
		return theme.Fit(t.Panel(title, " Finding the range of σ/τ… "+text.Plain(failure), width, height), width, height)
	}
	if v.Busy() {
		title += " · filling in"
	}
	v.cellWidth, v.cellHeight = max(1, (width-2-labelWidth)/len(w.Products)-1), max(1, (height-7)/len(w.Ratios))
	row := func(label string, cell func(p int) string) string {
		line := theme.Paint(t.Muted, fmt.Sprintf("%*s", labelWidth-1, label)) + " "
		for p, product := range w.Products {
			wall := " "
			if p > 0 && (w.Products[p-1] < 1 && product >= 1 || w.Products[p-1] < 4.0/3 && product >= 4.0/3) {
				wall = theme.Paint(t.Warn, "│")
			}
			line += wall + cell(p)
		}
		return line
	}
	lines := []string{row("σ/τ", func(p int) string { return theme.Paint(t.Muted, v.centre(text.Number(w.Products[p], 3))) })}
	for r, ratio := range w.Ratios {
		for sub := range v.cellHeight {
			label, worded := "", sub == (v.cellHeight-1)/2
			if worded {
				label = text.Number(ratio, 2)
			}
			lines = append(lines, row(label, func(p int) string { return v.cell(w, p*len(w.Ratios)+r, worded) }))
		}
	}
	cell := w.Cells[v.cursor(w)]
	if height >= len(lines)+5 {
		lines = append(lines, "")
	}
	lines = append(lines,
		fmt.Sprintf(" τ %s, σ %s: %s. Press enter to adopt these steps.", text.Number(cell.Tau, 3), text.Number(cell.Sigma, 3), cell.Label(notRun)),
		theme.Paint(t.Muted, " * fewest   > hopeless, stopped there   │ the limits 1 and 4/3"))
	return theme.Fit(t.Panel(title, strings.Join(lines, "\n"), width, height), width, height)
}

func (v *view) centre(s string) string {
	return theme.Line(strings.Repeat(" ", max(0, (v.cellWidth-lipgloss.Width(s))/2))+s, v.cellWidth)
}

func (v *view) cell(w job.Sweep, k int, worded bool) string {
	c, label, t := w.Cells[k], "", v.c.Theme
	if worded {
		if label = c.Label(notRun); k == w.Best {
			label += "*"
		}
		if k == v.cursor(w) {
			label = "[" + label + "]"
		}
	}
	style := lipgloss.NewStyle().Foreground(t.Muted).Bold(k == v.cursor(w))
	switch c.Status {
	case solvers.Diverged:
		style = style.Foreground(t.Bad)
	case solvers.Optimal:
		// Green at the best, through to orange at six times as many.
		heat := min(1, math.Log(float64(c.Iterations+1)/float64(w.Cells[w.Best].Iterations+1))/math.Log(6))
		style = style.Foreground(color.Black).Background(color.RGBA{R: uint8(80 + 165*heat), G: uint8(220 - 70*heat), B: uint8(130 - 50*heat), A: 255})
	}
	return style.Render(v.centre(label))
}
