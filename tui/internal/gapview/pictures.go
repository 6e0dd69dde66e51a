package gapview

import (
	"image"

	"gapscope/internal/core/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// sketch is how a subject's input and iterate are drawn side by side.
type sketch struct {
	input, iterate string
	// synthesised is set if it is Ax that compares with the input, and not x.
	synthesised bool
	draw        func(values []float64, width, height int) string
}

func sketchOf(t theme.Theme, subject job.Subject) sketch {
	line := func(values []float64, width, height int) string {
		return chart.Chart{Series: []chart.Series{{Y: values, Color: t.Accent}}}.Render(t, width, height)
	}
	switch s := subject.(type) {
	case *job.Picture:
		return sketch{input: "input", iterate: "iterate", draw: func(values []float64, width, height int) string {
			if s.IsSignal() {
				return line(values[:s.Height*s.Width], width, height)
			}
			return picture.Of(s.Image, values).Shaded(s.Shades()).Fit(width, height).Render(t, width, height)
		}}
	case *job.Sound:
		return sketch{input: "quantised frame", iterate: "reconstruction", synthesised: true, draw: func(values []float64, width, height int) string {
			// Only a short stretch shows the steps of the staircase.
			length := min(len(values), 8*width)
			return line(values[(len(values)-length)/2:][:length], width, height)
		}}
	}
	return sketch{input: "input b", iterate: "iterate x", draw: func(values []float64, width, height int) string {
		return chart.Bars{Values: values}.Render(t, width, height)
	}}
}

// pictures draws the input beside the iterate. The input is drawn once per size.
func (v *View) pictures(width, height int) string {
	t, in, left := v.c.Theme, v.c.Instance, width/2
	s := sketchOf(t, in.Subject)
	if size := image.Pt(left, height); v.input == "" || size != v.inputSize {
		_, b := in.System(v.c.Settings)
		v.input, v.inputSize = t.Panel(s.input, s.draw(b, left-2, height-2), left, height), size
	}
	var iterate string
	if x := v.now.X; x != nil {
		if s.synthesised {
			rows, _ := in.A.Dims()
			x = make([]float64, rows)
			in.A.Apply(x, v.now.X)
		}
		iterate = s.draw(x, width-left-2, height-2)
	}
	return theme.Beside(v.input, t.Panel(s.iterate, iterate, width-left, height))
}

func (v *View) subjectPanes() []screen.Pane {
	return []screen.Pane{{Name: "picture", Draw: v.pictures}}
}
