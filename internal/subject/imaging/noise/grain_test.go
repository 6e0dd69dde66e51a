package noise

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gapscope/internal/data"
	"gapscope/model"
)

const side = 128

func gaussianBlur(t *testing.T, width float64) *model.Convolution {
	t.Helper()
	const reach = 7
	k := mat.NewDense(2*reach+1, 2*reach+1, nil)
	k.Apply(func(i, j int, _ float64) float64 {
		return math.Exp(-math.Pow(math.Hypot(float64(i-reach), float64(j-reach))/width, 2) / 2)
	}, k)
	k.Scale(1/mat.Sum(k), k)
	blur, err := model.NewConvolution(1, side, side, k)
	if err != nil {
		t.Fatal(err)
	}
	return blur
}

func applied(k model.Operator, v []float64) []float64 {
	kv := make([]float64, len(v))
	k.Apply(kv, v)
	return kv
}

// filtered is Gaussian noise of some deviation, from a Gaussian filter of some width. It is white at width 0.
func filtered(t *testing.T, seed uint64, width, deviation float64) []float64 {
	t.Helper()
	random, z := rand.New(rand.NewPCG(seed, 2)), make([]float64, side*side)
	for k := range z {
		z[k] = random.NormFloat64()
	}
	if width > 0 {
		z = applied(gaussianBlur(t, width), z)
	}
	floats.Scale(deviation/stat.StdDev(z, nil), z)
	return z
}

// sumOf is a picture of one plane.
func sumOf(layers ...[]float64) *data.Image {
	img := &data.Image{Planes: 1, Height: side, Width: side, Pix: make([]float64, side*side)}
	for _, layer := range layers {
		floats.Add(img.Pix, layer)
	}
	return img
}

// terraces has slanted steps from 0.2 to 0.8.
func terraces() []float64 {
	pix := make([]float64, side*side)
	for k := range pix {
		pix[k] = 0.2 + 0.2*float64((k%side+k/side/2)/30%4)
	}
	return pix
}

func grainOf(t *testing.T, img *data.Image) Grain {
	t.Helper()
	g, ok := GrainOf(img, img.Planes, Deviation(img))
	if !ok {
		t.Fatal("no grain was measured")
	}
	return g
}

func deviationOf(g Grain) float64 { return stat.StdDev(g.Spectrum.Sample(sumOf()), nil) }

func TestASampleIsLikeTheNoiseThatWasAdded(t *testing.T) {
	for _, width := range []float64{0.5, 0.7, 1, 1.5} {
		added := filtered(t, 1, width, 0.04)
		g := grainOf(t, sumOf(terraces(), added))
		if got := deviationOf(g); !g.Correlated || math.Abs(got/0.04-1) > 0.25 {
			t.Errorf("width %g: correlated is %t, with deviation %g, want 0.04", width, g.Correlated, got)
		}
		sample := g.Spectrum.Sample(sumOf())
		for _, lag := range []int{1, 2, side, side + 1} {
			correlation := func(z []float64) float64 { return stat.Correlation(z[lag:], z[:len(z)-lag], nil) }
			if got, want := correlation(sample), correlation(added); math.Abs(got-want) > 0.15 {
				t.Errorf("width %g, lag %d: correlation %.2f, want %.2f", width, lag, got, want)
			}
		}
	}
}

func TestWhiteNoiseIsNeverCorrelated(t *testing.T) {
	for seed := range uint64(60) {
		// The smallest picture that is measured has the most scatter.
		img := &data.Image{Planes: 1, Height: 36, Width: 36, Pix: filtered(t, seed, 0, 0.05)[:36*36]}
		if grainOf(t, img).Correlated {
			t.Errorf("seed %d", seed)
		}
	}
}

func TestTextureIsNotNoise(t *testing.T) {
	uneven, skewed := filtered(t, 1, 0.8, 0.03), filtered(t, 2, 0.8, 0.6)
	for k, level := range filtered(t, 3, 4, 0.9) {
		uneven[k] *= math.Exp(level)
		skewed[k] = 0.1 * math.Exp(skewed[k])
	}
	for name, img := range map[string]*data.Image{
		"uneven":            sumOf(uneven),
		"skewed":            sumOf(skewed),
		"under white noise": sumOf(filtered(t, 4, 1.1, 0.05), filtered(t, 5, 0, 0.04)),
	} {
		if grainOf(t, img).Correlated {
			t.Errorf("a texture that is %s passes for noise", name)
		}
	}
}

func TestNoiseThatIsCutOffMayBeMoreUneven(t *testing.T) {
	z := filtered(t, 1, 0.6, 0.03)
	for k, level := range filtered(t, 3, 4, 0.45) {
		z[k] *= math.Exp(level)
	}
	if g := grainOf(t, sumOf(z)); !g.Correlated {
		t.Errorf("%+v", g)
	}
}

func TestCoarseDetailIsNotCountedAsNoise(t *testing.T) {
	g := grainOf(t, sumOf(filtered(t, 1, 3, 0.1), filtered(t, 2, 0.6, 0.04)))
	if got := deviationOf(g); !g.Correlated || got > 0.06 {
		t.Errorf("correlated is %t, with deviation %g, want about 0.04", g.Correlated, got)
	}
}

func TestWideNoiseIsFoundAboveAFloorOfWhite(t *testing.T) {
	if !grainOf(t, sumOf(filtered(t, 1, 1.5, 0.1), filtered(t, 2, 0, 0.008))).Correlated {
		t.Error("it is not correlated")
	}
}

func TestOnlyALevelSpectrumCanExceedTheWhiteEstimate(t *testing.T) {
	compressed := Grain{calm: Spectrum{0, 15, 5, 4, 3.4, 3.2, 3, 3, 2.2}, white: 1}
	textured := Grain{calm: Spectrum{0, 9, 5, 3, 2.2, 1.8, 1.6, 1.5, 1.4}, white: 1}
	if !compressed.exceedsWhite(0.2) || textured.exceedsWhite(0.2) {
		t.Errorf("compressed: %t, textured: %t", compressed.exceedsWhite(0.2), textured.exceedsWhite(0.2))
	}
}

func TestDetailInPlacesIsDiscounted(t *testing.T) {
	detail := filtered(t, 1, 0.8, 0.04)
	for k, level := range filtered(t, 3, 4, 0.6) {
		detail[k] *= math.Exp(level)
	}
	g := grainOf(t, sumOf(detail, filtered(t, 2, 0.8, 0.03)))
	if g.Spectrum[middleRing] > 1.1*g.calm[middleRing] {
		t.Errorf("%g of %g is taken for noise", g.Spectrum[middleRing], g.calm[middleRing])
	}
}

func TestTheDarkestPixelAloneIsNoClipping(t *testing.T) {
	img := sumOf(terraces(), filtered(t, 1, 0.8, 0.02))
	for k := range img.Pix[:8*side] {
		img.Pix[k] = 0.01 * float64(k%side) / side
	}
	img.Pix[0] = -0.001
	perSide := (side-blockSide)/blockStep + 1
	if got := len(blocksOf(img, 1)); got != perSide*perSide {
		t.Errorf("%d blocks, want %d", got, perSide*perSide)
	}
}

func TestClippingExcusesASkew(t *testing.T) {
	dark := sumOf(filtered(t, 1, 0.8, 0.06))
	for k, v := range dark.Pix {
		dark.Pix[k] = max(v, -0.07)
	}
	if !grainOf(t, dark).Correlated {
		t.Error("noise that is clipped all over passes for texture")
	}
}

func TestClippedNoiseIsMeasuredWhereItIsWhole(t *testing.T) {
	img := sumOf(terraces(), filtered(t, 1, 0.8, 0.06))
	for k, v := range img.Pix {
		img.Pix[k] = min(max(v, 0.15), 0.85)
	}
	g, whole := grainOf(t, img), grainOf(t, sumOf(terraces(), filtered(t, 1, 0.8, 0.06)))
	if got, want := deviationOf(g), deviationOf(whole); !g.Correlated || math.Abs(got/want-1) > 0.1 {
		t.Errorf("correlated is %t, with deviation %g, want %g", g.Correlated, got, want)
	}
}

func TestChannelsMayDifferInTheirNoise(t *testing.T) {
	pix := slices.Concat(filtered(t, 1, 0.8, 0.06), filtered(t, 2, 0.8, 0.03), filtered(t, 3, 0.8, 0.06))
	g := grainOf(t, &data.Image{Planes: 3, Height: side, Width: side, Pix: pix})
	if got := deviationOf(g); !g.Correlated || got < 0.045 || got > 0.065 {
		t.Errorf("correlated is %t, with deviation %g, want about 0.052", g.Correlated, got)
	}
}

func TestUnderABlurOnlyWhatItCannotExplainIsNoise(t *testing.T) {
	blur := gaussianBlur(t, 2)
	texture := applied(blur, filtered(t, 1, 1, 0.1))
	blurred := func(img *data.Image) Grain { return grainOf(t, img).Blurred(img, blur) }
	if !grainOf(t, sumOf(texture)).Correlated {
		t.Fatal("the texture does not look like noise")
	}
	for _, white := range []float64{0, 0.002, 0.02} {
		if blurred(sumOf(texture, filtered(t, 2, 0, white))).Correlated {
			t.Errorf("a blurred texture with white noise of %g passes for correlated noise", white)
		}
	}
	g := blurred(sumOf(texture, filtered(t, 2, 0.7, 0.02)))
	if got := deviationOf(g); !g.Correlated || got < 0.01 || got > 0.04 {
		t.Errorf("correlated is %t, with deviation %g, want about 0.02", g.Correlated, got)
	}
}

func TestUnderABlurTheCoarseRingsOfATextureAreNoNoise(t *testing.T) {
	// The power falls as fast as the blur's at first, and the rings from 4 on hold more than that.
	powers := Spectrum{1, 1, 0.1, 0.01, 0.009, 0.007, 0.005, 0.003, 0.001}
	g := Grain{Spectrum: powers, calm: powers, white: 0.001}.Blurred(sumOf(), gaussianBlur(t, 2))
	if !g.Correlated || g.Spectrum[1] > powers[3] {
		t.Errorf("%+v", g)
	}
}

func TestAGrainNeedsWholeBlocks(t *testing.T) {
	z := filtered(t, 1, 1, 0.05)
	holed, bars := sumOf(z), sumOf()
	for k := range z {
		if k%5 == 0 {
			holed.Pix[k] = math.NaN()
		}
		bars.Pix[k] = z[k%side]
	}
	for name, img := range map[string]*data.Image{
		"a signal":        {Planes: 1, Height: 1, Width: len(z), Pix: z},
		"a small picture": {Planes: 1, Height: 24, Width: 24, Pix: z[:24*24]},
		"a flat picture":  sumOf(),
		"scattered holes": holed,
		"upright bars":    bars,
	} {
		if g, ok := GrainOf(img, 1, Deviation(img)); ok {
			t.Errorf("%s: %+v", name, g)
		}
	}
}
