package certify

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/tv"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// alwaysFinite reports whether the gap is finite at every iterate.
func alwaysFinite(p tv.Problem) bool { return p.Quadratic || p.Upper-p.Lower <= math.MaxFloat64 }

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
	if e.terms.BoxedConjugate.Value = t.Boxed; math.IsInf(t.Boxed, 1) {
		e.terms.BoxedConjugate = e.terms.FConjugate
	}
	e.primal = bound{value: t.F + t.G, point: x, binding: c.binding}
	e.dual = bound{value: 0 - t.Boxed, point: y, size: c.noise / roundoff}
	// Rounding excuses only a tiny gap. Where there is more, the bound must allow for it.
	if e.floor = min(max(c.noise, roundoff*e.primal.value), roundoff*floorCap*e.primal.value); c.noise > e.floor && kernel.MaxAbs(y) > 0 {
		e.dual.value -= c.noise
	}
	return e
}
