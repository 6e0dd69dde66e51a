package tui

import (
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// cropped has one picture: stripes that slant through the frame, blurred along nine pixels of a row.
type cropped struct {
	noFiles
	rows int
	// saved, if not nil, gets the size of each result.
	saved chan int
}

func (c cropped) Image(string) (*data.Image, error) {
	const width, length = 32, 9
	img := &data.Image{Planes: 1, Height: c.rows, Width: width, Pix: make([]float64, c.rows*width)}
	for at := range img.Pix {
		for k := range length {
			img.Pix[at] += float64((at%width+at/width+k)/7%3) / 2 / length
		}
	}
	return img, nil
}

func (c cropped) Save(_ string, in *job.Instance, _ spec.Settings, x []float64, _ []solvers.Sample) error {
	c.saved <- len(in.Subject.Result(x))
	return nil
}

func TestAPictureIsOpenedWithFreeEdgesInEveryView(t *testing.T) {
	for _, rows := range []int{24, 1} {
		files := cropped{rows: rows, saved: make(chan int, 1)}
		e := begin(t, Options{Files: files})
		press(e, "of.png", "enter")
		await(t, e, "what to solve")
		press(e, "deblur on a picture", "enter")
		await(t, e, "what blurred the picture?")
		press(e, "down", "enter", "enter")
		await(t, e, "free blur")
		awaitIdle(t, e)
		// Another λ starts from the whole of the last point.
		press(e, "]")
		awaitIdle(t, e)
		p := e.gap.Latest()
		if p.Sample.Status != solvers.Optimal || len(p.X) != rows*32 || len(p.Y) != 3*rows*32 {
			t.Fatalf("%v with %d pixels and %d dual entries: %s", p.Sample.Status, len(p.X), len(p.Y), p.Message)
		}
		for _, key := range []string{"5", "m", "a", "esc"} {
			press(e, key)
			awaitIdle(t, e)
			if strings.Contains(shown(e), "Error") {
				t.Errorf("after %s:\n%s", key, shown(e))
			}
		}
		press(e, "wu.npy", "enter")
		await(t, e, "Saved")
		if size := <-files.saved; size != rows*32 {
			t.Errorf("%d pixels were saved", size)
		}
	}
}

func TestMirroredEdgesAreQuestionedAndEchoed(t *testing.T) {
	files := cropped{rows: 24}
	e := beginOn(t, spec.Input{Problem: "deblur", Image: "f.png", Kernel: "motion:9:0"}, Options{Files: files})
	press(e, "1")
	await(t, e, "the misfit lies at the border")
	press(e, "C")
	await(t, e, "--edges mirror")
}
