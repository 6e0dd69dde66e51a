package problems

import (
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// sparsity is the F of every problem with a path.
var sparsity = job.Part{
	Symbols: "‖x‖₁",
	Words:   "few nonzeros",
	Meaning: "the sum of the sizes |xⱼ|; keeping it small sets most entries to zero",
}

// maxNorm explains the symbol in the G of every problem within a tube.
const maxNorm = "‖·‖∞ is the largest size"

// withinBall is why those problems may be held to the ball ‖x‖₁ ≤ R.
const withinBall = "R is an objective already reached, so an x with ‖x‖₁ > R is worse, and cannot be the answer"

func linf() *job.Kind {
	return withinTube(&job.Kind{
		Name:    "linf",
		Title:   "sparse solutions within a tube",
		Formula: "‖x‖₁ subject to ‖Ax−b‖∞ ≤ δ",
		Param:   "delta",
		Symbol:  "δ",
		Terms: job.Terms{
			G: job.Part{
				Symbols: "‖Ax−b‖∞ ≤ δ",
				Words:   "each row within δ of b",
				Meaning: "no entry of the residual Ax−b is larger than δ; " + maxNorm,
			},
			A: job.Part{Symbols: "A", Words: "the measuring matrix", Meaning: "a row for each measurement and a column for each unknown"},
			X: job.Part{Symbols: "x", Words: "the unknowns"},
			B: job.Part{Symbols: "b", Words: "the measurements"},
			Y: job.Part{Symbols: "y", Words: "a price for each row"},
		},
		Loss:    samples.SquaresLoss{RowBound: true},
		Program: true,
		Flags:   systemFlags(fitFlags("standardize", "widths")...),
		Load:    loadSystem,
		Builtins: []job.Builtin{
			{
				Name:    "sparse",
				Lesson:  "A few spikes come back from fewer noisy measurements than unknowns.",
				Size:    40,
				MinSize: 8,
				MaxSize: 1024,
				Build:   sparseRecovery,
			},
			{Name: "tiny", Lesson: "Two rows and three columns: follow every step by hand.", Build: tiny},
			{
				Name:    "tall",
				Lesson:  "More rows than columns: below some δ nothing is feasible, and the path ends.",
				Size:    60,
				MinSize: 15,
				MaxSize: 2000,
				Build:   tall,
			},
			{
				Name:    "ties",
				Lesson:  "A ±1 matrix: many rows reach the bound at once, so a step takes many pivots.",
				Size:    16,
				MinSize: 8,
				MaxSize: 256,
				Build:   ties,
			},
			{Name: "plane", Lesson: "Two unknowns, so Path can draw it: a polygon shrinks, a diamond touches it.", Build: plane},
		},
	})
}

// withinTube gives k the form min ‖x‖₁ subject to ‖Ax − b‖∞ ≤ δ, and its path.
func withinTube(k *job.Kind) *job.Kind {
	k.F = sparsity
	k.Constraint = true
	k.Larger = "allows more misfit, and so fewer nonzeros"
	k.Certify = job.RepairInBall
	k.Harmless = withinBall
	k.Functions = func(b []float64, delta float64) (f, g model.Function) {
		p := solvers.Linf(nil, b, delta)
		return p.F, p.G
	}
	k.Path = &job.Path{
		Solver: "houdini",
		Trace:  solvers.LinfPath,
		Tube:   true,
		Top:    func(_ model.Operator, b []float64) float64 { return kernel.MaxAbs(b) },
	}
	return k
}

func sparseRecovery(in spec.Input) (*job.Instance, error) {
	const delta = 0.05
	random := seeded(in)
	m, n := in.Size, in.Size*5/2
	return planted(in, gaussian(random, m, n), spikes(random, n, m/8), uniform(random, delta), spec.Of(delta))
}

func tiny(in spec.Input) (*job.Instance, error) {
	instance, err := system(in, &data.Matrix{Rows: 2, Cols: 3, Dense: []float64{2, 0, 1, 0, 1, 1}}, []float64{6, 2})
	if err == nil {
		instance.Defaults.Param = spec.Of(1)
	}
	return instance, err
}

func tall(in spec.Input) (*job.Instance, error) {
	const delta = 0.1
	random := seeded(in)
	m, n := in.Size, in.Size/5
	return planted(in, gaussian(random, m, n), spikes(random, n, n/3), uniform(random, delta), spec.Of(delta))
}

func ties(in spec.Input) (*job.Instance, error) {
	random := seeded(in)
	m, n := in.Size, in.Size*5/2
	truth := make([]float64, n)
	for k, j := range random.Perm(n)[:4] {
		truth[j] = float64(1 + k/2)
	}
	signs := fill(m, n, func(int, int) float64 { return float64(2*random.IntN(2) - 1) })
	return planted(in, signs, truth, noNoise, spec.Of(0.5))
}

// plane has five breakpoints, far apart and without ties. On the way x1 falls, returns
// to zero and changes its sign, and at the end the feasible polygon is a point.
func plane(in spec.Input) (*job.Instance, error) {
	instance, err := system(in, &data.Matrix{Rows: 4, Cols: 2, Dense: []float64{3, -5, 2, -1, 0, -5, 1, 3}}, []float64{10, 7, -2, 3})
	if err == nil {
		instance.Defaults.Param = spec.Of(5)
	}
	return instance, err
}
