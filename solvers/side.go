package solvers

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

const (
	// refinements bounds the rounds of a projection.
	refinements = 8
	// projectedSlack is the feasibility asked of a projected point, which has
	// the rounding of a linear solve in it.
	projectedSlack = 1e-10
)

// side is the constraint "v in own, and Av in image", where a nil set is the
// whole space. The primal has it with the domains of F and G, and the dual with
// −Aᵀ and the domains of G* and F*.
type side struct {
	a          model.Operator
	own, image model.Set
	slack      float64
	// scale is the size of the points of image, for when Av is small.
	scale float64
	// middle is the centre of image. The scales of A are estimated on first use.
	middle, rowScale, columnScale []float64
	// accurate is a.Apply in double-double. It may be nil.
	accurate func(dst, v []float64)

	// anchor meets the constraint, with room to spare if it can. It may be nil.
	anchor, anchorImage []float64
	// inverse is set where image is too thin to be reached along a line.
	inverse linalg.Ridge
	// hunt goes on looking for an anchor; proof says that there is none.
	hunt  *hunt
	proof *ending

	v, av, w, aw, miss, change []float64
}

func newSide(a model.Operator, own, image model.Set, slack float64) *side {
	m, n := a.Dims()
	s := &side{
		a: a, own: own, image: image, slack: slack,
		v: make([]float64, n), w: make([]float64, n), change: make([]float64, n),
		av: make([]float64, m), aw: make([]float64, m), miss: make([]float64, m),
	}
	if image != nil {
		s.middle = centre(image, m, 0)
		s.scale = kernel.MaxAbs(s.middle)
	}
	return s
}

// centre returns the middle of a set, or a point about scale deep in an
// unbounded one.
func centre(set model.Set, n int, scale float64) []float64 {
	c := make([]float64, n)
	inner(set, 1-1e-9, scale).Project(c, c)
	return c
}

// inner shrinks a set if it has an interior.
func inner(set model.Set, share, scale float64) model.Set {
	if set == nil {
		return nil
	}
	if smaller := set.Inner(share, scale); smaller != nil {
		return smaller
	}
	return set
}

// certain reports whether every point can be repaired.
func (s *side) certain() bool { return s.image == nil || s.anchor != nil }

// load returns v, cleared of rounding that left it outside own, and Av.
func (s *side) load(v []float64) (_, av []float64) {
	if copy(s.v, v); s.own != nil {
		s.own.Project(s.v, s.v)
	}
	s.apply(s.av, s.v)
	return s.v, s.av
}

// apply sets av to Av. If that cancels, rounding could make an infeasible v look
// feasible, and the product is taken again in double-double.
func (s *side) apply(av, v []float64) {
	if s.a.Apply(av, v); s.accurate == nil {
		return
	}
	s.estimateScales()
	if kernel.MaxAbs(s.rowScale)*linalg.Largest(v, s.columnScale) > cancellation/10*max(s.scale, kernel.MaxAbs(av)) && linalg.Finite(av) {
		s.accurate(av, v)
	}
}

func (s *side) estimateScales() {
	if s.rowScale == nil {
		s.columnScale = linalg.ColumnScales(s.a)
		s.rowScale = linalg.RowScales(s.a, s.columnScale)
	}
}

// distance returns how far av is from set, and leaves the way there in s.miss.
func (s *side) distance(set model.Set, av []float64) float64 {
	set.Project(s.miss, av)
	kernel.Axpy(s.miss, -1, av)
	return kernel.MaxAbs(s.miss)
}

// within reports whether av = Av misses image by no more than a share of the data's
// size. Each row is held to its own size, so that large rows excuse no small one.
func (s *side) within(v, av []float64, slack float64) bool {
	if distance := s.distance(s.image, av); distance == 0 || !(distance <= slack*max(s.scale, kernel.MaxAbs(av))) {
		return distance == 0
	}
	reach := -1.0
	for i, miss := range s.miss {
		size := max(math.Abs(s.middle[i]), math.Abs(av[i]))
		if math.Abs(miss) <= slack*size {
			continue
		}
		if reach < 0 {
			reach = s.reach(v, av)
		}
		if math.Abs(miss) > slack*s.rowScale[i]*reach {
			return false
		}
	}
	return true
}

// reach returns the size of v in units in which every column of A has length one,
// but no more than av and the image call for when nothing cancels.
func (s *side) reach(v, av []float64) (needed float64) {
	s.estimateScales()
	for i, scale := range s.rowScale {
		if scale > 0 {
			needed = max(needed, max(math.Abs(s.middle[i]), math.Abs(av[i]))/scale)
		}
	}
	return min(needed, linalg.Largest(v, s.columnScale))
}

// repair returns a point near v that meets the constraint, and its image with
// the last rounding removed.
func (s *side) repair(v, av []float64) (w, aw []float64, ok bool) {
	if s.image == nil {
		return v, av, true
	}
	copy(s.w, v)
	copy(s.aw, av)
	if !s.within(s.w, s.aw, s.slack) {
		t := 1.0
		if s.inverse == nil || !s.project(s.image, s.w, s.aw) {
			if s.anchor == nil {
				return nil, nil, false
			}
			t = s.image.Reach(s.anchorImage, s.aw)
		}
		if s.inverse != nil && s.own != nil {
			if s.anchor == nil {
				return nil, nil, false
			}
			t = min(t, s.own.Reach(s.anchor, s.w))
		}
		if t < 1 {
			kernel.Mix(s.w, t, s.w, 1-t, s.anchor)
			kernel.Mix(s.aw, t, s.aw, 1-t, s.anchorImage)
		}
		if s.own != nil {
			s.own.Project(s.w, s.w)
		}
	}
	s.image.Project(s.aw, s.aw)
	return s.w, s.aw, true
}

// project moves v, by least squares, until Av is in set or stops getting
// closer, and reports whether Av is then in image. It updates av.
func (s *side) project(set model.Set, v, av []float64) bool {
	before := math.Inf(1)
	for range refinements {
		miss := s.distance(set, av)
		if miss <= 0x1p-50*s.scale || !(miss < before/2) {
			break
		}
		before = miss
		clear(s.change)
		s.inverse(s.change, s.miss)
		kernel.Axpy(v, 1, s.change)
		s.apply(av, v)
	}
	return s.within(v, av, projectedSlack)
}

func (s *side) setAnchor(v, av []float64) {
	s.anchor, s.anchorImage, s.hunt = slices.Clone(v), slices.Clone(av), nil
}
