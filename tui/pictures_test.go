package tui

import (
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/solvers"
)

// realUnits has a picture that is 61 on the left and 208 on the right, and
// loses something of whatever is saved.
type realUnits struct{ noFiles }

func (realUnits) Image(string) (*data.Image, error) {
	return &data.Image{Planes: 1, Height: 2, Width: 2, Pix: []float64{61, 208, 61, 208}, Depth: data.Float64, Extent: data.Range{Low: 61, High: 208}}, nil
}

func (realUnits) SaveWithLoss(path string, _ *job.Instance, _ spec.Settings, _ []float64, _ []solvers.Sample) (string, error) {
	return path + " has 8 bits", nil
}

func TestAPictureInRealUnits(t *testing.T) {
	in, err := problems.Open(spec.Input{Problem: "rof", Image: "a.npy"}, realUnits{})
	if err != nil {
		t.Fatal(err)
	}
	model, stop := New(t.Context(), Options{Instance: in, Settings: spec.Settings{Param: spec.Of(36)}, Files: realUnits{}, ASCII: true})
	t.Cleanup(stop)
	e := model.(*explorer)
	for _, view := range []string{"1", "5"} {
		press(e, view)
		awaitIdle(t, e)
		e.c.Picked, e.c.Enlarged = "picture", true
		// The input runs from black to white, and the result from grey to grey.
		press(e, strings.Repeat(">", 16))
		await(t, e, "    @@@@")
		press(e, strings.Repeat("<", 16))
		await(t, e, "::::####")
	}
	press(e, "wu.jpg", "enter")
	await(t, e, "Saved u.jpg. Note: u.jpg has 8 bits")
}
