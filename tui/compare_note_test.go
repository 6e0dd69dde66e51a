package tui

import (
	"math/rand/v2"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/spec"
)

// grainy has a grey picture in which each pixel shares its noise with its neighbours.
type grainy struct{ noFiles }

func (grainy) Image(string) (*data.Image, error) {
	const side = 40
	random := rand.New(rand.NewPCG(1, 2))
	white := make([]float64, (side+2)*side)
	for k := range white {
		white[k] = random.NormFloat64()
	}
	pix := make([]float64, side*side)
	for k := range pix {
		pix[k] = 0.5 + 0.03*(white[k]+white[k+1]+white[k+side]+white[k+side+1])
	}
	return &data.Image{Planes: 1, Height: side, Width: side, Pix: pix, Depth: data.Float64, Extent: data.RangeOf(pix)}, nil
}

func TestTheExplorerPassesOnTheNoteOnTheChoice(t *testing.T) {
	e := beginOn(t, spec.Input{Problem: "rof", Image: "a.npy"}, Options{Files: grainy{}, Settings: askForAuto})
	await(t, e, "correlated")
	press(e, "a")
	await(t, e, "★: λ allows for noise")
}
