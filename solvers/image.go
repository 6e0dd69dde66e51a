package solvers

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/tv"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// image is a total-variation problem that the fused kernel can take.
type image struct {
	tv.Problem
}

// asImage recognises ‖u−u⁰‖₁ or ‖u−u⁰‖²/2, with one pair of bounds or none,
// plus λ·TV(u).
func asImage(p model.Problem) (image, bool) {
	gradient, isGradient := p.A.(model.Gradient)
	norm, isTV := p.G.(model.L21)
	f, box := p.F, model.Box{}
	if boxed, ok := f.(*model.Boxed); ok {
		f, box = boxed.Parts()
	}
	fit, isFit := f.(model.Shifted)
	if !isGradient || !isTV || !isFit || len(box.Lower) > 1 || len(box.Upper) > 1 {
		return image{}, false
	}
	l1, _ := fit.F.(model.L1)
	squared, _ := fit.F.(model.SquaredL2)
	lower, upper := box.At(0)
	return image{tv.Problem{
		Planes: gradient.Planes, Height: gradient.Height, Width: gradient.Width,
		Data: fit.By, Quadratic: squared.Weight == 1, Lambda: norm.Weight, Lower: lower, Upper: upper,
	}}, l1.Weight == 1 || squared.Weight == 1
}

// finite reports whether the gap is finite at every iterate.
func (p image) finite() bool { return p.Quadratic || p.Upper-p.Lower <= math.MaxFloat64 }

// balance guesses ‖y*‖/‖x* − u⁰‖: a pixel's pair has length about λ, and the
// pixel moves by about λ under the square and by the image's spread otherwise.
func (p image) balance() float64 {
	if ratio := p.Lambda / stat.PopStdDev(p.Data, nil); !p.Quadratic && ratio > 0 && ratio <= math.MaxFloat64 {
		return ratio
	}
	return 1
}

func (p image) certifier(team *kernel.Team) certifier {
	c := &imageCertifier{
		engine: tv.New(p.Problem, team),
		// By the maximum principle the minimiser stays within the input's range.
		binding: floats.Min(p.Data) < p.Lower || floats.Max(p.Data) > p.Upper,
		// The lower bound sums ξ·u⁰ over the pixels, where |ξ| ≤ 4λ.
		noise: 0x1p-51 * 4 * p.Lambda * linalg.Norm(p.Data),
	}
	return c
}

// imageCertifier takes the bounds at the iterate, in one pass over it.
type imageCertifier struct {
	engine  *tv.Engine
	binding bool
	// noise is the rounding in the lower bound, which grows with the data's distance from zero.
	noise float64
}

func (*imageCertifier) search(int) *ending { return nil }

func (c *imageCertifier) evaluate(x, y []float64, _ float64) evaluation {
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
