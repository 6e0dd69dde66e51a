package compareview

import (
	"cmp"
	"fmt"
	"image"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// Render draws exactly width × height cells: the grid, and a line that says what it shows.
func (v *View) Render(width, height int) string {
	v.pane = image.Pt(width/columns, (height-1)/rows)
	if v.pane.X < 4 || v.pane.Y < 3 {
		return theme.Fit(v.title(v.picked), width, height)
	}
	// The input comes first, since drawing it fits the lens to the panes.
	input := v.layerPane(picture.Masked(v.input.InputName(), v.input.Image, v.input.Known()))
	if v.input.IsSignal() {
		input = screen.Pane{Name: input.Name, Draw: v.drawing(v.input.Pix, image.Rectangle{})}
	}
	panes := []string{input.Render(v.c.Theme, v.pane.X, v.pane.Y)}
	for rung := v.lowest; rung < v.lowest+rungs; rung++ {
		panes = append(panes, v.result(rung).Render(v.c.Theme, v.pane.X, v.pane.Y))
	}
	grid := theme.Stack(theme.Beside(panes[:columns]...), theme.Beside(panes[columns:]...))
	return theme.Fit(theme.Stack(grid, " "+v.remark(width-1)), width, height)
}

func (v *View) title(rung int) string {
	t := v.c.Theme
	title := "λ = " + text.Number(v.lambda(rung), 3)
	if v.lambda(rung) == 0 {
		title = "λ = …"
	}
	if rung == v.picked {
		return theme.Bold(t.Accent, "▸ "+t.Spell(title)+" ‹")
	}
	return t.Spell(title)
}

func (v *View) result(rung int) screen.Pane {
	t := v.c.Theme
	pane := screen.Pane{Title: v.title(rung), Draw: func(int, int) string { return theme.Paint(t.Muted, " …") }}
	var marks []string
	if rung == 0 {
		marks = append(marks, theme.Bold(t.Good, "★ auto"))
	}
	if outcome, ok := v.outcomes[rung]; ok && v.excerptCoversView() {
		pane.Draw = v.drawing(outcome.Pix, v.excerpt.Area)
		if outcome.PSNR.Set {
			marks = append(marks, fmt.Sprintf("PSNR %.1f dB", outcome.PSNR.Value))
		}
	}
	pane.Caption = strings.Join(marks, "  ")
	return pane
}

// drawing returns a function that draws the part in view. pix has the pixels of the area covered, which holds that part.
func (v *View) drawing(pix []float64, covered image.Rectangle) func(width, height int) string {
	if v.input.IsSignal() {
		return func(width, height int) string {
			// A signal is one row or one column, so one of the two coordinates is 0.
			first := covered.Min.X + covered.Min.Y
			area := v.area()
			line := chart.Series{Y: pix[v.start-first:][:area.Dx()*area.Dy()], Color: v.c.Theme.Accent}
			for k := range line.Y {
				line.X = append(line.X, float64(v.start+k))
			}
			return chart.Chart{WholeX: true, Series: []chart.Series{line}}.Render(v.c.Theme, width, height)
		}
	}
	like := *v.input.Image
	like.Width, like.Height = covered.Dx(), covered.Dy()
	source := picture.Of(&like, pix).Shaded(v.input.Shades())
	sample := func(area image.Rectangle, width, height int) picture.Picture {
		return source.Sample(area.Sub(covered.Min), width, height)
	}
	return v.layerPane(picture.Layer{Sample: sample}).Draw
}

// layerPane shows a layer in characters. It counts as enlarged, so that drawing it fits the lens to its size.
func (v *View) layerPane(layer picture.Layer) screen.Pane {
	return v.lens.Pane(&screen.Context{Theme: v.c.Theme, Enlarged: true}, layer)
}

// remark says what is going on, or else how to read the grid, as far as there is room.
func (v *View) remark(width int) string {
	t := v.c.Theme
	choice, choiceFailure := v.choice.Latest()
	_, solveFailure := v.work.Latest()
	failure := cmp.Or(choiceFailure, solveFailure)
	switch {
	case failure != "":
		return theme.Paint(t.Bad, "Error: "+text.Plain(failure))
	case choice.Lambda == 0:
		return theme.Paint(t.Warn, t.Spell(cmp.Or(choice.Progress, "choosing λ")+"…"))
	case choice.Note != "" && v.picked == 0:
		return theme.Paint(t.Warn, t.Spell("★: "+choice.Note))
	}
	words := t.Spell("A larger λ " + v.c.Instance.Terms.Larger + ". ★ is chosen from the input alone.")
	more := t.Spell(" ← and → go on past the ends.")
	if v.c.Instance.Truth != nil && v.excerpt != nil && !v.excerpt.Whole {
		words = t.Spell("★ is chosen from the input alone. PSNR is of the part around this crop.")
		more = ""
	}
	if ansi.StringWidth(words+more) <= width {
		words += more
	}
	return theme.Paint(t.Muted, words)
}
