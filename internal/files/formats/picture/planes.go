package picture

import (
	"image"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
)

const noteAlpha = "the picture has transparent parts; laid it on a white background"

// The values of the EXIF orientation tag run from upright to lastOrientation.
const upright, lastOrientation = 1, 8

// walk says where a stored pixel (x, y) goes: to start + x·across + y·down.
type walk struct{ start, across, down int }

// orient returns the shown size of a stored w×h picture, and its walk, for an
// EXIF orientation from 1 to 8.
func orient(orientation, w, h int) (width, height int, to walk) {
	switch orientation {
	case 2:
		return w, h, walk{w - 1, -1, w}
	case 3:
		return w, h, walk{w*h - 1, -1, -w}
	case 4:
		return w, h, walk{w * (h - 1), 1, -w}
	case 5:
		return h, w, walk{0, h, 1}
	case 6:
		return h, w, walk{h - 1, h, -1}
	case 7:
		return h, w, walk{w*h - 1, -h, -1}
	case 8:
		return h, w, walk{h * (w - 1), -h, 1}
	}
	return w, h, walk{0, 1, w}
}

// planes scales a decoded picture to [0, 1].
func (d *decoder) planes(decoded image.Image, orientation int) (*data.Image, error) {
	bounds := decoded.Bounds()
	w, h := bounds.Dx(), bounds.Dy()
	img := &data.Image{Planes: 1}
	switch decoded.(type) {
	case *image.Gray16, *image.RGBA64, *image.NRGBA64:
		img.Depth = data.Uint16
	}
	var to walk
	img.Width, img.Height, to = orient(orientation, w, h)
	// Every decoder returns a type with this method, which does not allocate.
	source := decoded.(image.RGBA64Image)
	grey, isGrey := decoded.(*image.Gray)
	if !isGrey && coloured(source) {
		img.Planes = 3
	}
	// A transparent colour, which the header does not show, widens the decoded pixels.
	held := img.Planes
	if d.keepsAlpha {
		held++
	}
	if err := checkMemory(w, h, held, 0); err != nil {
		return nil, err
	}
	img.Pix = make([]float64, img.Planes*w*h)
	if isGrey {
		for y := range h {
			for x, v := range grey.Pix[y*grey.Stride:][:w] {
				img.Pix[to.start+x*to.across+y*to.down] = float64(v) / 0xff
			}
		}
		return img, nil
	}
	if d.keepsAlpha {
		d.alpha = make([]float64, w*h)
	}
	transparent := false
	for y := range h {
		for x := range w {
			// Colours come multiplied by alpha, so the background only adds to them.
			// 8-bit values come as 257·v, and 257·v/65535 rounds exactly as v/255.
			c := source.RGBA64At(bounds.Min.X+x, bounds.Min.Y+y)
			at := to.start + x*to.across + y*to.down
			background := float64(0xffff - c.A)
			if d.keepsAlpha {
				d.alpha[at] = float64(c.A) / 0xffff
				background = 0
			}
			transparent = transparent || background > 0
			for p, v := range []uint16{c.R, c.G, c.B}[:img.Planes] {
				value := min(1, (float64(v)+background)/0xffff)
				if d.gaps {
					value = orGap(min(1, float64(v)/float64(c.A)), float64(c.A)/0xffff)
				}
				img.Pix[p*w*h+at] = value
			}
		}
	}
	if transparent && !d.gaps {
		img.Notes = []string{noteAlpha}
	}
	return img, nil
}

func coloured(source image.RGBA64Image) bool {
	bounds := source.Bounds()
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			if c := source.RGBA64At(x, y); c.R != c.G || c.G != c.B {
				return true
			}
		}
	}
	return false
}

// layOnWhite shows white through each pixel k whose alpha is below 1.
func layOnWhite(img *data.Image, alpha func(k int) float64, premultiplied bool) {
	n := img.Height * img.Width
	transparent := false
	for k := range n {
		opacity := max(0, alpha(k))
		if opacity >= 1 {
			continue
		}
		transparent = true
		for at := k; at < len(img.Pix); at += n {
			if !premultiplied {
				img.Pix[at] *= opacity
			}
			// Neither rounding nor a colour above its alpha may pass white.
			img.Pix[at] += 1 - opacity
			if img.Depth <= data.Uint16 {
				img.Pix[at] = min(1, img.Pix[at])
			}
		}
	}
	if transparent {
		img.Notes = append(img.Notes, noteAlpha)
	}
}

// depthOf returns the depth that keeps a stored type.
func depthOf(t array.Type) data.Depth {
	switch {
	case t.White() == 0xff, t.Kind == array.Boolean:
		return data.Uint8
	case t.White() == 0xffff:
		return data.Uint16
	case t.Size == 1, t.Size == 2, t.Size == 4 && t.Kind == array.Float:
		return data.Float32
	}
	return data.Float64
}

// finish makes three equal planes one, and measures the extent.
func finish(img *data.Image) *data.Image {
	n := img.Height * img.Width
	if img.Planes == 3 && floats.Same(img.Pix[:2*n], img.Pix[n:]) {
		img.Planes = 1
		img.Pix = img.Pix[:n]
		// The copy lets go of the other two.
		if checkMemory(img.Width, img.Height, 1, 0) == nil {
			img.Pix = slices.Clone(img.Pix)
		}
	}
	img.Extent = extent(img.Pix)
	if img.Range() != data.UnitRange {
		img.Notes = append(img.Notes, "the values run from "+img.Extent.String()+" and are used as given; the defaults suit that range")
	}
	return img
}
