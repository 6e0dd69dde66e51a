package job

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/spec"
	"gapscope/solvers"
)

const (
	// defaultShare is where on the way from its least to its greatest useful
	// value the parameter lies when nobody has chosen it.
	defaultShare = 0.1
	// farFromOne is the decades of √(σ/τ) from which equal steps are a poor start.
	farFromOne = 3
	// guessBreakpoints bounds the search for the least feasible δ.
	guessBreakpoints = 2000
)

// SuitedTau returns a τ for pdhg if the data's scale is so far from 1 that σ = τ
// would crawl, and otherwise 0. √(σ/τ) should be about ‖y*‖/‖x*‖, and with F = ‖·‖₁
// that is near √n/‖b‖.
func (in *Instance) SuitedTau(ctx context.Context) float64 {
	if !in.Kind.HasPath() {
		return 0
	}
	_, n := in.A.Dims()
	decades := math.Round(math.Log10(math.Sqrt(float64(n)) / floats.Norm(in.B, 2)))
	if math.Abs(decades) < farFromOne || math.IsInf(decades, 0) || math.IsNaN(in.Norm(ctx)) {
		return 0
	}
	tau, _ := solvers.PDHG{}.Steps(in.A)
	return tau / math.Pow(10, decades)
}

// guessParam picks a parameter for data that came without one: feasible, and
// small enough for x to be interesting.
func (in *Instance) guessParam(ctx context.Context) spec.Number {
	if graph, ok := in.Subject.(*Graph); ok {
		// The caller may have one turn of a budget.
		return in.guessDelta(ctx, graph, crew{threads: 1})
	}
	in.guess.Lock()
	defer in.guess.Unlock()
	if in.guess.Set {
		return in.guess.Number
	}
	top, least := in.top(ctx), 0.0
	if in.Kind.Positive {
		top = cmp.Or(top, 1)
	}
	if in.Kind.InTube() {
		count := 0
		for p, err := range in.trace(ctx, unboxed(defaultShare*top), 0) {
			count++
			if err != nil || count > guessBreakpoints {
				break
			}
			least = p.Param
			if least <= defaultShare*top {
				least = 0
			}
		}
	}
	guess := spec.Of(least + defaultShare*(top-least))
	if ctx.Err() == nil {
		in.guess.Number = guess
	}
	return guess
}

// unboxed is the settings of a path without bounds, so that no box moves a default.
func unboxed(target float64) spec.Settings {
	return spec.Settings{Param: spec.Of(target), Box: spec.Box{Mode: spec.BoxNone}}
}

// top returns the parameter at which the path starts, or 0 if it has no start.
func (in *Instance) top(ctx context.Context) float64 {
	if in.Kind.Path.Top != nil && in.Weights == nil {
		return in.Kind.Path.Top(in.A, in.B)
	}
	for first, err := range in.trace(ctx, unboxed(0), 0) {
		if err == nil {
			return first.Param
		}
	}
	return 0
}
