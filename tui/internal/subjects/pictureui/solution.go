package pictureui

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gapscope/internal/base/text"
	"gapscope/internal/subject/imaging"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/systemui"
)

const (
	// backdrop is how much of the result's brightness stays behind marks.
	backdrop = 0.35
	// Each channel of y's hue is dualGrey where y is 0, and changes by dualContrast for a length of λ.
	dualGrey, dualContrast = 0.4, 0.7
	// leastLambda keeps y/λ finite at λ = 0.
	leastLambda = 1e-300
)

// solution has the result beside the input. Its marks take the place of the residual and y while they are wanted.
type solution struct {
	*systemui.Answer
	picture *imaging.Picture
	lens    *picture.Lens
}

func (v *solution) Keys() (keys []screen.Binding) {
	// An enlarged pane brings the lens's keys itself.
	if !v.C.Enlarged {
		keys = v.lens.Keys()
	}
	return append(keys, screen.Key("m", "marks", v.ToggleMarks))
}

func (v *solution) Layout() screen.Layout {
	if !v.HasPoint() {
		return systemui.EmptyLayout()
	}
	p := v.Shown()
	lens := v.lens
	input := picture.Masked(v.picture.InputName(), v.picture.Image, v.picture.Known())
	result := picture.Shown("result", v.picture.Image, p.X)
	first, second := v.residualLayer(), v.dualLayer()
	if v.WantsMarks() {
		first = v.marked("on the box", p.OnBox, color.RGBA{R: 255, G: 200, B: 60, A: 255})
		second = v.marked("infeasible", p.Infeasible, color.RGBA{R: 255, G: 70, B: 70, A: 255})
	}
	wipe := lens.Wipe(v.C, input, result)
	overview := lens.Overview(v.C, result)
	profile := v.profile()
	left, right := lens.Pane(v.C, first), lens.Pane(v.C, second)
	maps := screen.EvenRow(left, right).Weighted(10)
	small := screen.Column(screen.Framed(left), screen.Framed(right))
	lower := screen.Row(screen.Share(3, profile), screen.Share(2, overview))
	return screen.Layout{
		Panes:    []screen.Pane{wipe, left, right, profile, overview, lens.Pane(v.C, input), lens.Pane(v.C, result)},
		Short:    screen.Row(screen.Share(7, wipe), small.Weighted(3)),
		Ordinary: screen.Row(screen.Share(11, wipe), screen.Column(maps, screen.Share(9, profile)).Weighted(9)),
		Roomy:    screen.Row(screen.Framed(wipe), screen.Column(maps, lower.Weighted(9))),
	}
}

// profile draws the middle row of the part in view.
func (v *solution) profile() screen.Pane {
	in, area := v.Instance, v.lens.Area()
	middle := (area.Min.Y + area.Max.Y) / 2
	row := func(pix []float64) []float64 {
		if pix == nil {
			return nil
		}
		return pix[v.picture.Width*middle:][:v.picture.Width]
	}
	input := slices.Clone(row(in.B))
	if known := v.picture.Known(); known != nil {
		for j := range input {
			if !known[v.picture.Width*middle+j] {
				input[j] = math.NaN()
			}
		}
	}
	pane := v.Curves("row", area.Min.X, area.Max.X, input, row(in.Truth), row(v.Shown().X))
	pane.Keys = v.lens.Keys()
	pane.Title = "row " + text.Count(middle) + ", across the middle"
	if v.picture.Planes > 1 {
		pane.Title = "red in row " + text.Count(middle)
	}
	return pane
}

func (v *solution) residualLayer() picture.Layer {
	x := v.Shown().X
	input, result := picture.Of(v.picture.Image, v.Instance.B), picture.Of(v.picture.Image, x)
	span := v.picture.Shades().Span()
	size := picture.Source{Planes: input.Planes, At: func(plane, row, column int) float64 {
		return math.Abs(result.At(plane, row, column)-input.At(plane, row, column)) / span
	}}
	name := "residual"
	if v.picture.Indirect != nil {
		name = "change"
	}
	return picture.Layer{Name: name, Values: x, Quantity: true, Sample: func(area image.Rectangle, width, height int) picture.Picture {
		return size.Sample(area, width, height).Stretched()
	}}
}

// dualLayer shows y's direction as a hue, which is linear in y so that a shrunk picture
// shows the mean. Without colour it shows the downward part.
func (v *solution) dualLayer() picture.Layer {
	p := v.Shown()
	down := picture.Of(v.picture.Image, p.Y[:len(p.X)])
	across := picture.Of(v.picture.Image, p.Y[len(p.X):2*len(p.X)])
	lambda := max(p.Param(), leastLambda)
	// Red, green and blue point in directions a third of a turn apart.
	directions := [3][2]float64{{0, 1}, {math.Sqrt(3) / 2, -0.5}, {-math.Sqrt(3) / 2, -0.5}}
	field := picture.Source{Planes: 3, At: func(channel, row, column int) float64 {
		var along float64
		for plane := range down.Planes {
			along += directions[channel][0]*down.At(plane, row, column) + directions[channel][1]*across.At(plane, row, column)
		}
		return dualGrey + dualContrast*along/(lambda*float64(down.Planes))
	}}
	if v.C.Theme.Plain {
		field = picture.Source{Planes: down.Planes, At: func(plane, row, column int) float64 {
			return 0.5 + 0.5*down.At(plane, row, column)/lambda
		}}
	}
	return picture.Layer{Name: "dual y", Values: p.Y, Quantity: true, Sample: field.Sample}
}

// marked lights some pixels of the result.
func (v *solution) marked(name string, marks []int, c color.Color) picture.Layer {
	like := v.picture.Image
	behind := float32(backdrop)
	if t := v.C.Theme; t.Plain {
		behind, c = 0, color.White
	} else if t.Basic() {
		behind *= 2
	}
	layer := picture.Shown(name, like, v.Shown().X)
	sample := layer.Sample
	layer.Quantity = true
	// The marks arrive after their iterate, so their number must tell the two pictures apart.
	layer.Variant = strconv.Itoa(len(marks))
	layer.Sample = func(area image.Rectangle, width, height int) picture.Picture {
		return sample(area, width, height).Marked(like, marks, behind, c)
	}
	return layer
}
