package problems_test

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/base/memory"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/imaging"
	"gapscope/problems"
	"gapscope/solvers"
)

// arrays is a source of matrices, which also pass for pictures and vectors.
type arrays struct {
	data.Source
	named map[string]data.Matrix
}

func (a arrays) Matrix(name string) (*data.Matrix, error) {
	m := a.named[name]
	m.Dense = slices.Clone(m.Dense)
	return &m, nil
}

func (a arrays) Vector(name string) (*data.Vector, error) {
	return &data.Vector{Values: slices.Clone(a.named[name].Dense)}, nil
}

func (a arrays) Image(name string) (*data.Image, error) {
	m, _ := a.Matrix(name)
	known := append(slices.DeleteFunc(slices.Clone(m.Dense), math.IsNaN), 0)
	return &data.Image{Planes: 1, Height: m.Rows, Width: m.Cols, Pix: m.Dense, Depth: data.Float64, Extent: data.RangeOf(known)}, nil
}

func tabulated(rows, columns int, at func(i, j int) float64) data.Matrix {
	m := data.Matrix{Rows: rows, Cols: columns}
	for k := range rows * columns {
		m.Dense = append(m.Dense, at(k/columns, k%columns))
	}
	return m
}

// scene has a 6×8 picture from 0 to white, with what the three problems need beside it.
func scene(white float64) arrays {
	filled := func(rows, columns int, v float64) data.Matrix {
		return tabulated(rows, columns, func(int, int) float64 { return v })
	}
	u := tabulated(6, 8, func(i, j int) float64 { return white * float64(j/3+i/3*2) / 4 })
	hole := tabulated(6, 8, func(i, j int) float64 { return float64(i % 3 / 2 * (j % 2)) })
	pairs := tabulated(40, 48, func(i, j int) float64 { return float64(1 - min(1, (j+48-i)%48%7+(j+48-i)%48/8)) })
	return arrays{named: map[string]data.Matrix{
		"u":         u,
		"hole":      hole,
		"A":         pairs,
		"b":         tabulated(40, 1, func(i, _ int) float64 { return u.Dense[i] + u.Dense[i+7] }),
		"sentinels": tabulated(6, 8, func(i, j int) float64 { return u.Dense[8*i+j] - 9999*hole.Dense[8*i+j] }),
		"gaps":      tabulated(6, 8, func(i, j int) float64 { return []float64{u.Dense[8*i+j], math.NaN()}[int(hole.Dense[8*i+j])] }),
		"ones":      filled(6, 8, 1),
		"turned":    filled(8, 6, 0),
		"zeros":     filled(3, 3, 0),
		"void":      filled(2, 2, math.NaN()),
		"blind":     filled(40, 48, 0),
	}}
}

func openScene(t *testing.T, in spec.Input, white float64) *job.Instance {
	t.Helper()
	instance, err := problems.Open(in, scene(white))
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

func TestTheBuiltinPicturesAreRestoredUnderBothFits(t *testing.T) {
	for _, problem := range []string{"deblur", "inpaint", "reconstruct"} {
		for _, fit := range []string{"squared", "l1"} {
			in := open(t, spec.Input{Problem: problem, Size: 40, Fit: fit})
			if strings.Contains(in.Kind.Formula, "½") != (fit == "squared") {
				t.Errorf("%s with the %s fit is said to be %s", problem, fit, in.Kind.Formula)
			}
			for _, solver := range in.Kind.Solvers {
				a := solve(t, in, spec.Settings{Solver: solver})
				if gain := figure(a, "psnr") - figure(a, "psnr_before"); a.Status != solvers.Optimal || gain < 5 {
					t.Errorf("%s with the %s fit by %s: %v, with a gain of %.1f dB", problem, fit, solver, a.Status, gain)
				}
			}
		}
	}
}

func TestTheDefaultBoxSuitsRealUnits(t *testing.T) {
	for _, in := range []spec.Input{
		{Problem: "deblur", Image: "u", Kernel: "gaussian:0.5"},
		{Problem: "inpaint", Image: "u", Mask: "hole"},
		{Problem: "reconstruct", Matrix: "A", RHS: "b", Shape: "6x8"},
	} {
		for _, white := range []float64{1, 4000, 1e-6} {
			a := solve(t, openScene(t, in, white), spec.Settings{})
			box := a.Settings.Box
			holdsPicture := box.Lower == 0 && box.Upper >= white
			tooWide := box.Upper > 2*white || white == 1 && box.Upper != 1
			if a.Status != solvers.Optimal || !holdsPicture || tooWide {
				t.Errorf("%s up to %g: %v in the box %s", in.Problem, white, a.Status, box)
			}
		}
	}
}

func TestWhatStandsInAMissingPixelDoesNotCount(t *testing.T) {
	want := solve(t, openScene(t, spec.Input{Problem: "inpaint", Image: "u", Mask: "hole"}, 1), spec.Settings{})
	for _, in := range []spec.Input{{Image: "sentinels", Mask: "hole"}, {Image: "gaps", Mask: "hole"}, {Image: "gaps"}} {
		in.Problem = "inpaint"
		if got := solve(t, openScene(t, in, 1), spec.Settings{}); !slices.Equal(got.X, want.X) {
			t.Errorf("%s gives another picture", in.Image)
		}
	}
}

func TestNamedKernels(t *testing.T) {
	beside, corner := 1-math.Sqrt(0.5), 2-math.Sqrt2
	for name, want := range map[string][]float64{
		"motion:3:0":    {1, 1, 1},
		"motion:4:90":   {0.5, 1, 1, 1, 0.5},
		"motion:1:17":   {1},
		"gaussian:0.25": {math.Exp(-8), 1, math.Exp(-8)},
		// The stroke rises to the right.
		"motion:3:45": {0, beside, corner, beside, 1, beside, corner, beside, 0},
	} {
		in := open(t, spec.Input{Problem: "deblur", Size: 8, Kernel: name})
		_, _, _, k := in.Subject.(*imaging.Picture).Blur().Parts()
		got := k.RawMatrix().Data
		if strings.HasPrefix(name, "gaussian") {
			got = k.RawRowView(1)
		}
		if peak := slices.Max(got); !slices.EqualFunc(got, want, func(g, w float64) bool { return math.Abs(g/peak-w) < 1e-12 }) {
			t.Errorf("%s is %v", name, got)
		}
	}
}

func TestMistakesInPicturesAreNamed(t *testing.T) {
	for want, s := range map[string]spec.Spec{
		"needs the blur":          {Input: spec.Input{Problem: "deblur", Image: "u"}},
		"kernel is all zero":      {Input: spec.Input{Problem: "deblur", Image: "u", Kernel: "zeros"}},
		"as in gaussian:1.5":      {Input: spec.Input{Problem: "deblur", Kernel: "gaussian:-1"}},
		"as in motion:9:30":       {Input: spec.Input{Problem: "deblur", Kernel: "motion:9"}},
		"this one is not":         {Input: spec.Input{Problem: "deblur", Kernel: "motion:9:30"}, Settings: spec.Settings{Solver: "admm"}},
		"give that with --image":  {Input: spec.Input{Problem: "inpaint", Mask: "hole"}},
		"turned is 8×6, but u is": {Input: spec.Input{Problem: "inpaint", Image: "u", Mask: "turned"}},
		"marks every pixel":       {Input: spec.Input{Problem: "inpaint", Image: "u", Mask: "ones"}},
		"every pixel is NaN":      {Input: spec.Input{Problem: "inpaint", Image: "void"}},
		"give --shape HxW":        {Input: spec.Input{Problem: "reconstruct", Matrix: "A", RHS: "b"}},
		"such as 48x64":           {Input: spec.Input{Problem: "reconstruct", Matrix: "A", RHS: "b", Shape: "48"}},
		"has 49 pixels":           {Input: spec.Input{Problem: "reconstruct", Matrix: "A", RHS: "b", Shape: "7x7"}},
		"matrix is all zero":      {Input: spec.Input{Problem: "reconstruct", Matrix: "blind", RHS: "b", Shape: "6x8"}},
		"no transform":            {Input: spec.Input{Problem: "reconstruct"}, Settings: spec.Settings{Solver: "admm"}},
	} {
		in, err := problems.Open(s.Input, scene(1))
		if err == nil {
			_, err = in.Solve(t.Context(), s.Settings, job.Watch{})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheMemoryEstimateCoversAllThatAPictureAllocates(t *testing.T) {
	defer memory.SetLimit(0)
	for _, input := range []spec.Input{
		{Problem: "deblur"},
		{Problem: "deblur", Kernel: "motion:200:40"},
		{Problem: "inpaint"},
		{Problem: "reconstruct"},
	} {
		input.Size = 160
		for _, solver := range open(t, input).Kind.Solvers {
			in, s := open(t, input), spec.Settings{Solver: solver, MaxIter: 1}
			memory.SetLimit(1)
			_, err := in.Solve(t.Context(), s, job.Watch{})
			estimate, refused := errors.AsType[*memory.Shortage](err)
			memory.SetLimit(0)
			if !refused {
				t.Fatal(err)
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err = in.Solve(t.Context(), s, job.Watch{})
			runtime.ReadMemStats(&after)
			if used := float64(after.TotalAlloc - before.TotalAlloc); err != nil || used > estimate.Need || used < estimate.Need/3 {
				t.Errorf("%s %s by %s allocates %.3g bytes, and the estimate is %.3g: %v",
					input.Problem, input.Kernel, solver, used, estimate.Need, err)
			}
		}
	}
}
