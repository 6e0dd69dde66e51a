package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// entries is x. Each xⱼ rests on a kink of the objective, or is active and moves along a
// piece. Only an entry that has not yet moved can rest inside a piece.
type entries struct {
	// objective is nil for ‖x‖₁, and so are rest and the sides of slopes.
	objective *Objective
	// rest is where each entry rests, or last rested, and restCost the objective there.
	rest     []float64
	restCost float64
	// slopes is the band −g ∈ ∂f(x).
	slopes band

	// The active columns, with their pieces and the slopes of those. x is the way from
	// their rest, and dx its direction.
	columns      []int
	pieces       []piece
	slope, x, dx []float64
}

// plain reports whether the objective is ‖x‖₁ and the tube has the same width throughout.
func (e *entries) plain() bool { return e.objective == nil }

func (e *entries) restOf(j int) float64 {
	if e.plain() {
		return 0
	}
	return e.rest[j]
}

// setObjective takes up an objective at the current x, which no kink of it may have passed.
func (e *entries) setObjective(o *Objective) {
	e.objective = o
	for j := range e.rest {
		e.setSlopes(j)
	}
	for p, j := range e.columns {
		e.pieces[p], e.slope[p] = o.pieceAfter(j, e.rest[j], e.x[p])
		e.pinSlope(p)
	}
	e.sumRestCost()
}

func (e *entries) setSlopes(j int) {
	least, most := e.objective.slopes(j, e.rest[j])
	e.slopes.up[j], e.slopes.down[j] = -least, most
}

func (e *entries) pinSlope(p int) {
	if j := e.columns[p]; !e.plain() {
		e.slopes.up[j], e.slopes.down[j] = -e.slope[p], e.slope[p]
	}
}

func (e *entries) sumRestCost() {
	e.restCost = 0
	for j, v := range e.rest {
		e.restCost += e.objective.value(j, v)
	}
}

// activate lets xⱼ leave its rest in a direction, as the last of the active columns.
func (e *entries) activate(j int, direction float64) {
	along, slope := e.objective.pieceAfter(j, e.restOf(j), direction)
	e.columns = append(e.columns, j)
	e.pieces = append(e.pieces, along)
	e.slope = append(e.slope, slope)
	e.x = append(e.x, 0)
	e.pinSlope(len(e.x) - 1)
}

// way returns the value of x[p] at an end of its piece, which may be infinite.
func (e *entries) way(p, sign int) float64 { return e.pieces[p].end(sign) - e.restOf(e.columns[p]) }

// cost returns the objective.
func (e *entries) cost() float64 {
	if e.plain() {
		return kernel.SumAbs(e.x)
	}
	return e.restCost + kernel.Dot(e.slope, e.x)
}

// point writes all of x to dense. An entry at an end of its piece is exactly there.
func (e *entries) point(dense []float64) []float64 {
	if e.plain() {
		return linalg.Scatter(dense, e.x, e.columns)
	}
	copy(dense, e.rest)
	for p, j := range e.columns {
		switch along := e.pieces[p]; {
		case e.x[p] <= e.way(p, 1):
			dense[j] = along.from
		case e.x[p] >= e.way(p, -1):
			dense[j] = along.to
		default:
			dense[j] += e.x[p]
		}
	}
	return dense
}

// displaced reports whether any entry rests away from zero.
func (e *entries) displaced() bool { return kernel.MaxAbs(e.rest) > 0 }

// bringToRest makes the end that an active column has reached its rest, and returns the
// column's position. It stays among the active ones.
func (s *segment) bringToRest(reached wall) (p int) {
	j := reached.index
	p = slices.Index(s.columns, j)
	if s.plain() {
		return p
	}
	end := s.pieces[p].end(reached.sign)
	s.x[p] -= s.way(p, reached.sign)
	s.restCost += s.objective.value(j, end) - s.objective.value(j, s.rest[j])
	s.rest[j] = end
	s.setSlopes(j)
	s.allowFor(math.Abs(end) * s.columnScale[j])
	return p
}

// unsettled returns how far, beside the size of the data, [segment.settle] would have to move an entry:
// one beyond its piece, or the one that has stopped the step. On a segment so steep that it fits
// between two floats, that can be far.
func (s *segment) unsettled() (worst float64) {
	reach := min(s.reach, s.dataReach)
	for p, j := range s.columns {
		if s.isClear(p, j, s.x[p], 0) && s.stop.index != j {
			continue
		}
		for _, sign := range signs {
			if past := s.x[p] - s.way(p, sign); float64(sign)*past < 0 || s.stop == (wall{true, j, sign}) {
				worst = worse(worst, past*s.columnScale[j], reach)
			}
		}
	}
	return worst
}

// allowFor widens the tolerances for a resting entry of that reach, which acts like data.
func (s *segment) allowFor(reach float64) {
	s.reach, s.leastReach, s.dataReach = max(s.reach, reach), max(s.leastReach, reach), max(s.dataReach, reach)
}

// image sets dst to Ax, given the active columns of A and room for all of x.
func (e *entries) image(dst []float64, a model.Operator, lines *linalg.Held, dense []float64) {
	if !e.displaced() {
		lines.Combine(dst, e.x)
		return
	}
	a.Apply(dst, e.point(dense))
	e.sumRestCost()
}
