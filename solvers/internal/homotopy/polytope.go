package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// polytope is the set of vectors u whose product with each column of A lies in a band: two faces for
// each column. For u = y or u = (Ax − b)/λ, these are the conditions of optimality of the nonbasic
// columns. It records how near u has come to each face along a stretch of the path.
type polytope struct {
	// The envelope is that of the products along the stretch, scaled to the band at t = 1.
	linalg.Envelope
	// inverseLength is one over the length of each column.
	inverseLength []float64
	// clearance is how far u has kept from the faces of each column, beyond rounding. Until
	// setClearances has run, it also serves as scratch.
	clearance []float64
	// cutoff is the greatest clearance of the columns that were last taken into a set.
	cutoff float64
	// ones is made on first use.
	ones []float64
}

func newPolytope(norms []float64) *polytope {
	rows := kernel.NewMatrix(5, len(norms))
	p := &polytope{
		Envelope:      linalg.Envelope{Least: rows[0], Most: rows[1], Last: rows[2]},
		clearance:     rows[3],
		inverseLength: rows[4],
	}
	for j, norm := range norms {
		p.inverseLength[j] = 1 / (norm + zeroLength)
	}
	return p
}

// reset makes the envelope that of v/t alone.
func (p *polytope) reset(v []float64, t float64) {
	kernel.Mix(p.Least, 1/t, v, 0, v)
	copy(p.Most, p.Least)
}

// include widens the envelope by v/t.
func (p *polytope) include(v []float64, t float64) {
	kernel.Mix(p.clearance, 1/t, v, 0, v)
	kernel.Enclose(p.Least, p.Most, p.clearance)
}

// encloseProducts takes the products with the columns of u into the envelope. Unless they must be exact, it
// takes them from the copy of A in 16 bits, if their error is small beside the clearance of the columns
// that were left out. It returns that error, as a distance in u.
func (p *polytope) encloseProducts(a linalg.Stored, narrow *linalg.Narrow, u [][]float64, exact bool) (narrowError float64) {
	if !exact {
		radius, done := narrow.Enclose(&p.Envelope, u, narrowShare*p.cutoff)
		if done {
			return radius
		}
	}
	a.Enclose(&p.Envelope, u)
	return 0
}

// setClearances sets them from the envelope. A slack up to share·sizeⱼ does not count. size may
// be nil for ones, or the clearances themselves.
func (p *polytope) setClearances(b band, share float64, size []float64) {
	if size == nil {
		size = p.allOnes()
	}
	if b.up == nil {
		b = band{p.allOnes(), p.allOnes()}
	}
	kernel.Mix(p.clearance, share, size, 0, size)
	kernel.Clearance(p.clearance, p.Least, p.Most, b.down, b.up, p.inverseLength)
}

func (p *polytope) allOnes() []float64 {
	p.ones = orOnes(p.ones, len(p.clearance))
	return p.ones
}

// within lists the columns outside a set whose faces u may have reached, if it has kept within
// a radius of the points that were measured.
func (p *polytope) within(set subset, radius float64) []int {
	return slices.DeleteFunc(kernel.AtMost(p.clearance, radius), func(j int) bool {
		// Both lists are sorted.
		for len(set) > 0 && set[0] < j {
			set = set[1:]
		}
		return len(set) > 0 && set[0] == j
	})
}

// nearest returns the columns outside a set that have the least clearance, up to a count, sorted.
func (p *polytope) nearest(set subset, count int) []int {
	// They are mostly about as near as the last time, which spares a selection among all columns.
	const cutoffGrowth = 1.125
	found := p.within(set, cutoffGrowth*p.cutoff)
	if len(found) < count {
		found = p.within(set, p.estimateCutoff(count+len(set)))
	}
	if len(found) < count {
		found = p.within(set, math.MaxFloat64)
	}
	if len(found) > count {
		p.partition(found, count)
		found = found[:count]
	}
	p.cutoff = 0
	for _, j := range found {
		p.cutoff = max(p.cutoff, p.clearance[j])
	}
	slices.Sort(found)
	return found
}

// estimateCutoff returns, from a sample, a clearance that is likely to be above that of so many columns.
func (p *polytope) estimateCutoff(count int) float64 {
	// About so many of those columns are in the sample. The stride is odd.
	const wanted = 32
	stride := max(1, count/wanted) | 1
	var sample []int
	for j := 0; j < len(p.clearance); j += stride {
		sample = append(sample, j)
	}
	// Half as many again allow for chance.
	rank := 3 * count / stride / 2
	if rank >= len(sample) {
		return math.MaxFloat64
	}
	p.partition(sample, rank)
	return p.clearance[sample[rank]]
}

// partition reorders a list of columns so that list[rank] is as if it were sorted by clearance, with
// none greater before it and none less after it. It is Hoare's selection.
func (p *polytope) partition(list []int, rank int) {
	for low, high := 0, len(list)-1; low < high; {
		pivot := p.clearance[list[rank]]
		i, j := low, high
		for i <= j {
			for p.clearance[list[i]] < pivot {
				i++
			}
			for p.clearance[list[j]] > pivot {
				j--
			}
			if i <= j {
				list[i], list[j] = list[j], list[i]
				i++
				j--
			}
		}
		if j < rank {
			low = i
		}
		if rank < i {
			high = j
		}
	}
}

// countDoubtfulRows counts the rows outside a set that may have reached the tube along the breakpoints
// of a trial t. p has the envelope of r/param, without the parameter zero.
func (s *segment) countDoubtfulRows(p *polytope, t *segment, set subset, corners []Corner, radius float64) int {
	leastPositive := t.param
	if leastPositive == 0 {
		leastPositive = s.param
		if len(corners) > 1 {
			leastPositive = corners[len(corners)-2].Param
		}
	}
	// As in activeRows, a row is on its bound up to a share of its noise size, here over the parameter.
	widths := s.widths
	if widths == nil {
		widths = p.allOnes()
	}
	noise := p.clearance
	kernel.Mix(noise, 1/leastPositive, s.absB, t.xSize/leastPositive, s.rowScale)
	kernel.Axpy(noise, 1, widths)
	p.setClearances(s.tube, zeroTol, noise)
	if t.param == 0 {
		// The tube has closed, so only a row outside it is in doubt.
		for i, r := range p.Last {
			slack := s.tube.slack(i, r, 0)
			tolerance := tieTol * (s.absB[i] + s.rowScale[i]*min(t.xSize, t.dataXSize))
			if !(slack >= -tolerance) {
				p.clearance[i] = min(p.clearance[i], slack/s.param*p.inverseLength[i])
			}
		}
	}
	return len(p.within(set, radius))
}
