package dct

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	gonum "gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

func noise(n int) []float64 {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	x := make([]float64, n)
	for j := range x {
		x[j] = rng.NormFloat64()
	}
	return x
}

// coefficient is entry k of the transform, by its definition.
func coefficient(x []float64, k int) float64 {
	n, sum := len(x), 0.0
	for j, v := range x {
		sum += v * math.Cos(math.Pi*float64(k*(2*j+1)%(4*n))/float64(2*n))
	}
	return sum * math.Sqrt(float64(min(k+1, 2))/float64(n))
}

// newPlain returns a Plan that uses no assembly.
func newPlain(n int) *Plan {
	p := New(n)
	f, ok := p.fourier.(*stockham)
	if !ok {
		f = p.fourier.(*bluestein).padded
	}
	for i := range f.passes {
		f.passes[i].run = f.passes[i].plain()
	}
	return p
}

func TestTransformMatchesDefinitionAndInverts(t *testing.T) {
	t.Run("fast", func(t *testing.T) { checkTransform(t, New) })
	t.Run("plain", func(t *testing.T) { checkTransform(t, newPlain) })
}

func checkTransform(t *testing.T, build func(int) *Plan) {
	sizes := []int{512, 1000, 1009, 1024, 1800, 2018, 2310, 4096, 10007}
	for n := 1; n <= 260; n++ {
		sizes = append(sizes, n)
	}
	for _, n := range sizes {
		p := build(n)
		x, got := noise(n), make([]float64, n)
		p.Forward(got, x)
		for k := 0; k < n; k += 1 + n/300 {
			if want := coefficient(x, k); !(math.Abs(got[k]-want) < 1e-13) {
				t.Fatalf("n = %d: coefficient %d is %g, want %g", n, k, got[k], want)
			}
		}
		inPlace := slices.Clone(x)
		p.Forward(inPlace, inPlace)
		if !slices.Equal(inPlace, got) {
			t.Fatalf("n = %d: the transform in place differs", n)
		}
		p.Inverse(got, got)
		if !floats.EqualApprox(got, x, 1e-13) {
			t.Fatalf("n = %d: Inverse does not undo Forward", n)
		}
	}
}

func TestPlanIsSafeForConcurrentUse(t *testing.T) {
	const n = 134
	p := New(n)
	x, want := noise(n), make([]float64, n)
	p.Forward(want, x)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			got := make([]float64, n)
			for range 500 {
				p.Forward(got, x)
				if !slices.Equal(got, want) {
					t.Error("a concurrent transform differs")
					return
				}
			}
		})
	}
	group.Wait()
}

// screened returns (shift·I + ∇ᵀ∇)u.
func screened(u []float64, width int, shift float64) []float64 {
	x := floats.ScaleTo(make([]float64, len(u)), shift, u)
	link := func(i, j int) { x[i], x[j] = x[i]+(u[i]-u[j]), x[j]+(u[j]-u[i]) }
	for i := range u {
		if i+width < len(u) {
			link(i, i+width)
		}
		if (i+1)%width != 0 {
			link(i, i+1)
		}
	}
	return x
}

func TestPoissonSolvesItsSystem(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {1, 9}, {9, 1}, {2, 2}, {7, 37}, {64, 48}} {
		for _, shift := range []float64{1e-12, 0.01, 1, 1e9} {
			x := noise(size[0] * size[1])
			u := slices.Clone(x)
			NewPoisson(size[0], size[1], shift).Solve(u)
			residual := floats.Distance(screened(u, size[1], shift), x, 2)
			if !(residual <= 1e-14*(8+shift)*floats.Norm(u, 2)) {
				t.Errorf("%v, shift %g: residual %g", size, shift, residual)
			}
			// ∇ᵀ∇u sums to zero, so the sum checks the worst-conditioned direction.
			if got, want := shift*floats.Sum(u), floats.Sum(x); !(math.Abs(got-want) < 1e-10) {
				t.Errorf("%v, shift %g: shift·Σu = %g, want %g", size, shift, got, want)
			}
		}
	}
}

func TestMisusePanics(t *testing.T) {
	for name, call := range map[string]func(){
		"no length":   func() { New(0) },
		"short dst":   func() { New(8).Forward(noise(7), noise(8)) },
		"long src":    func() { New(8).Inverse(noise(8), noise(9)) },
		"zero shift":  func() { NewPoisson(2, 2, 0) },
		"wrong plane": func() { NewPoisson(2, 2, 1).Solve(noise(6)) },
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

func BenchmarkTransform(b *testing.B) {
	for _, n := range []int{512, 1000, 1009, 1024, 1080, 4096} {
		p := New(n)
		peer := gonum.NewQuarterWaveFFT(n)
		x := noise(n)
		dst := make([]float64, n)
		run := func(name string, transform func(dst, src []float64)) {
			b.Run(fmt.Sprintf("%d/%s", n, name), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					transform(dst, x)
				}
			})
		}
		run("forward", p.Forward)
		run("inverse", p.Inverse)
		run("plain", newPlain(n).Forward)
		run("gonum", func(dst, src []float64) { peer.CosSequence(dst, src) })
	}
}

func BenchmarkPoisson(b *testing.B) {
	for _, n := range []int{256, 509, 512} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := NewPoisson(n, n, 1)
			x, u := noise(n*n), make([]float64, n*n)
			b.ReportAllocs()
			for b.Loop() {
				copy(u, x)
				p.Solve(u)
			}
		})
	}
}
