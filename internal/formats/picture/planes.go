package picture

import (
	"fmt"
	"image"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/formats/array"
	"gapscope/internal/formats/input"
	"gapscope/internal/text"
)

const noteAlpha = "the picture has transparent parts; laid it on a white background"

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
func planes(decoded image.Image, orientation int) *data.Image {
	bounds := decoded.Bounds()
	w, h := bounds.Dx(), bounds.Dy()
	img := &data.Image{Planes: 1}
	var to walk
	img.Width, img.Height, to = orient(orientation, w, h)
	if grey, ok := decoded.(*image.Gray); ok {
		img.Pix = make([]float64, w*h)
		for y := range h {
			for x, v := range grey.Pix[y*grey.Stride:][:w] {
				img.Pix[to.start+x*to.across+y*to.down] = float64(v) / 0xff
			}
		}
		return img
	}
	// Every decoder returns a type with this method, which does not allocate.
	source := decoded.(image.RGBA64Image)
	if coloured(source) {
		img.Planes = 3
	}
	img.Pix = make([]float64, img.Planes*w*h)
	transparent := false
	for y := range h {
		for x := range w {
			// Colours come multiplied by alpha, so the background only adds to them.
			// 8-bit values come as 257·v, and 257·v/65535 rounds exactly as v/255.
			c := source.RGBA64At(bounds.Min.X+x, bounds.Min.Y+y)
			background := float64(0xffff - c.A)
			transparent = transparent || background > 0
			for p, v := range []uint16{c.R, c.G, c.B}[:img.Planes] {
				img.Pix[p*w*h+to.start+x*to.across+y*to.down] = min(1, (float64(v)+background)/0xffff)
			}
		}
	}
	if transparent {
		img.Notes = []string{noteAlpha}
	}
	return img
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

// FromArray turns an array of shape (W), (H, W), (H, W, 1, 3 or 4) or
// (1 or 3, H, W) into an image, and takes over its values.
func FromArray(a *array.Array) (*data.Image, error) {
	if err := a.Densify(); err != nil {
		return nil, err
	}
	if err := a.Check(false); err != nil {
		return nil, err
	}
	if a.White != 0 {
		for k := range a.Values {
			a.Values[k] /= a.White
		}
	}
	img := &data.Image{Planes: 1, Pix: a.Values, Notes: a.Notes}
	switch shape := a.Shape; {
	case len(shape) <= 2:
		shape = append([]int{1, 1}[len(shape):], shape...)
		img.Height, img.Width = shape[0], shape[1]
	case len(shape) == 3 && shape[2] == 1:
		img.Height, img.Width = shape[0], shape[1]
	case len(shape) == 3 && (shape[2] == 3 || shape[2] == 4):
		img.Planes, img.Height, img.Width = 3, shape[0], shape[1]
		separate(img, shape[2])
	case len(shape) == 3 && (shape[0] == 1 || shape[0] == 3):
		img.Planes, img.Height, img.Width = shape[0], shape[1], shape[2]
	default:
		return nil, fmt.Errorf("the array is %s; an image is H×W, H×W×3 or H×W×4", input.Shape(shape...))
	}
	n := img.Height * img.Width
	if _, err := input.Count(input.MaxPixels, "pixels", img.Width, img.Height); err != nil {
		return nil, err
	}
	if img.Planes == 3 && slices.Equal(img.Pix[:2*n], img.Pix[n:]) {
		img.Planes, img.Pix = 1, slices.Clone(img.Pix[:n])
	}
	if low, high := slices.Min(img.Pix), slices.Max(img.Pix); low < 0 || high > 1 {
		img.Notes = append(img.Notes, fmt.Sprintf("the values run from %s to %s and are used as given, not scaled to [0, 1]", text.Number(low, 3), text.Number(high, 3)))
	}
	return img, nil
}

// separate sorts interleaved channels into three planes. A fourth is alpha.
func separate(img *data.Image, channels int) {
	n := img.Height * img.Width
	pix, transparent := make([]float64, 3*n), false
	for k := range n {
		pixel, alpha := img.Pix[k*channels:], 1.0
		if channels == 4 {
			alpha = max(0, min(1, pixel[3]))
			transparent = transparent || alpha < 1
		}
		for p := range 3 {
			pix[p*n+k] = alpha*pixel[p] + (1 - alpha)
		}
	}
	if img.Pix = pix; transparent {
		img.Notes = append(img.Notes, noteAlpha)
	}
}
