package imaging_test

import (
	"context"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/imaging"
	"gapscope/problems"
	"gapscope/solvers"
)

var automatic = spec.Settings{Param: spec.Number{Auto: true}}

// stripes is a source of one picture, which has slanted steps from 0.2 to 0.8 times a unit,
// and Gaussian noise.
type stripes struct {
	data.Source
	planes, height, width int
	unit, noise           float64
}

func (s stripes) Image(string) (*data.Image, error) {
	img := &data.Image{Planes: s.planes, Height: s.height, Width: s.width, Depth: data.Float64}
	random := rand.New(rand.NewPCG(1, 2))
	for k := range s.planes * s.height * s.width {
		step := (k%s.width + k/s.width/2) / 20 % 4
		img.Pix = append(img.Pix, s.unit*(0.2+0.2*float64(step)+s.noise*random.NormFloat64()))
	}
	img.Extent = data.RangeOf(img.Pix)
	return img, nil
}

func openPicture(t *testing.T, input spec.Input, source data.Source) *job.Instance {
	t.Helper()
	if source != nil {
		input.Image = "f.npy"
	}
	in, err := problems.Open(input, source)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func chosen(t *testing.T, in *job.Instance, budget *job.Budget) float64 {
	t.Helper()
	s, _, err := in.Choose(t.Context(), automatic, budget, nil)
	if err != nil || s.Param != spec.Of(s.Param.Value) || !(s.Param.Value > 0) {
		t.Fatalf("%+v, %v", s.Param, err)
	}
	return s.Param.Value
}

func TestTheChosenLambdaIsNearTheBestInHindsight(t *testing.T) {
	for _, input := range []spec.Input{
		{Problem: "rof", Size: 64}, {Problem: "l1tv", Size: 64},
		{Problem: "l1tv", Instance: "colour", Size: 48}, {Problem: "l1tv", Instance: "signal"},
		{Problem: "deblur", Size: 48, Kernel: "gaussian:1"},
		{Problem: "deblur", Size: 48, Kernel: "gaussian:0.7", Fit: "l1", Noise: 0.4},
		{Problem: "inpaint", Size: 48, Noise: 0.08}, {Problem: "inpaint", Noise: 0.1, Fit: "l1"},
	} {
		in := openPicture(t, input, nil)
		psnr := func(lambda float64) float64 {
			a, err := in.Solve(t.Context(), spec.Settings{Param: spec.Of(lambda), MaxIter: 1000}, job.Watch{})
			if err != nil {
				t.Fatal(err)
			}
			return a.Figures[1].Value
		}
		lambda := chosen(t, in, nil)
		ours := psnr(lambda)
		for _, factor := range []float64{0.25, 0.5, 0.7, 1.4, 2, 4} {
			if other := psnr(factor * lambda); other > ours+1 {
				name := input.Problem + input.Instance + input.Fit
				t.Errorf("%s: λ = %g gives %.1f dB, and %g times that %.1f", name, lambda, ours, factor, other)
			}
		}
	}
}

func TestTheChoiceFollowsTheUnitsAndNotTheSizeOrTheThreads(t *testing.T) {
	rof := func(s stripes) *job.Instance { return openPicture(t, spec.Input{Problem: "rof"}, s) }
	small := rof(stripes{nil, 1, 120, 120, 1, 0.04})
	lambda := chosen(t, small, nil)
	if again := chosen(t, small, job.NewBudget(1)); again != lambda {
		t.Errorf("%g on one thread, %g on all", again, lambda)
	}
	for _, s := range []stripes{{nil, 1, 120, 120, 5000, 0.04}, {nil, 1, 120, 120, 1e-7, 0.04}, {nil, 3, 300, 400, 1, 0.04}} {
		if got := chosen(t, rof(s), nil) / s.unit; math.Abs(math.Log(got/lambda)) > 0.2 {
			t.Errorf("%+v: %g in those units, want about %g", s, got, lambda)
		}
	}
}

func TestEveryTinyOrFlatPictureGetsALambda(t *testing.T) {
	for _, input := range []spec.Input{
		{Problem: "rof"}, {Problem: "l1tv"}, {Problem: "inpaint", Fit: "l1"}, {Problem: "deblur", Kernel: "gaussian:1"},
	} {
		for _, s := range []stripes{
			{nil, 1, 1, 1, 1, 0}, {nil, 1, 2, 1, 1, 0.1}, {nil, 3, 2, 2, 1, 0.1}, {nil, 1, 3, 5, 1, 0.1}, {nil, 1, 9, 9, 0, 0},
		} {
			chosen(t, openPicture(t, input, s), nil)
		}
	}
}

func TestAChoiceThatIsCutShortIsALimit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	a, err := openPicture(t, spec.Input{Problem: "rof", Size: 32}, nil).Solve(ctx, automatic, job.Watch{Parts: func(string) { cancel() }})
	if err != nil || a.Status != solvers.Limit || a.Chosen || !strings.Contains(a.Message, "interrupted while λ was being chosen") {
		t.Errorf("%+v, %v", a, err)
	}
}

func TestAnExcerptIsSolvedAsTheWholePictureIs(t *testing.T) {
	for _, input := range []spec.Input{{Problem: "rof"}, {Problem: "deblur", Kernel: "gaussian:0.7"}} {
		in := openPicture(t, input, stripes{nil, 3, 70, 90, 1, 0.05})
		area := image.Rect(40, 30, 48, 36)
		whole, err := in.Solve(t.Context(), spec.Settings{Param: spec.Of(0.02), MaxIter: 1000}, job.Watch{})
		if err != nil {
			t.Fatal(err)
		}
		e := in.Subject.(*imaging.Picture).Excerpt(area)
		part, err := e.Solve(t.Context(), spec.Box{}, 0.02, nil)
		if err != nil || e.Whole || !area.In(e.Inner) {
			t.Fatalf("%v within %v: %v", area, e.Inner, err)
		}
		for row := area.Min.Y; row < area.Max.Y; row++ {
			// The last plane.
			got := part.Pix[(2*e.Area.Dy()+row-e.Area.Min.Y)*e.Area.Dx()+area.Min.X-e.Area.Min.X:][:area.Dx()]
			want := whole.X[(2*70+row)*90+area.Min.X:][:area.Dx()]
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 0.005 }) {
				t.Errorf("%s, row %d: %.3f, want %.3f", input.Problem, row, got, want)
			}
		}
	}
}
