package tui

import (
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// realUnits has a picture that is 61 on the left and 208 on the right, and
// loses something of whatever is saved.
type realUnits struct{ noFiles }

func (realUnits) Image(string) (*data.Image, error) {
	pix := []float64{61, 208, 61, 208}
	return &data.Image{Planes: 1, Height: 2, Width: 2, Pix: pix, Depth: data.Float64, Extent: data.RangeOf(pix)}, nil
}

func (realUnits) SaveWithLoss(path string, _ *job.Instance, _ spec.Settings, _ []float64, _ []solvers.Sample) (string, error) {
	return path + " has 8 bits", nil
}

func TestAPictureInRealUnits(t *testing.T) {
	o := Options{Settings: spec.Settings{Param: spec.Of(36)}, Files: realUnits{}, ASCII: true}
	e := beginOn(t, spec.Input{Problem: "rof", Image: "a.npy"}, o)
	for _, view := range []string{"1", "5"} {
		press(e, view)
		awaitIdle(t, e)
		e.c.Picked = "picture"
		e.c.Enlarged = true
		// The input runs from black to white, and the result from grey to grey.
		press(e, strings.Repeat(">", 16))
		await(t, e, "    @@@@")
		press(e, strings.Repeat("<", 16))
		await(t, e, "::::####")
	}
	press(e, "wu.jpg", "enter")
	await(t, e, "Saved u.jpg. Note: u.jpg has 8 bits")
}
