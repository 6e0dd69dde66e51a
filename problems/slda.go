package problems

import (
	"strings"

	"gapscope/internal/base/memory"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
)

func slda() *job.Kind {
	return withinTube(&job.Kind{
		Name:    "slda",
		Title:   "sparse linear discriminant analysis",
		Formula: "‖x‖₁ subject to ‖Σx−(μ₁−μ₀)‖∞ ≤ δ",
		Param:   "delta",
		Symbol:  "δ",
		Terms: job.Terms{
			G: job.Part{
				Symbols: "‖Ax−b‖∞ ≤ δ",
				Words:   "separate the classes",
				Meaning: "Fisher's discriminant solves Ax = b, and x misses none of those equations by more than δ; " + maxNorm,
			},
			A: job.Part{Symbols: "Σ", Words: "covariance in a class", Meaning: "that of the features, pooled over both classes"},
			X: job.Part{Symbols: "x", Words: "a weight for each feature"},
			B: job.Part{Symbols: "b", Words: "μ₁−μ₀, the difference of the class means"},
			Y: job.Part{Symbols: "y", Words: "a price for each row of A"},
		},
		Loss:      samples.DiscriminantLoss{},
		LossFor:   func(in spec.Input) samples.Loss { return samples.DiscriminantLoss{Priors: in.Prepare} },
		IsDefault: func(spec.Input, []float64) bool { return true },
		Program:   true,
		Flags:     columnFlags(fitFlags("lower", "upper")...),
		Load: func(in spec.Input, source data.Source) (*job.Instance, error) {
			table, err := loadTable(in, source, true)
			if err != nil {
				return nil, err
			}
			return discriminant(in, table)
		},
		Builtins: []job.Builtin{{
			Name:    "clouds",
			Lesson:  "Two clouds differ in their first four features; the rest is noise.",
			Size:    40,
			MinSize: 8,
			MaxSize: 1000,
			Build:   clouds,
		}},
	})
}

func clouds(in spec.Input) (*job.Instance, error) {
	instance, err := discriminant(in, twoClouds(seeded(in), 160, in.Size, 4, 1.4))
	if err == nil {
		instance.Defaults.Param = spec.Of(0.6)
	}
	return instance, err
}

// discriminant holds a quarter of the rows out, unless the table is prepared as for fit.
func discriminant(in spec.Input, table *data.Table) (*job.Instance, error) {
	if err := memory.Check("this table", operatorBytes(&table.Features, true)); err != nil {
		return nil, err
	}
	order := strings.Compare
	if in.Prepare {
		order = byValue
	}
	t, err := fromClasses(in, table, order)
	if err != nil {
		return nil, err
	}
	t.Instance.RowNames = t.Instance.ColumnNames
	if in.Prepare {
		return t.Instance, nil
	}
	return t.Instance, t.HoldOut(seeded(in))
}
