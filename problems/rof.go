package problems

import (
	"math/rand/v2"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/model"
)

// gaussianNoise is a [spoiler] whose deviation is a share of the range. It clips the result to that range.
func gaussianNoise(random *rand.Rand, v, deviation float64, within data.Range) float64 {
	return min(within.High, max(within.Low, v+deviation*within.Span()*random.NormFloat64()))
}

func rof() *job.Kind {
	d := denoising{lambdaHasUnits: true, lambda: 0.1, noise: 0.1, spoil: gaussianNoise}
	kind := d.kind("rof", "Gaussian noise out of a picture", model.SquaredL2{Weight: 1},
		"½‖u−u⁰‖₂²", "half the sum of the pixels' squared distances from the input")
	kind.Convexity = 1
	kind.Builtins = []job.Builtin{
		d.builtin("shapes", "The control case: with a squared fit the gap is finite even without a box.", 128, shapes),
	}
	return kind
}
