package homotopy

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// entries is x. Each xⱼ is nonbasic, at a kink of the objective, or active and moves along a
// piece. Only an entry that has not yet moved can be nonbasic inside a piece.
type entries struct {
	// objective is nil for ‖x‖₁, and so are nonbasic and the sides of slopes.
	objective *Objective
	// nonbasic has the value of each nonbasic entry, and for an active one the value that it
	// entered the basis with. nonbasicCost is the objective there.
	nonbasic     []float64
	nonbasicCost float64
	// slopes is the dual constraint −Aᵀy ∈ ∂f(x), as a band on Aᵀy.
	slopes band

	// columns lists the active ones. The other lists go by position in it.
	columns []int
	// Each moves along a piece with a slope. x is its offset from its nonbasic value, and
	// changes by dx as the parameter falls by one.
	pieces       []piece
	slope, x, dx []float64
}

// isPlain reports whether the objective is ‖x‖₁ and the tube has the same width throughout.
func (e *entries) isPlain() bool { return e.objective == nil }

func (e *entries) nonbasicValue(j int) float64 {
	if e.isPlain() {
		return 0
	}
	return e.nonbasic[j]
}

// setObjective changes the objective at the current x. No active entry may have passed a kink of the new one.
func (e *entries) setObjective(o *Objective) {
	e.objective = o
	for j := range e.nonbasic {
		e.setNonbasicSlopes(j)
	}
	for p, j := range e.columns {
		e.pieces[p], e.slope[p] = o.pieceAfter(j, e.nonbasic[j], e.x[p])
		e.setActiveSlope(p)
	}
	e.sumNonbasicCost()
}

// setNonbasicSlopes lets −(Aᵀy)ⱼ lie anywhere in the subdifferential at the nonbasic value.
func (e *entries) setNonbasicSlopes(j int) {
	least, most := e.objective.slopes(j, e.nonbasic[j])
	e.slopes.up[j], e.slopes.down[j] = -least, most
}

// setActiveSlope confines −Aᵀy to the slope of the piece, in the active column at position p.
func (e *entries) setActiveSlope(p int) {
	if j := e.columns[p]; !e.isPlain() {
		e.slopes.up[j], e.slopes.down[j] = -e.slope[p], e.slope[p]
	}
}

func (e *entries) sumNonbasicCost() {
	e.nonbasicCost = 0
	for j, v := range e.nonbasic {
		e.nonbasicCost += e.objective.value(j, v)
	}
}

// activate lets xⱼ leave its nonbasic value in a direction, as the last of the active columns.
func (e *entries) activate(j int, direction float64) {
	along, slope := e.objective.pieceAfter(j, e.nonbasicValue(j), direction)
	e.columns = append(e.columns, j)
	e.pieces = append(e.pieces, along)
	e.slope = append(e.slope, slope)
	e.x = append(e.x, 0)
	e.setActiveSlope(len(e.x) - 1)
}

// makeNonbasic makes the end that an active column has reached its nonbasic value, and returns
// the column's position. The caller takes it off the list of active ones.
func (s *segment) makeNonbasic(reached constraint) (p int) {
	j := reached.index
	p = slices.Index(s.columns, j)
	if s.isPlain() {
		return p
	}
	end := s.pieces[p].end(reached.sign)
	s.x[p] -= s.offsetOfEnd(p, reached.sign)
	s.nonbasicCost += s.objective.value(j, end) - s.objective.value(j, s.nonbasic[j])
	s.nonbasic[j] = end
	s.setNonbasicSlopes(j)
	s.raiseXSizes(math.Abs(end) * s.columnScale[j])
	return p
}

// offsetOfEnd returns the value of x[p] at an end of its piece, which may be infinite.
func (e *entries) offsetOfEnd(p, sign int) float64 {
	return e.pieces[p].end(sign) - e.nonbasicValue(e.columns[p])
}

// cost returns the objective.
func (e *entries) cost() float64 {
	if e.isPlain() {
		return kernel.SumAbs(e.x)
	}
	return e.nonbasicCost + kernel.Dot(e.slope, e.x)
}

// point writes all of x to dense. An entry at an end of its piece is exactly there.
func (e *entries) point(dense []float64) []float64 {
	if e.isPlain() {
		return linalg.Scatter(dense, e.x, e.columns)
	}
	copy(dense, e.nonbasic)
	for p, j := range e.columns {
		along := e.pieces[p]
		switch {
		case e.x[p] <= e.offsetOfEnd(p, 1):
			dense[j] = along.from
		case e.x[p] >= e.offsetOfEnd(p, -1):
			dense[j] = along.to
		default:
			dense[j] += e.x[p]
		}
	}
	return dense
}

// hasNonzeroNonbasic reports whether Ax needs more than the active columns and their offsets.
func (e *entries) hasNonzeroNonbasic() bool { return kernel.MaxAbs(e.nonbasic) > 0 }

// image sets dst to Ax, given the active columns of A and room for all of x.
func (e *entries) image(dst []float64, a model.Operator, lines *linalg.Held, dense []float64) {
	if !e.hasNonzeroNonbasic() {
		lines.Combine(dst, e.x)
		return
	}
	a.Apply(dst, e.point(dense))
	e.sumNonbasicCost()
}
