package blur

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func sceneOf(p Problem) Problem {
	height, width := p.Scene()
	return mirrored(p.Planes, height, width, p.Kernel)
}

func (p Problem) size() int { return p.Planes * p.Height * p.Width }

func TestFreeEdgesGiveTheFrameOfTheBlurredScene(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for round := range 150 {
		k := randomKernel(random, 1+2*random.IntN(8), 1+2*random.IntN(8), round%2 == 0)
		if round%4 == 1 {
			// Then no pixel of the frame sees the last rows of the scene.
			clear(k.Values[:len(k.Values)/2])
		}
		p := mirrored(1+random.IntN(2), 1+random.IntN(9+round%5*10), 1+random.IntN(1+round%3*35), k).Freed()
		m, n := p.size(), sceneOf(p).size()
		x, y := normals(random, n), normals(random, m)
		want := make([]float64, m)
		p.Crop(want, byDefinition(sceneOf(p), x))
		for name, build := range builders {
			f := build(p, nil)
			kx, kty := normals(random, m), normals(random, n)
			f.Adjoint(kty, kx)
			f.Apply(kx, x)
			f.Adjoint(kty, y)
			if !floats.EqualApprox(kx, want, 1e-11) || math.Abs(floats.Dot(kx, y)-floats.Dot(x, kty)) > 1e-9 {
				t.Fatalf("%s is wrong for a %d×%d kernel on %d×%d", name, k.Height, k.Width, p.Height, p.Width)
			}
		}
	}
}

func TestAFrameIsPaddedCroppedAndExtended(t *testing.T) {
	frame := []float64{1, 2, 3, 4}
	for _, c := range []struct {
		rows, columns    int
		padded, extended []float64
	}{
		{1, 1, frame, frame},
		{1, 3, []float64{0, 1, 2, 0, 0, 3, 4, 0}, []float64{1, 1, 2, 2, 3, 3, 4, 4}},
		{3, 1, []float64{0, 0, 1, 2, 0, 0, 0, 0, 3, 4, 0, 0}, []float64{1, 2, 1, 2, 1, 2, 3, 4, 3, 4, 3, 4}},
	} {
		p := mirrored(2, 1, 2, Kernel{Height: c.rows, Width: c.columns}).Freed()
		padded, extended := slices.Clone(c.extended), slices.Clone(c.padded)
		cropped := make([]float64, len(frame))
		p.Pad(padded, frame)
		p.Extend(extended, frame)
		p.Crop(cropped, extended)
		if !slices.Equal(padded, c.padded) || !slices.Equal(extended, c.extended) || !slices.Equal(cropped, frame) {
			t.Errorf("under a %d×%d kernel: %v, %v and %v", c.rows, c.columns, padded, extended, cropped)
		}
	}
}
