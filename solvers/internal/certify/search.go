package certify

import (
	"context"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/farkas"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
	"gapscope/solvers/internal/splitting"
)

// searchStride is the number of iterations between two looks at the point.
const searchStride = 2 * splitting.RestartEvery

// search looks for an interior point by minimising the distance of Av from the image,
// shrunk by a margin. If the distance stays positive, the way from that set to Av is
// Farkas' certificate for the shrunken sets. The margin then falls, until either a
// point fits or the certificate holds for the true sets.
type search struct {
	ctx context.Context
	c   *constraint
	// inverse solves least-squares problems in A. It may be nil.
	inverse linalg.Ridge
	// narrow is set if the image has no room for a margin. Points are then projected
	// onto it, and it is the domain that is shrunk.
	narrow bool
	// size is the scale of Av, and margin the share of its radius by which a set is shrunk.
	size, margin float64

	// domain and image are the shrunken sets.
	domain, image model.Set
	method        splitting.Method
	steps         int
	// rank is made on first use.
	rank *linalg.Rank
}

// shrunk returns the constraint's sets, one of them with a margin taken off.
func (s *search) shrunk(margin float64) (domain, image model.Set) {
	if s.narrow {
		return inner(s.c.domain, margin, s.size/splitting.Norm(s.c.a)), s.c.image
	}
	return s.c.domain, inner(s.c.image, margin, s.size)
}

func (s *search) restart(v []float64) {
	s.domain, s.image = s.shrunk(s.margin)
	p := model.Problem{F: model.Zero{}, G: distance{s.image}, A: s.c.a}
	if s.domain != nil {
		p.F = indicator{s.domain}
	}
	start := splitting.Start{Problem: form.Problem{Problem: p}, X: v}
	s.method = splitting.NewRestarted(s.ctx, start, splitting.Norm(s.c.a))
	s.steps = 0
}

// accept makes v, or its projection, the interior point if it keeps half the margin.
func (s *search) accept(v []float64) bool {
	keepsMargin := s.keepsMarginInImage
	if s.narrow {
		keepsMargin = s.keepsMarginInDomain
	}
	s.c.load(v)
	if !keepsMargin(s.shrunk(s.margin / 2)) {
		return false
	}
	s.c.setInterior(s.c.v, s.c.av)
	return true
}

// keepsMarginInImage tests the loaded point. With no margin left, it may miss by the constraint's slack.
func (s *search) keepsMarginInImage(_, image model.Set) bool {
	c := s.c
	return !(c.distance(image, c.av) > 0) || s.margin == 0 && c.within(c.v, c.av, c.slack)
}

// keepsMarginInDomain projects the loaded point onto a narrow image, and tests the result.
func (s *search) keepsMarginInDomain(domain, _ model.Set) bool {
	c := s.c
	if !c.project(c.image, c.v, c.av) {
		return false
	}
	if domain == nil {
		return true
	}
	domain.Project(c.w, c.v)
	if slices.Equal(c.w, c.v) {
		return true
	}
	// With no margin left, the point may lie a rounding error outside the domain. Loading it moves it inside.
	c.load(c.v)
	return s.margin == 0 && c.within(c.v, c.av, projectedSlack)
}

// advance takes some steps, and then accepts the point, proves that there is none, or lowers the margin if it is due.
func (s *search) advance() {
	for range searchStride {
		s.method.Step()
		if s.ctx.Err() != nil {
			return
		}
	}
	s.steps += searchStride
	c := s.c
	v, _ := s.method.Point()
	if s.accept(v) {
		return
	}
	_, av := c.load(v)
	c.distance(s.image, av)
	y := make([]float64, len(av))
	kernel.Axpy(y, -1, c.miss)
	stuck := s.separates(y, s.domain, s.image)
	if stuck && s.separates(y, c.domain, c.image) && s.proves(y) {
		c.proof = &Infeasible{Ray: y, Message: "no x meets the constraints"}
		if c.domain != nil {
			c.proof.Message = "no x within its bounds meets the constraints"
		}
		return
	}
	if s.margin > 0 && (stuck || s.steps >= patience) {
		s.margin /= marginCut
		if s.margin < leastMargin {
			s.margin = 0
		}
		s.restart(v)
	}
}

// proves turns y into Farkas' certificate, if it can. Where v is free, that means
// removing from y what lies in the range of A.
func (s *search) proves(y []float64) bool {
	c := s.c
	if s.rank == nil {
		s.rank = linalg.NewRank(c.a)
	}
	for range refinements {
		// Where the certificate needs only some rows, the others are left with rounding.
		floor := roundoff * kernel.MaxAbs(y)
		for i, v := range y {
			if math.Abs(v) < floor {
				y[i] = 0
			}
		}
		if farkas.Proves(c.a, s.rank, c.domain, c.image, y) {
			return true
		}
		if c.domain != nil || s.inverse == nil {
			break
		}
		clear(c.change)
		s.inverse(c.change, y)
		c.a.Apply(c.aw, c.change)
		kernel.Axpy(y, -1, c.aw)
	}
	return false
}

// separates reports whether ⟨y, Av − z⟩ > 0 for every z in image and every v in
// domain up to hintReach times the data's scale.
func (s *search) separates(y []float64, domain, image model.Set) bool {
	c := s.c
	xi := c.change
	linalg.NegatedAdjoint{Operator: c.a}.Apply(xi, y)
	// Where the domain is unbounded, ⟨ξ,v⟩ is bounded by the length of v instead.
	var free float64
	if box, ok := domain.(model.Box); ok || domain == nil {
		domain = box
		for j, slope := range xi {
			if farkas.Unbounded(box, j, slope) {
				free = math.Hypot(free, slope)
				xi[j] = 0
			}
		}
	}
	length := linalg.Norm(c.v) + s.size*math.Sqrt(float64(len(y)))/splitting.Norm(c.a)
	noise := projectedSlack * s.size * kernel.SumAbs(y)
	return -image.Support(y)-domain.Support(xi) > noise+hintReach*length*free
}
