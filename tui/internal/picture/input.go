package picture

import "gapscope/internal/job"

// missingInk is the colour of a missing pixel: one that few pictures have, and dark in characters.
var missingInk = [3]float64{0.45, 0, 0.4}

// Input returns the layer of a picture's own pixels.
func Input(p *job.Picture) Layer {
	layer, known := Shown(p.InputName(), p.Image, p.Pix), p.Known()
	if known == nil {
		return layer
	}
	shades := p.Shades()
	layer.Sample = Source{Planes: 3, At: func(channel, row, column int) float64 {
		if at := (channel%p.Planes*p.Height+row)*p.Width + column; known[at] {
			return shades.Share(p.Pix[at])
		}
		return missingInk[channel]
	}}.Sample
	return layer
}
