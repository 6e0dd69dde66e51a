package solvers_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gapscope/model"
	"gapscope/solvers"
)

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// randomComposition has up to four terms of all kinds and sizes. x = 0 is feasible, and no term is negative.
func randomComposition(random *rand.Rand) model.Problem {
	n := 2 + random.IntN(7)
	positive := model.Interval(0, math.Inf(1))
	var parts []model.Operator
	var g model.Sum
	for range 1 + random.IntN(4) {
		size := math.Pow10(random.IntN(5) - 2)
		data := matrix(1+random.IntN(12), n, func(int, int) float64 { return size * random.NormFloat64() })
		a := oneOf[model.Operator](random, model.NewDense(data), sparseOf(data), model.Gradient{Planes: 1, Height: 1, Width: n})
		m, _ := a.Dims()
		b := noise(random, m)
		weight := math.Exp(random.NormFloat64())
		loss := oneOf[model.Function](random,
			model.SquaredL2{Weight: weight}, model.L1{Weight: weight}, model.Huber{Weight: weight, Width: 0.3},
			pinball{q: 0.3}, pinball{q: 1})
		f := oneOf[model.Function](random,
			model.Shifted{F: loss, By: b}, model.Shifted{F: loss, By: b}, model.Quantile(b, 0.7), positive, model.Ball{Radius: weight})
		parts = append(parts, a)
		g = append(g, model.Block{F: f, Size: m})
	}
	freeIntercept := model.Sum{{F: model.Zero{}, Size: 1}, {F: model.L1{Weight: 0.1}, Size: n - 1}}
	f := oneOf[model.Function](random, model.Zero{}, model.Zero{}, freeIntercept, positive, model.ElasticNet{L1: 0.1, L2: 0.1})
	return model.Problem{F: f, G: g, A: model.NewStack(parts...)}
}

func TestNoLowerBoundOfARandomCompositionExceedsAnObjective(t *testing.T) {
	const problems = 60
	solved := 0
	for seed := range problems {
		p := randomComposition(seeded(seed))
		primal, dual := math.Inf(1), math.Inf(-1)
		for _, method := range adaptive {
			r := resultOf(t, p, method, solvers.Settings{Tol: 1e-6, MaxIter: 2000})
			if r.Status != solvers.Optimal && r.Message != "the iteration limit was reached" {
				t.Errorf("seed %d, %T: %v, %s", seed, method, r.Status, r.Message)
			}
			if r.Status == solvers.Optimal {
				solved++
			}
			primal, dual = min(primal, r.Primal), max(dual, r.Dual)
		}
		if dual > primal+1e-9*(1+primal) {
			t.Errorf("seed %d: the lower bound %.12g exceeds the objective %.12g", seed, dual, primal)
		}
	}
	if runs := problems * len(adaptive); solved < runs*17/20 {
		t.Errorf("only %d of %d runs ended optimal", solved, runs)
	}
}
