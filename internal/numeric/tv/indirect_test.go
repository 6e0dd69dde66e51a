package tv

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// reversal is the operator that reads a vector backwards.
type reversal struct{}

func (reversal) Apply(dst, x []float64) {
	copy(dst, x)
	slices.Reverse(dst)
}

func (r reversal) Adjoint(dst, y []float64) { r.Apply(dst, y) }

func TestTheKernelsOfIndirectPicturesMatchTheirPlainTwins(t *testing.T) {
	const tau, sigma, w = 0.2, 0.6, 0.9
	rng := rand.New(rand.NewPCG(5, 6))
	for round := range 100 {
		p := image(rng, 1+rng.IntN(2), 1+rng.IntN(4), 1+round%13)
		p.Quadratic = round%2 == 0
		p.Weight = 0.7
		p.Lambda = 0.3
		n := len(p.Data)
		gapped := p
		gapped.Gaps = true
		gapped.Data = slices.Clone(p.Data)
		for range n / 2 {
			gapped.Data[rng.IntN(n)] = math.NaN()
		}
		start, anchor := uniform(rng, 4*n, 0.2, 0.5), uniform(rng, 4*n, 0.2, 0.5)
		var results [2][]float64
		for i, loops := range []kernels{fastest(), plainKernels()} {
			z := slices.Clone(start)
			x, y := z[:n], z[n:]
			pixels := New(gapped, nil)
			masked := NewIndirect(Indirect{Problem: gapped}, nil)
			seen := NewIndirect(Indirect{Problem: p, K: reversal{}}, nil)
			pixels.kernels = loops
			masked.pixels.kernels = loops
			seen.pixels.kernels = loops
			seen.FitRatio = 3
			pixels.Step(x, y[:2*n], tau, sigma, 1)
			pixels.Reflect(x, y[:2*n], anchor[:n], anchor[n:3*n], tau, sigma, w)
			masked.Step(x, y, tau, sigma, 1)
			seen.Reflect(x, y, anchor[:n], anchor[n:], tau, sigma, w)
			seen.Step(x, y, tau, sigma, 0.7)
			s := seen.Terms(x, y)
			results[i] = append(z, s.G, s.GConjugate, s.Boxed, float64(s.Over), s.Excess, s.Size)
			if s.Touching {
				results[i] = append(results[i], 1)
			}
		}
		if !floats.EqualApprox(results[0], results[1], 1e-12) {
			t.Fatalf("they differ on %d×%d×%d", p.Planes, p.Height, p.Width)
		}
	}
}
