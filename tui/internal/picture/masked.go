package picture

import "gapscope/internal/data"

// missingInk is the colour of a missing pixel: one that few pictures have, and dark in characters.
var missingInk = [3]float64{0.45, 0, 0.4}

// Masked is [Shown] for a picture's own pixels, of which some may be missing. known is nil if none is.
func Masked(name string, p *data.Image, known []bool) Layer {
	layer := Shown(name, p, p.Pix)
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
