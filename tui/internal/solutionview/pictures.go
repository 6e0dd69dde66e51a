package solutionview

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/screen"
)

const (
	// backdrop is how much of the result's brightness stays behind marks.
	backdrop = 0.35
	// Each channel of y's hue is dualGrey where y is 0, and changes by dualContrast for a length of λ.
	dualGrey, dualContrast = 0.4, 0.7
	// leastLambda keeps y/λ finite at λ = 0.
	leastLambda = 1e-300
)

func (v *view) pictureLayout() layout {
	in, p := v.instance, v.shown()
	lens := v.lens
	input := picture.Input(in.Subject.(*job.Picture))
	result := picture.Shown("result", v.image, p.X)
	first, second := v.residualLayer(), v.dualLayer()
	if v.marks {
		first = v.marked("on the box", p.OnBox, color.RGBA{R: 255, G: 200, B: 60, A: 255})
		second = v.marked("infeasible", p.Infeasible, color.RGBA{R: 255, G: 70, B: 70, A: 255})
	}
	wipe := lens.Wipe(v.c, input, result)
	overview := lens.Overview(v.c, result)
	profile := v.profile()
	left, right := lens.Pane(v.c, first), lens.Pane(v.c, second)
	maps := evenRow(left, right).Weighted(10)
	small := screen.Column(screen.Framed(left), screen.Framed(right))
	lower := screen.Row(share(3, profile), share(2, overview))
	return layout{
		panes:    []screen.Pane{wipe, left, right, profile, overview, lens.Pane(v.c, input), lens.Pane(v.c, result)},
		short:    screen.Row(share(7, wipe), small.Weighted(3)),
		ordinary: screen.Row(share(11, wipe), screen.Column(maps, share(9, profile)).Weighted(9)),
		roomy:    screen.Row(screen.Framed(wipe), screen.Column(maps, lower.Weighted(9))),
	}
}

// profile draws the middle row of the part in view.
func (v *view) profile() screen.Pane {
	in, area := v.instance, v.lens.Area()
	middle := (area.Min.Y + area.Max.Y) / 2
	row := func(pix []float64) []float64 {
		if pix == nil {
			return nil
		}
		return pix[v.image.Width*middle:][:v.image.Width]
	}
	input := slices.Clone(row(in.B))
	if known := in.Subject.(*job.Picture).Known(); known != nil {
		for j := range input {
			if !known[v.image.Width*middle+j] {
				input[j] = math.NaN()
			}
		}
	}
	pane := v.curves("row", area.Min.X, area.Max.X, input, row(in.Truth), row(v.shown().X))
	pane.Keys = v.lens.Keys()
	pane.Title = "row " + text.Count(middle) + ", across the middle"
	if v.image.Planes > 1 {
		pane.Title = "red in row " + text.Count(middle)
	}
	return pane
}

func (v *view) residualLayer() picture.Layer {
	x := v.shown().X
	input, result := picture.Of(v.image, v.instance.B), picture.Of(v.image, x)
	span := v.image.Shades().Span()
	size := picture.Source{Planes: input.Planes, At: func(plane, row, column int) float64 {
		return math.Abs(result.At(plane, row, column)-input.At(plane, row, column)) / span
	}}
	name := "residual"
	if v.instance.Indirect() != nil {
		name = "change"
	}
	return picture.Layer{Name: name, Values: x, Quantity: true, Sample: func(area image.Rectangle, width, height int) picture.Picture {
		return size.Sample(area, width, height).Stretched()
	}}
}

// dualLayer shows y's direction as a hue, which is linear in y so that a shrunk picture
// shows the mean. Without colour it shows the downward part.
func (v *view) dualLayer() picture.Layer {
	p := v.shown()
	down := picture.Of(v.image, p.Y[:len(p.X)])
	across := picture.Of(v.image, p.Y[len(p.X):2*len(p.X)])
	lambda := max(p.param(), leastLambda)
	// Red, green and blue point in directions a third of a turn apart.
	directions := [3][2]float64{{0, 1}, {math.Sqrt(3) / 2, -0.5}, {-math.Sqrt(3) / 2, -0.5}}
	field := picture.Source{Planes: 3, At: func(channel, row, column int) float64 {
		var along float64
		for plane := range down.Planes {
			along += directions[channel][0]*down.At(plane, row, column) + directions[channel][1]*across.At(plane, row, column)
		}
		return dualGrey + dualContrast*along/(lambda*float64(down.Planes))
	}}
	if v.c.Theme.Plain {
		field = picture.Source{Planes: down.Planes, At: func(plane, row, column int) float64 {
			return 0.5 + 0.5*down.At(plane, row, column)/lambda
		}}
	}
	return picture.Layer{Name: "dual y", Values: p.Y, Quantity: true, Sample: field.Sample}
}

// marked lights some pixels of the result.
func (v *view) marked(name string, marks []int, c color.Color) picture.Layer {
	like := v.image
	behind := float32(backdrop)
	if t := v.c.Theme; t.Plain {
		behind, c = 0, color.White
	} else if t.Basic() {
		behind *= 2
	}
	layer := picture.Shown(name, like, v.shown().X)
	sample := layer.Sample
	layer.Quantity = true
	// The marks arrive after their iterate, so their number must tell the two pictures apart.
	layer.Variant = strconv.Itoa(len(marks))
	layer.Sample = func(area image.Rectangle, width, height int) picture.Picture {
		return sample(area, width, height).Marked(like, marks, behind, c)
	}
	return layer
}
