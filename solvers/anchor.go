package solvers

import (
	"context"
	"fmt"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

const (
	// thinness is the ratio of a set's radius to its distance from the origin
	// below which moving towards an anchor costs too much of the objective.
	thinness = 1e-4
	// depth is how far into a set, as a share of its radius, an anchor should be.
	depth = 0.25
)

// findAnchor looks for a strictly feasible point, cheapest way first: least
// squares, then the exact path, then iteration. It may prove that there is none.
func (s *side) findAnchor(ctx context.Context, g model.Function, team *kernel.Team) {
	if s.image == nil {
		return
	}
	m, n := s.a.Dims()
	inverse, err := linalg.NewRidge(ctx, s.a, 0)
	if err != nil {
		return
	}
	size := s.scale
	if size == 0 {
		size = 1
	}
	middle := centre(s.image, m, size)
	x, ax := make([]float64, n), make([]float64, m)
	s.inverse = inverse
	s.project(model.Box{Lower: middle, Upper: middle}, x, ax)

	s.image.Project(s.miss, make([]float64, m))
	kernel.Axpy(s.miss, -1, middle)
	thin := kernel.MaxAbs(s.miss) <= thinness*s.scale
	if _, orthogonal := s.a.(*model.Cosine); !thin && (!orthogonal || s.own != nil) {
		s.inverse = nil
	}
	if ctx.Err() != nil {
		return
	}
	h := &hunt{ctx: ctx, side: s, inverse: inverse, thin: thin, size: size, share: 2 * depth}
	if h.accept(x) {
		return
	}
	if b, delta, ok := asLinfBall(g); ok && linalg.Factorable(s.a) {
		if x = s.followPath(ctx, b, delta, team); s.proof != nil {
			return
		}
		// The end of the path may lie on the boundary, and is then the best there is.
		if x, ax := s.load(x); !thin && s.own == nil && s.within(x, ax, projectedSlack) {
			s.setAnchor(x, ax)
			return
		}
	}
	h.restart(x)
	s.hunt = h
	s.search(firstSearch)
}

// followPath returns the point of the ℓ1 path at half of delta, or its last.
func (s *side) followPath(ctx context.Context, b []float64, delta float64, team *kernel.Team) []float64 {
	path := newHoudini(ctx, s.a, b, delta/2, team)
	for path.err == nil && !path.done() {
		path.advance()
	}
	if path.ray != nil && path.param-delta > endSlack*path.param && provesInfeasible(s.a, path.rank, nil, tube(b, delta), path.ray) {
		s.proof = infeasibleBelow(path.param, path.ray)
	}
	x, _ := path.point()
	return slices.Clone(x)
}

func infeasibleBelow(least float64, ray []float64) *ending {
	return &ending{status: Infeasible, ray: ray, message: fmt.Sprintf("the smallest feasible δ is %s", text.Number(least, 10))}
}

// anchorAtOrigin takes y = 0 if that is feasible and image has an interior.
// Moving towards it is then the scaling y/max(1, ‖Aᵀy‖∞). It reports whether
// there is room around the origin.
func (s *side) anchorAtOrigin() (roomy bool) {
	if s.image == nil {
		return true
	}
	deeper := s.image.Inner(depth, 1)
	y, xi := s.load(make([]float64, len(s.v)))
	if deeper == nil || !s.within(y, xi, 0) {
		return false
	}
	// The margin is tiny because a half-line has no radius to take a share of.
	if s.distance(s.image.Inner(0x1p-200, 1), xi) > 0 {
		return false
	}
	s.setAnchor(y, xi)
	return true
}

// findDualAnchor looks for a y with −Aᵀy strictly inside the domain of F*.
// A domain with no interior, as for F = 0, cannot be met in floating point.
func (s *side) findDualAnchor(ctx context.Context) {
	if s.anchorAtOrigin() || s.image.Inner(depth, 1) == nil {
		return
	}
	size := s.a.Norm()
	origin := make([]float64, len(s.v))
	s.hunt = &hunt{ctx: ctx, side: s, size: size, share: 2 * depth}
	s.hunt.restart(origin)
	s.search(firstSearch)
	s.hunt, s.proof = nil, nil
	// On the boundary the origin still bounds the optimum, if only from afar.
	if y, xi := s.load(origin); s.anchor == nil && s.within(y, xi, 0) {
		s.setAnchor(y, xi)
	}
}

// search gives the hunt, if one is on, about n more iterations.
func (s *side) search(n int) *ending {
	for ; n > 0 && s.hunt != nil && s.proof == nil && s.hunt.ctx.Err() == nil; n -= huntStride {
		s.hunt.advance()
	}
	return s.proof
}
