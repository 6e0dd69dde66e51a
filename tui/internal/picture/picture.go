// Package picture draws images in terminal cells.
package picture

import (
	"image"
	"image/color"
	"slices"

	"gapscope/internal/data"
)

// Source is a grey (one plane) or RGB (three planes) image.
type Source struct {
	Planes int
	// At gives a pixel's value: 0 is black and 1 is white.
	At func(plane, row, column int) float64
}

// Of returns an image that has the shape of like and these pixels.
func Of(like *data.Image, pix []float64) Source {
	return Source{like.Planes, func(plane, row, column int) float64 {
		return pix[(plane*like.Height+row)*like.Width+column]
	}}
}

// Shaded returns s with black and white at the ends of a range.
func (s Source) Shaded(shades data.Range) Source {
	at := s.At
	s.At = func(plane, row, column int) float64 { return shades.Share(at(plane, row, column)) }
	return s
}

// Picture is an area of a Source at the resolution of a screen.
type Picture struct {
	area          image.Rectangle
	height, width int
	// pix has red, green and blue for each pixel.
	pix []float32
}

// taps bounds the samples averaged along each side of a pixel, so that the cost
// depends on the result's size and not on the source's.
const taps = 4

// Sample returns an area, which is not empty, in width × height pixels.
func (s Source) Sample(area image.Rectangle, width, height int) Picture {
	p := Picture{area: area, height: height, width: width, pix: make([]float32, 3*height*width)}
	size := area.Size()
	// Each pixel is the mean of down × across samples, which are evenly spread over the area.
	down := min(taps, (size.Y+p.height-1)/p.height)
	across := min(taps, (size.X+width-1)/width)
	columns := make([]int, width*across)
	for j := range columns {
		columns[j] = area.Min.X + (2*j+1)*size.X/(2*len(columns))
	}
	weight := 1 / float64(down*across)
	for plane := range s.Planes {
		for i := range p.height * down {
			row := area.Min.Y + (2*i+1)*size.Y/(2*p.height*down)
			out := p.pix[3*(i/down)*width:]
			for j, column := range columns {
				out[3*(j/across)+plane] += float32(weight * s.At(plane, row, column))
			}
		}
	}
	if s.Planes == 1 {
		for pixel := range slices.Chunk(p.pix, 3) {
			pixel[1], pixel[2] = pixel[0], pixel[0]
		}
	}
	return p
}

// Stretched brightens p, in place, until its brightest pixel is white.
func (p Picture) Stretched() Picture {
	var peak float32
	for _, v := range p.pix {
		peak = max(peak, v)
	}
	if peak > 0 {
		p.scale(1 / peak)
	}
	return p
}

func (p Picture) scale(by float32) {
	for k := range p.pix {
		p.pix[k] *= by
	}
}

// Marked dims p, in place, to a share of its brightness, and lights every pixel
// that covers one of the marks. They are indices into an image of like's shape.
// However few they are, they show; the more, the brighter.
func (p Picture) Marked(like *data.Image, marks []int, backdrop float32, c color.Color) Picture {
	p.scale(backdrop)
	size := p.area.Size()
	hits := make([]int, p.height*p.width)
	// span gives the pixels that show position k of n: several, when zoomed in.
	span := func(k, n, pixels int) (from, to int) {
		if n >= pixels {
			return k * pixels / n, k*pixels/n + 1
		}
		return (2*k*pixels + n - 1) / (2 * n), (2*(k+1)*pixels + n - 1) / (2 * n)
	}
	for _, k := range marks {
		at := image.Pt(k%like.Width, k/like.Width%like.Height)
		if !at.In(p.area) {
			continue
		}
		top, bottom := span(at.Y-p.area.Min.Y, size.Y, p.height)
		left, right := span(at.X-p.area.Min.X, size.X, p.width)
		for i := top; i < bottom; i++ {
			for j := left; j < right; j++ {
				hits[i*p.width+j]++
			}
		}
	}
	r, g, b, _ := c.RGBA()
	most := float32(slices.Max(append(hits, 1)))
	for k, count := range hits {
		if count > 0 {
			strength := (0.45 + 0.55*float32(count)/most) / 0xffff
			copy(p.pix[3*k:], []float32{strength * float32(r), strength * float32(g), strength * float32(b)})
		}
	}
	return p
}
