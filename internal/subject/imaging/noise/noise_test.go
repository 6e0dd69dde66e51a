package noise

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gapscope/internal/data"
)

// waves is a smooth picture within 0.2 to 0.8, with each pixel passed through spoil.
func waves(height, width int, spoil func(random *rand.Rand, v float64) float64) *data.Image {
	img := &data.Image{Planes: 1, Height: height, Width: width}
	random := rand.New(rand.NewPCG(1, 2))
	for k := range height * width {
		img.Pix = append(img.Pix, spoil(random, 0.5+0.3*math.Sin(float64(k/width)/17+float64(k%width)/23)))
	}
	return img
}

func TestDeviationFindsTheNoiseThatWasAdded(t *testing.T) {
	for _, shape := range [][2]int{{150, 170}, {1, 6000}, {6000, 1}, {2, 3000}} {
		for _, missing := range []float64{0, 0.6} {
			got := Deviation(waves(shape[0], shape[1], func(random *rand.Rand, v float64) float64 {
				if random.Float64() < missing {
					return math.NaN()
				}
				return v + 0.05*random.NormFloat64()
			}))
			if math.Abs(got/0.05-1) > 0.08 {
				t.Errorf("%v with a share of %g missing: %g, want 0.05", shape, missing, got)
			}
		}
	}
	if got := Deviation(&data.Image{Planes: 1, Height: 2, Width: 2, Pix: []float64{0, 1, 1, 0}}); got != 0 {
		t.Errorf("four pixels give %g", got)
	}
}

func TestSaltAndPepperAreFoundAndFilledIn(t *testing.T) {
	clean := waves(60, 60, func(_ *rand.Rand, v float64) float64 { return v })
	img := waves(60, 60, func(random *rand.Rand, v float64) float64 {
		if random.Float64() < 0.4 {
			return float64(random.IntN(2))
		}
		return v
	})
	impulses, medians := Impulses(img)
	for k, v := range img.Pix {
		if slices.Contains(impulses, k) != (v != clean.Pix[k]) {
			t.Fatalf("pixel %d, of value %g, is misjudged", k, v)
		}
	}
	for _, k := range impulses {
		img.Pix[k] = medians[k]
	}
	Fill(img, img.Pix, impulses)
	for k, v := range img.Pix {
		if math.Abs(v-clean.Pix[k]) > 0.03 {
			t.Fatalf("pixel %d is %g, want %g", k, v, clean.Pix[k])
		}
	}
}
