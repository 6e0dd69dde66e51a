package solutionview

import (
	"image"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// pane is one framed part of the view. Its weight is its share of its row's width.
type pane struct {
	title  string
	weight int
	draw   func(width, height int) string
}

func (v *view) Render(width, height int) string {
	v.areas = nil
	switch {
	case v.now.X == nil && v.Busy():
		return theme.Fit("", width, height)
	case v.now.X == nil:
		return theme.Fit(" There is no iterate yet. The Gap view says why.", width, height)
	case width < 24 || height < 7:
		return theme.Fit(" Too little room.", width, height)
	case v.isPicture():
		return v.arrange(v.picturePanes(), width, height)
	case v.image != nil:
		return theme.Stack(v.arrange(v.signalPanes(), width, height-1), v.summary(width))
	case v.sound != nil:
		return theme.Stack(v.arrange(v.soundPanes(), width, height-1), v.summary(width))
	}
	return theme.Stack(v.arrange(v.vectorPanes(), width, height-1), v.summary(width))
}

// arrange draws two rows of panes, or the enlarged one alone.
func (v *view) arrange(rows [2][]pane, width, height int) string {
	frame := func(p pane, w, h int) string {
		return v.c.Theme.Panel(p.title, p.draw(max(1, w-2), max(1, h-2)), w, h)
	}
	all := slices.Concat(rows[:]...)
	if v.enlarged %= len(all) + 1; v.enlarged > 0 {
		return frame(all[v.enlarged-1], width, height)
	}
	var blocks []string
	edges := []int{0, (height + 1) / 2, height}
	for r, row := range rows {
		var total, before int
		for _, p := range row {
			total += p.weight
		}
		var beside []string
		for _, p := range row {
			area := image.Rect(before*width/total, edges[r], (before+p.weight)*width/total, edges[r+1])
			before += p.weight
			v.areas, beside = append(v.areas, area), append(beside, frame(p, area.Dx(), area.Dy()))
		}
		blocks = append(blocks, theme.Beside(beside...))
	}
	return theme.Stack(blocks...)
}

// The signs for where the box is active, and where the raw dual is infeasible.
const onBox, infeasible = '◆', '!'

// summary is the line under vectors: the legend of the marks, then the figures.
func (v *view) summary(width int) string {
	t := v.c.Theme
	line := " " + v.state()
	if n := len(v.now.OnBox); n > 0 {
		line += "  " + theme.Paint(t.Warn, string(onBox)+" on the box: "+text.Count(n))
	}
	if n := len(v.now.Infeasible); n > 0 {
		line += "  " + theme.Paint(t.Bad, string(infeasible)+" raw dual infeasible: "+text.Count(n))
	}
	if v.window.share < 1 {
		line += "  " + theme.Paint(t.Muted, v.magnification())
	}
	for _, f := range slices.Backward(v.now.figures) {
		if longer := line + "  " + theme.Paint(t.Muted, f.Label) + " " + strings.TrimSpace(text.Number(f.Value, 3)+" "+f.Unit); ansi.StringWidth(longer) <= width {
			line = longer
		}
	}
	return theme.Line(line, width)
}

func (v *view) state() string {
	s := v.now.Sample
	return s.Status.String() + " · " + text.Count(s.Iteration) + " it"
}

func (v *view) magnification() string {
	return "zoom " + text.Count(int(math.Round(1/v.window.share))) + "×"
}
