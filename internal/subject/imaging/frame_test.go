package imaging_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/memory"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/job/recheck"
	"gapscope/internal/spec"
	"gapscope/internal/subject/imaging"
	"gapscope/solvers"
)

// photograph is a source of one picture, with the sharp one that it was blurred from.
type photograph struct {
	data.Source
	image data.Image
	sharp []float64
}

func (p photograph) Image(string) (*data.Image, error) {
	return p.image.WithPixels(slices.Clone(p.image.Pix)), nil
}

// photographed blurs a crop of slanted tiles as the input asks, and adds noise. With free edges the tiles go on
// beyond the frame.
func photographed(t *testing.T, input spec.Input, planes, height, width int) photograph {
	t.Helper()
	p := photograph{image: data.Image{Planes: planes, Height: height, Width: width, Pix: make([]float64, planes*height*width)}}
	blank := openPicture(t, input, p).Subject.(*imaging.Picture)
	shape := blank.Scene()
	var scene []float64
	for at := range planes * shape.Height * shape.Width {
		i, j := at/shape.Width, at%shape.Width
		scene = append(scene, 0.1+0.2*float64(((3*j+i)/20+(3*i+100*width-j)/26*2)%5))
	}
	blank.Indirect.K.Apply(p.image.Pix, scene)
	random := rand.New(rand.NewPCG(3, 4))
	for at := range p.image.Pix {
		p.image.Pix[at] += 0.003 * random.NormFloat64()
	}
	p.sharp = blank.Result(scene)
	return p
}

// psnr is that of a result.
func (p photograph) psnr(result []float64) float64 {
	return 20 * math.Log10(math.Sqrt(float64(len(result)))/floats.Distance(result, p.sharp, 2))
}

func deblurring(kernel, edges, fit string) spec.Input {
	return spec.Input{Problem: "deblur", Kernel: kernel, Edges: edges, Fit: fit}
}

func deblurred(t *testing.T, in *job.Instance, s spec.Settings) (answer *job.Answer, result []float64) {
	t.Helper()
	answer, err := in.Solve(t.Context(), s, job.Watch{})
	if err != nil {
		t.Fatal(err)
	}
	if answer.Status != solvers.Optimal {
		t.Fatal(answer.Message)
	}
	return answer, in.Subject.(*imaging.Picture).Result(answer.X)
}

func TestFreeEdgesRestoreACropAndProveIt(t *testing.T) {
	for _, fit := range []string{"squared", "l1"} {
		for _, c := range []struct {
			kernel                string
			planes, height, width int
		}{{"motion:9:45", 1, 24, 30}, {"motion:7:0", 3, 8, 20}, {"motion:9:0", 1, 1, 43}} {
			free := deblurring(c.kernel, "free", fit)
			photo := photographed(t, free, c.planes, c.height, c.width)
			_, mirrored := deblurred(t, openPicture(t, deblurring(c.kernel, "", fit), photo), spec.Settings{})
			in := openPicture(t, free, photo)
			for _, solver := range in.Kind.Solvers {
				answer, result := deblurred(t, in, spec.Settings{Solver: solver, Tol: spec.Of(1e-3)})
				problem, _ := in.Problem(answer.Settings)
				if err := recheck.Bounds(problem, answer.Result); err != nil || photo.psnr(result) < photo.psnr(mirrored)+3 {
					t.Errorf("%v, %s, %s: %.1f dB against %.1f: %v", c, fit, solver, photo.psnr(result), photo.psnr(mirrored), err)
				}
			}
		}
	}
}

func TestFreeEdgesAreSuggestedOnlyForACrop(t *testing.T) {
	for _, fit := range []string{"squared", "l1"} {
		for _, kernel := range []string{"motion:9:45", "motion:9:0", "gaussian:2"} {
			for _, edges := range [][2]string{{"free", ""}, {"", ""}, {"free", "free"}} {
				photo := photographed(t, deblurring(kernel, edges[0], fit), 1, 40, 48)
				answer, _ := deblurred(t, openPicture(t, deblurring(kernel, edges[1], fit), photo), spec.Settings{})
				if strings.Contains(answer.Advice, "--edges free") != (edges[0] != edges[1]) {
					t.Errorf("%s, %s, blurred and solved with the edges %q: %q", kernel, fit, edges, answer.Advice)
				}
			}
		}
	}
}

func TestAnUnsettledSolveSuggestsNothing(t *testing.T) {
	photo := photographed(t, deblurring("motion:9:45", "free", ""), 1, 40, 48)
	in := openPicture(t, deblurring("motion:9:45", "", ""), photo)
	answer, err := in.Solve(t.Context(), spec.Settings{MaxIter: 60}, job.Watch{})
	if err != nil || strings.Contains(answer.Advice, "--edges") {
		t.Errorf("%q, %v", answer.Advice, err)
	}
}

func TestMarksAndFiguresAreThoseOfTheFrame(t *testing.T) {
	input := deblurring("motion:5:30", "free", "")
	input.Size = 16
	in := openPicture(t, input, nil)
	answer, result := deblurred(t, in, spec.Settings{Box: spec.Bounds(0.3, 0.6)})
	marks, err := in.Marks(answer.Settings, job.Point{X: answer.X, Y: answer.Y})
	if err != nil || len(marks.OnBox) == 0 {
		t.Fatal(marks, err)
	}
	for at, v := range result {
		if slices.Contains(marks.OnBox, at) != (v == 0.3 || v == 0.6) {
			t.Fatalf("pixel %d is %g, and wrongly marked", at, v)
		}
	}
	if want := (photograph{sharp: in.Truth}).psnr(result); math.Abs(answer.Figures[1].Value-want) > 1e-9 {
		t.Errorf("got %v, want %g", answer.Figures[1], want)
	}
}

func TestTheMemoryEstimateCoversTheScene(t *testing.T) {
	defer memory.SetLimit(0)
	for _, kernel := range []string{"gaussian:2", "gaussian:40", "motion:200:40"} {
		input := deblurring(kernel, "free", "")
		input.Size = 80
		in := openPicture(t, input, nil)
		for _, solver := range in.Kind.Solvers {
			s := spec.Settings{Solver: solver, MaxIter: 1}
			memory.SetLimit(1)
			_, err := in.Solve(t.Context(), s, job.Watch{})
			memory.SetLimit(0)
			estimate, refused := errors.AsType[*memory.Shortage](err)
			if !refused {
				t.Fatal(err)
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err = in.Solve(t.Context(), s, job.Watch{})
			runtime.ReadMemStats(&after)
			used := float64(after.TotalAlloc - before.TotalAlloc)
			if err != nil || used > estimate.Need || used < estimate.Need/3 {
				t.Errorf("%s by %s allocates %.3g bytes, and the estimate is %.3g: %v", kernel, solver, used, estimate.Need, err)
			}
		}
	}
}

func TestALargeCropIsTestedAlongItsBorder(t *testing.T) {
	for _, edges := range []string{"free", ""} {
		photo := photographed(t, deblurring("motion:9:0", edges, ""), 3, 200, 260)
		answer, _ := deblurred(t, openPicture(t, deblurring("motion:9:0", "", ""), photo), spec.Settings{Tol: spec.Of(1e-3)})
		if strings.Contains(answer.Advice, "--edges free") != (edges == "free") {
			t.Errorf("blurred with the edges %q: %q", edges, answer.Advice)
		}
	}
}

func TestAHugeKernelIsNotTestedOnItsScene(t *testing.T) {
	photo := photographed(t, deblurring("gaussian:1", "", ""), 1, 8, 8)
	in := openPicture(t, deblurring("gaussian:160", "", ""), photo)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	deblurred(t, in, spec.Settings{})
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 100e6 {
		t.Errorf("8×8 pixels took %d bytes", used)
	}
}
