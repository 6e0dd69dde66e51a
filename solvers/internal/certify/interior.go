package certify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/farkas"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/homotopy"
	"gapscope/solvers/internal/linalg"
)

// Infeasible is a checked certificate that no point meets the constraints.
type Infeasible struct {
	Ray     []float64
	Message string
}

// Below returns the certificate of a path that has ended at its smallest feasible δ. With
// widths, that δ is a factor on the problem's own.
func Below(path homotopy.Path, widths bool) *Infeasible {
	proof := &Infeasible{Ray: path.Ray()}
	least := text.Number(path.Param(), 10)
	switch {
	case math.IsInf(path.Param(), 1):
		proof.Message = "no x meets the equalities, so no δ is feasible"
	case widths:
		proof.Message = "the smallest feasible δ is " + least + " times this one"
	default:
		proof.Message = "the smallest feasible δ is " + least
	}
	return proof
}

// ByPath follows the ℓ1 path towards half of delta. It returns the point at which that
// ends, and a certificate if ‖Ax − b‖∞ ≤ delta is infeasible.
func ByPath(ctx context.Context, a model.Operator, b []float64, delta float64, team *kernel.Team) ([]float64, *Infeasible) {
	path := homotopy.NewHoudini(ctx, homotopy.Problem{A: a, B: b, Target: delta / 2, EndOnly: true}, team)
	homotopy.Finish(path)
	ray := path.Ray()
	endsAboveDelta := ray != nil && path.Param()-delta > projectedSlack*path.Param()
	if endsAboveDelta && farkas.Proves(a, linalg.NewRank(a), nil, farkas.Tube(b, delta), ray) {
		return nil, Below(path, false)
	}
	x, _ := path.Point()
	return slices.Clone(x), nil
}

// findInterior looks for a strictly feasible point, cheapest way first: least
// squares, then the exact path, then iteration. It may prove that there is none.
func (c *constraint) findInterior(ctx context.Context, p form.Problem, team *kernel.Team) {
	if c.image == nil {
		return
	}
	m, n := c.a.Dims()
	inverse, err := linalg.NewRidge(ctx, c.a, 0)
	if err != nil {
		return
	}
	size := cmp.Or(c.scale, 1)
	middle := centre(c.image, m, size)
	x, ax := make([]float64, n), make([]float64, m)
	c.inverse = inverse
	c.project(model.Box{Lower: middle, Upper: middle}, x, ax)

	// The way from the middle of the image to its point nearest the origin stands for its radius.
	c.image.Project(c.miss, make([]float64, m))
	kernel.Axpy(c.miss, -1, middle)
	narrow := kernel.MaxAbs(c.miss) <= narrowness*c.scale
	projectsExactly := model.IsOrthogonal(c.a) && c.domain == nil
	if !narrow && !projectsExactly {
		c.inverse = nil
	}
	s := &search{ctx: ctx, c: c, inverse: inverse, narrow: narrow, size: size, margin: 2 * depth}
	if ctx.Err() != nil || s.accept(x) {
		return
	}
	if b, delta, ok := p.Tube(); ok && linalg.Factorable(c.a) {
		x, c.proof = ByPath(ctx, c.a, b, delta, team)
		if c.proof != nil {
			return
		}
		// The end of the path may lie on the boundary, and is then the best there is.
		end, endImage := c.load(x)
		if !narrow && c.domain == nil && c.within(end, endImage, projectedSlack) {
			c.setInterior(end, endImage)
			return
		}
	}
	s.restart(x)
	c.search = s
	c.searchFor(firstSearch)
}

// tryOrigin takes y = 0 as the interior point if it is one. Moving towards it is then
// the scaling y/max(1, ‖Aᵀy‖∞). It reports whether no other is needed.
func (c *constraint) tryOrigin() bool {
	if c.image == nil {
		return true
	}
	deeper := c.image.Inner(depth, 1)
	y, xi := c.load(make([]float64, len(c.v)))
	if deeper == nil || !c.within(y, xi, 0) {
		return false
	}
	if c.distance(c.image.Inner(leastDepth, 1), xi) > 0 {
		return false
	}
	c.setInterior(y, xi)
	return true
}

// findDualInterior looks for a y with −Aᵀy strictly inside the domain of F*.
// A domain with no interior, as for F = 0, cannot be met in floating point.
func (c *constraint) findDualInterior(ctx context.Context) {
	if c.tryOrigin() || c.image.Inner(depth, 1) == nil {
		return
	}
	origin := make([]float64, len(c.v))
	c.search = &search{ctx: ctx, c: c, size: c.a.Norm(), margin: 2 * depth}
	c.search.restart(origin)
	c.searchFor(firstSearch)
	// An infeasible dual says nothing of the primal's feasibility.
	c.search = nil
	c.proof = nil
	// On the boundary the origin still bounds the optimum, if only from afar.
	y, xi := c.load(origin)
	if c.interior == nil && c.within(y, xi, 0) {
		c.setInterior(y, xi)
	}
}

// searchFor gives the search, if one is under way, about n more iterations.
func (c *constraint) searchFor(n int) *Infeasible {
	isUnderWay := func() bool { return c.search != nil && c.proof == nil && c.search.ctx.Err() == nil }
	for ; n > 0 && isUnderWay(); n -= searchStride {
		c.search.advance()
	}
	return c.proof
}
