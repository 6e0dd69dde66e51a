package certify

import (
	"math"
	"slices"
	"sync"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// constraint is "v in domain, and Av in image", where a nil set is the whole space.
// The primal problem has it with the domains of F and G, and the dual with −Aᵀ and
// the domains of G* and F*.
type constraint struct {
	a             model.Operator
	domain, image model.Set
	// slack is the share of its size by which Av may miss image.
	slack float64
	// scale is the size of the points of image, for when Av is small.
	scale float64
	// middle is the centre of image.
	middle []float64
	// The scales of A are estimated on first use.
	rowScale, columnScale []float64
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

	// v is the loaded point and w the repaired one. av and aw are their products with A.
	v, av, w, aw []float64
	// miss is scratch like av, and change like v.
	miss, change []float64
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
	inner(set, centreDepth, scale).Project(c, c)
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

// canRepairAll reports whether every point can be repaired.
func (c *constraint) canRepairAll() bool { return c.image == nil || c.interior != nil }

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
	terms := kernel.MaxAbs(c.rowScale) * linalg.Largest(v, c.columnScale)
	result := max(c.scale, kernel.MaxAbs(av))
	if terms > cancellation*result && linalg.Finite(av) {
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
	distance := c.distance(c.image, av)
	if distance == 0 {
		return true
	}
	if !(distance <= slack*max(c.scale, kernel.MaxAbs(av))) {
		return false
	}
	// A row whose value is small may still have large terms. Their size is worked out only if it is needed.
	termSize := sync.OnceValue(func() float64 { return c.termSize(v, av) })
	for i, miss := range c.miss {
		if math.Abs(miss) <= slack*c.rowSize(av, i) {
			continue
		}
		if size := termSize(); math.Abs(miss) > slack*c.rowScale[i]*size {
			return false
		}
	}
	return true
}

// rowSize is that of the data in row i.
func (c *constraint) rowSize(av []float64, i int) float64 {
	return max(math.Abs(c.middle[i]), math.Abs(av[i]))
}

// termSize returns the size of v in units in which every column of A has length one,
// but no more than av and the image call for when nothing cancels.
func (c *constraint) termSize(v, av []float64) float64 {
	c.estimateScales()
	var needed float64
	for i, scale := range c.rowScale {
		if scale > 0 {
			needed = max(needed, c.rowSize(av, i)/scale)
		}
	}
	return min(needed, linalg.Largest(v, c.columnScale))
}

// repair returns a point near v that meets the constraint, and its product with A with the last rounding removed.
func (c *constraint) repair(v, av []float64) (w, aw []float64, ok bool) {
	if c.image == nil {
		return v, av, true
	}
	copy(c.w, v)
	copy(c.aw, av)
	if !c.within(c.w, c.aw, c.slack) && !c.moveInside() {
		return nil, nil, false
	}
	c.image.Project(c.aw, c.aw)
	return c.w, c.aw, true
}

// moveInside projects w, if the constraint is met that way, and moves it towards the interior point as far as is still needed.
// It reports false if that takes an interior point and none is known.
func (c *constraint) moveInside() bool {
	isInImage := c.inverse != nil && c.project(c.image, c.w, c.aw)
	mayHaveLeftDomain := c.inverse != nil && c.domain != nil
	if c.interior == nil && (!isInImage || mayHaveLeftDomain) {
		return false
	}
	t := 1.0
	if !isInImage {
		t = c.image.Reach(c.interiorImage, c.aw)
	}
	if mayHaveLeftDomain {
		t = min(t, c.domain.Reach(c.interior, c.w))
	}
	if t < 1 {
		kernel.Mix(c.w, t, c.w, 1-t, c.interior)
		kernel.Mix(c.aw, t, c.aw, 1-t, c.interiorImage)
	}
	if c.domain != nil {
		c.domain.Project(c.w, c.w)
	}
	return true
}

// project moves v, by least squares, until Av is in set or stops getting
// closer, and reports whether Av is then in image. It updates av.
func (c *constraint) project(set model.Set, v, av []float64) bool {
	before := math.Inf(1)
	for range refinements {
		miss := c.distance(set, av)
		if miss <= 2*sumRounding*c.scale || !(miss < before/2) {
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
