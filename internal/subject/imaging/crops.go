package imaging

import (
	"image"
	"math"

	"gapscope/internal/data"
)

const (
	// judgedPixels is about the most that λ is judged on, and judgedCrops is how many places
	// of a larger picture they come from.
	judgedPixels, judgedCrops = 150_000, 27
	// tvReach is how many pixels from a cut the total variation still feels it.
	tvReach = 4
	// marginsAcross is the least side of a judged crop, in margins.
	marginsAcross = 6
)

// crop is an area of one plane.
type crop struct {
	plane int
	image.Rectangle
}

func (p *Picture) bounds() image.Rectangle { return image.Rect(0, 0, p.Width, p.Height) }

// margin is how far from a cut the result on a crop differs from that on the whole.
func (p *Picture) margin() int {
	if p.Blur() == nil {
		return tvReach
	}
	k := p.mirroredBlur().Kernel
	return tvReach + max(k.Height, k.Width)
}

// scattered spreads crops of one size evenly over a picture and its planes, or lists
// the planes of a small one.
func (p *Picture) scattered() []crop {
	if len(p.Pix) <= judgedPixels {
		return p.planesOf(p.bounds())
	}
	// Wide margins call for fewer and larger crops.
	area := max(judgedPixels/judgedCrops, marginsAcross*marginsAcross*p.margin()*p.margin())
	height := min(p.Height, max(int(math.Sqrt(float64(area))), area/p.Width))
	size := image.Pt(min(p.Width, area/height), height)
	if size == p.bounds().Size() {
		return p.planesOf(p.bounds())
	}
	crops := make([]crop, max(p.Planes, judgedPixels/area))
	for k := range crops {
		// A Fibonacci lattice leaves no large gap, whatever the number of points.
		along := (float64(k) + 0.5) / float64(len(crops))
		_, across := math.Modf(0.5 + float64(k)*math.Phi)
		if p.Width > p.Height {
			along, across = across, along
		}
		corner := image.Pt(int(across*float64(p.Width-size.X+1)), int(along*float64(p.Height-size.Y+1)))
		crops[k] = crop{k % p.Planes, image.Rectangle{corner, corner.Add(size)}}
	}
	return crops
}

func (p *Picture) planesOf(area image.Rectangle) []crop {
	crops := make([]crop, p.Planes)
	for plane := range crops {
		crops[plane] = crop{plane, area}
	}
	return crops
}

// inner is an area without its margins, where those lie along a cut.
func (p *Picture) inner(area image.Rectangle) image.Rectangle {
	trim := func(from, to *int, size int) {
		if *from > 0 {
			*from += p.margin()
		}
		if *to < size {
			*to -= p.margin()
		}
	}
	trim(&area.Min.X, &area.Max.X, p.Width)
	trim(&area.Min.Y, &area.Max.Y, p.Height)
	return area
}

// isInner reports whether pixel k of some stacked crops lies away from their cuts.
func (p *Picture) isInner(crops []crop, k int) bool {
	width := crops[0].Dx()
	area := width * crops[0].Dy()
	c := crops[k/area]
	return c.Min.Add(image.Pt(k%width, k%area/width)).In(p.inner(c.Rectangle))
}

// cut returns the crops of some values that have the picture's shape, one after another.
func cut[T any](p *Picture, values []T, crops []crop) (parts []T) {
	if values == nil {
		return nil
	}
	for _, c := range crops {
		for row := c.Min.Y; row < c.Max.Y; row++ {
			at := (c.plane*p.Height + row) * p.Width
			parts = append(parts, values[at+c.Min.X:at+c.Max.X]...)
		}
	}
	return parts
}

// stacked returns crops of one size as the planes of a picture in the same units.
func (p *Picture) stacked(crops []crop) *data.Image {
	return &data.Image{
		Planes: len(crops), Height: crops[0].Dy(), Width: crops[0].Dx(),
		Pix: cut(p, p.Pix, crops), Depth: p.Depth, Extent: p.Extent,
	}
}
