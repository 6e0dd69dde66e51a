package solutionview

import (
	"math"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/screen"
)

const (
	leastShare = 1.0 / 64
	// sampled bounds the pixels read along each side of a picture.
	sampled = 160
)

// window is the part of an image in view: a share of each side, around a centre.
type window struct {
	share, x, y float64
}

func (w *window) key(name string) bool {
	switch name {
	case "+", "=":
		w.share = max(leastShare, w.share/2)
	case "-":
		w.share = min(1, 2*w.share)
	case "up", "k":
		w.y -= w.share / 4
	case "down", "j":
		w.y += w.share / 4
	case "left", "h":
		w.x -= w.share / 4
	case "right", "l":
		w.x += w.share / 4
	default:
		return false
	}
	w.x, w.y = min(max(w.x, w.share/2), 1-w.share/2), min(max(w.y, w.share/2), 1-w.share/2)
	return true
}

// positions returns the pixels to read along a side of n.
func (w window) positions(centre float64, n, stride int) []int {
	var at []int
	first := min(n-1, int((centre-w.share/2)*float64(n)))
	for i := first; i < min(n, first+max(1, int(w.share*float64(n)))); i += stride {
		at = append(at, i)
	}
	return at
}

// picture shows a value for each pixel in the window; one row becomes a line.
func (v *view) picture(title string, value func(k int) float64) pane {
	image := v.instance.Image
	stride := 1 + int(v.window.share*float64(max(image.Height, image.Width)))/sampled
	if image.Height == 1 {
		stride = 1
	}
	rows, columns := v.window.positions(v.window.y, image.Height, stride), v.window.positions(v.window.x, image.Width, stride)
	p := picture.Picture{Planes: image.Planes, Height: len(rows), Width: len(columns)}
	for plane := range image.Planes {
		for _, i := range rows {
			for _, j := range columns {
				p.Pix = append(p.Pix, value((plane*image.Height+i)*image.Width+j))
			}
		}
	}
	if image.Height == 1 {
		return v.lines(title, p.Pix[:p.Width], nil)
	}
	return pane{title, func(w, h int) string { return picture.Render(v.c.Theme, p, w, h) }}
}

func (v *view) imagePanes(p screen.Point) [4]pane {
	in, n := v.instance, len(p.X)
	panes := [4]pane{v.picture("input", func(k int) float64 { return in.B[k] }), v.picture("result", func(k int) float64 { return p.X[k] })}
	if !v.marks {
		panes[2] = v.picture("residual |u − u⁰|", func(k int) float64 { return math.Abs(p.X[k] - in.B[k]) })
		panes[3] = v.picture("dual |p|/λ", func(k int) float64 { return math.Hypot(p.Y[k], p.Y[n+k]) / max(p.Settings.Param.Value, 1e-300) })
		return panes
	}
	lit := func(on bool) float64 {
		if on {
			return 1
		}
		return 0
	}
	box, xi := p.Settings.Box, make([]float64, n)
	in.A.Adjoint(xi, p.Y)
	panes[2] = v.picture("bright: u is on the box", func(k int) float64 {
		return lit(box.Mode == spec.BoxBounds && (p.X[k] <= box.Lower || p.X[k] >= box.Upper))
	})
	panes[3] = v.picture("bright: the raw dual is infeasible", func(k int) float64 {
		return lit(in.Kind.Form == job.L1TV && math.Abs(xi[k]) > 1+1e-12)
	})
	return panes
}
