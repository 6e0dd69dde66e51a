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

// alwaysFinite reports whether the gap is finite at every iterate.
func alwaysFinite(p tv.Problem) bool { return p.Quadratic || isBounded(p) }

func isBounded(p tv.Problem) bool { return p.Upper-p.Lower <= math.MaxFloat64 }

// onePass takes a picture's bounds at the iterate as it is, in one pass over it.
type onePass struct {
	engine  *tv.Engine
	binding bool
	// noise is the rounding in the lower bound, which grows with the data's distance from zero.
	noise float64
}

func newOnePass(p tv.Problem, team *kernel.Team) *onePass {
	return &onePass{
		engine: tv.New(p, team),
		// By the maximum principle the minimiser stays within the input's range.
		binding: floats.Min(p.Data) < p.Lower || floats.Max(p.Data) > p.Upper,
		// The lower bound sums ξ·u⁰ over the pixels, where |ξ| ≤ 4λ.
		noise: 0x1p-51 * 4 * p.Lambda * linalg.Norm(p.Data),
	}
}

func (*onePass) search(int) *Infeasible { return nil }

func (c *onePass) evaluate(x, y []float64, _ float64) evaluation {
	t := c.engine.Terms(x, y)
	e := evaluation{broken: math.IsNaN(t.F + t.G + t.Boxed)}
	e.terms.F.Value, e.terms.G.Value = t.F, t.G
	e.terms.FConjugate = model.Term{Value: t.Conjugate, Outside: t.Over, Excess: t.Excess}
	e.terms.BoxedConjugate.Value = t.Boxed
	if math.IsInf(t.Boxed, 1) {
		e.terms.BoxedConjugate = e.terms.FConjugate
	}
	e.primal = bound{value: t.F + t.G, point: x, binding: c.binding}
	e.dual = bound{value: 0 - t.Boxed, point: y, size: c.noise / roundoff}
	// Rounding excuses only a tiny gap. Where there is more, the bound must allow for it.
	e.floor = min(max(c.noise, roundoff*e.primal.value), roundoff*floorCap*e.primal.value)
	if c.noise > e.floor && kernel.MaxAbs(y) > 0 {
		e.dual.value -= c.noise
	}
	return e
}

// indirect is onePass for a picture seen through an operator. With F = 0, the box alone gives
// the lower bound.
type indirect struct {
	engine *tv.IndirectEngine
	// noise is the objective that rounding leaves where the optimum is zero.
	noise float64
}

func newIndirect(p form.Seen, team *kernel.Team) *indirect {
	c := &indirect{engine: p.Engine(linalg.Concurrent(p.K, team), team)}
	c.noise = p.Weight * roundoff * kernel.SumAbs(p.Data)
	if p.Quadratic {
		c.noise = p.Weight * roundoff * roundoff * kernel.Dot(p.Data, p.Data)
	}
	return c
}

func (*indirect) search(int) *Infeasible { return nil }

func (c *indirect) evaluate(x, y []float64, _ float64) evaluation {
	t := c.engine.Terms(x, y)
	e := evaluation{broken: math.IsNaN(t.G+t.Boxed) || !(math.Abs(t.GConjugate) <= math.MaxFloat64)}
	e.terms.G.Value, e.terms.GConjugate.Value, e.terms.BoxedConjugate.Value = t.G, t.GConjugate, t.Boxed
	if t.Over > 0 {
		e.terms.FConjugate = model.Term{Value: math.Inf(1), Outside: t.Over, Excess: t.Excess}
	}
	if t.Open > 0 {
		e.terms.BoxedConjugate = model.Term{Value: math.Inf(1), Outside: t.Open, Excess: t.OpenExcess}
	}
	e.primal = bound{value: t.G, point: x, binding: t.Touching, size: t.G}
	e.dual = bound{value: 0 - e.terms.BoxedConjugate.Value - t.GConjugate, point: y, binding: t.Touching, size: t.Size}
	// Rounding excuses only a tiny gap. Where there is more, the bound must allow for it.
	rounding := 0x1p-50 * t.Size
	e.floor = c.noise + min(max(rounding, roundoff*t.G), roundoff*floorCap*t.G)
	if rounding > e.floor {
		e.dual.value -= rounding
	}
	return e
}
