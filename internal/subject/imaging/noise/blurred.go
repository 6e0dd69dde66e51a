package noise

import (
	"gapscope/internal/data"
	"gapscope/model"
)

// beyondBlur is the factor by which a ring must exceed what a blurred texture and white noise could put there.
const beyondBlur = 1.7

// Blurred judges the grain anew for a picture that was blurred by k before noise was added.
//
// A blur makes a texture even and Gaussian, so those traits no longer show noise. But a texture's power does not
// rise with frequency, so the first ring and the blur bound what it leaves in the others.
// A ring that holds more than this and the white noise explain holds correlated noise.
func (g Grain) Blurred(img *data.Image, k model.Operator) Grain {
	var flat Spectrum
	for ring := range flat {
		flat[ring] = 1
	}
	blurred := make([]float64, len(img.Pix))
	k.Apply(blurred, flat.Sample(img))
	passed, _, ok := spectra(blocksOf(img.WithPixels(blurred), 1), 1)
	for ring := coarseRing; ok && ring < finestRing; ring++ {
		texture := g.calm[1] * passed[ring] / passed[1]
		if g.calm[ring] <= beyondBlur*(texture+g.white) {
			continue
		}
		if !g.Correlated {
			// Only from this ring on is the grain known to be noise.
			for lower := range ring {
				g.Spectrum[lower] = g.Spectrum[ring]
			}
		}
		g.Correlated = true
		return g
	}
	g.Correlated = false
	return g
}
