package problems

import (
	"gapscope/internal/base/memory"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
)

func slda() *job.Kind {
	return withinTube(&job.Kind{
		Name: "slda", Title: "sparse linear discriminant analysis", Formula: "‖x‖₁ subject to ‖Σx−(μ₁−μ₀)‖∞ ≤ δ", Param: "delta", Symbol: "δ",
		Terms: job.Terms{
			G: job.Part{Symbols: "‖Ax−b‖∞ ≤ δ", Words: "separate the classes", Meaning: "Fisher's discriminant solves Ax = b, and x misses none of those equations by more than δ; ‖·‖∞ is the largest size"},
			A: job.Part{Symbols: "Σ", Words: "covariance in a class", Meaning: "that of the features, pooled over both classes"},
			X: job.Part{Symbols: "x", Words: "a weight for each feature"}, B: job.Part{Symbols: "b", Words: "μ₁−μ₀, the difference of the class means"},
			Y: job.Part{Symbols: "y", Words: "a price for each row of A"},
		},
		Program: true,
		Flags:   []string{"data", "target", "exclude"},
		Load: func(in spec.Input, source data.Source) (*job.Instance, error) {
			table, err := source.Table(in.Data, data.Query{Target: in.Target, Exclude: in.Exclude, Classes: true})
			if err != nil {
				return nil, err
			}
			return discriminant(in, &table.Features, table.Labels)
		},
		Builtins: []job.Builtin{{
			Name: "clouds", Lesson: "Two clouds differ in their first four features; the rest is noise.",
			Size: 40, MinSize: 8, MaxSize: 1000, Build: clouds,
		}},
	})
}

func clouds(in spec.Input) (*job.Instance, error) {
	random, labels := seeded(in), make([]string, 160)
	a := fill(len(labels), in.Size, func(i, j int) float64 {
		if labels[i] = "AB"[i%2 : i%2+1]; j < 4 {
			return random.NormFloat64() + 1.4*float64(i%2)
		}
		return random.NormFloat64()
	})
	instance, err := discriminant(in, a, labels)
	if err == nil {
		instance.Defaults.Param = spec.Of(0.6)
	}
	return instance, err
}

func discriminant(in spec.Input, features *data.Matrix, labels []string) (*job.Instance, error) {
	// The classes are centred one by one, and then joined.
	if err := memory.Check("this table", 2*operatorBytes(features, true)); err != nil {
		return nil, err
	}
	classes, a, b, err := job.NewClasses(rowsOf(features), labels, seeded(in))
	if err != nil {
		return nil, err
	}
	instance := &job.Instance{A: a, B: b, Subject: classes, ColumnNames: features.ColumnNames, RowNames: features.ColumnNames, Notes: features.Notes}
	if len(classes.Separating) > 0 {
		instance.Notes = append(instance.Notes, "constant within each class, and so enough to separate them: "+
			instance.ColumnList(classes.Separating)+"; if that gives the class away, leave it out with --exclude")
	}
	return instance, nil
}
