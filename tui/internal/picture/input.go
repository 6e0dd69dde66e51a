package picture

import "gapscope/internal/job"

// missingInk is the colour of a missing pixel: one that few pictures have, and dark in characters.
var missingInk = [3]float64{0.45, 0, 0.4}

// Input returns the layer of a picture's own pixels.
func Input(p *job.Picture) Layer {
	layer := Shown(p.InputName(), p.Image, p.Pix)
	known := p.Known()
	if known == nil {
		return layer
	}
	shades := p.Shades()
	layer.Sample = Source{Planes: 3, At: func(channel, row, column int) float64 {
		plane := channel % p.Planes
		at := (plane*p.Height+row)*p.Width + column
		if known[at] {
			return shades.Share(p.Pix[at])
		}
		return missingInk[channel]
	}}.Sample
	return layer
}
