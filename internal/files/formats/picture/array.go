package picture

import (
	"fmt"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

// FromArray turns an array of shape (W), (H, W), (H, W, 1, 3 or 4) or
// (1 or 3, H, W) into an image, and takes over its values. gaps is as for [Read].
func FromArray(a *array.Array, gaps bool) (*data.Image, error) {
	d := decoder{gaps: gaps}
	img, err := d.fromArray(a)
	if err != nil {
		return nil, err
	}
	return finish(img), nil
}

func (d *decoder) fromArray(a *array.Array) (*data.Image, error) {
	if err := a.Densify(); err != nil {
		return nil, err
	}
	if err := check(a, d.gaps); err != nil {
		return nil, err
	}
	if white := a.Stored.White(); white != 0 {
		for k := range a.Values {
			a.Values[k] /= white
		}
	}
	img := &data.Image{Planes: 1, Pix: a.Values, Depth: depthOf(a.Stored), Notes: a.Notes}
	shape := a.Shape
	switch {
	case len(shape) <= 2:
		shape = append([]int{1, 1}[len(shape):], shape...)
		img.Height, img.Width = shape[0], shape[1]
	case len(shape) == 3 && shape[2] == 1:
		img.Height, img.Width = shape[0], shape[1]
	case len(shape) == 3 && (shape[2] == 3 || shape[2] == 4):
		img.Planes = 3
		img.Height, img.Width = shape[0], shape[1]
		if err := checkMemory(img.Width, img.Height, img.Planes, 0); err != nil {
			return nil, err
		}
		d.separate(img, shape[2])
	case len(shape) == 3 && (shape[0] == 1 || shape[0] == 3):
		img.Planes = shape[0]
		img.Height, img.Width = shape[1], shape[2]
	default:
		return nil, fmt.Errorf("the array is %s; an image is H×W, H×W×3 or H×W×4", input.Shape(shape...))
	}
	if err := input.CheckPixels(img.Width, img.Height); err != nil {
		return nil, err
	}
	return img, nil
}

// separate sorts interleaved channels into three planes. A fourth is alpha.
func (d *decoder) separate(img *data.Image, channels int) {
	n := img.Height * img.Width
	mixed := img.Pix
	img.Pix = make([]float64, 3*n)
	for k := range n {
		for p := range 3 {
			img.Pix[p*n+k] = mixed[k*channels+p]
		}
	}
	if channels == 4 {
		d.removeAlpha(img, func(k int) float64 { return mixed[4*k+3] }, false)
	}
}
