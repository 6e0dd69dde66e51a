package problems_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/imaging"
	"gapscope/problems"
)

// drawings is a source in which a name that ends in .png is a picture, and no matrix.
type drawings struct{ arrays }

func (d drawings) Matrix(name string) (*data.Matrix, error) {
	if strings.HasSuffix(name, ".png") {
		return nil, errors.New("this is a picture")
	}
	return d.arrays.Matrix(name)
}

func weights(columns int, values ...float64) data.Matrix {
	return data.Matrix{Rows: len(values) / columns, Cols: columns, Dense: values}
}

func withKernel(in spec.Input, image, k data.Matrix) (*job.Instance, error) {
	in.Problem, in.Image = "deblur", "f"
	return problems.Open(in, drawings{arrays{named: map[string]data.Matrix{"f": image, in.Kernel: k}}})
}

// blurOf returns what a kernel's file makes of an image, and the notes.
func blurOf(t *testing.T, file string, image, k data.Matrix) (blurred []float64, notes string) {
	t.Helper()
	in, err := withKernel(spec.Input{Kernel: file}, image, k)
	if err != nil {
		t.Fatal(err)
	}
	blurred = make([]float64, len(image.Dense))
	in.Subject.(*imaging.Picture).Indirect.K.Apply(blurred, image.Dense)
	return blurred, strings.Join(in.Notes, "\n")
}

func TestOnlyAKernelThatIsAPictureIsScaled(t *testing.T) {
	spot := weights(3, 0, 1, 0)
	for _, c := range []struct {
		file    string
		k, want []float64
		note    string
	}{
		{"k.png", []float64{0.5, 1, 0.5}, []float64{0.25, 0.5, 0.25}, "sums to 2, and is scaled"},
		{"k.png", []float64{0.01, 0.02, 0.01}, []float64{0.25, 0.5, 0.25}, "sums to 0.04, and is scaled"},
		{"k.png", []float64{-1, 2, -1}, []float64{-1, 2, -1}, "sums to 0 and is used as given"},
		{"k.npy", []float64{0.5, 1, 0.5}, []float64{0.5, 1, 0.5}, "sums to 2 and is used as given"},
	} {
		got, notes := blurOf(t, c.file, spot, weights(3, c.k...))
		if !floats.EqualApprox(got, c.want, 1e-14) || !strings.Contains(notes, c.note) || strings.Contains(notes, "\n") {
			t.Errorf("%s with %v gives %v, and the notes %q", c.file, c.k, got, notes)
		}
	}
}

func TestAnEvenSideHasItsCentreAfterTheMiddle(t *testing.T) {
	// Each result is that of scipy.ndimage.convolve.
	spot := weights(4, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0)
	for _, c := range []struct {
		image, k data.Matrix
		want     []float64
	}{
		{spot, weights(2, 1, 2, 3, 4), []float64{0, 1, 2, 0, 0, 3, 4, 0, 0, 0, 0, 0}},
		{spot, weights(3, 1, 2, 3, 4, 5, 6), []float64{0, 1, 2, 3, 0, 4, 5, 6, 0, 0, 0, 0}},
		{spot, weights(4, 1, 2, 3, 4), []float64{0, 0, 0, 0, 1, 2, 3, 5, 0, 0, 0, 0}},
		{weights(1, 1, 2, 4), weights(2, 10, 1), []float64{21, 42, 44}},
	} {
		got, notes := blurOf(t, "k.npy", c.image, c.k)
		if !floats.EqualApprox(got, c.want, 1e-13) || !strings.Contains(notes, "its centre is row") {
			t.Errorf("%v gives %v, and the notes %q", c.k.Dense, got, notes)
		}
	}
}

func TestAPeakInACornerGetsAWarning(t *testing.T) {
	image := tabulated(6, 6, func(i, j int) float64 { return float64(i+j) / 10 })
	for name, c := range map[string]struct {
		k      data.Matrix
		warned bool
	}{
		"origin first":  {weights(4, 4, 2, 0, 2, 2, 1, 0, 1, 0, 0, 0, 0, 2, 1, 0, 1), true},
		"origin last":   {weights(3, 1, 1, 2, 1, 1, 2, 2, 2, 4), true},
		"a flat top":    {weights(5, 0.98, 1, 0, 0, 0.99), true},
		"dark on white": {weights(3, 1, 1, 1, 0, 0, 0, 1, 1, 1), true},
		"a diagonal":    {weights(3, 1, 0, 0, 0, 0.9, 0, 0, 0, 1), false},
		"a box":         {weights(2, 1, 1, 1, 1), false},
		"a ring":        {weights(3, 0.5, 1, 0.5, 1, 0, 1, 0.5, 1, 0.5), false},
	} {
		_, notes := blurOf(t, "k.npy", image, c.k)
		if strings.Contains(notes, "corner") != c.warned {
			t.Errorf("%s: %q", name, notes)
		}
	}
}

func TestFreeEdgesAddOnlyWhatTheKernelReaches(t *testing.T) {
	rim := tabulated(7, 7, func(i, j int) float64 { return float64(max(0, 3-2*max(i-3, 3-i)-max(j-3, 3-j))) })
	for _, c := range []struct{ image, scene []int }{
		{[]int{8, 9}, []int{10, 13}}, {[]int{1, 9}, []int{1, 13}}, {[]int{8, 1}, []int{10, 1}},
	} {
		image := tabulated(c.image[0], c.image[1], func(int, int) float64 { return 0.5 })
		in, err := withKernel(spec.Input{Kernel: "k.npy", Edges: "free"}, image, rim)
		if err != nil {
			t.Fatal(err)
		}
		scene, seen := in.Subject.(*imaging.Picture).Scene(), make([]float64, len(image.Dense))
		in.Subject.(*imaging.Picture).Indirect.K.Apply(seen, slices.Repeat([]float64{1}, scene.Height*scene.Width))
		if !slices.Equal([]int{scene.Height, scene.Width}, c.scene) || seen[0] != floats.Sum(rim.Dense) {
			t.Errorf("%v has a scene of %d×%d, and the gain %g", c.image, scene.Height, scene.Width, seen[0])
		}
	}
	_, err := withKernel(spec.Input{Kernel: "k.npy", Edges: "free"}, weights(3, 0, 1, 0), weights(3, 1, 1, 1, -1, -1, -1))
	if err == nil || !strings.Contains(err.Error(), "cancel across the signal") {
		t.Errorf("got %v", err)
	}
}
