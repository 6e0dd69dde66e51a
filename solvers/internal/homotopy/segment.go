package homotopy

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// The homotopies' tolerances, each relative to the size of the sum that it
// judges, so that none depends on the scale of a row or a column.
const (
	// tie is the slack below which a constraint counts as tight.
	tie = 1e-12
	// negligible is the size below which a rate or a pivot is rounding.
	negligible = 1e-11
	// drift is the residual above which a direction is refined.
	drift = 1e-13
	// certified is the error above which a breakpoint is not handed out.
	certified = 4e-9
	// endSlack is how near the target, as a share of the data's size, the end of a
	// path counts as reaching it.
	endSlack = 1e-10
	// stallFactor·(m+n) pivots without a move mean that rounding has beaten the
	// rule against cycling.
	stallFactor = 50
)

// segment is what both homotopies share: a point x whose residual r stays in
// the tube ±param, a direction, and the test of how far it can be followed.
type segment struct {
	ctx                context.Context
	top, param, target float64
	// err ends the path.
	err error
	precision

	// As the parameter falls by one, r moves by dr. The rows marked held are on a
	// wall by construction.
	r, dr []float64
	held  []bool
	// moved is scratch, of the length of r.
	moved []float64
	// The active columns, with their signs z, their entries of x and its direction.
	columns           []int
	columnSign, x, dx []float64

	// |aᵢⱼ| is about rowScale[i]·columnScale[j] at most, and offset is |b|.
	rowScale, columnScale, offset []float64
	// largestRow is the greatest rowScale.
	largestRow float64
	// reach is the largest columnScale·|x| so far, and speed the same for dx.
	reach, speed float64
	// leastReach is the reach at x = 0, and dataReach that of an x as large as b
	// calls for when nothing cancels.
	leastReach, dataReach float64

	// stop ended the last move, after pivots changes of basis.
	stop   wall
	pivots int
	tight  []tightWall
	margin map[wall]float64
	random *rand.Rand
}

// wall is one constraint on the move: sign·rᵢ ≤ param for a row, or
// sign·xⱼ ≥ 0 for a column. The zero value is none.
type wall struct {
	column      bool
	index, sign int
}

func newSegment(ctx context.Context, b []float64, target float64, rowScale, columnScale []float64) segment {
	m := len(b)
	s := segment{
		ctx: ctx, top: kernel.MaxAbs(b), target: target,
		r: make([]float64, m), dr: make([]float64, m), held: make([]bool, m), offset: make([]float64, m), moved: make([]float64, m),
		rowScale: rowScale, columnScale: columnScale, largestRow: kernel.MaxAbs(rowScale),
		margin: map[wall]float64{}, random: rand.New(rand.NewPCG(1, 2)),
	}
	s.param = max(s.top, target)
	for i, v := range b {
		if s.r[i], s.offset[i] = -v, math.Abs(v); rowScale[i] > 0 {
			s.dataReach = max(s.dataReach, s.offset[i]/rowScale[i])
		}
	}
	if !linalg.Finite(b) || !linalg.Finite(rowScale) || !linalg.Finite(columnScale) {
		s.err = errors.New("the data are not finite, or so large that their products overflow")
	}
	return s
}

// largest returns the greatest |v[k]|·scale[index[k]].
func largest(v, scale []float64, index []int) float64 {
	var most float64
	for k, i := range index {
		if size := math.Abs(v[k]) * scale[i]; size > most {
			most = size
		}
	}
	return most
}

// unit is the size of the data in row i, to which its constraint is met.
func (s *segment) unit(i int) float64 {
	return s.offset[i] + s.param + s.rowScale[i]*min(s.reach, s.dataReach)
}

// noisyReach is the size of x as far as rounding goes. In precise mode that is the
// rounding of the data alone.
func (s *segment) noisyReach() float64 {
	if s.precise {
		return min(s.reach, s.dataReach)
	}
	return s.reach
}

// noise is the size of the terms whose rounding is in r[i].
func (s *segment) noise(i int) float64 { return s.offset[i] + s.param + s.rowScale[i]*s.noisyReach() }

// excess returns how far r leaves the tube ±param, each row in its own unit.
func (s *segment) excess(r []float64, param float64) (worst float64) {
	if over := kernel.MaxAbs(r) - param; over <= tie*param {
		return max(0, over) / max(param, math.SmallestNonzeroFloat64)
	}
	for i, v := range r {
		if over := math.Abs(v) - param; !(over <= 0) {
			worst = max(worst, over/s.unit(i))
		}
	}
	return worst
}

// pivoter is what differs between the homotopies in a step.
type pivoter interface {
	// aim sets dx and dr for the current basis.
	aim()
	// pivot changes the basis at a wall, and returns the wall that it frees.
	pivot(wall) wall
	// bePrecise switches to precise mode.
	bePrecise()
}

// run pivots until the parameter falls.
func (s *segment) run(p pivoter) {
	start, blocked := s.param, s.stop
	s.pivots = 0
	for s.param == start {
		if s.err = s.ctx.Err(); s.err != nil {
			return
		}
		if blocked != (wall{}) {
			if s.pivots++; s.pivots > stallFactor*(len(s.r)+len(s.columnScale)) {
				s.err = ErrPrecision
				return
			}
			freed := p.pivot(blocked)
			if s.err != nil {
				return
			}
			s.margin[freed] = 0
		}
		var length float64
		if blocked, length = s.lookAhead(p); s.err != nil {
			return
		}
		if length > 0 {
			s.move(blocked, length)
		}
	}
}

// lookAhead aims and runs the ratio test: in double precision if that will do.
func (s *segment) lookAhead(p pivoter) (first wall, length float64) {
	if !s.precise {
		if p.aim(); s.err == nil {
			if first, length = s.ratioTest(); !s.cancels(s.param-length) && !s.overshoots(length) {
				return first, length
			}
		}
		s.err = nil
		p.bePrecise()
	}
	p.aim()
	return s.ratioTest()
}

// move follows the direction up to a wall, or to the target.
func (s *segment) move(to wall, length float64) {
	kernel.Axpy(s.x, length, s.dx)
	kernel.Axpy(s.r, length, s.dr)
	s.reach = max(s.reach, largest(s.x, s.columnScale, s.columns))
	if s.param = max(s.param-length, s.target); to == (wall{}) {
		s.param = s.target
	}
	s.stop = to
	clear(s.margin)
}

// settle sets to zero the entries of x that a move has left at rounding, given
// the columns of the residual's operator if they are at hand.
func (s *segment) settle(lines [][]float64) {
	for p, j := range s.columns {
		if s.x[p] != 0 && (s.columnSign[p]*s.x[p]*s.columnScale[j] <= tie*s.noisyReach() || s.stop.column && s.stop.index == j) {
			if lines != nil && !s.precise {
				kernel.Axpy(s.r, -s.x[p], lines[p])
			}
			s.x[p] = 0
		}
	}
}

// activeRows lists the rows whose residual is on a wall.
func (s *segment) activeRows() []int {
	active := make([]int, 0, len(s.columns)+1)
	for i, r := range s.r {
		if math.Abs(r) >= s.param-negligible*s.noise(i) {
			active = append(active, i)
		}
	}
	return active
}
