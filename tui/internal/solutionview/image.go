package solutionview

import (
	"image"
	"image/color"
	"math"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/core/data"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/theme"
)

// backdrop is how much of the result's brightness stays behind marks.
const backdrop = 0.35

func (v *view) picturePanes() [2][]pane {
	in, t, p := v.instance, v.c.Theme, v.now
	left, right := v.window.span(v.window.x, v.image.Width)
	top, bottom := v.window.span(v.window.y, v.image.Height)
	of := func(pix []float64) picture.Source {
		source := picture.Of(v.image, pix)
		source.Area = image.Rect(left, top, right, bottom)
		return source
	}
	showIn := func(t theme.Theme, title string, fit func(width, height int) picture.Picture) pane {
		return pane{title, 2, func(w, h int) string { return fit(w, h).Render(t, w, h) }}
	}
	// In characters, a quantity has more ink where it is larger, on any background.
	inked := t
	inked.Light = false
	show := func(title string, fit func(width, height int) picture.Picture) pane { return showIn(inked, title, fit) }
	input, result := of(in.B).Shaded(v.image.Shades()), of(p.X).Shaded(v.image.Shades())
	residual := result
	residual.At = func(plane, row, column int) float64 {
		return math.Abs(result.At(plane, row, column) - input.At(plane, row, column))
	}
	lower := []pane{
		show("residual", func(w, h int) picture.Picture { return residual.Fit(w, h).Stretched() }),
		show("dual p", v.dual(of(p.Y[:len(p.X)]), of(p.Y[len(p.X):])).Fit),
	}
	if v.marks {
		marked := func(title string, marks []int, c color.Color) pane {
			return show(title, func(w, h int) picture.Picture {
				switch {
				case t.Plain:
					return result.Fit(w, h).Marked(v.image, marks, 0, color.White)
				case t.Basic():
					return result.Fit(w, h).Marked(v.image, marks, 2*backdrop, c)
				}
				return result.Fit(w, h).Marked(v.image, marks, backdrop, c)
			})
		}
		lower = []pane{
			marked("on the box", p.OnBox, color.RGBA{R: 255, G: 200, B: 60, A: 255}),
			marked("infeasible", p.Infeasible, color.RGBA{R: 255, G: 70, B: 70, A: 255}),
		}
	}
	row := (top + bottom) / 2
	profile := v.lines("row "+text.Count(row), left, right, v.image.Width*row, in.B, in.Truth, p.X, "input")
	profile.weight = 3
	return [2][]pane{{showIn(t, "input", input.Fit), showIn(t, "result", result.Fit), profile}, append(lower, pane{v.state(), 3, v.facts})}
}

// dual shows the field p: its direction as a hue, which is linear in p so that a
// shrunk picture shows the mean. Without colour it shows the downward part.
func (v *view) dual(down, across picture.Source) picture.Source {
	lambda, field := max(v.now.Settings.Param.Value, 1e-300), down
	if v.c.Theme.Plain {
		field.At = func(plane, row, column int) float64 {
			return 0.5 + 0.5*down.At(plane, row, column)/lambda
		}
		return field
	}
	// Red, green and blue point in directions a third of a turn apart.
	directions := [3][2]float64{{0, 1}, {math.Sqrt(3) / 2, -0.5}, {-math.Sqrt(3) / 2, -0.5}}
	field.Planes, field.At = 3, func(channel, row, column int) float64 {
		var along float64
		for plane := range down.Planes {
			along += directions[channel][0]*down.At(plane, row, column) + directions[channel][1]*across.At(plane, row, column)
		}
		return 0.4 + 0.7*along/(lambda*float64(down.Planes))
	}
	return field
}

// facts has a picture's figures, and says how to read the two panes beside it.
func (v *view) facts(width, height int) string {
	t, p := v.c.Theme, v.now
	var rows []string
	row := func(name, value string) {
		rows = append(rows, theme.Paint(t.Muted, theme.Line(" "+name, min(16, width-9)))+" "+t.Spell(value))
	}
	words := "The residual |u − u⁰| is brightened. The dual's hue is the direction of p."
	if t.Plain {
		words = "The residual |u − u⁰| is brightened. The dual shows p's downward part."
	}
	if v.marks {
		row("on the box", text.Count(len(p.OnBox)))
		row("infeasible", text.Count(len(p.Infeasible)))
		words = "Where |Aᵀy| > 1 the raw dual is infeasible, and one such pixel makes the raw gap ∞."
		if v.instance.Kind.Convexity > 0 {
			words = "With a squared fit, F* is finite everywhere."
		}
	}
	if v.window.share < 1 {
		row("in view", v.magnification())
	}
	row("relative gap", text.Number(p.Sample.RelativeGap(), 2))
	for _, f := range p.figures {
		row(strings.Replace(f.Label, " of the ", ", ", 1), text.Number(f.Value, 3)+" "+f.Unit)
	}
	if height >= 12 {
		row("objective", text.Number(p.Sample.Primal, 8))
		row("lower bound", text.Number(p.Sample.Dual, 8))
		row("λ", text.Number(p.Settings.Param.Value, 4))
		row("box", p.Settings.Box.String())
		if shades := v.image.Shades(); shades != data.UnitRange {
			row("black to white", shades.String())
		}
		rows = append(rows, "")
	}
	if prose := t.Wrap(t.Muted, words, width); len(rows)+len(prose) <= height {
		rows = append(rows, prose...)
	}
	return theme.Stack(rows...)
}
