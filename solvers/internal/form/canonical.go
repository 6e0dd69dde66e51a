// Package form recognises the problems that have a special method, however they
// are written: by value or by pointer, and with any weights.
package form

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// Canonical returns p with each of package model's parts in its plainest form.
// p has passed its Check.
func Canonical(p model.Problem) model.Problem {
	return model.Problem{F: function(p.F), G: function(p.G), A: operator(p.A)}
}

func operator(a model.Operator) model.Operator {
	if gradient, ok := a.(*model.Gradient); ok {
		return *gradient
	}
	return a
}

func function(f model.Function) model.Function {
	switch f := f.(type) {
	case *model.L1:
		return *f
	case *model.WeightedL1:
		return function(*f)
	case model.WeightedL1:
		if isUniform(f.Weights) {
			return model.L1{Weight: f.Weights[0]}
		}
	case *model.Pinball:
		return *f
	case *model.L21:
		return *f
	case *model.SquaredL2:
		return *f
	case *model.ElasticNet:
		return function(*f)
	case *model.Box:
		return function(*f)
	case *model.Shifted:
		return function(*f)
	case model.ElasticNet:
		if f.L1 == 0 {
			return model.SquaredL2{Weight: f.L2}
		}
	case model.Box:
		return uniform(f)
	case model.Shifted:
		f.F = function(f.F)
		if inner, ok := f.F.(model.Shifted); ok {
			return model.Shifted{F: inner.F, By: floats.AddTo(make([]float64, len(f.By)), f.By, inner.By)}
		}
		return f
	case *model.Boxed:
		inner, box := f.Parts()
		if boxed, err := model.NewBoxed(function(inner), uniform(box)); err == nil {
			return boxed
		}
	}
	return f
}

// uniform replaces a side whose bounds are all the same by that one bound.
func uniform(box model.Box) model.Box {
	for _, side := range []*[]float64{&box.Lower, &box.Upper} {
		if bounds := *side; isUniform(bounds) {
			*side = bounds[:1]
		}
	}
	return box
}

func isUniform(values []float64) bool {
	return len(values) > 0 && !slices.ContainsFunc(values, func(v float64) bool { return v != values[0] })
}

// Unboxed returns f without its box, and the box, which is nil if f has none.
func Unboxed(f model.Function) (model.Function, *model.Box) {
	if boxed, ok := f.(*model.Boxed); ok {
		f, box := boxed.Parts()
		return f, &box
	}
	return f, nil
}

// Minimiser returns the minimiser of f that is nearest the origin; for a
// function with none, the origin's proximal point.
func Minimiser(f model.Function, n int) []float64 {
	p := kernel.NewVector(n)
	f.Prox(p, p, 1e150)
	if kernel.MaxAbs(p) < 1e100 {
		return p
	}
	clear(p)
	f.Prox(p, p, 1)
	return p
}
