package imaging

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/subject/imaging/noise"
	"gapscope/model"
)

const (
	// faintestNoise, as a share of the range, is about that of rounding to 8 bits.
	faintestNoise = 1e-3
	// visibleGrain, as a share of the range, is two steps of 8 bits. A clean photograph has about that much,
	// and a fainter grain matters only where a blur is undone, which amplifies it.
	visibleGrain = 0.008
	// A grain that is not taken for noise gets a warning if it is coloured, or doubtful times as strong as the white noise.
	doubtful = 2
)

// probe stands in for a picture's noise.
type probe struct {
	// σ·z has the noise's covariance, but z is 0 at a pixel that does not follow its noise.
	sigma float64
	z     []float64
	// note says what the user should know of the noise, or is empty.
	note string
}

// newProbe measures the noise on some stacked crops of p, in which NaN marks the pixels that are not to be trusted.
// blur is K on the crops, or nil. Unless the noise is plainly correlated, it is taken to be white.
func newProbe(p *Picture, stack *data.Image, blur *model.Convolution) probe {
	span := p.Shades().Span()
	whiteDeviation := noise.Deviation(stack)
	white := probe{sigma: max(whiteDeviation, faintestNoise*span), z: signs(stack)}
	grain, ok := noise.GrainOf(stack, p.Planes, whiteDeviation)
	if !ok {
		return white
	}
	if blur != nil {
		grain = grain.Blurred(stack, blur)
	}
	correlated := probeWith(&grain.Spectrum, stack)
	faintest := visibleGrain
	if blur != nil {
		faintest = faintestNoise
	}
	if correlated.sigma < faintest*span {
		return white
	}
	deviation := text.Number(correlated.sigma, 2)
	if grain.Correlated {
		correlated.note = "λ allows for noise of deviation about " + deviation + " that is correlated between neighbours; " +
			"if that grain is texture, give a smaller λ"
		return correlated
	}
	if grain.Coloured || correlated.sigma > doubtful*white.sigma {
		white.note = "a grain of deviation about " + deviation + " could not be told from texture, and λ does not allow for it; " +
			"if it is noise, give a larger λ"
	}
	return white
}

func probeWith(spectrum *noise.Spectrum, img *data.Image) probe {
	z, within := spectrum.Sample(img), img.Range()
	sigma := floats.Norm(z, 2) / math.Sqrt(float64(len(z)))
	for k, v := range img.Pix {
		z[k] /= sigma
		if !followsNoise(v, within) {
			z[k] = 0
		}
	}
	return probe{sigma: sigma, z: z}
}

// signs returns the same random ±1 every time, and 0 for a pixel that does not follow its noise.
func signs(img *data.Image) []float64 {
	random := rand.New(rand.NewPCG(1, 1))
	z := make([]float64, len(img.Pix))
	within := img.Range()
	for k, v := range img.Pix {
		if followsNoise(v, within) {
			z[k] = float64(2*random.IntN(2) - 1)
		}
	}
	return z
}

// followsNoise is false for a pixel that is NaN, or was cut off at an end of the range.
func followsNoise(pixel float64, within data.Range) bool {
	return pixel > within.Low && pixel < within.High
}
