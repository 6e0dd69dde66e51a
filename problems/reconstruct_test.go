package problems_test

import (
	"math"
	"math/rand/v2"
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

const scanSide, scanRays = 20, 30

// scanner is a source that also has two-dimensional measurements, and masks with notes.
type scanner struct{ arrays }

func (s scanner) VectorOrGrid(name string) (*data.Matrix, error) { return s.Matrix(name) }

func (s scanner) Mask(name string, _ *data.Image) (*data.Image, error) {
	mask, err := s.Image(name)
	mask.Notes = []string{"how the mask was read"}
	return mask, err
}

// parallelRays shares each pixel between the two nearest rays of each angle.
func parallelRays(angles int) data.Matrix {
	return tabulated(angles*scanRays, scanSide*scanSide, func(row, pixel int) float64 {
		sin, cos := math.Sincos(math.Pi * float64(row/scanRays) / float64(angles))
		x, y := float64(pixel%scanSide)-9.5, float64(pixel/scanSide)-9.5
		return max(0, 1-math.Abs(x*cos+y*sin+14.5-float64(row%scanRays)))
	})
}

// body is a disc of 0.4 with a white block, and a square spot of some side and value.
func body(side int, spot, unit float64) []float64 {
	return tabulated(scanSide, scanSide, func(i, j int) float64 {
		switch {
		case i >= 11 && i < 11+side && j >= 11 && j < 11+side:
			return unit * spot
		case i >= 5 && i < 9 && j >= 6 && j < 11:
			return unit
		case math.Hypot(float64(i)-9.5, float64(j)-9.5) < 8:
			return unit * 0.4
		}
		return 0
	}).Dense
}

func scanOf(k data.Matrix, u []float64, noise float64) data.Matrix {
	random := rand.New(rand.NewPCG(3, 4))
	return tabulated(k.Rows, 1, func(i, _ int) float64 {
		return floats.Dot(k.Dense[i*k.Cols:][:k.Cols], u) + noise*random.NormFloat64()
	})
}

func openScan(k, b data.Matrix, fit string) (*job.Instance, error) {
	source := scanner{arrays{named: map[string]data.Matrix{"K": k, "b": b}}}
	return problems.Open(spec.Input{Problem: "reconstruct", Matrix: "K", RHS: "b", Shape: "20x20", Fit: fit}, source)
}

func mustOpenScan(t *testing.T, k, b data.Matrix, fit string) *job.Instance {
	t.Helper()
	in, err := openScan(k, b, fit)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func hasNote(in *job.Instance, words string) bool {
	return strings.Contains(strings.Join(in.Notes, "\n"), words)
}

func TestTheDefaultsOfReconstructCutNothingOff(t *testing.T) {
	rays := parallelRays(14)
	direct := tabulated(400, 400, func(i, j int) float64 { return float64(1 - min(1, i^j)) })
	for name, c := range map[string]struct {
		k     data.Matrix
		truth []float64
		fit   string
	}{
		"a dense pixel":                {k: rays, truth: body(1, 6, 1)},
		"a dense pixel under l1":       {k: rays, truth: body(1, 6, 1), fit: "l1"},
		"a slightly bright spot":       {k: rays, truth: body(2, 1.3, 1)},
		"a dense pixel in large units": {k: parallelRays(7), truth: body(1, 30, 1e4)},
		"a deep pit":                   {k: rays, truth: body(1, 30, -1)},
		"a negative spot":              {k: rays, truth: body(3, -0.3, 1)},
		"a negative spot, small units": {k: rays, truth: body(3, -0.3, 0.01)},
		"a negative pixel, seen alone": {k: direct, truth: body(1, -0.5, 1)},
		"small units":                  {k: rays, truth: body(0, 0, 0.03)},
		"a dim picture":                {k: rays, truth: body(0, 0, 0.12)},
	} {
		a := solve(t, mustOpenScan(t, c.k, scanOf(c.k, c.truth, 0), c.fit), spec.Settings{})
		extent, box := data.RangeOf(c.truth), a.Settings.Box
		psnr := 20 * math.Log10(extent.Span()*scanSide/floats.Distance(a.X, c.truth, 2))
		cutsOff := box.Lower > extent.Low || box.Upper < extent.High
		passesBlack := extent.Low == 0 && box.Lower != 0
		if psnr < 33 || cutsOff || passesBlack {
			t.Errorf("%s: %.1f dB in the box %s", name, psnr, box)
		}
	}
}

func TestEachSignOfACutWidensTheBox(t *testing.T) {
	direct := tabulated(400, 400, func(i, j int) float64 { return float64(1 - min(1, i^j)) })
	for name, c := range map[string]struct {
		k     data.Matrix
		truth []float64
		noise float64
	}{
		"a better prediction": {parallelRays(8), body(4, -0.3, 1), 0.1},
		"a better fit":        {direct, body(1, 1.3, 1), 0},
		"a lone spot":         {parallelRays(8), body(1, 3, 1), 0.3},
	} {
		in := mustOpenScan(t, c.k, scanOf(c.k, c.truth, c.noise), "")
		box := data.Range{Low: in.Defaults.Box.Lower, High: in.Defaults.Box.Upper}
		if !box.Holds(data.RangeOf(c.truth)) {
			t.Errorf("%s: %q", name, in.Notes)
		}
	}
}

func TestAPeakThatGrowsSlowlyGetsItsRoom(t *testing.T) {
	// A blur hides a peak for many steps.
	blur := tabulated(400, 400, func(i, j int) float64 {
		return math.Exp(-math.Pow(math.Hypot(float64(i/scanSide-j/scanSide), float64(i%scanSide-j%scanSide)), 2) / 4)
	})
	a := solve(t, mustOpenScan(t, blur, scanOf(blur, body(1, 300, 1), 0), ""), spec.Settings{MaxIter: 4000})
	if a.Settings.Box.Upper < 1.25*slices.Max(a.X) {
		t.Errorf("the peak is %.3g in the box %s", slices.Max(a.X), a.Settings.Box)
	}
}

func TestNoiseAndFewAnglesDoNotWidenABoxThatIsRight(t *testing.T) {
	for _, angles := range []int{5, 14, 40} {
		for _, noise := range []float64{0, 0.05, 0.3} {
			k := parallelRays(angles)
			in := mustOpenScan(t, k, scanOf(k, body(0, 0, 1), noise), "")
			if in.Defaults.Box != spec.Bounds(0, 1) {
				t.Errorf("%d angles with noise %g: %q", angles, noise, in.Notes)
			}
		}
	}
}

func TestAWidenedBoxIsNamedAndSetsThePicturesRange(t *testing.T) {
	k := parallelRays(14)
	in := mustOpenScan(t, k, scanOf(k, body(1, 4, 1), 0), "")
	shown := in.Subject.(*imaging.Picture).Range()
	if !hasNote(in, "too far for 0:1, so the default box is "+in.Defaults.Box.String()) || math.Abs(shown.High-4) > 0.5 {
		t.Errorf("the range is %s, and the notes are %q", shown, in.Notes)
	}
}

func TestASinogramIsReadInTheOrderThatFits(t *testing.T) {
	for _, angles := range []int{6, scanRays} {
		k := parallelRays(angles)
		b := scanOf(k, body(2, 0, 1), 0.1).Dense
		for order, sinogram := range map[string]data.Matrix{
			"measurements row by row":       tabulated(angles, scanRays, func(i, j int) float64 { return b[i*scanRays+j] }),
			"measurements column by column": tabulated(scanRays, angles, func(i, j int) float64 { return b[j*scanRays+i] }),
		} {
			in := mustOpenScan(t, k, sinogram, "")
			if !slices.Equal(in.Subject.(*imaging.Picture).Indirect.Data, b) || !hasNote(in, order) {
				t.Errorf("%d angles, %s: %q", angles, order, in.Notes)
			}
		}
	}
	_, err := openScan(parallelRays(2), tabulated(3, scanRays, func(int, int) float64 { return 1 }), "")
	if err == nil || !strings.Contains(err.Error(), "3×30") {
		t.Errorf("a sinogram with an angle too many gives %v", err)
	}
}

func TestAMatrixThatFitsAnyOrderKeepsTheRows(t *testing.T) {
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 1))
		k := tabulated(12, 400, func(int, int) float64 { return random.NormFloat64() })
		b := scanOf(k, body(0, 0, 1), 0)
		b.Rows, b.Cols = 3, 4
		in := mustOpenScan(t, k, b, "")
		if !slices.Equal(in.Subject.(*imaging.Picture).Indirect.Data, b.Dense) {
			t.Errorf("seed %d: %q", seed, in.Notes)
		}
	}
}

func TestInpaintSaysHowItReadTheMask(t *testing.T) {
	in, err := problems.Open(spec.Input{Problem: "inpaint", Image: "u", Mask: "hole"}, scanner{scene(1)})
	if err != nil || !hasNote(in, "how the mask was read") {
		t.Errorf("got %+v, %v", in, err)
	}
}
