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

const (
	// narrowness is the ratio of a set's radius to its distance from the origin
	// below which points are projected onto it.
	narrowness = 1e-4
	// depth is how far into a set, as a share of its radius, an interior point should be.
	depth = 0.25
	// firstSearch is how many iterations set-up spends on finding one.
	firstSearch = 20000
)

// Infeasible is a checked certificate that no point meets the constraints.
type Infeasible struct {
	Ray     []float64
	Message string
}

// Below returns the certificate of a path that has ended at its smallest feasible δ. With
// widths, that δ is a factor on the problem's own.
func Below(path homotopy.Path, widths bool) *Infeasible {
	proof, least := &Infeasible{Ray: path.Ray()}, text.Number(path.Param(), 10)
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
	if ray := path.Ray(); ray != nil && path.Param()-delta > projectedSlack*path.Param() && farkas.Proves(a, linalg.NewRank(a), nil, farkas.Tube(b, delta), ray) {
		return nil, Below(path, false)
	}
	x, _ := path.Point()
	return slices.Clone(x), nil
}

// findInterior looks for a strictly feasible point, cheapest way first: least
// squares, then the exact path, then iteration. It may prove that there is none.
func (c *constraint) findInterior(ctx context.Context, g model.Function, team *kernel.Team) {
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

	c.image.Project(c.miss, make([]float64, m))
	kernel.Axpy(c.miss, -1, middle)
	narrow := kernel.MaxAbs(c.miss) <= narrowness*c.scale
	if _, orthogonal := c.a.(*model.Cosine); !narrow && (!orthogonal || c.domain != nil) {
		c.inverse = nil
	}
	s := &search{ctx: ctx, c: c, inverse: inverse, narrow: narrow, size: size, margin: 2 * depth}
	if ctx.Err() != nil || s.accept(x) {
		return
	}
	if b, delta, ok := form.Tube(g); ok && linalg.Factorable(c.a) {
		x, c.proof = ByPath(ctx, c.a, b, delta, team)
		if c.proof != nil {
			return
		}
		// The end of the path may lie on the boundary, and is then the best there is.
		if x, ax := c.load(x); !narrow && c.domain == nil && c.within(x, ax, projectedSlack) {
			c.setInterior(x, ax)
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
	// The margin is tiny because a half-line has no radius to take a share of.
	if c.distance(c.image.Inner(0x1p-200, 1), xi) > 0 {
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
	c.search, c.proof = nil, nil
	// On the boundary the origin still bounds the optimum, if only from afar.
	if y, xi := c.load(origin); c.interior == nil && c.within(y, xi, 0) {
		c.setInterior(y, xi)
	}
}

// searchFor gives the search, if one is under way, about n more iterations.
func (c *constraint) searchFor(n int) *Infeasible {
	for ; n > 0 && c.search != nil && c.proof == nil && c.search.ctx.Err() == nil; n -= searchStride {
		c.search.advance()
	}
	return c.proof
}
