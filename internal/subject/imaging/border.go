package imaging

import (
	"image"
	"math"
	"slices"

	"gapscope/internal/numeric/blur"
)

const (
	// probedPixels is about the most that the edges are tested on. A larger picture gives squares along its
	// border, of at least leastSide pixels and of sideMargins times the margin.
	probedPixels = 150_000
	leastSide    = 96
	sideMargins  = 4
	// A pixel is at the border if more than borderShare of the kernel's weight falls beyond the frame.
	borderShare = 0.1
)

// alongBorder spreads crops of one size over the sides that a blur with free edges reaches across, or
// lists the planes of a small picture.
func (p *Picture) alongBorder(free blur.Problem) []crop {
	if len(p.Pix) <= probedPixels {
		return p.planesOf(p.bounds())
	}
	side := max(leastSide, sideMargins*p.margin())
	size := image.Pt(min(side, p.Width), min(side, p.Height))
	last := p.bounds().Size().Sub(size)
	var corners []image.Point
	down, across := free.Margins()
	for x := 0; down > 0 && x <= last.X; x += side {
		corners = append(corners, image.Pt(x, 0), image.Pt(last.X-x, last.Y))
	}
	for y := 0; across > 0 && y <= last.Y; y += side {
		corners = append(corners, image.Pt(0, last.Y-y), image.Pt(last.X, y))
	}
	crops := make([]crop, min(len(corners), max(2, probedPixels/(size.X*size.Y))))
	for k := range crops {
		// The corners come in pairs from opposite sides.
		pair := k / 2 * len(corners) / (len(crops) + 1)
		corner := corners[2*pair+k%2]
		crops[k] = crop{k % p.Planes, image.Rectangle{corner, corner.Add(size)}}
	}
	return crops
}

// sharesBeyond returns the share of a kernel's weight that falls beyond the picture, at each pixel of some crops.
func (p *Picture) sharesBeyond(k blur.Kernel, crops []crop) []float64 {
	k.Values = slices.Clone(k.Values)
	var total float64
	for i, weight := range k.Values {
		k.Values[i] = math.Abs(weight)
		total += k.Values[i]
	}
	stack := blur.Problem{Planes: len(crops), Height: crops[0].Dy(), Width: crops[0].Dx(), Kernel: k, Free: true}
	beyond := around(stack, crops, func(_ int, at image.Point) float64 {
		if at.In(p.bounds()) {
			return 0
		}
		return 1 / total
	})
	shares := make([]float64, stack.Planes*stack.Height*stack.Width)
	blur.New(stack, nil).Apply(shares, beyond)
	return shares
}

// around returns the values on the scenes of some stacked crops, which may reach beyond the picture.
func around(stack blur.Problem, crops []crop, value func(plane int, at image.Point) float64) []float64 {
	down, across := stack.Margins()
	height, width := stack.Scene()
	values := make([]float64, 0, len(crops)*height*width)
	for _, c := range crops {
		for at := range height * width {
			values = append(values, value(c.plane, c.Min.Add(image.Pt(at%width-across, at/width-down))))
		}
	}
	return values
}
