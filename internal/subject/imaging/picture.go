// Package imaging is the subject of a picture or a signal: its blur, mask and edges, the choice of λ
// from the picture itself, and solves on crops of it.
package imaging

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/blur"
	"gapscope/model"
)

// Picture is a picture or a signal that x restores.
type Picture struct {
	job.System
	*data.Image
	// Indirect is nil unless the picture is seen through an operator.
	Indirect *Indirect
}

// Indirect describes a picture that is known only through Ku. Then F = 0 and A = [∇; K], so y
// has the prices of the differences first, and the box is part of the problem.
type Indirect struct {
	K model.Operator
	// Data is what was measured of Ku. For a blur or a mask it is the picture's own pixels;
	// otherwise those are only a rough likeness, made from it.
	Data []float64
	// Input is what the picture's own pixels are called, such as "back-projection".
	Input string
}

// InputName is what the picture's own pixels are called.
func (p *Picture) InputName() string {
	if p.Indirect != nil {
		return p.Indirect.Input
	}
	return "input"
}

// Known returns the mask of the pixels that are not missing, or nil if the picture has none.
func (p *Picture) Known() (mask model.Mask) {
	if p.Indirect != nil {
		mask, _ = p.Indirect.K.(model.Mask)
	}
	return mask
}

// Blur returns the picture's blur with mirrored edges, even if they are free in K, or nil if it has none.
func (p *Picture) Blur() (k *model.Convolution) {
	if free := p.freeBlur(); free != nil {
		return free.Mirrored()
	}
	if p.Indirect != nil {
		k, _ = p.Indirect.K.(*model.Convolution)
	}
	return k
}

// mirroredBlur returns the blur with mirrored edges in the terms of its filters. The picture must have one.
func (p *Picture) mirroredBlur() blur.Problem { return blur.Of(p.Blur().Parts()) }

// New returns the subject of a picture.
func New(image *data.Image) *Picture {
	return &Picture{System: job.NewSystem(image.Height, image.Width), Image: image}
}

// Listed implements [job.Describer].
func (*Picture) Listed() bool { return false }

// Figures compares the input and the result with the clean picture, if that is known.
func (p *Picture) Figures(x []float64) []job.Figure {
	if p.Instance.Truth == nil {
		return nil
	}
	return []job.Figure{
		{Key: "psnr_before", Label: "PSNR of the " + p.InputName(), Unit: "dB", Value: p.psnr(p.Pix)},
		{Key: "psnr", Label: "PSNR of the result", Unit: "dB", Value: p.psnr(p.Result(x))},
	}
}

// psnr needs the clean picture.
func (p *Picture) psnr(u []float64) float64 {
	return 20 * math.Log10(p.Range().Span()*math.Sqrt(float64(len(u)))/floats.Distance(u, p.Instance.Truth, 2))
}

// Fitted sets dst to the result.
func (p *Picture) Fitted(dst, x []float64) { p.frame().Crop(dst, x) }

// Share implements [job.Describer].
func (p *Picture) Share(share float64) string {
	return text.Number(share*float64(p.Height*p.Width)/1e6, 2) + " megapixels"
}
