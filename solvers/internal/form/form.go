package form

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/tv"
	"gapscope/model"
)

// Sparse is Weight times one of the two problems that have a path:
// ‖x‖₁ subject to ‖Ax − B‖∞ ≤ Param, or ‖x‖₁ + ‖Ax − B‖²/(2·Param).
type Sparse struct {
	B             []float64
	Param, Weight float64
}

// Linf recognises the first of them in a canonical problem.
func Linf(p model.Problem) (Sparse, bool) {
	l1, _ := p.F.(model.L1)
	b, delta, ok := Tube(p.G)
	return Sparse{B: b, Param: delta, Weight: l1.Weight}, ok && l1.Weight > 0
}

// Lasso recognises the second.
func Lasso(p model.Problem) (Sparse, bool) {
	l1, _ := p.F.(model.L1)
	shifted, _ := p.G.(model.Shifted)
	squared, ok := shifted.F.(model.SquaredL2)
	return Sparse{B: shifted.By, Param: l1.Weight / squared.Weight, Weight: l1.Weight}, ok && l1.Weight > 0
}

// Tube recognises the indicator of ‖z − b‖∞ ≤ δ.
func Tube(g model.Function) (b []float64, delta float64, ok bool) {
	shifted, _ := g.(model.Shifted)
	box, _ := shifted.F.(model.Box)
	lower, upper := box.At(0)
	if len(box.Lower) != 1 || len(box.Upper) != 1 || math.IsInf(upper-lower, 1) {
		return nil, 0, false
	}
	if b = shifted.By; lower != -upper {
		b = slices.Clone(b)
		floats.AddConst((lower+upper)/2, b)
	}
	return b, (upper - lower) / 2, true
}

// Denoising recognises w·‖u − u⁰‖₁ or w·‖u − u⁰‖²/2, with one pair of bounds or
// none, plus λ·TV(u), which the fused kernel takes.
func Denoising(p model.Problem) (tv.Problem, bool) {
	gradient, isGradient := p.A.(model.Gradient)
	norm, isTV := p.G.(model.L21)
	f, box := Unboxed(p.F)
	box = cmp.Or(box, &model.Box{})
	fit, isFit := f.(model.Shifted)
	if !isGradient || !isTV || !isFit || len(box.Lower) > 1 || len(box.Upper) > 1 {
		return tv.Problem{}, false
	}
	l1, _ := fit.F.(model.L1)
	squared, isSquared := fit.F.(model.SquaredL2)
	lower, upper := box.At(0)
	return tv.Problem{
		Planes: gradient.Planes, Height: gradient.Height, Width: gradient.Width, Data: fit.By,
		Quadratic: isSquared, Weight: cmp.Or(l1.Weight, squared.Weight), Lambda: norm.Weight, Lower: lower, Upper: upper,
	}, l1.Weight > 0 || isSquared
}
