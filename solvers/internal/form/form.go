package form

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/tv"
	"gapscope/model"
)

// Sparse is Weight times one of the problems that have a path. With f(x) = Σ Penalty[j]·|xⱼ| on
// Box, they are f subject to |Ax − B| ≤ Param·Widths, f + ‖Ax − B‖²/(2·Param), and
// Param·f + Loss(Ax). Penalty and Widths are nil for ones, and Box for none.
type Sparse struct {
	B, Penalty, Widths []float64
	Box                *model.Box
	Loss               model.Pinball
	Param, Weight      float64
}

// IsPlain reports whether there are no weights, widths or bounds.
func (s Sparse) IsPlain() bool { return s.Penalty == nil && s.Widths == nil && s.Box == nil }

// penalty recognises F.
func penalty(f model.Function) (s Sparse, ok bool) {
	f, s.Box = Unboxed(f)
	switch f := f.(type) {
	case model.L1:
		s.Weight, ok = f.Weight, true
	case model.WeightedL1:
		s.Weight = 1
		s.Penalty = f.Weights
		ok = true
	}
	return s, ok
}

// positivePenalty is penalty with a Weight above zero, by which y can be scaled.
func positivePenalty(p model.Problem) (Sparse, bool) {
	s, ok := penalty(p.F)
	if _, n := p.A.Dims(); ok && s.Weight == 0 {
		s.Weight, s.Penalty = 1, make([]float64, n)
	}
	return s, ok
}

// Linf recognises the first of them in a canonical problem.
func Linf(p model.Problem) (Sparse, bool) {
	s, ok := positivePenalty(p)
	var uniform bool
	s.B, s.Param, uniform = Tube(p.G)
	if uniform {
		return s, ok
	}
	shifted, _ := p.G.(model.Shifted)
	box, isBox := shifted.F.(model.Box)
	for i, b := range shifted.By {
		lower, upper := box.At(i)
		s.B, s.Widths = append(s.B, b+(lower+upper)/2), append(s.Widths, (upper-lower)/2)
	}
	s.Param = 1
	return s, ok && isBox && !slices.Contains(s.Widths, math.Inf(1))
}

// Lasso recognises the second.
func Lasso(p model.Problem) (Sparse, bool) {
	s, ok := positivePenalty(p)
	shifted, _ := p.G.(model.Shifted)
	squared, isSquared := shifted.F.(model.SquaredL2)
	s.B, s.Param = shifted.By, s.Weight/squared.Weight
	return s, ok && isSquared
}

// Pinball recognises the third.
func Pinball(p model.Problem) (Sparse, bool) {
	s, ok := penalty(p.F)
	loss, isPinball := p.G.(model.Pinball)
	s.Loss = loss
	s.Param = s.Weight
	s.Weight = 1
	return s, ok && isPinball
}

// Tube recognises the indicator of ‖z − b‖∞ ≤ δ.
func Tube(g model.Function) (b []float64, delta float64, ok bool) {
	shifted, _ := g.(model.Shifted)
	box, _ := shifted.F.(model.Box)
	lower, upper := box.At(0)
	if len(box.Lower) != 1 || len(box.Upper) != 1 || math.IsInf(upper-lower, 1) {
		return nil, 0, false
	}
	b = shifted.By
	if lower != -upper {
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
