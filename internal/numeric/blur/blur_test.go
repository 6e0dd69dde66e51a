package blur

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/kernel"
)

func normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func randomKernel(random *rand.Rand, height, width int, product bool) Kernel {
	k := Kernel{height, width, normals(random, height*width)}
	down := normals(random, height)
	across := normals(random, width)
	for i := range k.Values {
		if product {
			k.Values[i] = down[i/width] * across[i%width]
		}
	}
	return k
}

func mirrored(planes, height, width int, k Kernel) Problem {
	return Problem{Planes: planes, Height: height, Width: width, Kernel: k}
}

// byDefinition steps back into the picture one reflection at a time.
func byDefinition(p Problem, x []float64) []float64 {
	reflect := func(i, n int) int {
		for i < 0 || i >= n {
			i = -1 - i
			if i < 0 {
				i += 2 * n
			}
		}
		return i
	}
	out, k := make([]float64, len(x)), p.Kernel
	for at := range out {
		plane := at / (p.Height * p.Width)
		i, j := at/p.Width%p.Height, at%p.Width
		for e, weight := range k.Values {
			row := reflect(i+k.Height/2-e/k.Width, p.Height)
			column := reflect(j+k.Width/2-e%k.Width, p.Width)
			out[at] += weight * x[(plane*p.Height+row)*p.Width+column]
		}
	}
	return out
}

var builders = map[string]func(Problem, *kernel.Team) Filter{
	"chosen": New,
	"direct": func(p Problem, team *kernel.Team) Filter { return newDirect(p, team) },
	"plain": func(p Problem, team *kernel.Team) Filter {
		d := newDirect(p, team)
		d.kernels = kernels{downPlain, alongPlain}
		return d
	},
	"spectral": func(p Problem, team *kernel.Team) Filter { return newSpectral(p, team) },
}

func TestFiltersMatchTheDefinitionAndTheirAdjoints(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 150 {
		planes := 1 + random.IntN(2)
		height := 1 + random.IntN(9+round%5*10)
		width := 1 + random.IntN(1+round%3*35)
		p := mirrored(planes, height, width, randomKernel(random, 1+2*random.IntN(12), 1+2*random.IntN(12), round%2 == 0))
		n := p.Planes * p.Height * p.Width
		x, y := normals(random, n), normals(random, n)
		want := byDefinition(p, x)
		for name, build := range builders {
			f := build(p, nil)
			kx, kty := normals(random, n), normals(random, n)
			f.Adjoint(kty, x)
			f.Apply(kx, x)
			f.Adjoint(kty, y)
			if !floats.EqualApprox(kx, want, 1e-11) || math.Abs(floats.Dot(kx, y)-floats.Dot(x, kty)) > 1e-9 {
				t.Fatalf("%s is wrong for a %d×%d kernel on %d×%d", name, p.Kernel.Height, p.Kernel.Width, p.Height, p.Width)
			}
		}
	}
}

func TestThreadsChangeNoBitAndNothingIsAllocated(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	p := mirrored(3, 61, 77, randomKernel(random, 7, 5, false))
	x := normals(random, 3*61*77)
	for name, build := range builders {
		var want []float64
		for _, threads := range []int{1, 2, 5} {
			f := build(p, kernel.NewTeam(threads))
			kx := make([]float64, len(x))
			got := make([]float64, len(x))
			both := func() {
				f.Apply(kx, x)
				f.Adjoint(got, kx)
			}
			both()
			if threads == 1 {
				want = got
				if testing.AllocsPerRun(3, both) > 0 {
					t.Errorf("%s allocates", name)
				}
			} else if !slices.Equal(got, want) {
				t.Errorf("%s differs on %d threads", name, threads)
			}
		}
	}
}

func TestTheQuickWayIsChosen(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	if d, ok := New(mirrored(1, 256, 256, randomKernel(random, 31, 31, true)), nil).(*direct); !ok || len(d.terms) != 1 {
		t.Error("a product does not take two passes")
	}
	if _, ok := New(mirrored(1, 256, 256, randomKernel(random, 31, 31, false)), nil).(*spectral); !ok {
		t.Error("a large kernel takes no transform")
	}
}

func TestCosinesAreEigenvectorsOfASymmetricKernel(t *testing.T) {
	p := mirrored(1, 2, 5, Kernel{7, 3, []float64{1, 2, 1, 0, 3, 0, 4, -1, 4, 2, 9, 2, 4, -1, 4, 0, 3, 0, 1, 2, 1}})
	if !p.Kernel.IsSymmetric() || (Kernel{3, 3, []float64{1, 0, 0, 0, 1, 0, 0, 0, 1}}).IsSymmetric() {
		t.Error("symmetry is misjudged")
	}
	for k, gain := range p.Eigenvalues() {
		x := make([]float64, 10)
		for at := range x {
			x[at] = math.Cos(math.Pi*float64(k/5*(2*(at/5)+1))/4) * math.Cos(math.Pi*float64(k%5*(2*(at%5)+1))/10)
		}
		if got := byDefinition(p, x); !floats.EqualApprox(got, floats.ScaleTo(x, gain, x), 1e-12) {
			t.Errorf("cosine %d does not have the gain %g", k, gain)
		}
	}
}

func BenchmarkFilter(b *testing.B) {
	const n = 512
	random := rand.New(rand.NewPCG(4, 4))
	x, y := normals(random, n*n), make([]float64, n*n)
	for _, c := range []struct {
		side    int
		product bool
	}{{13, true}, {65, true}, {5, false}, {13, false}, {21, false}} {
		for _, name := range []string{"direct", "spectral"} {
			f := builders[name](mirrored(1, n, n, randomKernel(random, c.side, c.side, c.product)), nil)
			b.Run(fmt.Sprint(name, c), func(b *testing.B) {
				for b.Loop() {
					f.Apply(y, x)
					f.Adjoint(y, x)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(2*b.N*n*n), "ns/pixel")
			})
		}
	}
}
