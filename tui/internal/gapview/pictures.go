package gapview

import (
	"image"

	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/theme"
)

// pictures draws the input beside the iterate. The input is drawn once per size.
func (v *View) pictures(width, height int) string {
	t, in, left := v.c.Theme, v.c.Instance, width/2
	names := [2]string{"input b", "iterate x"}
	if in.Image != nil {
		names = [2]string{"input", "iterate"}
	} else if in.Sound != nil {
		names = [2]string{"quantised frame", "reconstruction"}
	}
	if size := image.Pt(left, height); v.input == "" || size != v.inputSize {
		_, b := in.System(v.c.Settings)
		v.input, v.inputSize = t.Panel(names[0], v.draw(b, left-2, height-2), left, height), size
	}
	x := v.now.X
	if in.Sound != nil && x != nil {
		rows, _ := in.A.Dims()
		x = make([]float64, rows)
		in.A.Apply(x, v.now.X)
	}
	return theme.Beside(v.input, t.Panel(names[1], v.draw(x, width-left-2, height-2), width-left, height))
}

func (v *View) draw(values []float64, width, height int) string {
	t, in := v.c.Theme, v.c.Instance
	switch {
	case values == nil:
		return ""
	case in.Sound != nil:
		// Only a short stretch shows the steps of the staircase.
		length := min(len(values), 8*width)
		values = values[(len(values)-length)/2:][:length]
	case in.Image == nil:
		return chart.Bars{Values: values}.Render(t, width, height)
	case !in.Image.IsSignal():
		return picture.Of(in.Image, values).Shaded(in.Image.Shades()).Fit(width, height).Render(t, width, height)
	default:
		values = values[:in.Image.Height*in.Image.Width]
	}
	return chart.Chart{Series: []chart.Series{{Y: values, Color: t.Accent}}}.Render(t, width, height)
}
