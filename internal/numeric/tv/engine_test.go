package tv

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"gapscope/internal/numeric/kernel"
)

// uniform returns n numbers within radius of centre, at a random alignment.
func uniform(rng *rand.Rand, n int, centre, radius float64) []float64 {
	offset := rng.IntN(lanes)
	v := make([]float64, offset+n)[offset:]
	for i := range v {
		v[i] = centre + radius*(2*rng.Float64()-1)
	}
	return v
}

func image(rng *rand.Rand, planes, height, width int) Problem {
	data := uniform(rng, planes*height*width, 0.5, 0.8)
	return Problem{Planes: planes, Height: height, Width: width, Data: data, Lambda: 0.8, Upper: 1}
}

func (p Problem) random(rng *rand.Rand, radius float64) (x, y []float64) {
	return uniform(rng, len(p.Data), 0.5, 1), uniform(rng, 2*len(p.Data), 0, radius)
}

// bothKernels runs test with the fastest kernels and with the plain ones.
func bothKernels(t *testing.T, test func(t *testing.T, build func(Problem, *kernel.Team) *Engine)) {
	t.Run("fast", func(t *testing.T) { test(t, New) })
	t.Run("plain", func(t *testing.T) { test(t, newPlain) })
}

func newPlain(p Problem, team *kernel.Team) *Engine {
	e := New(p, team)
	e.kernels = plainKernels()
	return e
}

func TestPassesMatchTheFormulas(t *testing.T) {
	inf := math.Inf(1)
	bothKernels(t, func(t *testing.T, build func(Problem, *kernel.Team) *Engine) {
		rng := rand.New(rand.NewPCG(1, 2))
		for width := 1; width <= 21; width++ {
			for _, height := range []int{1, 2, 5} {
				for _, box := range [][2]float64{{0, 1}, {0.3, 0.3}, {0.2, inf}, {-inf, -0.1}, {-inf, inf}} {
					for variant := range 8 {
						p := image(rng, 1+rng.IntN(3), height, width)
						p.Lower, p.Upper = box[0], box[1]
						p.Quadratic = variant%2 == 0
						p.Lambda = []float64{0, 1e-200, 0.3, 5}[variant/2]
						if err := compare(build(p, nil), rng); err != nil {
							t.Fatalf("%d×%d×%d, box %v, variant %d: %v", p.Planes, height, width, box, variant, err)
						}
					}
				}
			}
		}
	})
}

func compare(e *Engine, rng *rand.Rand) error {
	const tau, sigma, theta, w, tolerance = 0.2, 0.6, 0.7, 0.9, 1e-12
	p := e.problem
	near := func(a, b []float64) bool { return floats.EqualApprox(a, b, tolerance) }
	x, y := p.random(rng, []float64{0.2, 0.5, 2}[rng.IntN(3)])
	x0, y0 := p.random(rng, 1)

	list := func(t Terms) []float64 { return []float64{t.F, t.G, t.Conjugate, t.Boxed, float64(t.Over), t.Excess} }
	if got, want := e.Terms(x, y), p.terms(x, y); !near(list(got), list(want)) {
		return fmt.Errorf("Terms = %+v, want %+v", got, want)
	}

	dx, dy := floats.SubTo(slices.Clone(x), x, x0), floats.SubTo(slices.Clone(y), y, y0)
	xx, yy, cross := e.Distance(x, y, x0, y0)
	got := []float64{xx, yy, cross}
	want := []float64{floats.Dot(dx, dx), floats.Dot(dy, dy), floats.Dot(p.gradient(dx), dy)}
	if !near(got, want) {
		return fmt.Errorf("Distance = %v, want %v", got, want)
	}

	wantX, wantY := p.step(x, y, tau, sigma, 1)
	want = slices.Concat(wantX, wantY)
	z := slices.Concat(x, y)
	z0 := slices.Concat(x0, y0)
	for i := range want {
		want[i] = w*(2*want[i]-z[i]) + (1-w)*z0[i]
	}
	e.Reflect(x, y, x0, y0, tau, sigma, w)
	if !near(slices.Concat(x, y), want) {
		return fmt.Errorf("Reflect = %v %v, want %v", x, y, want)
	}

	wantX, wantY = p.step(x, y, tau, sigma, theta)
	e.Step(x, y, tau, sigma, theta)
	if !near(x, wantX) || !near(y, wantY) {
		return fmt.Errorf("Step = %v %v, want %v %v", x, y, wantX, wantY)
	}
	for i := range x {
		if norm := math.Hypot(y[i], y[len(x)+i]); norm > p.Lambda*(1+1e-14) || x[i] != p.clip(x[i]) {
			return fmt.Errorf("pixel %d is infeasible: x = %g, |p| = %g", i, x[i], norm)
		}
	}
	return nil
}

func TestThreadsChangeNoBit(t *testing.T) {
	bothKernels(t, func(t *testing.T, build func(Problem, *kernel.Team) *Engine) {
		for _, size := range [][3]int{{1, 203, 171}, {3, 100, 131}, {60, 1, 1000}, {1, 30000, 1}} {
			run := func(threads int) []float64 {
				rng := rand.New(rand.NewPCG(3, 4))
				p := image(rng, size[0], size[1], size[2])
				e := build(p, kernel.NewTeam(threads))
				if len(e.bands) != threads {
					t.Fatalf("%v: %d bands for %d threads", size, len(e.bands), threads)
				}
				x, y := p.random(rng, 1)
				x0, y0 := p.random(rng, 1)
				for range 3 {
					e.Step(x, y, 0.1, 1.2, 0.9)
					e.Reflect(x, y, x0, y0, 0.1, 1.2, 0.75)
				}
				s := e.Terms(x, y)
				xx, yy, cross := e.Distance(x, y, x0, y0)
				return slices.Concat(x, y, []float64{s.F, s.G, s.Boxed, s.Excess, float64(s.Over), xx, yy, cross})
			}
			want := run(1)
			for _, threads := range []int{2, 3, 7} {
				if !slices.Equal(run(threads), want) {
					t.Errorf("%v: %d threads differ from one", size, threads)
				}
			}
		}
	})
}

func TestStepsCloseTheGap(t *testing.T) {
	for _, quadratic := range []bool{false, true} {
		p := image(rand.New(rand.NewPCG(5, 6)), 2, 12, 13)
		p.Quadratic, p.Lambda = quadratic, 0.3
		e := New(p, nil)
		x := slices.Clone(p.Data)
		y := make([]float64, 2*len(p.Data))
		var s Terms
		for i := range 5000 {
			e.Step(x, y, 0.1, 1.2, 1)
			s = e.Terms(x, y)
			if s.F+s.G+s.Boxed < -1e-11 {
				t.Fatalf("step %d breaks weak duality: %+v", i, s)
			}
		}
		if !scalar.EqualWithinRel(s.F+s.G, -s.Boxed, 1e-5) {
			t.Errorf("quadratic %t: the gap stays open: %+v", quadratic, s)
		}
	}
}

func TestNaNShowsInTermsAndSurvivesSteps(t *testing.T) {
	bothKernels(t, func(t *testing.T, build func(Problem, *kernel.Team) *Engine) {
		rng := rand.New(rand.NewPCG(7, 8))
		p := image(rng, 1, 3, 7)
		n := len(p.Data)
		for _, p.Quadratic = range []bool{false, true} {
			for i := range 3 * n {
				e, z := build(p, nil), uniform(rng, 3*n, 0, 1)
				z[i] = math.NaN()
				for range 2 {
					s := e.Terms(z[:n], z[n:])
					shows := math.IsNaN(s.F)
					if i >= n {
						shows = math.IsNaN(s.Conjugate) && math.IsNaN(s.Boxed)
					}
					if !shows {
						t.Fatalf("NaN at %d is lost: %+v", i, s)
					}
					e.Step(z[:n], z[n:], 0.3, 0.3, 1)
				}
			}
		}
	})
}

func TestRoundingPastOneKeepsTheConjugateFinite(t *testing.T) {
	bothKernels(t, func(t *testing.T, build func(Problem, *kernel.Team) *Engine) {
		p := Problem{Planes: 1, Height: 1, Width: 2, Data: []float64{3, 1}, Lambda: 2, Upper: math.Inf(1)}
		for _, xi := range []float64{1, 1 + conjugateTol/2} {
			s := build(p, nil).Terms(p.Data, []float64{0, 0, xi, 0})
			if s.Over != 0 || s.Excess != 0 || !floats.EqualApprox([]float64{s.Conjugate, s.Boxed}, []float64{2, 2}, 1e-11) {
				t.Errorf("ξ = ±%v: %+v", xi, s)
			}
		}
	})
}

func TestPassesDoNotAllocate(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	p := image(rng, 1, 128, 128)
	e := New(p, kernel.NewTeam(2))
	x, y := p.random(rng, 1)
	x0, y0 := p.random(rng, 1)
	if n := testing.AllocsPerRun(20, func() {
		e.Step(x, y, 0.3, 0.3, 1)
		e.Reflect(x, y, x0, y0, 0.3, 0.3, 0.5)
		e.Terms(x, y)
		e.Distance(x, y, x0, y0)
	}); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func TestMisusePanics(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	p := image(rng, 1, 3, 5)
	e := New(p, nil)
	x, y := p.random(rng, 1)
	for name, call := range map[string]func(){
		"no pixels":    func() { New(Problem{}, nil) },
		"empty box":    func() { New(Problem{Planes: 1, Height: 1, Width: 1, Data: x[:1], Lower: 1}, nil) },
		"short x":      func() { e.Step(x[1:], y, 1, 1, 1) },
		"short anchor": func() { e.Reflect(x, y, x, y[1:], 1, 1, 1) },
		"short y":      func() { e.Terms(x, x) },
		"long x":       func() { e.Distance(x, y, y, y) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			call()
		})
	}
}
