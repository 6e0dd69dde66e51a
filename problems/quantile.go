package problems

import (
	"cmp"
	"fmt"
	"math"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
)

const median = 0.5

func quantile() *job.Kind {
	return withPinball(&job.Kind{
		Name:    "quantile",
		Title:   "quantile regression",
		Formula: "λ‖x‖₁ + Σρ(b−Ax−c)",
		Terms: job.Terms{
			G: job.Part{
				Symbols: "Σρ(b−Ax−c)",
				Words:   "fit a quantile",
				Meaning: "ρ charges q for each unit that a row lies above the fit and 1−q for each below, " +
					"so a share q ends below; c is a free intercept",
			},
			B: job.Part{Symbols: "b", Words: "the target"},
			Y: job.Part{Symbols: "y", Words: "a price for each row: −q above the fit, 1−q below it"},
		},
		Loss:      samples.QuantileLoss{Level: median},
		LossFor:   func(in spec.Input) samples.Loss { return samples.QuantileLoss{Level: cmp.Or(in.Level, median)} },
		IsDefault: func(in spec.Input, _ []float64) bool { return in.Level != 0 },
		Flags:     systemFlags(fitFlags("standardize", "level")...),
		Load: func(in spec.Input, source data.Source) (*job.Instance, error) {
			instance, err := loadSystem(in, source)
			if err != nil {
				return nil, err
			}
			return instance, checkLevel(in.Level)
		},
		Builtins: []job.Builtin{{
			Name:    "outliers",
			Lesson:  "One row in eight is far off, and the median's fit does not move for them.",
			Size:    48,
			MinSize: 16,
			MaxSize: 2000,
			Build:   wildRows,
		}},
	})
}

// checkLevel refuses a quantile that there is not. Zero stands for the median.
func checkLevel(level float64) error {
	if !(level >= 0 && level < 1) {
		return fmt.Errorf("--level is %g; it must lie between 0 and 1, as 0.9 does for the 90th percentile", level)
	}
	return nil
}

// wildRows has one row in eight far above the others.
func wildRows(in spec.Input) (*job.Instance, error) {
	random := seeded(in)
	m, n := in.Size, in.Size/4
	row := 0
	noise := func() float64 {
		row++
		if row%8 == 0 {
			return 10 + 10*random.Float64()
		}
		return 0.2 * random.NormFloat64()
	}
	a := fill(m, n, func(int, int) float64 { return random.NormFloat64() })
	lambda := math.Round(0.85 * math.Sqrt(float64(m)))
	instance, err := planted(in, a, spikes(random, n, n/4), noise, spec.Of(lambda))
	if err != nil {
		return nil, err
	}
	return instance, checkLevel(in.Level)
}
