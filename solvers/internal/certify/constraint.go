package certify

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
	// cancellation is the ratio of a product's terms to its value beyond which its
	// rounding exceeds that slack.
	cancellation = 1e6
)

// constraint is "v in domain, and Av in image", where a nil set is the whole space.
// The primal problem has it with the domains of F and G, and the dual with −Aᵀ and
// the domains of G* and F*.
type constraint struct {
	a             model.Operator
	domain, image model.Set
	slack         float64
	// scale is the size of the points of image, for when Av is small.
	scale float64
	// middle is the centre of image. The scales of A are estimated on first use.
	middle, rowScale, columnScale []float64
	// accurate is a.Apply in double-double. It may be nil.
	accurate func(dst, v []float64)

	// interior meets the constraint, with room to spare if it can. It may be nil.
	interior, interiorImage []float64
	// inverse is set where points are repaired by projection: where image is so narrow
	// that moving towards the interior point would cost too much of the objective.
	inverse linalg.Ridge
	// search goes on looking for an interior point; proof says that there is none.
	search *search
	proof  *Infeasible

	// (v, av) is the loaded point and (w, aw) the repaired one; the others are scratch.
	v, av, w, aw, miss, change []float64
}

func newConstraint(a model.Operator, domain, image model.Set, slack float64) *constraint {
	m, n := a.Dims()
	c := &constraint{
		a: a, domain: domain, image: image, slack: slack,
		v: make([]float64, n), w: make([]float64, n), change: make([]float64, n),
		av: make([]float64, m), aw: make([]float64, m), miss: make([]float64, m),
	}
	if image != nil {
		c.middle = centre(image, m, 0)
		c.scale = kernel.MaxAbs(c.middle)
	}
	return c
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
func (c *constraint) certain() bool { return c.image == nil || c.interior != nil }

// load returns v, cleared of rounding that left it outside the domain, and Av.
func (c *constraint) load(v []float64) (_, av []float64) {
	copy(c.v, v)
	if c.domain != nil {
		c.domain.Project(c.v, c.v)
	}
	c.apply(c.av, c.v)
	return c.v, c.av
}

// apply sets av to Av. If that cancels, rounding could make an infeasible v look
// feasible, and the product is taken again in double-double.
func (c *constraint) apply(av, v []float64) {
	c.a.Apply(av, v)
	if c.accurate == nil {
		return
	}
	c.estimateScales()
	if kernel.MaxAbs(c.rowScale)*linalg.Largest(v, c.columnScale) > cancellation*max(c.scale, kernel.MaxAbs(av)) && linalg.Finite(av) {
		c.accurate(av, v)
	}
}

func (c *constraint) estimateScales() {
	if c.rowScale == nil {
		c.columnScale = linalg.ColumnScales(c.a)
		c.rowScale = linalg.RowScales(c.a, c.columnScale)
	}
}

// distance returns how far av is from set, and leaves the way there in c.miss.
func (c *constraint) distance(set model.Set, av []float64) float64 {
	set.Project(c.miss, av)
	kernel.Axpy(c.miss, -1, av)
	return kernel.MaxAbs(c.miss)
}

// within reports whether av = Av misses image by no more than a share of the data's
// size. Each row is held to its own size, so that large rows excuse no small one.
func (c *constraint) within(v, av []float64, slack float64) bool {
	if distance := c.distance(c.image, av); distance == 0 || !(distance <= slack*max(c.scale, kernel.MaxAbs(av))) {
		return distance == 0
	}
	reach := -1.0
	for i, miss := range c.miss {
		size := max(math.Abs(c.middle[i]), math.Abs(av[i]))
		if math.Abs(miss) <= slack*size {
			continue
		}
		if reach < 0 {
			reach = c.reach(v, av)
		}
		if math.Abs(miss) > slack*c.rowScale[i]*reach {
			return false
		}
	}
	return true
}

// reach returns the size of v in units in which every column of A has length one,
// but no more than av and the image call for when nothing cancels.
func (c *constraint) reach(v, av []float64) (needed float64) {
	c.estimateScales()
	for i, scale := range c.rowScale {
		if scale > 0 {
			needed = max(needed, max(math.Abs(c.middle[i]), math.Abs(av[i]))/scale)
		}
	}
	return min(needed, linalg.Largest(v, c.columnScale))
}

// repair returns a point near v that meets the constraint, and its image with
// the last rounding removed.
func (c *constraint) repair(v, av []float64) (w, aw []float64, ok bool) {
	if c.image == nil {
		return v, av, true
	}
	copy(c.w, v)
	copy(c.aw, av)
	if !c.within(c.w, c.aw, c.slack) {
		t := 1.0
		if c.inverse == nil || !c.project(c.image, c.w, c.aw) {
			if c.interior == nil {
				return nil, nil, false
			}
			t = c.image.Reach(c.interiorImage, c.aw)
		}
		if c.inverse != nil && c.domain != nil {
			if c.interior == nil {
				return nil, nil, false
			}
			t = min(t, c.domain.Reach(c.interior, c.w))
		}
		if t < 1 {
			kernel.Mix(c.w, t, c.w, 1-t, c.interior)
			kernel.Mix(c.aw, t, c.aw, 1-t, c.interiorImage)
		}
		if c.domain != nil {
			c.domain.Project(c.w, c.w)
		}
	}
	c.image.Project(c.aw, c.aw)
	return c.w, c.aw, true
}

// project moves v, by least squares, until Av is in set or stops getting
// closer, and reports whether Av is then in image. It updates av.
func (c *constraint) project(set model.Set, v, av []float64) bool {
	before := math.Inf(1)
	for range refinements {
		miss := c.distance(set, av)
		if miss <= 0x1p-50*c.scale || !(miss < before/2) {
			break
		}
		before = miss
		clear(c.change)
		c.inverse(c.change, c.miss)
		kernel.Axpy(v, 1, c.change)
		c.apply(av, v)
	}
	return c.within(v, av, projectedSlack)
}

func (c *constraint) setInterior(v, av []float64) {
	c.interior = slices.Clone(v)
	c.interiorImage = slices.Clone(av)
	c.search = nil
}
