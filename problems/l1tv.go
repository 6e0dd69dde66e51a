package problems

import (
	"math/rand/v2"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/model"
)

// saltAndPepper is a [spoiler] that sets a share of the pixels to either end of the range.
func saltAndPepper(random *rand.Rand, v, share float64, within data.Range) float64 {
	if random.Float64() < share {
		return []float64{within.Low, within.High}[random.IntN(2)]
	}
	return v
}

func l1tv() *job.Kind {
	d := denoising{lambda: 0.8, noise: 0.2, spoil: saltAndPepper}
	kind := d.kind("l1tv", "impulse noise out of a picture", model.L1{Weight: 1},
		"‖u−u⁰‖₁", "the sum of the pixels' distances from the input")
	line := d
	line.lambda = 2
	colour := d.builtin("colour", "Three channels, each with its own noise and its own total variation.", 96, colourShapes)
	colour.Colour = true
	kind.Builtins = []job.Builtin{
		d.builtin("shapes", "Salt and pepper on shapes: only the box 0 ≤ u ≤ 1 makes this gap finite.", 128, shapes),
		line.builtin("signal", "One row: spikes narrower than 2λ vanish, and the steps keep their height.", 256, signal),
		colour,
	}
	return kind
}
