package certify

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/tv"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

func isBounded(p tv.Problem) bool { return p.Upper-p.Lower <= math.MaxFloat64 }

// excused returns the gap that the rounding in a lower bound excuses. That is only a tiny share of
// the objective. Where there is more rounding, the bound itself must allow for it.
func excused(rounding, objective float64) float64 {
	return min(max(rounding, roundoff*objective), roundoff*floorCap*objective)
}

// denoised takes a picture's bounds at the iterate as it is, in one pass over it.
type denoised struct {
	engine *tv.Engine
	// binding is set if the box may cut off the minimiser.
	binding bool
	// noise is the rounding in the lower bound, which grows with the data's distance from zero.
	noise float64
}

func newDenoised(p tv.Problem, team *kernel.Team) *denoised {
	return &denoised{
		engine: tv.New(p, team),
		// By the maximum principle the minimiser stays within the input's range.
		binding: floats.Min(p.Data) < p.Lower || floats.Max(p.Data) > p.Upper,
		// The lower bound sums ξ·u⁰ over the pixels, where |ξ| ≤ 4λ.
		noise: sumRounding * 4 * p.Lambda * linalg.Norm(p.Data),
	}
}

func (*denoised) search(int) *Infeasible { return nil }

func (c *denoised) evaluate(x, y []float64, _ float64) evaluation {
	t := c.engine.Terms(x, y)
	e := evaluation{broken: math.IsNaN(t.F + t.G + t.Boxed)}
	e.terms.F.Value = t.F
	e.terms.G.Value = t.G
	e.terms.FConjugate = model.Term{Value: t.Conjugate, Outside: t.Over, Excess: t.Excess}
	e.terms.BoxedConjugate.Value = t.Boxed
	if math.IsInf(t.Boxed, 1) {
		e.terms.BoxedConjugate = e.terms.FConjugate
	}
	e.primal = bound{value: t.F + t.G, point: x, binding: c.binding}
	e.dual = bound{value: 0 - t.Boxed, point: y, size: c.noise / roundoff}
	e.floor = excused(c.noise, e.primal.value)
	if c.noise > e.floor && kernel.MaxAbs(y) > 0 {
		e.dual.value -= c.noise
	}
	return e
}

// seen is [denoised] for a picture seen through an operator. With F = 0, the box alone gives
// the lower bound.
type seen struct {
	engine *tv.IndirectEngine
	// noise is the objective that rounding leaves where the optimum is zero.
	noise float64
}

func newSeen(p *form.Seen, team *kernel.Team) *seen {
	c := &seen{engine: p.Engine(linalg.Concurrent(p.K, team), team)}
	c.noise = p.Weight * roundoff * kernel.SumAbs(p.Data)
	if p.Quadratic {
		c.noise = p.Weight * roundoff * roundoff * kernel.Dot(p.Data, p.Data)
	}
	return c
}

func (*seen) search(int) *Infeasible { return nil }

func (c *seen) evaluate(x, y []float64, _ float64) evaluation {
	t := c.engine.Terms(x, y)
	e := evaluation{broken: math.IsNaN(t.G+t.Boxed) || !(math.Abs(t.GConjugate) <= math.MaxFloat64)}
	e.terms.G.Value = t.G
	e.terms.GConjugate.Value = t.GConjugate
	e.terms.BoxedConjugate.Value = t.Boxed
	if t.Over > 0 {
		e.terms.FConjugate = model.Term{Value: math.Inf(1), Outside: t.Over, Excess: t.Excess}
	}
	if t.Open > 0 {
		e.terms.BoxedConjugate = model.Term{Value: math.Inf(1), Outside: t.Open, Excess: t.OpenExcess}
	}
	e.primal = bound{value: t.G, point: x, binding: t.Touching, size: t.G}
	e.dual = bound{value: 0 - e.terms.BoxedConjugate.Value - t.GConjugate, point: y, binding: t.Touching, size: t.Size}
	rounding := 2 * sumRounding * t.Size
	e.floor = c.noise + excused(rounding, t.G)
	if rounding > e.floor {
		e.dual.value -= rounding
	}
	return e
}
