package pictureui

import (
	"fmt"

	"gapscope/internal/data"
	"gapscope/tui/internal/screen"
)

func (v *solution) Explain() screen.Explanation { return explain(v.Answer, v.describe) }

func (v *solution) describe(p *screen.Explanation) {
	area := v.lens.Area()
	p.Add("Why only a part of the picture?", fmt.Sprintf(
		"Shrinking a picture averages its noise away, so one that does not fit is cropped, at an edge. "+
			"In view are %d×%d of its %d×%d pixels, from column %d and row %d. The arrows move, and - zooms out to the whole.",
		area.Dx(), area.Dy(), v.picture.Width, v.picture.Height, area.Min.X, area.Min.Y))
	p.Add("How do I compare before and after?", "The input is left of the upright line, and the result right of it. "+
		"Drag the line, or press f and move it with < and >. "+
		"After f, a terminal with sixel graphics shows real pixels.")
	if shades := v.picture.Shades(); shades != data.UnitRange {
		p.Define("black to white", shades.String()+", in the file's own units.")
	}
	if v.picture.Indirect == nil {
		p.Define("residual", "|u − u⁰|, what was taken away, brightened until its largest is white. It should look like noise.")
	} else {
		p.Define("change", "how far the result is from what is left of the line, brightened until its largest is white.")
	}
	if v.picture.Known() != nil {
		p.Define("purple", "a missing pixel.")
	}
	if v.C.Theme.Plain {
		p.Define("dual y", "an arrow at each pixel, at most λ long, that points across edges. The ink shows its downward part.")
	} else {
		p.Define("dual y", "an arrow at each pixel, at most λ long, that points across edges. The hue is its direction, and grey is 0.")
	}
	p.Define("row", "the values along the middle row of the part in view.")
	p.Define("overview", "the whole result, with the part in view lit.")
	p.Define("marks", "m swaps the residual and y for maps of the next two kinds of pixel: on the box, and infeasible.")
}
