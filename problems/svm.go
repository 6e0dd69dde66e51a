package problems

import (
	"math"
	"strconv"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
)

func svm() *job.Kind {
	return withPinball(&job.Kind{
		Name:    "svm",
		Title:   "the sparse support vector machine",
		Formula: "λ‖x‖₁ + Σmax(0, 1−b(Ax+c))",
		Terms: job.Terms{
			G: job.Part{
				Symbols: "Σmax(0, 1−b(Ax+c))",
				Words:   "keep a margin",
				Meaning: "a row costs what its score falls short of 1 on its own class's side; c is a free intercept",
			},
			B: job.Part{Symbols: "b", Words: "each row's class, as ±1"},
			Y: job.Part{Symbols: "y", Words: "a price for each row: 0 beyond the margin, ∓1 inside it"},
		},
		Loss:  samples.HingeLoss{},
		Flags: systemFlags(fitFlags("standardize")...),
		Load: func(in spec.Input, source data.Source) (*job.Instance, error) {
			table, err := readSystem(in, source, true, false)
			if err != nil {
				return nil, err
			}
			for _, b := range table.Values {
				// Adding 0 turns −0 into 0, so that both are one class.
				table.Labels = append(table.Labels, strconv.FormatFloat(b+0, 'g', -1, 64))
			}
			return instanceOf(fromClasses(in, table, byValue))
		},
		Builtins: []job.Builtin{{
			Name:    "margin",
			Lesson:  "Two features part the classes, and rows beyond the margin have no say.",
			Size:    60,
			MinSize: 16,
			MaxSize: 2000,
			Build:   margin,
		}},
	})
}

func margin(in spec.Input) (*job.Instance, error) {
	instance, err := instanceOf(fromClasses(in, twoClouds(seeded(in), in.Size, max(4, in.Size/6), 2, 1.6), byValue))
	if err == nil && !in.Standardize {
		instance.Defaults.Param = spec.Of(math.Round(1.3 * math.Sqrt(float64(in.Size))))
	}
	return instance, err
}
