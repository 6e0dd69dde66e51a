package problems

import (
	"cmp"
	"errors"
	"math"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/model"
)

func custom() *job.Kind {
	builtin := func(name, lesson, f, g string, box spec.Box, generate func(spec.Input) (*job.Instance, error)) job.Builtin {
		return job.Builtin{
			Name:    name,
			Lesson:  lesson,
			Size:    60,
			MinSize: 16,
			MaxSize: 1000,
			Build: func(in spec.Input) (*job.Instance, error) {
				instance, err := generate(in)
				if err != nil {
					return nil, err
				}
				if in.F != "" {
					box = spec.Box{Mode: spec.BoxNone}
				}
				in.F, in.G = cmp.Or(in.F, f), cmp.Or(in.G, g)
				return instance, compose(instance, in, box)
			},
		}
	}
	none := spec.Box{Mode: spec.BoxNone}
	return &job.Kind{
		Name:    "custom",
		Title:   "any two functions of the catalogue",
		Formula: "F(x) + G(Ax−b)",
		SetBy:   "its parameters in --f and --g",
		Terms: job.Terms{
			F: job.Part{Symbols: "F(x)", Words: "the function that --f names"},
			G: job.Part{Symbols: "G(Ax−b)", Words: "the function that --g names"},
			A: job.Part{Symbols: "A", Words: "the matrix"},
			X: job.Part{Symbols: "x", Words: "the unknowns"},
			B: job.Part{Symbols: "b", Words: "the right-hand side"},
			Y: job.Part{Symbols: "y", Words: "a price for each row"},
		},
		DefaultSolver:  "restarted",
		Flags:          systemFlags("f", "g"),
		NeedsFunctions: true,
		Load: func(in spec.Input, source data.Source) (*job.Instance, error) {
			if in.G == "" {
				return nil, errors.New("custom needs --g, and takes --f; `gapscope list` shows the catalogue")
			}
			instance, err := loadMatrix(in, source, true)
			if err != nil {
				return nil, err
			}
			return instance, compose(instance, in, none)
		},
		Builtins: []job.Builtin{
			builtin("lad", "Absolute errors shrug off outliers. F = 0, so pdhg needs a box for its gap.",
				"zero", "l1", spec.Bounds(-10, 10), outliers),
			builtin("nnls", "Non-negative least squares: the sign constraint alone makes x sparse.",
				"nonneg", "squared-l2", none, nonNegative),
			builtin("basis-pursuit", "Basis pursuit: Ax = b has no interior, so iterates are projected onto it.",
				"l1", "equality", none, exactlySparse),
		},
	}
}

// compose gives an instance the functions that the input names, and a default box.
func compose(instance *job.Instance, in spec.Input, box spec.Box) error {
	m, n := instance.A.Dims()
	f, partF, errF := parseFunction("--f", cmp.Or(in.F, "zero"), "x", n)
	g, partG, errG := parseFunction("--g", in.G, "Ax−b", m)
	if err := cmp.Or(errF, errG); err != nil {
		return err
	}
	p := model.Problem{F: f, G: model.Shifted{F: g, By: instance.B}, A: instance.A}
	instance.Defaults.Box = box
	instance.Terms = custom().Terms
	instance.Terms.F, instance.Terms.G = partF, partG
	instance.Terms.Functions = func([]float64, float64) (f, g model.Function) { return p.F, p.G }
	return p.Check()
}

func outliers(in spec.Input) (*job.Instance, error) {
	random, n := seeded(in), in.Size/8
	noise := func() float64 {
		if random.IntN(8) == 0 {
			return 3 * random.NormFloat64()
		}
		return 0.01 * random.NormFloat64()
	}
	return planted(in, gaussian(random, in.Size, n), spikes(random, n, n), noise, spec.Number{})
}

func nonNegative(in spec.Input) (*job.Instance, error) {
	random, n := seeded(in), in.Size/2
	truth := spikes(random, n, n/4)
	for j, v := range truth {
		truth[j] = math.Abs(v)
	}
	return planted(in, gaussian(random, in.Size, n), truth, normal(random, 0.02), spec.Number{})
}

func exactlySparse(in spec.Input) (*job.Instance, error) {
	random, n := seeded(in), in.Size*5/2
	return planted(in, gaussian(random, in.Size, n), spikes(random, n, in.Size/8), noNoise, spec.Number{})
}
