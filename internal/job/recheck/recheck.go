// Package recheck recomputes the bounds of a result from its points. It is for
// tests, and shares no code with the solvers' own certificates.
package recheck

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/model"
	"gapscope/solvers"
)

// slack is the rounding allowed, in a bound and in meeting a constraint.
const slack = 1e-8

// Bounds reports a finite bound that its point does not give.
func Bounds(p model.Problem, r solvers.Result) error {
	m, n := p.A.Dims()
	if !math.IsInf(r.Primal, 1) {
		ax := make([]float64, m)
		p.A.Apply(ax, r.X)
		domain, _ := model.Domains(p.G)
		if value := p.F.Value(r.X) + p.G.Value(snap(domain, ax)); !near(value, r.Primal, r.Primal) {
			return fmt.Errorf("x has the objective %.12g, not %.12g", value, r.Primal)
		}
	}
	if math.IsInf(r.Dual, -1) {
		return nil
	}
	xi := make([]float64, n)
	p.A.Adjoint(xi, r.Y)
	floats.Scale(-1, xi)
	bound := func(f model.Function) float64 {
		_, domain := model.Domains(f)
		return -f.Conjugate(snap(domain, xi)) - p.G.Conjugate(r.Y)
	}
	// A bound for F without its box holds with the box too.
	unboxed := p.F
	if boxed, ok := p.F.(*model.Boxed); ok {
		unboxed, _ = boxed.Parts()
	}
	size := math.Abs(p.G.Conjugate(r.Y)) + math.Abs(r.Dual)
	if !near(bound(p.F), r.Dual, size) && !near(bound(unboxed), r.Dual, size) {
		return fmt.Errorf("y gives the bound %.12g, not %.12g", bound(p.F), r.Dual)
	}
	return nil
}

func near(a, b, size float64) bool { return math.Abs(a-b) <= slack*math.Abs(size) }

// snap moves v into a set that it misses by rounding only.
func snap(set model.Set, v []float64) []float64 {
	if set == nil {
		return v
	}
	nearest := make([]float64, len(v))
	set.Project(nearest, v)
	if floats.Distance(nearest, v, math.Inf(1)) <= slack*floats.Norm(v, math.Inf(1)) {
		return nearest
	}
	return v
}
