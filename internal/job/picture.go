package job

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
)

// Picture is a picture or a signal that x restores.
type Picture struct {
	System
	*data.Image
}

// NewPicture returns the subject of a picture.
func NewPicture(image *data.Image) *Picture {
	return &Picture{System{image.Height, image.Width}, image}
}

// Listed implements [Subject].
func (*Picture) Listed() bool { return false }

func (p *Picture) figures(in *Instance, x []float64) []Figure {
	if in.Truth == nil {
		return nil
	}
	psnr := func(u []float64) float64 {
		return 20 * math.Log10(p.Range().Span()*math.Sqrt(float64(len(u)))/floats.Distance(u, in.Truth, 2))
	}
	return []Figure{
		{Key: "psnr_before", Label: "PSNR of the input", Unit: "dB", Value: psnr(p.Pix)},
		{Key: "psnr", Label: "PSNR of the result", Unit: "dB", Value: psnr(x)},
	}
}

func (*Picture) fitted(_ *Instance, dst, x []float64) { copy(dst, x) }

func (p *Picture) share(share float64) string {
	return text.Number(share*float64(p.Height*p.Width)/1e6, 2) + " megapixels"
}
