package imaging

import (
	"context"
	"image"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
)

const (
	// measuredPixels is the size, over all planes, up to which a picture whose clean version is
	// known is solved whole, so that the PSNR is that of the whole.
	measuredPixels = 800_000
	// excerptIterations take a cold start to where the eye sees no further change.
	excerptIterations = 1000
	// surroundings is the most pixels by which an excerpt reaches beyond the area that was asked for.
	surroundings = 64
)

// Excerpt is a part of a picture that is quick to solve at several λ.
type Excerpt struct {
	// Image is the input on Area. Within Inner, a result is as it would be on the whole picture.
	Image       *data.Image
	Area, Inner image.Rectangle
	// Whole is set if nothing is left out.
	Whole bool
	part  *Picture
}

// Outcome is the result on an excerpt at one λ.
type Outcome struct {
	Pix []float64
	// PSNR is set if the clean picture is known.
	PSNR spec.Number
}

// Excerpt returns one whose Inner holds an area and some way around it. The picture
// is one that [Picture.CanChoose].
func (p *Picture) Excerpt(area image.Rectangle) *Excerpt {
	area = area.Inset(-min(area.Dx(), surroundings) - p.margin()).Intersect(p.bounds())
	if p.Instance.Truth != nil && len(p.Pix) <= measuredPixels {
		area = p.bounds()
	}
	crops := p.planesOf(area)
	e := &Excerpt{Image: p.stacked(crops), Area: area, Inner: p.inner(area), Whole: area == p.bounds()}
	e.part = p.on(e.Image, crops)
	e.part.Instance.Truth = cut(p, p.Instance.Truth, crops)
	return e
}

// Solve gives the result at one λ.
func (e *Excerpt) Solve(ctx context.Context, box spec.Box, lambda float64, budget *job.Budget) (o Outcome, err error) {
	point, err := trial{box, lambda, excerptIterations}.run(ctx, e.part, nil, budget)
	if err != nil {
		return o, err
	}
	o.Pix = e.part.Result(point.X)
	if e.part.Instance.Truth != nil {
		o.PSNR = spec.Of(e.part.psnr(o.Pix))
	}
	return o, nil
}

// Rung returns the factor between two λ whose results are just worth comparing. Without a blur,
// an ℓ1 fit removes shapes by their size, and goes from all detail to little within a factor of four.
func (p *Picture) Rung() float64 {
	if p.fitsInL1() && p.Blur() == nil {
		return 1.4
	}
	return 2
}
