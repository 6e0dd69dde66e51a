// Package wording has the phrases that several views say alike.
package wording

import (
	"cmp"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
)

// Glossary collects the definitions of a view's explanation.
type Glossary []screen.Definition

// Define adds a definition.
func (g *Glossary) Define(term, meaning string) {
	*g = append(*g, screen.Definition{Term: term, Meaning: meaning})
}

// Bounds writes the bounds on x as an inequality, without a side that is open.
func Bounds(x string, lower, upper float64) string {
	noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1)
	switch {
	case noLower && !noUpper:
		return x + " ≤ " + text.Number(upper, 4)
	case noUpper && !noLower:
		return x + " ≥ " + text.Number(lower, 4)
	}
	return text.Number(lower, 4) + " ≤ " + x + " ≤ " + text.Number(upper, 4)
}

// Solver says in a sentence what a solver does on a problem.
func Solver(s job.Solver, kind *job.Kind) string {
	if s.Exact && kind.InSteps() {
		return "Follows the exact path down to " + kind.Letter() + ", on which x moves in jumps."
	}
	return s.About
}

// NoLowerBound explains why pdhg finds no lower bound if an entry of x
// costs nothing and has no bound. If there is no such entry, it returns "".
func NoLowerBound(in *job.Instance, s spec.Settings) string {
	allFree := in.Kind.LossTraits().FreeIntercept && cmp.Or(s.Param, in.Defaults.Param) == spec.Of(0)
	if !allFree && in.Weights == nil {
		return ""
	}
	_, n := in.A.Dims()
	box := in.Box(s)
	for j := range n {
		if box != nil {
			if lower, upper := box.At(j); !math.IsInf(lower, 0) || !math.IsInf(upper, 0) {
				continue
			}
		}
		if allFree {
			return "At " + in.Kind.Letter() + " = 0 x is free: a lower bound needs Aᵀy to be exactly 0."
		}
		if in.Penalty(j) == 0 {
			return "Column " + text.Plain(in.ColumnName(j)) + " is free: a lower bound needs its Aᵀy to be exactly 0."
		}
	}
	return ""
}

// At returns a phrase such as ", at λ = 50", or "" if there is no value.
func At(in *job.Instance, param spec.Number) string {
	if !param.Set || in.Kind.Param == "" {
		return ""
	}
	return ", at " + in.Kind.Symbol + " = " + text.Number(param.Value, 4)
}
